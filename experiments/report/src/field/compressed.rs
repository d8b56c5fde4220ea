//! The compressed structures' sizes, on single inputs and on collections.

use pareto_bits_samples::Subject;
use pareto_bits_samples::unstable::ContestantId as Id;

use super::structures;
use crate::checks::Unit;
use crate::data::{Case, Measured, Query};
use crate::model;
use crate::stats::Quantity;
use crate::table::{Cell, Table};

/// The smallest of rrr 63, sd_vector, hyb_vector and Roaring; `None` unless all four ran.
pub fn smallest_rival_bytes(case: Case) -> Option<f64> {
    let four = [Id::SDSL_RRR63, Id::SDSL_SD, Id::SDSL_HYB, Id::ROARING];
    four.into_iter().try_fold(f64::INFINITY, |least, rival| {
        Some(least.min(case.total_bytes(rival)?))
    })
}

fn total(members: &[Case], who: Id) -> Option<f64> {
    members.iter().map(|case| case.total_bytes(who)).sum()
}

/// A collection's total size over that of its serialized Roaring bitmaps.
pub fn size_over_roaring(members: &[Case]) -> Option<f64> {
    Some(total(members, Id::COMPRESSED)? / total(members, Id::ROARING)?)
}

pub fn sizes(run: &Measured) -> Table {
    let compressors = structures(run, Subject::Bits)
        .into_iter()
        .filter(|&who| run.profile(who).compresses);
    Table::over([run.density_sweep(), run.uneven(), run.named_lists()].concat())
        .column("Input", |case| case.label())
        .column("n × H0", |case| {
            Cell::fixed(
                Some(model::entropy(case.found_density()) * case.input.len as f64 / 8.0),
                0,
            )
        })
        .each(compressors, |table, who| {
            table.column(run.label(who), |case| Cell::fixed(case.total_bytes(who), 0))
        })
        .column("Compressed over the best of four", |&case| {
            Some(Unit::Factor.cell(Some(
                case.total_bytes(Id::COMPRESSED)? / smallest_rival_bytes(case)?,
            )))
        })
        .named("compressed-sizes", "Compressed sizes, in bytes")
}

pub fn collections(run: &Measured) -> Table {
    const GROUP: &str = "Speed-up over sux Elias-Fano";
    let ratios = |members: &[Case], query| {
        Vec::from_iter(
            members
                .iter()
                .filter_map(|case| case.time_ratio(Id::SUX_ELIAS_FANO, Id::COMPRESSED, query)),
        )
    };
    Table::over(run.collections())
        .column("Collection", |&(name, _)| name)
        .column("Bitmaps", |(_, members)| {
            Cell::fixed(Some(members.len() as f64), 0)
        })
        .each(
            [Id::COMPRESSED, Id::ROARING, Id::SUX_ELIAS_FANO],
            |table, who| {
                table.under("Bytes", run.label(who), |(_, members)| {
                    Cell::fixed(total(members, who), 0)
                })
            },
        )
        .column("Size over Roaring's", |(_, members)| {
            Unit::Factor.cell(size_over_roaring(members))
        })
        .each([Query::RANK, Query::SELECT1], |table, query| {
            table
                .under(GROUP, query.label(), |(_, members)| {
                    Some(
                        Unit::Factor
                            .cell(run.estimate(&Quantity::geometric_mean(ratios(members, query))?)),
                    )
                })
                .under(
                    GROUP,
                    format!("bitmaps for {}", query.label()),
                    |(_, members)| Cell::fixed(Some(ratios(members, query).len() as f64), 0),
                )
        })
        .named("collections", "Collections of bitmaps")
}
