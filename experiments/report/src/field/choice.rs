//! Which structure to pick for which data.

use pareto_bits_samples::{Contestant, Origin, Subject};

use super::structures;
use crate::data::{Case, Measured, Query};
use crate::format::{significant, trimmed};
use crate::table::{Cell, Column, Table};

#[derive(Clone, Copy)]
struct Candidate {
    contestant: Contestant,
    space: f64,
    time: f64,
}

impl Candidate {
    fn on(case: Case, contestant: Contestant) -> Option<Self> {
        let time =
            (case.time(contestant, Query::RANK)? * case.time(contestant, Query::SELECT1)?).sqrt();
        Some(Self {
            contestant,
            space: case.space(contestant)?,
            time,
        })
    }

    fn product(&self) -> f64 {
        self.space * self.time
    }

    fn cell(&self) -> Cell {
        Cell::text(format!(
            "{} ({}, {} ns)",
            self.contestant.label(),
            trimmed(self.space, 3),
            significant(self.time)
        ))
    }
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
    for case in run.of_subject(Subject::Bits) {
        let all: Vec<Candidate> = structures()
            .into_iter()
            .filter_map(|contestant| Candidate::on(case, contestant))
            .collect();
        let ours: Vec<Candidate> = all
            .iter()
            .copied()
            .filter(|candidate| candidate.contestant.origin() != Origin::Rival)
            .collect();
        let least = |among: &[Candidate], cost: fn(&Candidate) -> f64| {
            among
                .iter()
                .min_by(|a, b| cost(a).total_cmp(&cost(b)))
                .map_or(Cell::Missing, Candidate::cell)
        };
        if !all.is_empty() {
            table.push([
                Cell::text(case.label()),
                least(&all, |candidate| candidate.space),
                least(&all, |candidate| candidate.time),
                least(&all, Candidate::product),
                least(&ours, Candidate::product),
            ]);
        }
    }
    table.note(
        "In brackets are bits per bit and the geometric mean of the times of independent rank and select1 queries. \
         The best balance has the least product of the two. Only structures with both operations compete.",
    )
}
