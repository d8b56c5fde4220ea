//! The paper's own figures. They are shown beside ours, and never in their place.

use pareto_bits_samples::{Contestant, Form};

use crate::data::Case;

pub const CITATION: &str = "Ishant Garg, \"Engineering Practical Succinct Bit Vectors: A Space-Time Pareto Analysis \
    on Apple Silicon ARM64 Cores\", arXiv 2605.25528";

pub const SIZES: [u64; 4] = [100_000, 1_000_000, 10_000_000, 100_000_000];
pub const PERCENTS: [f64; 5] = [1.0, 10.0, 50.0, 90.0, 99.0];
/// The size of the tables by density.
pub const MAIN_SIZE: u64 = 1_000_000;
/// The density of the tables by size.
pub const MAIN_PERCENT: f64 = 50.0;

/// Table 1, in nanoseconds.
pub const SDSL_RANK_BY_SIZE: [f64; 4] = [2.32, 2.25, 2.29, 2.45];
/// Table 4, in nanoseconds.
pub const SDSL_SELECT: f64 = 78.43;
/// Table 4, in bits per bit. It counts `rank_support_v` but not `select_support_mcl`.
pub const SDSL_SPACE: f64 = 1.25;

/// Table 3, in bits per bit.
pub const RRR_OFFSETS: [f64; 5] = [0.0393, 0.3349, 0.8328, 0.3349, 0.0393];
pub const RRR_STRUCTURE: [f64; 5] = [0.8002; 5];
pub const RRR_SAMPLES: [f64; 5] = [0.0013, 0.0125, 0.0625, 0.1125, 0.1237];
pub const RRR_TOTAL: [f64; 5] = [0.8407, 1.1476, 1.6954, 1.2476, 0.9632];

/// One of the paper's structures, with what the paper reports of it. Query times are nanoseconds.
pub struct Layout {
    pub name: &'static str,
    pub published: Contestant,
    pub tuned: Contestant,
    pub rank_by_size: [f64; 4],
    pub rank_by_density: [f64; 5],
    pub space: f64,
    pub select: f64,
    pub select_by_density: [f64; 5],
    /// Milliseconds; the paper has none at the smallest size.
    pub build_by_size: [Option<f64>; 4],
    pub sequential_rank: f64,
    pub iterator_rank: f64,
}

pub const BLOCK: Layout = Layout {
    name: "Block",
    published: Contestant::BlockPublished,
    tuned: Contestant::Block,
    rank_by_size: [2.33, 2.37, 2.44, 2.62],
    rank_by_density: [2.33, 2.34, 2.34, 2.44, 2.31],
    space: 1.063,
    select: 166.30,
    select_by_density: [170.17, 168.45, 167.50, 172.96, 166.46],
    build_by_size: [None, Some(0.012), Some(0.145), Some(1.231)],
    sequential_rank: 2.26,
    iterator_rank: 0.42,
};

pub const FAST: Layout = Layout {
    name: "Fast",
    published: Contestant::FastPublished,
    tuned: Contestant::Fast,
    rank_by_size: [1.65, 1.65, 1.71, 1.95],
    rank_by_density: [1.63, 1.70, 1.69, 1.79, 1.70],
    space: 1.141,
    select: 44.48,
    select_by_density: [105.16, 71.14, 46.07, 39.93, 37.66],
    build_by_size: [None, Some(3.255), Some(33.001), Some(329.905)],
    sequential_rank: 1.75,
    iterator_rank: 0.35,
};

pub const RRR: Layout = Layout {
    name: "RRR",
    published: Contestant::RrrPublished,
    tuned: Contestant::Rrr,
    rank_by_size: [6.76, 9.39, 10.44, 12.03],
    rank_by_density: [6.03, 7.36, 9.36, 7.15, 5.66],
    space: 1.695,
    select: 33.68,
    select_by_density: [36.44, 29.74, 33.61, 18.32, 16.41],
    build_by_size: [None, Some(3.879), Some(38.576), Some(385.586)],
    sequential_rank: 7.38,
    iterator_rank: 1.84,
};

pub const LAYOUTS: [Layout; 3] = [BLOCK, FAST, RRR];

impl Layout {
    pub fn in_form(&self, form: Form) -> Contestant {
        match form {
            Form::AsPublished => self.published,
            Form::Tuned => self.tuned,
        }
    }

    /// On the main input.
    pub fn rank(&self) -> f64 {
        self.rank_by_size[1]
    }
}

/// The entry of a table by size that was measured on this input, if any.
pub fn by_size<T: Copy>(values: [T; 4], case: Case) -> Option<T> {
    SIZES
        .iter()
        .position(|&len| case.is_uniform(len, MAIN_PERCENT))
        .map(|index| values[index])
}

pub fn by_density(values: [f64; 5], case: Case) -> Option<f64> {
    PERCENTS
        .iter()
        .position(|&percent| case.is_uniform(MAIN_SIZE, percent))
        .map(|index| values[index])
}

pub fn on_main_input(value: f64, case: Case) -> Option<f64> {
    case.is_uniform(MAIN_SIZE, MAIN_PERCENT).then_some(value)
}
