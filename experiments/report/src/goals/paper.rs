//! Goals for the paper's three structures, with our tuned routines.

use pareto_bits_samples::unstable::ContestantId as Id;

use super::{in_unit, mean, worst};
use crate::checks::Bound::{AtLeast, AtMost};
use crate::checks::{Check, Unit, figure, ratio};
use crate::data::{Case, Measured, Query, Uniform};
use crate::paper::reference::{DESIGNS, PERCENTS, RRR_SPACE, SIZES};

/// The distance from the paper's sizes that is allowed, in bits per bit.
const SPACE_TOLERANCE: f64 = 0.002;

#[rustfmt::skip]
pub fn goals(run: &Measured) -> Vec<Check<'_>> {
    let Uniform { len, percent } = Uniform::MAIN;
    let (main, densities) = (run.uniform_grid(&[len], &[percent]), run.uniform_grid(&[len], &PERCENTS));
    let (sizes, largest) = (run.uniform_grid(&SIZES, &[percent]), run.uniform_grid(&SIZES[3..], &[percent]));
    let near = |inputs: &_, text, distance| in_unit(Unit::BitsPerBit, worst(inputs, text, AtMost(SPACE_TOLERANCE), distance));
    let mut goals = Vec::from(DESIGNS.map(|design| {
        let text = format!("{}'s distance from the paper's {} bits per bit", design.name, design.space);
        near(&main, text, figure(move |case| Some((case.space_without_select0(design.tuned)? - design.space).abs())))
    }));
    goals.extend([
        near(&densities, "RRR's distance from any entry of the paper's Table 3, in bits per bit".into(), figure(distance_from_table_3)),
        mean(&sizes, "Fast's rank: speed-up over sucds Rank9Sel", AtLeast(1.5), ratio(Id::SUCDS_RANK9SEL, Id::FAST, Query::RANK)),
        mean(&sizes, "Fast's select: speed-up over sucds Rank9Sel with hints", AtLeast(1.75), ratio(Id::SUCDS_RANK9SEL, Id::FAST, Query::SELECT1)),
        mean(&sizes, "Block's select: speed-up over succinct's BinSearchSelect", AtLeast(3.0), ratio(Id::SUCCINCT, Id::BLOCK, Query::SELECT1)),
        mean(&sizes, "RRR's rank time over Fast's", AtMost(5.0), ratio(Id::RRR, Id::FAST, Query::RANK)),
        mean(&sizes, "RRR's select time over Fast's", AtMost(3.0), ratio(Id::RRR, Id::FAST, Query::SELECT1)),
    ]);
    goals.extend(DESIGNS.iter().zip([2.0, 12.0, 50.0]).map(|(design, most)| {
        let text = format!("{}'s build time at 100M bits over a copy of the words", design.name);
        worst(&largest, text, AtMost(most), ratio(design.tuned, Id::WORD_COPY, Query::BUILD))
    }));
    goals
}

fn distance_from_table_3(case: Case) -> Option<f64> {
    RRR_SPACE.iter().try_fold(0.0, |most: f64, column| {
        Some(most.max(((column.measured)(case)? - column.quote(case)?).abs()))
    })
}
