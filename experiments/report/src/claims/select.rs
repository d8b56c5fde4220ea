//! The rules for the claims about select.

use pareto_bits_samples::Contestant;

use super::Check;
use super::evidence::{AT_1, AT_10, AT_50, AT_99, Evidence, OFF_CENTRE, ratio};
use crate::data::{Measured, Query};
use crate::model;
use crate::paper::reference::{
    BLOCK, FAST, Layout, MAIN_PERCENT, MAIN_SIZE, PERCENTS, RRR, SDSL_SELECT,
};
use crate::unit::{Bound, Unit};

/// The model ignores the shorter window after the last sample.
const CANDIDATES_TOLERANCE: f64 = 1.1;

fn lead_over_block(evidence: Evidence, layout: &Layout) -> Check {
    Check::near_paper(
        format!("Block's select time over {}'s", layout.name),
        BLOCK.select / layout.select,
        ratio(
            evidence.on_main_input(&BLOCK, Query::SELECT1),
            evidence.on_main_input(layout, Query::SELECT1),
        ),
    )
}

pub fn rrr_is_fastest(evidence: Evidence) -> Vec<Check> {
    let (sdsl, name) = evidence.sdsl_or(Contestant::SucdsDArray);
    let sdsl_time = evidence
        .run
        .uniform(MAIN_SIZE, MAIN_PERCENT)
        .and_then(|case| case.estimate(sdsl, Query::SELECT1));
    let margins = [
        lead_over_block(evidence, &RRR),
        Check::near_paper(
            format!("Select time of {name} over RRR's"),
            SDSL_SELECT / RRR.select,
            ratio(sdsl_time, evidence.on_main_input(&RRR, Query::SELECT1)),
        ),
    ];
    // The order comes first: where it fails, that matters more than the margins.
    let mut checks = Vec::new();
    for other in [FAST, BLOCK] {
        checks.extend(PERCENTS.iter().enumerate().map(|(density, &percent)| {
            Check::above_one(
                format!("{}'s select time over RRR's, {percent}% ones", other.name),
                other.select_by_density[density] / RRR.select_by_density[density],
                ratio(
                    evidence.at_density(&other, Query::SELECT1, percent),
                    evidence.at_density(&RRR, Query::SELECT1, percent),
                ),
            )
        }));
    }
    checks.extend(margins);
    checks
}

pub fn fast_leads_block(evidence: Evidence) -> Vec<Check> {
    let quickens = [[AT_1, AT_10], [AT_10, AT_50], [AT_50, AT_99]].map(|densities| {
        evidence.across_densities(Check::above_one, &FAST, Query::SELECT1, densities)
    });
    let flat = OFF_CENTRE.map(|density| {
        evidence.across_densities(Check::near_one, &BLOCK, Query::SELECT1, [density, AT_50])
    });
    [lead_over_block(evidence, &FAST)]
        .into_iter()
        .chain(quickens)
        .chain(flat)
        .collect()
}

pub fn candidate_superblocks(run: &Measured) -> Vec<Check> {
    let check = |percent: f64| {
        let paper = model::rrr_candidate_superblocks(percent / 100.0);
        Check {
            quantity: format!("Candidate superblocks, {percent}% ones"),
            unit: Unit::Mean,
            paper,
            ours: run
                .uniform(MAIN_SIZE, percent)
                .and_then(|case| case.rrr_candidates())
                .map(|summary| summary.estimate),
            tolerance: Bound::within_factor(paper, CANDIDATES_TOLERANCE),
        }
    };
    PERCENTS.map(check).into()
}
