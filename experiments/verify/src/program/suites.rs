//! The inputs of the paper's five suites.

use fastrand::Rng;
use pareto_bits_samples::Suite;
use pareto_bits_verify::Oracle;
use pareto_bits_verify::inputs::{complement, ones_at, uniform};

const NINE_DENSITIES: [f64; 9] = [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99];
const EXTREME_DENSITIES: [f64; 4] = [0.0, 0.0001, 0.9999, 1.0];

/// The sizes of the words, blocks and superblocks of the paper's layouts.
const PAPER_BOUNDARIES: [usize; 8] = [15, 16, 64, 240, 256, 512, 2048, 4096];
/// Multiples of those, and the sizes in our own layouts.
const OTHER_BOUNDARIES: [usize; 8] = [1, 30, 128, 480, 1024, 8192, 16_384, 65_536];
const PRIMES: [usize; 14] = [
    3, 5, 7, 13, 61, 67, 251, 509, 521, 2039, 2053, 4093, 4099, 10_007,
];

/// Up to this length a walk asks at every position, and a zero walks among ones too. Beyond it, where
/// that would take an hour, it asks around the one, at the ends and at random.
const LONGEST_COMPLETE_WALK: usize = 300;

/// How much of each suite runs.
#[derive(Clone, Copy)]
pub struct Extent {
    longest: usize,
    /// One in this many of the exhaustive suite's vectors, and of the walk's positions.
    stride: usize,
}

impl Extent {
    pub const FULL: Self = Self {
        longest: 250_000,
        stride: 1,
    };
    pub const QUICK: Self = Self {
        longest: 2053,
        stride: 61,
    };
}

/// One bit vector of a suite.
pub struct Case {
    pub bits: Vec<bool>,
    pub oracle: Oracle,
}

impl Case {
    fn complete(bits: Vec<bool>) -> Self {
        Self {
            oracle: Oracle::complete(&bits),
            bits,
        }
    }
}

pub fn cases(suite: Suite, extent: Extent, seed: u64) -> Box<dyn Iterator<Item = Case>> {
    let rng = Rng::with_seed(seed);
    match suite {
        Suite::Exhaustive => Box::new(exhaustive(extent)),
        Suite::BlockBoundaries => {
            let lengths = [extent.longest / 25, extent.longest];
            Box::new(random(lengths, &NINE_DENSITIES, rng))
        }
        Suite::BoundarySizes => {
            let lengths = beside(PAPER_BOUNDARIES)
                .chain(beside(OTHER_BOUNDARIES))
                .chain(PRIMES);
            Box::new(random(
                lengths.filter(move |&len| len <= extent.longest),
                &[0.1, 0.5, 0.9],
                rng,
            ))
        }
        Suite::ExtremeDensities => {
            let lengths = [1000, extent.longest * 2 / 5];
            Box::new(random(lengths, &EXTREME_DENSITIES, rng))
        }
        Suite::SingleBitWalk => Box::new(walk(extent, rng)),
    }
}

fn beside(boundaries: [usize; 8]) -> impl Iterator<Item = usize> {
    boundaries.into_iter().flat_map(|len| len - 1..=len + 1)
}

fn exhaustive(extent: Extent) -> impl Iterator<Item = Case> {
    [15, 16].into_iter().flat_map(move |len| {
        (0..1u32 << len)
            .step_by(extent.stride)
            .map(move |pattern| Case::complete((0..len).map(|i| pattern >> i & 1 == 1).collect()))
    })
}

fn random(
    lengths: impl IntoIterator<Item = usize>,
    densities: &'static [f64],
    mut rng: Rng,
) -> impl Iterator<Item = Case> {
    lengths
        .into_iter()
        .flat_map(|len| densities.iter().map(move |&density| (len, density)))
        .map(move |(len, density)| Case::complete(uniform(len, density, &mut rng)))
}

fn walk(extent: Extent, mut rng: Rng) -> impl Iterator<Item = Case> {
    beside(PAPER_BOUNDARIES)
        .filter(move |&len| len <= extent.longest)
        .flat_map(move |len| (0..len).step_by(extent.stride).map(move |at| (at, len)))
        .flat_map(move |(at, len)| {
            let bits = ones_at([at], len);
            if len <= LONGEST_COMPLETE_WALK {
                vec![Case::complete(complement(&bits)), Case::complete(bits)]
            } else {
                let oracle = Oracle::sampled(&bits, &[at], 8, &mut rng);
                vec![Case { bits, oracle }]
            }
        })
}
