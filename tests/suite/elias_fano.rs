//! `EliasFano` against a plain list.

use pareto_bits::{EliasFano, Error, Persist};
use pareto_bits_verify::check_elias_fano;
use pareto_bits_verify::untrusted::{open_and_query_sequence, valid_sequence_files};
use proptest::prelude::*;

use crate::damaged_files::accepts_some_mutations;

use crate::rng;

fn sequence(values: &[u64]) -> EliasFano {
    EliasFano::new(values.iter().copied()).unwrap()
}

/// Opening it again also checks its samples.
#[track_caller]
fn agrees_with_a_list(values: &[u64]) {
    let reopened = EliasFano::from_bytes(&sequence(values).to_bytes()).unwrap();
    check_elias_fano(&reopened, values, 3000);
}

fn sums(gaps: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut sum = 0u64;
    Vec::from_iter(gaps.into_iter().map(|gap| {
        sum = sum.saturating_add(gap);
        sum
    }))
}

#[test]
fn the_extremes() {
    const MAX: u64 = u64::MAX;
    for values in [
        &[][..],
        &[0],
        &[MAX],
        &[0, 0],
        &[0, MAX],
        &[0, 0, MAX, MAX],
        &[MAX - 1, MAX],
        &[5; 1000],
        &[MAX; 70],
    ] {
        agrees_with_a_list(values);
    }
}

#[test]
fn every_small_length_and_every_width() {
    let mut rng = rng();
    for len in 0..200 {
        agrees_with_a_list(&sums((0..len).map(|_| rng.u64(..[2, 5, 900][len % 3]))));
    }
    for width in 1..64 {
        agrees_with_a_list(&sums((0..100).map(|_| rng.u64(..1 << width))));
    }
}

/// Over 65,536 upper bits, samples need bases. Over as many equal ones in a row, those do not suffice.
#[test]
fn long_sequences_with_long_gaps_and_many_repeats() {
    let mut rng = rng();
    agrees_with_a_list(&sums((0..40_000).map(|_| rng.u64(..200))));
    for (cluster, within) in [(100, 4), (5000, 20), (40_000, 1), (70_000, 1), (70_000, 20)] {
        let gap = |k: u64| {
            if k % cluster == cluster - 1 {
                1 << 40
            } else {
                rng.u64(..within)
            }
        };
        agrees_with_a_list(&sums((0..150_000).map(gap)));
    }
    // With no low bits, and with a cluster that is far from even.
    agrees_with_a_list(&sums((0..150_000).map(|k| u64::from(k > 100_000))));
    agrees_with_a_list(&sums((0..3000).map(|k| k * k).chain([1 << 60])));
}

#[test]
fn batches_that_fetch_ahead() {
    let (mut rng, len) = (rng(), pareto_bits::lab::CACHED_BITS / 38);
    let values = sums((0..len).map(|k| rng.u64(..if k % 90_000 == 0 { 1 << 57 } else { 1 << 39 })));
    let sequence = sequence(&values);
    assert!(sequence.space().total_bytes() * 8 > pareto_bits::lab::CACHED_BITS);
    check_elias_fano(&sequence, &values, 1000);
}

#[test]
fn disorder_is_named() {
    let error = EliasFano::new([1, 5, 5, 4, 0]).unwrap_err();
    assert!(matches!(
        error,
        Error::ValueOutOfOrder {
            index: 3,
            value: 4,
            previous: 5
        }
    ));
    assert_eq!(
        error.to_string(),
        "value 4 at index 3 follows 5, but values must not decrease"
    );
}

#[test]
fn space_is_as_documented_and_as_the_allocator_counts() {
    let (mut rng, len) = (rng(), 50_000);
    for mean in [2, 3, 10, 100, 1 << 30] {
        let values = sums((0..len).map(|_| rng.u64(..=2 * mean)));
        let shifted = Vec::from_iter(values.iter().map(|value| value + (1 << 62)));
        let mut built = EliasFano::default();
        let counted = allocation_counter::measure(|| built = sequence(&shifted));
        let bytes = built.space().total_bytes();
        assert_eq!(counted.bytes_current, bytes as i64);
        assert!(counted.bytes_max as usize <= 3 * bytes + (1 << 18));
        assert!(
            bytes as f64 * 8.0 <= len as f64 * (2.7 + (mean as f64).log2()),
            "at {mean}"
        );
    }
}

#[test]
fn a_damaged_file_is_refused_or_consistent() {
    let files = valid_sequence_files()
        .into_iter()
        .inspect(|file| assert!(open_and_query_sequence(file)));
    accepts_some_mutations(files, 400, open_and_query_sequence);
}

proptest! {
    #![proptest_config(crate::properties::config())]

    #[test]
    fn an_iterator_follows_a_slice_through_any_steps(
        gaps in prop::collection::vec(prop_oneof![20 => 0..3u64, 1 => 0..100_000u64], 0..600),
        steps in prop::collection::vec((0..5u8, 0..40usize), 0..60),
    ) {
        let values = sums(gaps);
        let sequence = sequence(&values);
        let (mut ours, mut plain) = (sequence.iter(), values.iter().copied());
        for (step, n) in steps {
            match step {
                0 => prop_assert_eq!(ours.next(), plain.next()),
                1 => prop_assert_eq!(ours.next_back(), plain.next_back()),
                2 => prop_assert_eq!(ours.nth(n), plain.nth(n)),
                3 => prop_assert_eq!(ours.nth_back(n), plain.nth_back(n)),
                _ => {
                    let x = (plain.clone().next().unwrap_or(0) + n as u64).saturating_sub(5);
                    ours.advance_to(x);
                    while plain.clone().next().is_some_and(|value| value < x) {
                        plain.next();
                    }
                }
            }
            prop_assert_eq!(ours.len(), plain.len());
        }
        prop_assert!(ours.eq(plain));
    }
}
