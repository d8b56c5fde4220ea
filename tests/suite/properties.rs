//! Seeded property tests over inputs that are far from uniform.

use fastrand::Rng;
use pareto_bits::WaveletMatrix;
use pareto_bits_verify::inputs::{clustered, periodic, skewed};
use pareto_bits_verify::{Oracle, check_wavelet, for_each_structure, subjects};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override the number of cases and the seed.
pub fn config() -> Config {
    Config {
        cases: 32,
        rng_seed: RngSeed::Fixed(42),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Up to `2^bits`, with every order of magnitude equally likely.
fn magnitude(bits: u32) -> impl Strategy<Value = usize> {
    (0..=bits).prop_flat_map(|bits| 1..=1usize << bits)
}

fn length() -> impl Strategy<Value = usize> {
    prop_oneof![0..2000usize, 0..300_000usize]
}

fn check(bits: &[bool]) -> Result<(), TestCaseError> {
    let changes = (1..bits.len()).filter(|&i| bits[i] != bits[i - 1]);
    let landmarks = Rng::with_seed(1).choose_multiple(changes, 40);
    let oracle = Oracle::sampled(bits, &landmarks, 200, &mut crate::rng());
    for subject in subjects() {
        subject
            .check(&oracle)
            .map_err(|fault| TestCaseError::fail(format!("{subject}: {fault}")))?;
    }
    Ok(())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn clustered_bits(len in length(), gap in magnitude(17), run in magnitude(17), seed: u64) {
        check(&clustered(len, gap, run, &mut Rng::with_seed(seed)))?;
    }

    #[test]
    fn skewed_bits(len in length(), stretch in magnitude(17), seed: u64) {
        check(&skewed(len, stretch, &mut Rng::with_seed(seed)))?;
    }

    #[test]
    fn periodic_bits(
        len in length(),
        period in prop_oneof![magnitude(16), prop::sample::select(&[15, 64, 240, 256, 512, 4096][..])],
        width in magnitude(12),
        phase in magnitude(12),
    ) {
        check(&periodic(len, period, width % period, phase))?;
    }

    #[test]
    fn runs_of_symbols(
        runs in prop::collection::vec((any::<u64>(), magnitude(6)), 0..20),
        width in 0..=64u32,
    ) {
        let run = |&(symbol, count): &(u64, usize)| vec![symbol.unbounded_shr(64 - width); count];
        let symbols: Vec<u64> = runs.iter().flat_map(run).collect();
        for_each_structure!(|T| check_wavelet(&WaveletMatrix::<T>::from_slice(&symbols), &symbols, 20));
    }
}
