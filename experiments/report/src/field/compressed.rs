//! The compressed structures' sizes on single inputs, and their sizes and times on collections.

use pareto_bits_samples::Subject;
use pareto_bits_samples::unstable::{ContestantId as Id, OperationId};

use super::{Rivals, structures};
use crate::checks::{Unit, Who, time};
use crate::data::{Case, Measured, Query};
use crate::model;
use crate::stats::{Estimate, Quantity};
use crate::table::{Cell, Table};

/// The smallest of rrr 63, sd_vector, hyb_vector and Roaring; `None` unless all four ran.
pub fn smallest_rival_bytes(case: Case) -> Option<f64> {
    let four = [Id::SDSL_RRR63, Id::SDSL_SD, Id::SDSL_HYB, Id::ROARING];
    let smaller = |least: f64, rival| Some(least.min(case.total_bytes(rival)?));
    four.into_iter().try_fold(f64::INFINITY, smaller)
}

fn total(members: &[Case], who: Id) -> Option<f64> {
    members.iter().map(|case| case.total_bytes(who)).sum()
}

/// A collection's total size over that of its serialized Roaring bitmaps.
pub fn size_over_roaring(members: &[Case]) -> Option<f64> {
    Some(total(members, Id::COMPRESSED)? / total(members, Id::ROARING)?)
}

/// A collection's total time over Roaring's. That is the mean of the members' paired ratios, weighted
/// by Roaring's times, and the ends of its interval are the same mean of theirs.
pub fn time_over_roaring(members: &[Case], operation: OperationId) -> Option<Estimate> {
    let (query, mut sums, mut weights) = (Query::of(operation), [0.0; 3], 0.0);
    let ratio = |case: &Case| case.time_ratio(Id::COMPRESSED, Id::ROARING, query);
    let ratios: Vec<Quantity> = members.iter().map(ratio).collect::<Option<_>>()?;
    members.first()?.run.prepare(&ratios);
    for (case, ratio) in members.iter().zip(&ratios) {
        let Estimate { value, low, high } = case.run.estimate(ratio)?;
        let weight = case.time(Id::ROARING, query)?.value;
        sums = std::array::from_fn(|end| sums[end] + weight * [value, low, high][end]);
        weights += weight;
    }
    let [value, low, high] = sums.map(|sum| sum / weights);
    Some(Estimate { value, low, high })
}

pub fn operations(run: &Measured) -> Table {
    let operations = [
        OperationId::INTERSECTION_COUNT,
        OperationId::INTERSECTION,
        OperationId::UNION,
        OperationId::FROM_POSITIONS,
    ];
    Table::over(run.collections())
        .column("Collection", |&(name, _)| name)
        .across(
            operations,
            |own| Query::of(own).label(),
            |(_, all), own| Unit::Factor.cell(time_over_roaring(all, own)),
        )
        .measured_rows()
        .named("set-operations")
}

pub fn sizes(run: &Measured) -> Table {
    let mut compressors = structures(run, Subject::Bits);
    compressors.retain(|&who| run.profile(who).compresses);
    let entropy = |case: &Case| model::entropy(case.found_density()) * case.input.len as f64 / 8.0;
    let bytes = |case: &Case, who| Cell::fixed(case.total_bytes(who), 0);
    let ratio = |case: Case| Some(case.total_bytes(Id::COMPRESSED)? / smallest_rival_bytes(case)?);
    Table::over([run.density_sweep(), run.uneven(), run.named_lists()].concat())
        .column("Input", |case| case.label())
        .column("n × H0", |case| Cell::fixed(Some(entropy(case)), 0))
        .across(compressors, |who| run.label(who), bytes)
        .column("Compressed over the best of four", |&case| {
            Unit::Factor.cell(ratio(case))
        })
        .named("compressed-sizes")
}

pub fn collections(run: &Measured) -> Table {
    const GROUP: &str = "Speed-up over sux Elias-Fano";
    let count = |count: usize| Cell::fixed(Some(count as f64), 0);
    let sized = [Id::COMPRESSED, Id::ROARING, Id::SUX_ELIAS_FANO];
    let bytes = |(_, all): &(_, Vec<Case>), who| Cell::fixed(total(all, who), 0);
    Table::over(run.collections())
        .column("Collection", |&(name, _)| name)
        .column("Bitmaps", |(_, all)| count(all.len()))
        .across(sized, |who| ("Bytes", run.label(who)), bytes)
        .column("Size over Roaring's", |(_, all)| {
            Unit::Factor.cell(size_over_roaring(all))
        })
        .each([Query::RANK, Query::SELECT1], |table, query| {
            let sux = time(Who::FastestOf(Rivals::SuxEliasFano), query);
            let formula = sux.over(time(Who::One(Id::COMPRESSED), query));
            let ratios =
                |all: &[Case]| Vec::from_iter(all.iter().filter_map(|&own| formula.on(own)));
            let mean = |all: &[Case]| run.estimate(&Quantity::geometric_mean(ratios(all))?);
            let timed = format!("bitmaps for {}", query.label());
            table
                .column((GROUP, query.label()), |(_, all)| {
                    Unit::Factor.cell(mean(all))
                })
                .column((GROUP, timed), |(_, all)| count(ratios(all).len()))
        })
        .named("collections")
}
