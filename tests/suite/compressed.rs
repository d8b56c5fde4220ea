//! What only `CompressedBitVec` promises: ranges, small vectors, and bounded building.
#![allow(clippy::single_range_in_vec_init)]

use std::ops::Range;

use pareto_bits::{CompressedBitVec, Error, Persist, RankSelect};

use crate::rng;

fn from_ranges(ranges: &[Range<usize>], len: usize) -> Result<CompressedBitVec, Error> {
    CompressedBitVec::from_ranges(ranges.iter().cloned(), len)
}

fn all_bytes(bits: &CompressedBitVec) -> usize {
    size_of_val(bits) + bits.space().total_bytes()
}

#[test]
fn three_positions_take_under_128_bytes_at_any_length() {
    for len in [6, 1000, 1 << 30, usize::MAX] {
        let bits = CompressedBitVec::from_positions([1, len / 2, len - 1], len).unwrap();
        assert!(all_bytes(&bits) < 128, "{bits:?}");
    }
}

#[test]
fn one_run_needs_no_heap() {
    const MAX: usize = usize::MAX;
    for run in [0..0, 0..MAX, 5..6, 63..MAX / 2, MAX - 1..MAX] {
        let bits = from_ranges(std::slice::from_ref(&run), MAX).unwrap();
        assert_eq!(
            (bits.space().total_bytes(), bits.count_ones()),
            (0, run.len())
        );
        assert!(bits.runs().eq((!run.is_empty()).then_some(run)));
    }
}

/// Any step by the bit or by the word would never end.
#[test]
fn ranges_of_every_scale_come_back() {
    let mut rng = rng();
    for (count, widest) in [
        (3, usize::BITS - 4),
        (300, usize::BITS - 11),
        (6000, usize::BITS - 15),
        (6000, 17),
    ] {
        let mut end = 0;
        let ranges = Vec::from_iter((0..count).map(|_| {
            let [gap, len] = [(); 2].map(|()| 1 + (rng.usize(..1 << widest) >> rng.u32(..widest)));
            end += gap + len;
            end - len..end
        }));
        let built = from_ranges(&ranges, end).unwrap();
        assert!(built.space().total_bytes() <= 20 * count + 16);
        let bits = CompressedBitVec::from_bytes(&built.to_bytes()).unwrap();
        assert!(bits.runs().eq(ranges.iter().cloned()));
        let mut ones = 0;
        for range in ranges {
            assert_eq!(bits.select0(range.start - 1 - ones), Some(range.start - 1));
            assert_eq!(
                (bits.rank1(range.start), bits.select1(ones)),
                (ones, Some(range.start))
            );
            ones += range.len();
            assert_eq!(
                (bits.rank1(range.end), bits.select1(ones - 1)),
                (ones, Some(range.end - 1))
            );
        }
    }
}

#[test]
fn many_ranges_of_whole_words_come_back() {
    let page = usize::MAX / 8192 + 1;
    let ranges = (0..4000).map(|k| 2 * k * page..(2 * k + 1) * page);
    let bits = CompressedBitVec::from_ranges(ranges.clone(), usize::MAX).unwrap();
    assert!(bits.runs().eq(ranges) && bits.space().total_bytes() <= 17 * 4000);
}

/// Each region starts within a run, and regions of 2,048 runs are the most that a table holds.
#[test]
#[cfg(target_pointer_width = "64")]
fn a_run_that_crosses_into_a_region_counts_toward_its_limit() {
    const PERIOD: usize = 100_000_000_000;
    let ranges = (0..5000).map(|k| (k * PERIOD).saturating_sub(1)..k * PERIOD + PERIOD / 5 * 4 + 1);
    let bits = CompressedBitVec::from_ranges(ranges.clone(), 5000 * PERIOD).unwrap();
    assert!(bits.runs().eq(ranges) && bits.space().total_bytes() <= 17 * 5000);
}

#[test]
fn ranges_may_touch_or_be_empty() {
    let bits = from_ranges(
        &[0..0, 1..64, 64..130, 3..3, 130..131, 200..200, 999..999],
        200,
    )
    .unwrap();
    assert!(bits.runs().eq([1..131]));
}

#[test]
fn a_bad_range_is_named_as_its_first_bad_position_is() {
    let cases: [(&[Range<usize>], usize, &str); 6] = [
        (&[0..1], 0, "position 0 is out of range for length 0"),
        (
            &[1..2, 8..12],
            10,
            "position 10 is out of range for length 10",
        ),
        (
            &[1..2, 11..12],
            10,
            "position 11 is out of range for length 10",
        ),
        (
            &[0..1, 0..1],
            10,
            "position 0 follows 0, but positions must increase",
        ),
        (
            &[2..5, 4..20],
            10,
            "position 4 follows 4, but positions must increase",
        ),
        (
            &[700..701, 3..4],
            999,
            "position 3 follows 700, but positions must increase",
        ),
    ];
    for (ranges, len, message) in cases {
        let positions = CompressedBitVec::from_positions(ranges.iter().cloned().flatten(), len);
        assert_eq!(positions.unwrap_err().to_string(), message);
        assert_eq!(from_ranges(ranges, len).unwrap_err().to_string(), message);
    }
}

/// Position number `k` of some patterns that are small in the end but invite many pieces or long codes.
const PATTERNS: [fn(usize) -> usize; 6] = [
    |k| k / 3 * 1000 + k % 3 * 64,
    |k| k * 2,
    |k| k * 8,
    |k| k * 129,
    |k| k / 4 * 40 + k % 4,
    |k| k / 16 * 4096 + k % 16 * 2,
];

#[test]
fn building_peaks_at_five_times_the_result_and_a_mebibyte() {
    for (index, position) in PATTERNS.into_iter().enumerate() {
        let (count, mut bytes) = (600_000, 0);
        let counted = allocation_counter::measure(|| {
            let bits = CompressedBitVec::from_positions((0..count).map(position), position(count));
            bytes = bits.unwrap().space().total_bytes();
        });
        // Half of the mebibyte, so that these sizes show the factor.
        assert!(
            counted.bytes_max as usize <= 5 * bytes + (1 << 19),
            "pattern {index}: {counted:?} for {bytes}"
        );
    }
}

#[test]
fn batches_that_fetch_ahead_match_single_queries() {
    let (mut rng, gap) = (rng(), usize::MAX >> 24);
    let count = pareto_bits::lab::CACHED_BITS / gap.ilog2() as usize;
    let ones = Vec::from_iter((0..count).map(|k| k * gap + rng.usize(..gap)));
    let bits = CompressedBitVec::from_positions(ones.iter().copied(), count * gap).unwrap();
    assert!(bits.space().total_bytes() * 8 > pareto_bits::lab::CACHED_BITS);
    let mut queries = Vec::from_iter((0..400).map(|k| rng.usize(..[bits.len(), count][k % 2])));
    queries.splice(
        100..100,
        [0, count - 1, count, bits.len() - 1, bits.len(), usize::MAX],
    );
    let (mut ranks, mut found) = ([0; 406], [None; 406]);
    bits.rank1_batch(&queries, &mut ranks);
    bits.select1_batch(&queries, &mut found);
    for (k, &query) in queries.iter().enumerate() {
        assert_eq!(
            (ranks[k], found[k]),
            (
                ones.partition_point(|&one| one < query),
                ones.get(query).copied()
            )
        );
    }
}
