//! The rules for the claims about rank.

use pareto_bits_samples::{Contestant, Mode, Operation};

use super::check::{Check, Ratio};
use super::evidence::{AT_1, AT_10, AT_50, AT_90, AT_99, Evidence, OFF_CENTRE, rival_name};
use super::space::FAST_DIRECTORY_PERCENT;
use crate::data::Query;
use crate::format::count;
use crate::paper::reference::{
    BLOCK, FAST, LAYOUTS, Layout, RRR, RRR_OFFSETS, RRR_STRUCTURE, SDSL_RANK_BY_SIZE, SDSL_SPACE,
    SIZES,
};
use crate::stats::Quantity;

/// Places in [`SIZES`]. The main input comes first, so that it is the one shown.
const MAIN_FIRST: [usize; 4] = [AT_1M, 0, 2, AT_100M];
const AT_1M: usize = 1;
const AT_100M: usize = 3;

/// Somebody with whom Fast is compared.
struct Other {
    name: &'static str,
    who: Contestant,
    papers_rank_by_size: [f64; 4],
}

impl Other {
    fn layout(evidence: Evidence, layout: &Layout) -> Self {
        Self {
            name: layout.name,
            who: evidence.who(layout),
            papers_rank_by_size: layout.rank_by_size,
        }
    }

    fn sdsl(evidence: Evidence) -> Self {
        let who = evidence.sdsl_or(Contestant::SucdsRank9Sel);
        Self {
            name: rival_name(who),
            who,
            papers_rank_by_size: SDSL_RANK_BY_SIZE,
        }
    }

    fn time_over_fast(&self, evidence: Evidence, size: usize) -> Ratio {
        Ratio {
            quantity: format!(
                "{}'s rank time over Fast's, {} bits",
                self.name,
                count(SIZES[size])
            ),
            paper: self.papers_rank_by_size[size] / FAST.rank_by_size[size],
            ours: evidence.lead([self.who, evidence.who(&FAST)], Query::RANK, SIZES[size]),
        }
    }

    fn space_over_fast(&self, evidence: Evidence, papers_space: f64) -> Ratio {
        let space = |who| evidence.main_input()?.space_for_rank(who);
        Ratio {
            quantity: format!("{}'s space for rank over Fast's", self.name),
            paper: papers_space / (1.0 + FAST_DIRECTORY_PERCENT / 100.0),
            ours: space(self.who)
                .zip(space(FAST.tuned))
                .map(|(other, fast)| Quantity::from(other / fast)),
        }
    }
}

pub fn fast_leads_block(evidence: Evidence) -> Vec<Check> {
    let lead = |size| Other::layout(evidence, &BLOCK).time_over_fast(evidence, size);
    let (near, far) = (lead(AT_1M), lead(AT_100M));
    let narrows = Ratio {
        quantity: "Fast's lead at 1M bits over its lead at 100M".into(),
        paper: near.paper / far.paper,
        ours: near
            .ours
            .zip(far.ours)
            .and_then(|(near, far)| near.over(&far)),
    };
    let leads = MAIN_FIRST.map(|size| lead(size).near_paper());
    leads
        .into_iter()
        .chain([narrows.above_one().detail()])
        .collect()
}

pub fn fast_beats_sdsl(evidence: Evidence) -> Vec<Check> {
    let sdsl = Other::sdsl(evidence);
    let faster = MAIN_FIRST.map(|size| sdsl.time_over_fast(evidence, size));
    let ratios = faster
        .into_iter()
        .chain([sdsl.space_over_fast(evidence, SDSL_SPACE)]);
    ratios
        .map(|ratio| ratio.above_one().against(sdsl.who))
        .collect()
}

/// Block is smaller even by the paper's own figures, so it need only be slower.
pub fn fast_dominates(evidence: Evidence) -> Vec<Check> {
    let (sdsl, rrr) = (Other::sdsl(evidence), Other::layout(evidence, &RRR));
    let slower = |other: &Other| other.time_over_fast(evidence, AT_1M).above_one();
    vec![
        slower(&sdsl).against(sdsl.who),
        slower(&Other::layout(evidence, &BLOCK)),
        slower(&rrr),
        sdsl.space_over_fast(evidence, SDSL_SPACE)
            .above_one()
            .against(sdsl.who),
        rrr.space_over_fast(evidence, RRR_OFFSETS[AT_50] + RRR_STRUCTURE[AT_50])
            .above_one(),
    ]
}

pub fn density_is_irrelevant(evidence: Evidence) -> Vec<Check> {
    let flat = |layout| {
        OFF_CENTRE.map(|density| {
            evidence
                .across_densities(layout, Query::RANK, [density, AT_50])
                .near_one()
        })
    };
    [BLOCK, FAST].iter().flat_map(flat).collect()
}

pub fn rrr_bell_curve(evidence: Evidence) -> Vec<Check> {
    let ratio = |densities| evidence.across_densities(&RRR, Query::RANK, densities);
    vec![
        ratio([AT_50, AT_99]).near_paper(),
        ratio([AT_50, AT_1]).near_paper(),
        ratio([AT_50, AT_10]).above_one(),
        ratio([AT_50, AT_90]).above_one(),
        ratio([AT_1, AT_99]).near_one().detail(),
        ratio([AT_10, AT_90]).near_one().detail(),
    ]
}

pub fn sequential_access(evidence: Evidence) -> Vec<Check> {
    let [sequential, iterator] =
        [Mode::Sequential, Mode::Iterator].map(|mode| Query::RANK.in_mode(mode));
    let in_order = Ratio {
        quantity: "RRR's random rank time over its sequential".into(),
        paper: RRR.rank() / RRR.sequential_rank,
        ours: evidence.across_queries(&RRR, [Query::RANK, sequential]),
    };
    let iterators = LAYOUTS.iter().map(|layout| Ratio {
        quantity: format!("{}'s sequential rank time over its iterator's", layout.name),
        paper: layout.sequential_rank / layout.iterator_rank,
        ours: evidence.across_queries(layout, [sequential, iterator]),
    });
    [in_order]
        .into_iter()
        .chain(iterators)
        .map(Ratio::near_paper)
        .collect()
}

pub fn rank0_costs_the_same(evidence: Evidence) -> Vec<Check> {
    let ratios = LAYOUTS.iter().map(|layout| Ratio {
        quantity: format!("{}'s rank0 time over its rank1 time", layout.name),
        paper: 1.0,
        ours: evidence.across_queries(layout, [Query::of(Operation::Rank0), Query::RANK]),
    });
    ratios.map(Ratio::near_one).collect()
}
