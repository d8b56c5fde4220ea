//! The rules for the claims about space. Sizes are exact, so their intervals are points.

use pareto_bits_samples::{Contestant, Part};

use super::Check;
use crate::data::Measured;
use crate::model;
use crate::paper::reference::{BLOCK, FAST, MAIN_PERCENT, MAIN_SIZE, PERCENTS, RRR_TOTAL};
use crate::stats::Estimate;
use crate::unit::{Bound, Unit};

const BLOCK_DIRECTORY_PERCENT: f64 = 6.25;
pub const FAST_DIRECTORY_PERCENT: f64 = 7.81;
/// In percentage points: room for a last, partial block.
const DIRECTORY_TOLERANCE: f64 = 0.1;
/// In bits per bit: over three standard deviations of the offsets' size from seed to seed.
const RRR_TOLERANCE: f64 = 0.003;
/// A generous reading of "at the limit".
const ENTROPY_TOLERANCE: f64 = 1.5;

pub fn directories(run: &Measured) -> Vec<Check> {
    let case = run.uniform(MAIN_SIZE, MAIN_PERCENT);
    [
        (BLOCK, BLOCK_DIRECTORY_PERCENT),
        (FAST, FAST_DIRECTORY_PERCENT),
    ]
    .map(|(layout, paper)| {
        Check::new(
            format!("{}'s rank directory over its bits", layout.name),
            Unit::Percent,
            paper,
            case.and_then(|case| case.bits(layout.tuned, Part::RankIndex))
                .map(|bits| Estimate::exact(bits * 100.0)),
            Bound::within(paper, DIRECTORY_TOLERANCE),
        )
    })
    .into()
}

pub fn rrr_matches_model(run: &Measured) -> Vec<Check> {
    let checks = |(percent, paper_total): (f64, f64)| {
        let case = run.uniform(MAIN_SIZE, percent);
        let check = |part: &str, paper: f64, ours: Option<f64>| {
            Check::new(
                format!("RRR's {part} in bits per bit, {percent}% ones"),
                Unit::BitsPerBit,
                paper,
                ours.map(Estimate::exact),
                Bound::within((paper * 1e4).round() / 1e4, RRR_TOLERANCE),
            )
        };
        [
            check(
                "offsets",
                model::rrr_offsets(percent / 100.0),
                case.and_then(|case| case.bits(Contestant::Rrr, Part::Offsets)),
            ),
            check(
                "total",
                paper_total,
                case.and_then(|case| case.space_without_select0(Contestant::Rrr)),
            ),
        ]
    };
    PERCENTS
        .into_iter()
        .zip(RRR_TOTAL)
        .flat_map(checks)
        .collect()
}

pub fn rrr_reaches_entropy(run: &Measured) -> Vec<Check> {
    [1.0, 99.0]
        .map(|percent| {
            Check::new(
                format!("RRR's total over the entropy H0, {percent}% ones"),
                Unit::Factor,
                1.0,
                run.uniform(MAIN_SIZE, percent)
                    .and_then(|case| case.space_without_select0(Contestant::Rrr))
                    .map(|bits| Estimate::exact(bits / model::entropy(percent / 100.0))),
                Bound::AtMost(ENTROPY_TOLERANCE),
            )
        })
        .into()
}
