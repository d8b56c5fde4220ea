//! The two measurements that the paper makes of RRR alone.

use anyhow::{Context, Result};
use pareto_bits::{BitVec, RankSelect, RrrBitVec, lab};
use pareto_bits_samples::{RrrCandidates, RrrSetup};
use rand::RngExt;

use crate::inputs::random;
use crate::loops::stopwatch;

const SELECTS: u64 = 100_000;
const REPETITIONS: u32 = 7;

/// Times the computation of the class, offset and decode tables.
pub fn table_setup() -> Vec<RrrSetup> {
    (0..REPETITIONS)
        .map(|repetition| RrrSetup {
            repetition,
            nanos: stopwatch(lab::build_rrr_tables).1,
        })
        .collect()
}

/// Counts the superblocks between the two samples around random selects.
pub fn candidates(input: &str, bits: &BitVec, seed: u64) -> Result<Vec<RrrCandidates>> {
    let rrr = RrrBitVec::from(bits.clone());
    if rrr.count_ones() == 0 {
        return Ok(Vec::new());
    }
    let mut random = random(seed, &format!("{input} candidates"));
    let sample = |repetition| {
        let counts = (0..SELECTS).map(|_| {
            lab::rrr_candidate_superblocks(&rrr, random.random_range(0..rrr.count_ones()))
        });
        let candidates = counts
            .sum::<Option<usize>>()
            .context("RRR has no candidates for a one that exists")?
            as u64;
        Ok(RrrCandidates {
            input: input.to_owned(),
            repetition,
            selects: SELECTS,
            candidates,
        })
    };
    (0..REPETITIONS).map(sample).collect()
}
