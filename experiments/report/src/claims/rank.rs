//! The rules for the claims about rank.

use pareto_bits_samples::{Contestant, Mode};

use super::Check;
use super::evidence::{AT_1, AT_10, AT_50, AT_90, AT_99, Evidence, OFF_CENTRE, ratio};
use crate::data::Query;
use crate::format::count;
use crate::paper::reference::{
    BLOCK, FAST, LAYOUTS, MAIN_PERCENT, MAIN_SIZE, RRR, SDSL_RANK_BY_SIZE, SDSL_SPACE, SIZES,
};
use crate::stats::Estimate;

pub fn fast_leads_block(evidence: Evidence) -> Vec<Check> {
    let lead = |size: usize| {
        ratio(
            evidence.at_size(&BLOCK, Query::RANK, SIZES[size]),
            evidence.at_size(&FAST, Query::RANK, SIZES[size]),
        )
    };
    let paper = |size: usize| BLOCK.rank_by_size[size] / FAST.rank_by_size[size];
    let at_size = |size| {
        Check::near_paper(
            format!("Block's rank time over Fast's, {} bits", count(SIZES[size])),
            paper(size),
            lead(size),
        )
    };
    let narrows = Check::above_one(
        "Fast's lead at 1M bits over its lead at 100M".into(),
        paper(1) / paper(3),
        ratio(lead(1), lead(3)),
    );
    (0..SIZES.len()).map(at_size).chain([narrows]).collect()
}

pub fn fast_beats_sdsl(evidence: Evidence) -> Vec<Check> {
    let (sdsl, name) = evidence.sdsl_or(Contestant::SucdsRank9Sel);
    let faster = SIZES.iter().enumerate().map(|(size, &len)| {
        let theirs = evidence
            .run
            .uniform(len, MAIN_PERCENT)
            .and_then(|case| case.estimate(sdsl, Query::RANK));
        Check::above_one(
            format!("Rank time of {name} over Fast's, {} bits", count(len)),
            SDSL_RANK_BY_SIZE[size] / FAST.rank_by_size[size],
            ratio(theirs, evidence.at_size(&FAST, Query::RANK, len)),
        )
    });
    let space = |contestant| {
        evidence
            .run
            .uniform(MAIN_SIZE, MAIN_PERCENT)?
            .space_for_rank(contestant)
            .map(Estimate::exact)
    };
    let smaller = Check::above_one(
        format!("Space for rank of {name} over Fast's"),
        SDSL_SPACE / (1.0 + super::space::FAST_DIRECTORY_PERCENT / 100.0),
        ratio(space(sdsl), space(FAST.tuned)),
    );
    faster.chain([smaller]).collect()
}

pub fn density_is_irrelevant(evidence: Evidence) -> Vec<Check> {
    [BLOCK, FAST]
        .iter()
        .flat_map(|layout| {
            OFF_CENTRE.map(|density| {
                evidence.across_densities(Check::near_one, layout, Query::RANK, [density, AT_50])
            })
        })
        .collect()
}

pub fn rrr_bell_curve(evidence: Evidence) -> Vec<Check> {
    let check = |rule, densities| evidence.across_densities(rule, &RRR, Query::RANK, densities);
    vec![
        check(Check::near_paper, [AT_50, AT_99]),
        check(Check::near_paper, [AT_50, AT_1]),
        check(Check::above_one, [AT_50, AT_10]),
        check(Check::above_one, [AT_50, AT_90]),
        check(Check::near_one, [AT_1, AT_99]),
        check(Check::near_one, [AT_10, AT_90]),
    ]
}

pub fn sequential_access(evidence: Evidence) -> Vec<Check> {
    let time = |layout, mode| evidence.on_main_input(layout, Query::RANK.in_mode(mode));
    let in_order = Check::near_paper(
        "RRR's random rank time over its sequential".into(),
        RRR.rank() / RRR.sequential_rank,
        ratio(time(&RRR, Mode::Independent), time(&RRR, Mode::Sequential)),
    );
    let iterators = LAYOUTS.iter().map(|layout| {
        Check::near_paper(
            format!("{}'s sequential rank time over its iterator's", layout.name),
            layout.sequential_rank / layout.iterator_rank,
            ratio(time(layout, Mode::Sequential), time(layout, Mode::Iterator)),
        )
    });
    [in_order].into_iter().chain(iterators).collect()
}
