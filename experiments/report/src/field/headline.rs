//! The table for the project's front page.

use pareto_bits_samples::{Build, Contestant};

use super::{SMALL_NOTE, near_and_far, residence, rivals, small_rivals};
use crate::data::{Case, Measured, Query};
use crate::table::{Cell, Column, TIE_NOTE, Table};

const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];
const OURS: [(&str, Contestant); 3] = [
    ("DenseBitVec (ours)", Contestant::Dense),
    ("CompressedBitVec (ours)", Contestant::Compressed),
    ("FastBitVec (the paper's, tuned)", Contestant::Fast),
];

/// Every rival that is the fastest, or the fastest small one, in some column.
fn best_rivals(cases: &[Case], build: Build) -> Vec<Contestant> {
    let mut best = Vec::new();
    for &case in cases {
        for query in QUERIES {
            let classes = [rivals(), small_rivals(case)].into_iter();
            best.extend(classes.filter_map(|among| case.fastest(among, query.in_build(build))));
        }
    }
    best.sort();
    best.dedup();
    best
}

/// Ours and the best rivals, in each build that gives all the same instructions.
pub fn headline(run: &Measured) -> Option<Table> {
    let cases = near_and_far(run);
    let longest = *cases.last()?;
    let timed = cases
        .iter()
        .flat_map(|&case| QUERIES.map(|query| Column::under(residence(case), query.label())));
    let columns = ["Build", "Structure", "Bits per bit"]
        .map(Column::new)
        .into_iter()
        .chain(timed);
    let mut table = Table::new("headline", "Ours against the best rivals", columns);
    let mut shown = Vec::new();
    for build in [Build::Native, Build::X86V3, Build::X86V2] {
        let rivals = best_rivals(&cases, build);
        let rows: Vec<_> = OURS
            .into_iter()
            .chain(rivals.iter().map(|&rival| (rival.label(), rival)))
            .collect();
        let among: Vec<Contestant> = rows.iter().map(|&(_, contestant)| contestant).collect();
        let is_timed = |who| {
            cases
                .iter()
                .any(|case| case.time(who, Query::RANK.in_build(build)).is_some())
        };
        for (name, who) in rows.into_iter().filter(|&(_, who)| is_timed(who)) {
            let space = Cell::fixed(cases.iter().rev().find_map(|case| case.space(who)), 3);
            let times = cases.iter().flat_map(|case| {
                QUERIES.map(|query| query.in_build(build)).map(|query| {
                    Cell::significant(case.time(who, query)).bold_if(case.leads(who, &among, query))
                })
            });
            table.push(
                [Cell::text(run.build_label(build)), Cell::text(name), space]
                    .into_iter()
                    .chain(times),
            );
        }
        shown.extend(rivals);
    }
    let note = format!(
        "Median ns per independent query, on random bits with {} ones, on {}. In each build, the rivals shown are the \
         fastest, and the fastest small one, in each column.",
        longest.density_label(),
        run.machine_label(),
    );
    (!table.is_empty()).then(|| {
        table
            .note(note)
            .note(TIE_NOTE)
            .note(SMALL_NOTE)
            .notes(run.handicaps(&shown))
    })
}
