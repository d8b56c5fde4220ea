//! Bit patterns to test with.

use fastrand::Rng;

/// Each bit is a one with probability `density`.
pub fn uniform(len: usize, density: f64, rng: &mut Rng) -> Vec<bool> {
    (0..len).map(|_| rng.f64() < density).collect()
}

/// Ones at these positions and nowhere else.
///
/// # Panics
/// If a position is not below `len`.
pub fn ones_at(positions: impl IntoIterator<Item = usize>, len: usize) -> Vec<bool> {
    let mut bits = vec![false; len];
    positions.into_iter().for_each(|at| bits[at] = true);
    bits
}

/// Every bit inverted.
pub fn complement(bits: &[bool]) -> Vec<bool> {
    bits.iter().map(|bit| !bit).collect()
}

/// The first `width` of every `period` bits are ones, starting `phase` bits into a period.
pub fn periodic(len: usize, period: usize, width: usize, phase: usize) -> Vec<bool> {
    (0..len).map(|i| (i + phase) % period < width).collect()
}

/// Runs of zeros and of ones by turns, each of a random length from 1 to its limit.
pub fn clustered(len: usize, longest_gap: usize, longest_run: usize, rng: &mut Rng) -> Vec<bool> {
    let mut bits = Vec::with_capacity(len);
    let mut bit = rng.bool();
    while bits.len() < len {
        let run = rng.usize(1..=if bit { longest_run } else { longest_gap });
        bits.resize(len.min(bits.len() + run), bit);
        bit = !bit;
    }
    bits
}

/// Stretches of up to `longest` bits, each at its own density, from empty to full.
pub fn skewed(len: usize, longest: usize, rng: &mut Rng) -> Vec<bool> {
    const DENSITIES: [f64; 11] = [
        0.0, 0.0002, 0.004, 0.03, 0.2, 0.5, 0.8, 0.97, 0.996, 0.9998, 1.0,
    ];
    let mut bits = Vec::with_capacity(len);
    while bits.len() < len {
        let stretch = rng.usize(1..=longest).min(len - bits.len());
        bits.extend(uniform(
            stretch,
            DENSITIES[rng.usize(..DENSITIES.len())],
            rng,
        ));
    }
    bits
}
