//! Generated bit vectors, as words. Bits past the length are left for `BitVec` to ignore.

use std::ops::Range;

use rand::{Rng, RngExt};

use super::Random;

/// Sixty-four independent bits. Each compares a random fraction with the probability, digit by
/// digit from the top, which settles them all in about eight draws.
fn random_word(percent: f64, random: &mut Random) -> u64 {
    let mut digits = (percent / 100.0 * 2f64.powi(64)) as u64;
    let (mut ones, mut undecided) = (0, u64::MAX);
    while undecided != 0 && digits != 0 {
        let differing = undecided & random.next_u64();
        if digits >> 63 == 1 {
            ones |= differing;
        }
        undecided ^= differing;
        digits <<= 1;
    }
    ones
}

/// A length whose logarithm is uniform, so that every scale occurs.
fn any_scale(exponents: Range<f64>, random: &mut Random) -> usize {
    random.random_range(exponents).exp2() as usize
}

pub fn uniform(len: usize, percent: f64, random: &mut Random) -> Vec<u64> {
    (0..len.div_ceil(64))
        .map(|_| random_word(percent, random))
        .collect()
}

pub fn half_dense(len: usize, random: &mut Random) -> Vec<u64> {
    let words = len.div_ceil(64);
    (0..words)
        .map(|index| random_word(if index < words / 2 { 1.0 } else { 99.0 }, random))
        .collect()
}

/// Runs of 1 to 4,096 ones and zeros by turns.
pub fn clustered(len: usize, random: &mut Random) -> Vec<u64> {
    let mut words = vec![0; len.div_ceil(64)];
    let mut start = 0;
    while start < len {
        let end = len.min(start + any_scale(0.0..12.0, random));
        for position in start..end {
            words[position / 64] |= 1 << (position % 64);
        }
        start = end + any_scale(0.0..12.0, random);
    }
    words
}

/// Half-full stretches of 64 to 4,096 bits, between gaps of 2^12 to 2^20 zeros.
/// No gap exceeds a sixteenth of the vector.
pub fn long_gaps(len: usize, random: &mut Random) -> Vec<u64> {
    let mut words = vec![0; len.div_ceil(64)];
    let mut start = 0;
    while start < words.len() {
        let end = words.len().min(start + any_scale(0.0..6.0, random));
        words[start..end].fill_with(|| random.next_u64());
        start = end + any_scale(6.0..14.0, random).min(words.len() / 16);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inputs::random;

    fn share_of_ones(words: &[u64]) -> f64 {
        words
            .iter()
            .map(|word| f64::from(word.count_ones()))
            .sum::<f64>()
            / (64 * words.len()) as f64
    }

    #[test]
    fn densities_are_within_five_standard_deviations() {
        for percent in [0.1, 1.0, 10.0, 50.0, 99.0] {
            let share = share_of_ones(&uniform(1 << 20, percent, &mut random(1, "test")));
            let p = percent / 100.0;
            assert!(
                (share - p).abs() < 5.0 * (p * (1.0 - p)).sqrt() / 1024.0,
                "{percent}% gave {share}"
            );
        }
    }

    #[test]
    fn the_seed_and_the_purpose_decide_the_bits() {
        let bits = |seed, purpose| uniform(1000, 50.0, &mut random(seed, purpose));
        assert_eq!(bits(1, "a"), bits(1, "a"));
        assert_ne!(bits(1, "a"), bits(2, "a"));
        assert_ne!(bits(1, "a"), bits(1, "b"));
    }

    #[test]
    fn skewed_inputs_have_their_shapes() {
        let random = &mut random(1, "test");
        let halves = half_dense(1 << 20, random);
        assert!(
            share_of_ones(&halves[..1 << 13]) < 0.02 && share_of_ones(&halves[1 << 13..]) > 0.98
        );
        let gaps = long_gaps(1 << 20, random);
        assert!(gaps.split(|&word| word != 0).any(|gap| gap.len() >= 1024));
        let runs = clustered(1 << 20, random);
        assert!(
            runs.iter()
                .filter(|&&word| word == 0 || word == u64::MAX)
                .count()
                > runs.len() * 3 / 4
        );
    }
}
