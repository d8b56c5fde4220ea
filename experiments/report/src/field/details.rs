//! Every time and size of a run, one to a row.

use pareto_bits_samples::{Contestant, Part};

use crate::data::Measured;
use crate::table::{Cell, Column, Table};

pub fn times(run: &Measured) -> Table {
    let columns = [
        "Input",
        "Structure",
        "Build",
        "Operation",
        "Mode",
        "Samples",
        "Median ns",
        "Runs without",
    ];
    let mut table = Table::new(
        "times",
        "Times of queries and builds: everybody on every input",
        columns.map(Column::new),
    );
    for case in run.all_cases() {
        for &contestant in Contestant::ALL {
            for query in case.queries(contestant) {
                let summary = case.summary(contestant, query);
                let names = [
                    &case.label(),
                    contestant.label(),
                    query.build.id(),
                    query.operation.id(),
                    query.mode.id(),
                ];
                table.push(names.map(Cell::text).into_iter().chain([
                    Cell::fixed(summary.map(|summary| summary.count as f64), 0),
                    Cell::summary(summary, 1.0),
                    run.lack_of(contestant).map_or(Cell::Missing, Cell::text),
                ]));
            }
        }
    }
    table.without_empty_columns()
}

pub fn space(run: &Measured) -> Table {
    let leading = ["Input", "Structure", "Heap, bits for each element"].map(Column::new);
    let parts = Part::ALL
        .iter()
        .map(|part| Column::under("Bytes", part.id()));
    let mut table = Table::new(
        "space",
        "Sizes and the peaks of builds: everybody on every input",
        leading.into_iter().chain(parts),
    );
    for case in run.all_cases() {
        for &contestant in Contestant::ALL {
            let leading = [
                Cell::text(case.label()),
                Cell::text(contestant.label()),
                Cell::significant(case.space(contestant)),
            ];
            let parts = Part::ALL
                .iter()
                .map(|&part| Cell::fixed(case.bytes(contestant, part), 0));
            table.push_measured(leading.into_iter().chain(parts));
        }
    }
    table.without_empty_columns()
}
