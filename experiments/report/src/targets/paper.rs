//! Goals for the paper's three structures.

use pareto_bits_samples::Contestant::{Block, Fast, Rrr, Succinct, SucdsRank9Sel, WordCopy};
use pareto_bits_samples::Part;

use super::Area;
use super::target::{Over, Target};
use crate::data::{Case, Measured, Query};
use crate::paper::reference::{
    self, LAYOUTS, MAIN_PERCENT, MAIN_SIZE, PERCENTS, SIZES, by_density,
};
use crate::unit::Bound::{AtLeast, AtMost};
use crate::unit::Unit;

/// In bits per bit.
const SPACE_TOLERANCE: f64 = 0.002;

pub fn area(run: &Measured) -> Area<'_> {
    let main = run.uniform_grid(&[MAIN_SIZE], &[MAIN_PERCENT]);
    let mut targets = Vec::from(LAYOUTS.map(|layout| {
        let goal = format!(
            "{}'s distance from the paper's {} bits per bit",
            layout.name, layout.space
        );
        let distance =
            |case: Case| Some((case.space_without_select0(layout.tuned)? - layout.space).abs());
        Target::new(goal, AtMost(SPACE_TOLERANCE), Over::Worst, &main, distance)
            .in_unit(Unit::BitsPerBit)
    }));
    let densities = run.uniform_grid(&[MAIN_SIZE], &PERCENTS);
    let goal = "RRR's distance from any entry of the paper's Table 3, in bits per bit";
    targets.push(
        Target::new(
            goal,
            AtMost(SPACE_TOLERANCE),
            Over::Worst,
            &densities,
            distance_from_table_3,
        )
        .in_unit(Unit::BitsPerBit),
    );

    let sizes = run.uniform_grid(&SIZES, &[MAIN_PERCENT]);
    let queries = [
        (
            "Fast's rank: speed-up over sucds Rank9Sel",
            AtLeast(1.5),
            SucdsRank9Sel,
            Fast,
            Query::RANK,
        ),
        (
            "Fast's select: speed-up over sucds Rank9Sel with hints",
            AtLeast(1.75),
            SucdsRank9Sel,
            Fast,
            Query::SELECT1,
        ),
        (
            "Block's select: speed-up over succinct's BinSearchSelect",
            AtLeast(3.0),
            Succinct,
            Block,
            Query::SELECT1,
        ),
        (
            "RRR's rank time over Fast's",
            AtMost(5.0),
            Rrr,
            Fast,
            Query::RANK,
        ),
        (
            "RRR's select time over Fast's",
            AtMost(3.0),
            Rrr,
            Fast,
            Query::SELECT1,
        ),
    ];
    targets.extend(queries.map(|(goal, bound, first, second, query)| {
        Target::new(goal, bound, Over::GeometricMean, &sizes, |case| {
            case.time_ratio(first, second, query)
        })
    }));

    let largest = run.uniform_grid(&[100_000_000], &[MAIN_PERCENT]);
    targets.extend(LAYOUTS.iter().zip([2.0, 12.0, 50.0]).map(|(layout, most)| {
        let goal = format!(
            "{}'s build time at 100M bits over a copy of the words",
            layout.name
        );
        Target::new(goal, AtMost(most), Over::Worst, &largest, |case| {
            case.time_ratio(layout.tuned, WordCopy, Query::BUILD)
        })
    }));
    Area {
        name: "targets-paper",
        title: "Goals for the paper's structures",
        note: "The tuned routines, on independent queries, at 50% ones and 100K, 1M, 10M and 100M bits. Space is at 1M \
            bits and leaves out the samples of zeros."
            .to_owned(),
        run,
        targets,
    }
}

fn distance_from_table_3(case: Case) -> Option<f64> {
    [
        (
            reference::RRR_OFFSETS,
            case.components(Rrr, &[Part::Offsets]),
        ),
        (
            reference::RRR_STRUCTURE,
            case.components(Rrr, &[Part::Classes, Part::RankIndex]),
        ),
        (
            reference::RRR_SAMPLES,
            case.components(Rrr, &[Part::Select1Index]),
        ),
        (reference::RRR_TOTAL, case.space_without_select0(Rrr)),
    ]
    .into_iter()
    .try_fold(0.0, |most: f64, (paper, ours)| {
        Some(most.max((ours? - by_density(paper, case)?).abs()))
    })
}
