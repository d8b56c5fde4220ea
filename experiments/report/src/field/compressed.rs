//! The compressed structures' sizes, on single inputs and on collections.

use pareto_bits_samples::Contestant::{
    self, Compressed, Roaring, SdslHyb, SdslRrr63, SdslSd, SuxEliasFano,
};
use pareto_bits_samples::InputKind;

use super::structures;
use crate::data::{Case, Measured, Query};
use crate::model;
use crate::stats::Quantity;
use crate::table::{Cell, Column, Table};

/// The smallest of rrr 63, sd_vector, hyb_vector and Roaring; `None` unless all four ran.
pub fn smallest_rival_bytes(case: Case) -> Option<f64> {
    [SdslRrr63, SdslSd, SdslHyb, Roaring]
        .into_iter()
        .try_fold(f64::INFINITY, |least, rival| {
            Some(least.min(case.total_bytes(rival)?))
        })
}

fn compression_inputs(run: &Measured) -> Vec<Case<'_>> {
    let others = run.of_kinds(&[
        InputKind::Clustered,
        InputKind::HalfDense,
        InputKind::LongGaps,
    ]);
    [run.density_sweep(), others, run.named_lists()].concat()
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
            .map(|&contestant| Cell::fixed(case.total_bytes(contestant), 0))
            .collect();
        Cell::mark_least(&mut sizes);
        let entropy = model::entropy(case.found_density()) * case.input.len as f64 / 8.0;
        let ratio = case
            .total_bytes(Compressed)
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
        "Sizes are the heap and the struct, and for Roaring its serialization. The four are SDSL's rrr 63, sd_vector and hyb_vector, and \
         Roaring. n × H0 bounds only codes that ignore the order of the bits. The smallest is in bold.",
    )
}

/// A collection's total size over that of its serialized Roaring bitmaps.
pub fn size_over_roaring(members: &[Case]) -> Option<f64> {
    Some(total(members, Compressed)? / total(members, Roaring)?)
}

fn total(members: &[Case], contestant: Contestant) -> Option<f64> {
    members
        .iter()
        .map(|case| case.total_bytes(contestant))
        .sum()
}

pub fn collections(run: &Measured) -> Table {
    let sized = [Compressed, Roaring, SuxEliasFano];
    let queries = [Query::RANK, Query::SELECT1];
    let columns = ["Collection", "Bitmaps"]
        .map(Column::new)
        .into_iter()
        .chain(sized.map(|who| Column::under("Bytes", who.label())))
        .chain([Column::new("Size over Roaring's")])
        .chain(queries.map(|query| Column::under("Speed-up over sux Elias-Fano", query.label())));
    let mut table = Table::new("collections", "Collections of bitmaps", columns);
    for (name, members) in run.collections() {
        let speed_up = |query| {
            let ratios: Vec<Quantity> = members
                .iter()
                .filter_map(|case| case.time_ratio(SuxEliasFano, Compressed, query))
                .collect();
            Cell::ratio(Quantity::geometric_mean(&ratios))
        };
        table.push(
            [Cell::text(name), Cell::fixed(Some(members.len() as f64), 0)]
                .into_iter()
                .chain(sized.map(|who| Cell::fixed(total(&members, who), 0)))
                .chain([Cell::factor(size_over_roaring(&members))])
                .chain(queries.map(speed_up)),
        );
    }
    table.without_empty_columns().note(
        "Sizes are the heap and the struct, and for Roaring its serialization. A speed-up is Compressed's, as the \
         geometric mean over all the collection's bitmaps, with its 95% interval.",
    )
}
