//! Which structure to pick for which data.

use pareto_bits_samples::unstable::ContestantId as Id;
use pareto_bits_samples::{Origin, Subject};

use super::structures;
use crate::data::{Case, Measured, Query};
use crate::format::{significant, trimmed};
use crate::stats::{Estimate, Quantity};
use crate::table::Table;

/// A structure that has both rank and select1. Its time is the geometric mean of the two.
struct Candidate<'a> {
    case: Case<'a>,
    who: Id,
    space: f64,
    time: f64,
    rounds: Quantity,
}

impl<'a> Candidate<'a> {
    fn on(case: Case<'a>, who: Id) -> Option<Self> {
        let time =
            (case.time(who, Query::RANK)?.value * case.time(who, Query::SELECT1)?.value).sqrt();
        let rounds = Quantity::geometric_mean([
            case.rounds(who, Query::RANK)?,
            case.rounds(who, Query::SELECT1)?,
        ])?;
        Some(Self {
            case,
            who,
            space: case.total_space(who)?,
            time,
            rounds,
        })
    }

    fn describe(&self) -> String {
        format!(
            "{} ({}, {} ns)",
            self.case.run.label(self.who),
            trimmed(self.space, 3),
            significant(self.time)
        )
    }
}

/// The candidate whose time, weighted by this power of its space, is least, and who ties with it.
fn best<'a>(
    among: impl Iterator<Item = &'a Candidate<'a>> + Clone,
    space_power: i32,
) -> Option<String> {
    let weight = |candidate: &Candidate| candidate.space.powi(space_power);
    let best = among
        .clone()
        .min_by(|a, b| (a.time * weight(a)).total_cmp(&(b.time * weight(b))))?;
    let run = best.case.run;
    let over_best = |other: &'a Candidate| {
        let weights = Estimate::from(weight(other) / weight(best));
        (
            other.who,
            other
                .rounds
                .clone()
                .over(&best.rounds)
                .times(&weights.into()),
        )
    };
    let others = Vec::from_iter(among.filter(|other| other.who != best.who).map(over_best));
    run.prepare(others.iter().map(|(_, ratio)| ratio));
    let tied = Vec::from_iter(
        others
            .iter()
            .filter(|(_, ratio)| run.estimate(ratio).is_some_and(Estimate::is_tie)),
    );
    Some(match tied[..] {
        [] => best.describe(),
        [(other, _)] => format!("{}, tied with {}", best.describe(), run.label(*other)),
        _ => format!("{}, tied with {} others", best.describe(), tied.len()),
    })
}

pub fn which_to_pick(run: &Measured) -> Table {
    let cases = run
        .of_subject(Subject::Bits)
        .into_iter()
        .filter(|case| case.collection().is_none());
    let candidates = |case| {
        Vec::from_iter(
            structures(run, Subject::Bits)
                .into_iter()
                .filter_map(|who| Candidate::on(case, who)),
        )
    };
    let rows = Vec::from_iter(cases.map(candidates).filter(|all| !all.is_empty()));
    Table::over(&rows)
        .column("Data", |all| all[0].case.label())
        .prose("Smallest", |all| {
            all.iter()
                .min_by(|a, b| a.space.total_cmp(&b.space))
                .map(Candidate::describe)
        })
        .prose("Fastest", |all| best(all.iter(), 0))
        .prose("Best balance", |all| best(all.iter(), 1))
        .prose("Best balance in this library", |all| {
            best(
                all.iter()
                    .filter(|own| run.profile(own.who).origin != Origin::Rival),
                1,
            )
        })
        .named("which-to-pick")
}
