//! The rules for the claims about select.

use pareto_bits_samples::Contestant;

use super::check::{Check, Ratio};
use super::evidence::{
    AT_1, AT_10, AT_50, AT_90, AT_99, Evidence, OFF_CENTRE, by_round, rival_name,
};
use crate::data::{Measured, Query};
use crate::model;
use crate::paper::reference::{BLOCK, FAST, Layout, MAIN_SIZE, PERCENTS, RRR, SDSL_SELECT};
use crate::unit::{Bound, Unit};

/// The model ignores the shorter window after the last sample.
const CANDIDATES_TOLERANCE: f64 = 1.1;
const SELECT: Query = Query::SELECT1;

fn lead_over_block(evidence: Evidence, layout: &Layout) -> Check {
    Ratio {
        quantity: format!("Block's select time over {}'s", layout.name),
        paper: BLOCK.select / layout.select,
        ours: evidence.lead(
            [evidence.who(&BLOCK), evidence.who(layout)],
            SELECT,
            MAIN_SIZE,
        ),
    }
    .near_paper()
}

pub fn rrr_is_fastest(evidence: Evidence) -> Vec<Check> {
    let (sdsl, rrr) = (
        evidence.sdsl_or(Contestant::SucdsDArray),
        evidence.who(&RRR),
    );
    let over_sdsl = Ratio {
        quantity: format!("{}'s select time over RRR's", rival_name(sdsl)),
        paper: SDSL_SELECT / RRR.select,
        ours: evidence.lead([sdsl, rrr], SELECT, MAIN_SIZE),
    };
    let mut checks = vec![
        lead_over_block(evidence, &RRR),
        over_sdsl.near_paper().against(sdsl),
    ];
    for other in [FAST, BLOCK] {
        checks.extend(PERCENTS.iter().enumerate().map(|(density, &percent)| {
            let time = |who| evidence.at_density(who, SELECT, percent);
            Ratio {
                quantity: format!("{}'s select time over RRR's, {percent}% ones", other.name),
                paper: other.select_by_density[density] / RRR.select_by_density[density],
                ours: by_round(time(evidence.who(&other)), time(rrr)),
            }
            .above_one()
        }));
    }
    checks
}

pub fn fast_leads_block(evidence: Evidence) -> Vec<Check> {
    let quickens = [[AT_1, AT_10], [AT_10, AT_50], [AT_50, AT_99]].map(|densities| {
        evidence
            .across_densities(&FAST, SELECT, densities)
            .above_one()
    });
    let flat = OFF_CENTRE.map(|density| {
        evidence
            .across_densities(&BLOCK, SELECT, [density, AT_50])
            .near_one()
    });
    [lead_over_block(evidence, &FAST)]
        .into_iter()
        .chain(quickens)
        .chain(flat)
        .collect()
}

/// The paper's own times rise from 10% to 50%, so only the ends are compared.
pub fn rrr_quickens(evidence: Evidence) -> Vec<Check> {
    let ratio = |densities| evidence.across_densities(&RRR, SELECT, densities);
    vec![
        ratio([AT_1, AT_99]).near_paper(),
        ratio([AT_10, AT_90]).above_one(),
    ]
}

pub fn candidate_superblocks(run: &Measured) -> Vec<Check> {
    let check = |percent: f64| {
        let paper = model::rrr_candidate_superblocks(percent / 100.0);
        Check::new(
            format!("Candidate superblocks, {percent}% ones"),
            Unit::Mean,
            paper,
            run.uniform(MAIN_SIZE, percent)
                .and_then(|case| case.rrr_candidates()),
            Bound::within_factor(paper, CANDIDATES_TOLERANCE),
        )
    };
    PERCENTS.map(check).into()
}
