//! Which structure to pick for which data.

use pareto_bits_samples::{Contestant, Origin, Subject};

use super::structures;
use crate::data::{Case, Measured, Query};
use crate::format::{significant, trimmed};
use crate::stats::Quantity;
use crate::table::{Cell, Column, Table};

#[derive(Clone)]
struct Candidate {
    contestant: Contestant,
    space: f64,
    time: f64,
    rounds: Quantity,
}

impl Candidate {
    fn on(case: Case, contestant: Contestant) -> Option<Self> {
        let time =
            (case.time(contestant, Query::RANK)? * case.time(contestant, Query::SELECT1)?).sqrt();
        Some(Self {
            contestant,
            space: case.space_with_struct(contestant)?,
            time,
            rounds: Quantity::geometric_mean([
                case.rounds(contestant, Query::RANK)?,
                case.rounds(contestant, Query::SELECT1)?,
            ])?,
        })
    }

    fn describe(&self) -> String {
        format!(
            "{} ({}, {} ns)",
            self.contestant.label(),
            trimmed(self.space, 3),
            significant(self.time)
        )
    }
}

/// The candidate whose time, weighted by this power of its space, is least; and how many tie with it.
fn best(among: &[Candidate], space_power: i32) -> Cell {
    let weight = |candidate: &Candidate| candidate.space.powi(space_power);
    let cost = |candidate: &Candidate| candidate.time * weight(candidate);
    let Some(best) = among.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))) else {
        return Cell::Missing;
    };
    let ties = |other: &&Candidate| {
        let weights = Quantity::from(weight(best) / weight(other));
        let ratio = other
            .rounds
            .over(&best.rounds)
            .and_then(|times| times.over(&weights));
        other.contestant != best.contestant && ratio.is_some_and(|ratio| ratio.estimate().is_tie())
    };
    let tied: Vec<&str> = among
        .iter()
        .filter(ties)
        .map(|other| other.contestant.label())
        .collect();
    Cell::text(match tied[..] {
        [] => best.describe(),
        [other] => format!("{}, tied with {other}", best.describe()),
        _ => format!("{}, tied with {} others", best.describe(), tied.len()),
    })
}

pub fn which_to_pick(run: &Measured) -> Table {
    let columns = [
        "Data",
        "Smallest",
        "Fastest",
        "Best balance",
        "Best balance in this library",
    ]
    .map(Column::new);
    let mut table = Table::new(
        "which-to-pick",
        "Which structure to pick for which data",
        columns,
    );
    for case in run
        .of_subject(Subject::Bits)
        .into_iter()
        .filter(|case| case.collection().is_none())
    {
        let all: Vec<Candidate> = structures()
            .into_iter()
            .filter_map(|contestant| Candidate::on(case, contestant))
            .collect();
        let ours: Vec<Candidate> = all
            .iter()
            .filter(|candidate| candidate.contestant.origin() != Origin::Rival)
            .cloned()
            .collect();
        if let Some(smallest) = all.iter().min_by(|a, b| a.space.total_cmp(&b.space)) {
            let leading = [case.label(), smallest.describe()].map(Cell::text);
            table.push(
                leading
                    .into_iter()
                    .chain([best(&all, 0), best(&all, 1), best(&ours, 1)]),
            );
        }
    }
    table.note(
        "In brackets are bits per bit, the struct included, and the geometric mean of the times of independent rank and select1 queries. \
         The best balance has the least product of the two. Only structures with both operations compete.",
    )
}
