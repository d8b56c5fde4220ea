//! Every kind of query on which a rival beats us somewhere. No goal chooses these rows.

use std::collections::BTreeMap;

use pareto_bits_samples::Contestant::{
    self, Compressed, Dense, EliasFano, FmFast, FmSmall, WaveletDense, WaveletTree,
};
use pareto_bits_samples::{Mode, Origin};

use crate::data::{Case, Measured, Query, contestants};
use crate::stats::Estimate;
use crate::table::{Cell, Column, Table};
use crate::unit::Unit;

const OURS: [Contestant; 7] = [
    Dense,
    Compressed,
    EliasFano,
    WaveletDense,
    WaveletTree,
    FmFast,
    FmSmall,
];

/// Our time over that of the fastest rival, on one input.
struct Contest<'a> {
    case: Case<'a>,
    rival: Contestant,
    ratio: Estimate,
}

impl Contest<'_> {
    fn is_lost(&self) -> bool {
        self.ratio.low > 1.0
    }
}

/// A structure that compresses meets those that do, and one that does not meets the others.
fn contests(run: &Measured, ours: Contestant) -> BTreeMap<Query, Vec<Contest<'_>>> {
    let rivals = contestants(|who| {
        who.origin() == Origin::Rival
            && who.subject() == ours.subject()
            && who.compresses() == ours.compresses()
    });
    let mut by_query: BTreeMap<Query, Vec<Contest>> = BTreeMap::new();
    for case in run.of_subject(ours.subject()) {
        for query in case.queries(ours) {
            let contest = case
                .fastest(rivals.iter().copied(), query)
                .and_then(|rival| {
                    Some(Contest {
                        case,
                        rival,
                        ratio: case.time_ratio(ours, rival, query)?.estimate(),
                    })
                });
            by_query.entry(query).or_default().extend(contest);
        }
    }
    by_query
}

pub fn losses(run: &Measured) -> Table {
    let columns = [
        "Ours",
        "Query",
        "Inputs lost",
        "Our time over theirs, at worst",
        "To",
        "On",
    ];
    let mut table = Table::new("losses", "Where we lose", columns.map(Column::new));
    for ours in OURS {
        let mut contests = Vec::from_iter(contests(run, ours));
        contests
            .sort_by_key(|(query, _)| (query.build, query.mode != Mode::Independent, query.mode));
        for (query, contests) in contests {
            let lost: Vec<&Contest> = contests
                .iter()
                .filter(|contest| contest.is_lost())
                .collect();
            if let Some(worst) = lost
                .iter()
                .max_by(|a, b| a.ratio.value.total_cmp(&b.ratio.value))
            {
                table.push([
                    Cell::text(ours.label()),
                    Cell::text(query.full_label()),
                    Cell::text(format!("{} of {}", lost.len(), contests.len())),
                    Unit::Factor.cell(Some(worst.ratio)),
                    Cell::text(worst.rival.label()),
                    Cell::text(worst.case.label()),
                ]);
            }
        }
    }
    table.note(
        "On each input we meet the fastest rival of any size, in the same build: one that compresses if ours does, and \
         otherwise one that does not. A difference within the noise is no loss.",
    )
}
