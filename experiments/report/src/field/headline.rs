//! The table for the project's front page.

use pareto_bits_samples::Contestant;

use super::{SMALL_NOTE, near_and_far, residence, rivals, small_rivals};
use crate::data::{Measured, Query};
use crate::table::{Cell, Column, Table};

const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];

/// Ours, and every rival that is the fastest, or the fastest small one, in some column.
pub fn headline(run: &Measured) -> Option<Table> {
    let cases = near_and_far(run);
    let longest = *cases.last()?;
    let mut best = Vec::new();
    for &case in &cases {
        for query in QUERIES {
            best.extend(
                [rivals(), small_rivals(case)]
                    .into_iter()
                    .filter_map(|among| case.fastest(among, query)),
            );
        }
    }
    best.sort();
    best.dedup();

    let timed = cases
        .iter()
        .flat_map(|&case| QUERIES.map(|query| Column::under(residence(case), query.label())));
    let columns = [Column::new("Structure"), Column::new("Bits per bit")]
        .into_iter()
        .chain(timed);
    let mut table = Table::new("headline", "Ours against the best rivals", columns);
    let ours = [
        ("DenseBitVec (ours)", Contestant::Dense),
        ("CompressedBitVec (ours)", Contestant::Compressed),
        ("FastBitVec (the paper's, tuned)", Contestant::Fast),
    ];
    for (name, contestant) in ours
        .into_iter()
        .chain(best.into_iter().map(|rival| (rival.label(), rival)))
    {
        let space = Cell::fixed(
            cases.iter().rev().find_map(|case| case.space(contestant)),
            3,
        );
        let times = cases
            .iter()
            .flat_map(|case| QUERIES.map(|query| Cell::significant(case.time(contestant, query))));
        table.push_measured([Cell::text(name), space].into_iter().chain(times));
    }
    table.mark_least_in_columns(0);
    let note = format!(
        "Median ns per independent query, on random bits with {} ones, on {}. The rivals shown are the fastest, and the \
         fastest small one, in each column.",
        longest.density_label(),
        run.machine_label(),
    );
    (!table.is_empty()).then(|| table.note(note).note(SMALL_NOTE))
}
