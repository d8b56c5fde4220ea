//! Sorted integers, and searching text.

use pareto_bits_samples::Operation::{Count, Extract, Get, Locate, Successor};
use pareto_bits_samples::{Mode, Origin, Subject};

use super::lineup::Lineup;
use crate::data::{Measured, Query, contestants};
use crate::figure::{Axis, Figure, Panel, Scale};
use crate::plots::{FRONTIER_NOTE, footer, pareto_panel};
use crate::table::Table;

/// As many texts as fit a page; the table has the rest.
const MOST_TEXTS: usize = 3;

fn single_and_batched(queries: [Query; 2]) -> impl Iterator<Item = Query> {
    queries
        .into_iter()
        .flat_map(|query| [query, query.in_mode(Mode::Batch)])
}

pub fn values(run: &Measured) -> Table {
    let queries = single_and_batched([Get, Successor].map(Query::of)).chain([Query::BUILD]);
    let lineup = Lineup {
        name: "elias-fano",
        title: "Elias-Fano sequences, in ns per query",
        space: "Bits per value",
        queries: &Vec::from_iter(queries),
    };
    lineup.table(
        &run.of_subject(Subject::Values),
        &contestants(|who| who.subject() == Subject::Values),
    )
}

pub fn search(run: &Measured) -> Table {
    let queries = single_and_batched([Count, Locate].map(Query::of))
        .chain([Query::of(Extract), Query::BUILD]);
    let lineup = Lineup {
        name: "search",
        title: "FM-indexes, in ns per query",
        space: "Bits per symbol",
        queries: &Vec::from_iter(queries),
    };
    lineup
        .table(&run.of_subject(Subject::Corpus), &contestants(|who| who.subject() == Subject::Corpus))
        .note("A pattern is 24 bytes cut from the text, and locate finds all its places. Extract gives 256 bytes.")
}

pub fn search_figure(run: &Measured) -> Option<Figure> {
    let among =
        contestants(|who| who.subject() == Subject::Corpus && who.origin() != Origin::Baseline);
    let texts = run.of_subject(Subject::Corpus);
    let panels = texts.iter().rev().take(MOST_TEXTS).flat_map(|&case| {
        [("Count", Count), ("Locate", Locate)].map(|(name, operation)| Panel {
            x: Axis {
                label: "Space (bits per symbol, log scale)",
                scale: Scale::Log,
            },
            ..pareto_panel(
                format!("{name}, {}", case.label()),
                case,
                &among,
                Query::of(operation),
                |who| case.space(who),
            )
        })
    });
    let explanation =
        format!("Medians of one 24-byte pattern at a time, with samples every 32. {FRONTIER_NOTE}");
    Figure::new(
        "field-search",
        "FM-indexes: size against time",
        footer(run, &explanation),
        panels,
    )
}
