//! `EliasFano` against a plain list.

use pareto_bits::{EliasFano, Error, Persist};
use pareto_bits_verify::check_elias_fano;
use pareto_bits_verify::untrusted::{open_and_query_sequence, reseal, valid_sequence_files};
use proptest::prelude::*;

use crate::damaged_files::accepts_some_mutations;

use crate::files::fixture;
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

/// With 65,536 equal upper bits in a row, the 16 bits of a sample do not suffice.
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

/// The last value's and the last bucket's nearer sample may be the first of a group that has only padding.
#[test]
fn lengths_around_the_end_of_a_group() {
    for len in (4096 - 34..4096 + 3).step_by(3) {
        agrees_with_a_list(&Vec::from_iter(0..len));
    }
}

/// A bucket takes one load of low parts, a few, or a binary search.
#[test]
fn buckets_of_every_size_at_narrow_and_wide_widths() {
    for shift in [0, 6, 12, 26, 36, 57] {
        let bucket = |size: u64| (0..size).map(move |k| (size << shift) + (k / 2) * (shift / 6));
        let mut values = Vec::from_iter((0..70).flat_map(bucket));
        values.sort_unstable();
        agrees_with_a_list(&values);
    }
    agrees_with_a_list(&sums((0..800u64).map(|k| u64::from(k % 200 == 0))));
}

/// Building queues each 32 gaps at the width of the largest.
#[test]
fn gaps_of_every_width_at_every_place_of_a_block() {
    for width in 1..=64 {
        let gap = |k: u64| {
            if k == width {
                u64::MAX >> (64 - k)
            } else {
                k % 2
            }
        };
        agrees_with_a_list(&sums((0..96).map(gap)));
    }
}

/// A single `get` prefetches only once the samples, of half a bit for each value, outgrow the cache.
#[test]
fn a_get_that_fetches_ahead() {
    let len = 2 * pareto_bits::lab::CACHED_BITS + 4096 - 1;
    let sequence = EliasFano::new((0..len as u64).map(|k| k / 2)).unwrap();
    for j in (0..len).step_by(4099).chain(len - 5000..len) {
        assert_eq!(sequence.get(j), Some(j as u64 / 2));
    }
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
            bytes as f64 * 8.0 <= len as f64 * (3.15 + (mean as f64).log2()),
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

/// Unchecked reads trust the padding of the upper bits and its samples.
#[test]
fn every_bit_of_the_samples_the_upper_bits_and_their_padding_is_checked() {
    // These values have no low parts, so 5 + 5 samples, 100 + 101 + 64 upper bits and 2 bases follow.
    let file = sequence(&Vec::from_iter(0..100)).to_bytes();
    let (start, upper_end, bases) = (64 * 8, 20 * 8 + 265, 54 * 8);
    for bit in (0..upper_end).chain(bases..bases + 128) {
        let mut damaged = file.clone();
        damaged[(start + bit) / 8] ^= 1 << (bit % 8);
        reseal(&mut damaged);
        let error = EliasFano::from_bytes(&damaged).unwrap_err();
        assert!(matches!(error, Error::Damaged { .. }), "bit {bit}: {error}");
        let is_padding = (upper_end - 64..upper_end).contains(&bit);
        assert_eq!(error.to_string().contains("padding"), is_padding);
    }
}

/// The contract opens a larger one in every way.
#[test]
fn files_of_version_1_are_checked_and_converted() {
    let lists: [(&str, Vec<u64>); 4] = [
        ("empty", vec![]),
        ("extremes", vec![0, 7, 7, u64::MAX]),
        ("repeats", (0..300).map(|k| 1000 + k / 3).collect()),
        ("clusters", (0..600).map(|k| (k / 300) << 20 | k).collect()),
    ];
    let files = lists.map(|(name, values)| {
        let file = std::fs::read(fixture(&format!("elias-fano-1/{name}"))).unwrap();
        let (opened, today) = (EliasFano::from_bytes(&file).unwrap(), sequence(&values));
        check_elias_fano(&opened, &values, 3000);
        assert!(opened.to_bytes() == today.to_bytes(), "{name}");
        assert_eq!([file[8], today.to_bytes()[8]], [1, 3]);
        file
    });
    accepts_some_mutations(files, 500, open_and_query_sequence);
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
