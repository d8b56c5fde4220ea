//! The paper's own figures. They are shown beside measured ones, and never in their place.

use pareto_bits_samples::Form;
use pareto_bits_samples::unstable::{ContestantId as Id, ModeId, PartId};

use crate::data::{Case, Query, Uniform};
use Source::*;

pub const SIZES: [u64; 4] = [100_000, 1_000_000, 10_000_000, 100_000_000];
pub const PERCENTS: [f64; 5] = [1.0, 10.0, 50.0, 90.0, 99.0];

/// Where the paper gives a time. Its tables come from separate runs, so two of them can differ a
/// little on the same input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// Table 1.
    RankBySize,
    /// Table 2.
    RankByDensity,
    /// Table 4.
    Select,
    /// Table 5.
    SelectByDensity,
    /// Table 6.
    Construction,
    /// The text below Table 1.
    Sequential,
    /// The same text.
    Iterator,
    /// The paper speaks of this time, and gives none.
    Rank0,
}

impl Source {
    pub fn query(self) -> Query {
        match self {
            Self::RankBySize | Self::RankByDensity => Query::RANK,
            Self::Select | Self::SelectByDensity => Query::SELECT1,
            Self::Construction => Query::BUILD,
            Self::Sequential => Query::RANK.in_mode(ModeId::SEQUENTIAL),
            Self::Iterator => Query::RANK.in_mode(ModeId::ITERATOR),
            Self::Rank0 => Query::RANK0,
        }
    }

    fn inputs(self) -> Vec<Uniform> {
        match self {
            Self::RankBySize => SIZES.map(Uniform::of_length).into(),
            Self::Construction => SIZES.map(Uniform::of_length)[1..].into(),
            Self::RankByDensity | Self::SelectByDensity => {
                PERCENTS.map(Uniform::with_percent).into()
            }
            Self::Select | Self::Sequential | Self::Iterator | Self::Rank0 => vec![Uniform::MAIN],
        }
    }
}

/// One of the structures that the paper measures, with what it reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Design {
    pub name: &'static str,
    pub published: Id,
    pub tuned: Id,
    /// Its bits per bit with the rank index alone, at 50% ones.
    pub rank_space: f64,
    /// Its bits per bit in Table 4.
    pub space: f64,
    /// Its times on each source's inputs: milliseconds for a build, and nanoseconds for a query.
    times: &'static [(Source, &'static [f64])],
}

pub const BLOCK: Design = Design {
    name: "Block",
    published: Id::BLOCK_PUBLISHED,
    tuned: Id::BLOCK,
    rank_space: 1.0625,
    space: 1.063,
    times: &[
        (RankBySize, &[2.33, 2.37, 2.44, 2.62]),
        (RankByDensity, &[2.33, 2.34, 2.34, 2.44, 2.31]),
        (Select, &[166.30]),
        (SelectByDensity, &[170.17, 168.45, 167.50, 172.96, 166.46]),
        (Construction, &[0.012, 0.145, 1.231]),
        (Sequential, &[2.26]),
        (Iterator, &[0.42]),
    ],
};

pub const FAST: Design = Design {
    name: "Fast",
    published: Id::FAST_PUBLISHED,
    tuned: Id::FAST,
    rank_space: 1.0781,
    space: 1.141,
    times: &[
        (RankBySize, &[1.65, 1.65, 1.71, 1.95]),
        (RankByDensity, &[1.63, 1.70, 1.69, 1.79, 1.70]),
        (Select, &[44.48]),
        (SelectByDensity, &[105.16, 71.14, 46.07, 39.93, 37.66]),
        (Construction, &[3.255, 33.001, 329.905]),
        (Sequential, &[1.75]),
        (Iterator, &[0.35]),
    ],
};

pub const RRR: Design = Design {
    name: "RRR",
    published: Id::RRR_PUBLISHED,
    tuned: Id::RRR,
    // This is Table 3's total less its select samples.
    rank_space: 1.6954 - 0.0625,
    space: 1.695,
    times: &[
        (RankBySize, &[6.76, 9.39, 10.44, 12.03]),
        (RankByDensity, &[6.03, 7.36, 9.36, 7.15, 5.66]),
        (Select, &[33.68]),
        (SelectByDensity, &[36.44, 29.74, 33.61, 18.32, 16.41]),
        (Construction, &[3.879, 38.576, 385.586]),
        (Sequential, &[7.38]),
        (Iterator, &[1.84]),
    ],
};

/// Table 4's space counts `rank_support_v`, but not `select_support_mcl`.
pub const SDSL: Design = Design {
    name: "SDSL",
    published: Id::SDSL_PLAIN,
    tuned: Id::SDSL_PLAIN,
    rank_space: 1.25,
    space: 1.25,
    times: &[(RankBySize, &[2.32, 2.25, 2.29, 2.45]), (Select, &[78.43])],
};

/// The paper's own three.
pub const DESIGNS: [Design; 3] = [BLOCK, FAST, RRR];

impl Design {
    /// The design that this contestant runs as the paper did, if it is one.
    pub fn published_as(who: Id) -> Option<Self> {
        let all = [BLOCK, FAST, RRR, SDSL];
        all.into_iter().find(|design| design.published == who)
    }

    pub fn in_form(self, form: Form) -> Id {
        match form {
            Form::AsPublished => self.published,
            Form::Tuned => self.tuned,
        }
    }

    /// The paper's time on this input, if it gives one.
    pub fn quote(self, source: Source, input: Uniform) -> Option<f64> {
        let (_, times) = self.times.iter().find(|(own, _)| *own == source)?;
        Some(times[source.inputs().iter().position(|&own| own == input)?])
    }
}

/// One column of Table 3, in bits per bit.
#[derive(Clone, Copy)]
pub struct SpaceColumn {
    pub name: &'static str,
    by_density: [f64; 5],
    pub measured: fn(Case) -> Option<f64>,
}

pub const RRR_OFFSETS: SpaceColumn = SpaceColumn {
    name: "Offsets",
    by_density: [0.0393, 0.3349, 0.8328, 0.3349, 0.0393],
    measured: |case| case.components(Id::RRR, &[PartId::OFFSETS]),
};

pub const RRR_TOTAL: SpaceColumn = SpaceColumn {
    name: "Total",
    by_density: [0.8407, 1.1476, 1.6954, 1.2476, 0.9632],
    measured: |case| case.space_without_select0(Id::RRR),
};

pub const RRR_SPACE: [SpaceColumn; 4] = [
    RRR_OFFSETS,
    SpaceColumn {
        name: "Structural index",
        by_density: [0.8002; 5],
        measured: |case| case.components(Id::RRR, &[PartId::CLASSES, PartId::RANK_INDEX]),
    },
    SpaceColumn {
        name: "Select samples",
        by_density: [0.0013, 0.0125, 0.0625, 0.1125, 0.1237],
        measured: |case| case.components(Id::RRR, &[PartId::SELECT1_INDEX]),
    },
    RRR_TOTAL,
];

impl SpaceColumn {
    pub fn at(self, input: Uniform) -> Option<f64> {
        Some(
            self.by_density[Source::RankByDensity
                .inputs()
                .iter()
                .position(|&own| own == input)?],
        )
    }

    pub fn quote(self, case: Case) -> Option<f64> {
        self.at(case.as_uniform()?)
    }
}
