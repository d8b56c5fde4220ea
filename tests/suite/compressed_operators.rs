//! The operators of `CompressedBitVec`: against those of `BitVec`, and at lengths that no `BitVec` has.
#![allow(clippy::single_range_in_vec_init)]

use std::ops::Range;

use fastrand::Rng;
use pareto_bits::{BitVec, CompressedBitVec, Persist, RankSelect};
use proptest::prelude::*;

use crate::properties::config;

/// Up to eight parts, each of runs and gaps of its own two scales.
fn bits() -> impl Strategy<Value = BitVec> {
    let part = (0..14u32, 0..14u32, 0..17u32, any::<u64>());
    prop::collection::vec(part, 0..8).prop_map(|parts| {
        let mut bits = Vec::new();
        for (run_scale, gap_scale, len_scale, seed) in parts {
            let mut rng = Rng::with_seed(seed);
            let end = bits.len() + rng.usize(..1 << len_scale);
            while bits.len() < end {
                bits.resize(bits.len() + rng.usize(..=1 << gap_scale), false);
                bits.resize(bits.len() + rng.usize(..=1 << run_scale), true);
            }
            bits.truncate(end);
        }
        crate::bit_vec(&bits)
    })
}

/// Runs and gaps of every scale up to `2^widest`, which may end at the greatest length.
fn far_runs(count: usize, widest: u32, seed: u64) -> CompressedBitVec {
    let (mut rng, mut end) = (Rng::with_seed(seed), 0);
    let mut runs = Vec::from_iter((0..count).map(|_| {
        let [gap, len] = [(); 2].map(|()| 1 + (rng.usize(..1 << widest) >> rng.u32(..=widest)));
        end += gap + len;
        end - len..end
    }));
    if rng.bool() {
        end = usize::MAX;
        runs.push(end - rng.usize(..200)..end);
    }
    CompressedBitVec::from_ranges(runs, end).unwrap()
}

/// Applies `operator` to each range between two transitions of the operands.
fn by_ranges(
    a: &CompressedBitVec,
    b: &CompressedBitVec,
    operator: fn(bool, bool) -> bool,
) -> CompressedBitVec {
    let len = a.len().max(b.len());
    let edges = a
        .runs()
        .chain(b.runs())
        .flat_map(|run| [run.start, run.end]);
    let mut edges = Vec::from_iter(edges.chain([0, len]));
    edges.sort_unstable();
    let is_set = |range: &Range<usize>| {
        operator(
            a.get(range.start) == Some(true),
            b.get(range.start) == Some(true),
        )
    };
    let ranges = edges.windows(2).map(|pair| pair[0]..pair[1]);
    CompressedBitVec::from_ranges(ranges.filter(is_set), len).unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn operators_agree_with_those_of_bit_vec(x in bits(), y in bits()) {
        let [a, b] = [&x, &y].map(|bits| CompressedBitVec::from(bits.clone()));
        let both = &x & &y;
        prop_assert_eq!(a.intersection_count(&b), both.count_ones());
        for (result, expected) in [
            (&a | &b, &x | &y),
            (&a ^ &b, &x ^ &y),
            (&a - &b, &x ^ &both),
            (&a & &b, both),
            (!&a, !&x),
        ] {
            let reopened = CompressedBitVec::from_bytes(&result.to_bytes()).unwrap();
            prop_assert_eq!(BitVec::try_from(reopened).unwrap(), expected);
        }
    }

    /// Any step by the bit or by the word would never end.
    #[test]
    fn operators_work_at_any_length(
        counts in [0..3000usize, 0..300usize],
        widest in 4..usize::BITS - 13,
        seeds: [u64; 2],
    ) {
        let [a, b] = [0, 1].map(|k| far_runs(counts[k], widest, seeds[k]));
        let both = by_ranges(&a, &b, |x, y| x & y);
        prop_assert_eq!(a.intersection_count(&b), both.count_ones());
        for (result, expected) in [
            (&a | &b, by_ranges(&a, &b, |x, y| x | y)),
            (&a ^ &b, by_ranges(&a, &b, |x, y| x ^ y)),
            (&a - &b, by_ranges(&a, &b, |x, y| x & !y)),
            (&b - &a, by_ranges(&a, &b, |x, y| y & !x)),
            (&a & &b, both),
            (!&a, by_ranges(&a, &a, |x, _| !x)),
        ] {
            prop_assert!(result.to_bytes() == expected.to_bytes());
        }
    }
}

#[test]
fn the_complement_of_a_huge_sparse_vector_is_as_small() {
    let len = usize::MAX;
    let ones = (1..=50_000).map(|k| k * (len / 50_000) - 1);
    let sparse = CompressedBitVec::from_positions(ones.clone(), len).unwrap();
    let full = !&sparse;
    assert!(full.zeros().eq(ones) && full.len() == len);
    assert!(full.space().total_bytes() <= sparse.space().total_bytes() + 64);
    assert_eq!(full.intersection_count(&full), len - 50_000);
    assert!((&full | &sparse).runs().eq([0..len]));
    assert!((!&full).to_bytes() == sparse.to_bytes());
}

#[test]
fn counting_an_intersection_allocates_nothing() {
    let [a, b] = [1, 2].map(|seed| far_runs(2000, 9, seed));
    let counted = allocation_counter::measure(|| assert!(a.intersection_count(&b) > 0));
    assert_eq!(counted.count_total, 0);
}
