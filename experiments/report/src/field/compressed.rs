//! The compressed structures' sizes and times.

use pareto_bits_samples::Contestant::{self, Compressed, Roaring, SdslHyb, SdslRrr63, SdslSd};
use pareto_bits_samples::{InputKind, Part};

use super::structures;
use crate::data::{Case, Measured, Query};
use crate::model;
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

/// Roaring counts as serialized, which is smaller than its heap.
fn bytes(case: Case, contestant: Contestant) -> Option<f64> {
    case.bytes(contestant, Part::Serialized)
        .or(case.bytes(contestant, Part::Heap))
}

/// The smallest of rrr 63, sd_vector, hyb_vector and Roaring; `None` unless all four ran.
pub fn smallest_rival_bytes(case: Case) -> Option<f64> {
    [SdslRrr63, SdslSd, SdslHyb, Roaring]
        .into_iter()
        .try_fold(f64::INFINITY, |least, rival| {
            Some(least.min(bytes(case, rival)?))
        })
}

fn compression_inputs(run: &Measured) -> Vec<Case<'_>> {
    let others = run.of_kinds(&[
        InputKind::Clustered,
        InputKind::HalfDense,
        InputKind::LongGaps,
        InputKind::Positions,
    ]);
    run.density_sweep().into_iter().chain(others).collect()
}

fn compressors() -> Vec<Contestant> {
    structures()
        .into_iter()
        .filter(|contestant| contestant.compresses())
        .collect()
}

pub fn sizes(run: &Measured) -> Table {
    let compressors = compressors();
    let columns = ["Input", "n × H0"]
        .into_iter()
        .chain(compressors.iter().map(|contestant| contestant.label()))
        .chain(["Compressed over the best of four"]);
    let mut table = Table::new(
        "compressed-sizes",
        "Compressed sizes, in bytes",
        columns.map(Column::new),
    );
    for case in compression_inputs(run) {
        let mut sizes: Vec<Cell> = compressors
            .iter()
            .map(|&contestant| Cell::fixed(bytes(case, contestant), 0))
            .collect();
        Cell::mark_least(&mut sizes);
        let entropy = model::entropy(case.found_density()) * case.input.len as f64 / 8.0;
        let ratio = bytes(case, Compressed)
            .zip(smallest_rival_bytes(case))
            .map(|(ours, best)| ours / best);
        table.push(
            [Cell::text(case.label()), Cell::fixed(Some(entropy), 0)]
                .into_iter()
                .chain(sizes)
                .chain([Cell::factor(ratio)]),
        );
    }
    table.without_empty_columns().note(
        "Sizes are the heap, and for Roaring its serialization. The four are SDSL's rrr 63, sd_vector and hyb_vector, and \
         Roaring. n × H0 bounds only codes that ignore the order of the bits. The smallest is in bold.",
    )
}

pub fn times(run: &Measured) -> Table {
    let compressors = compressors();
    let columns = ["Operation", "Input"]
        .into_iter()
        .chain(compressors.iter().map(|contestant| contestant.label()));
    let title = "Times of the compressed structures, in ns per independent query and ms per build";
    let mut table = Table::new("compressed-times", title, columns.map(Column::new));
    for query in Query::ON_BITS.into_iter().chain([Query::BUILD]) {
        for case in compression_inputs(run) {
            let mut times: Vec<Cell> = compressors
                .iter()
                .map(|&contestant| case.cell(contestant, query))
                .collect();
            Cell::mark_least(&mut times);
            table.push_measured(
                [Cell::text(query.label()), Cell::text(case.label())]
                    .into_iter()
                    .chain(times),
            );
        }
    }
    table
        .without_empty_columns()
        .note(SPREAD_NOTE)
        .note("The fastest is in bold.")
}
