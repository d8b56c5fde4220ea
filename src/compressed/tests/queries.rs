//! Every query against a scan.

use alloc::vec::Vec;

use super::inputs::{
    CHARACTERS, Character, FORMATS, Random, compress, encodings, forced, mixture, positions,
};
use crate::compressed::region::Encoding;
use crate::{CompressedBitVec, Error, Persist, RankSelect};

/// Compares all queries at the positions that `probed` picks, and the iterators everywhere.
pub fn assert_matches(subject: &impl RankSelect, bits: &[bool], probed: impl Fn(usize) -> bool) {
    let (ones, zeros) = (positions(bits, true), positions(bits, false));
    assert_eq!(
        (subject.len(), subject.count_ones()),
        (bits.len(), ones.len())
    );
    let (mut rank, mut ranks) = (0, subject.rank1_iter(0));
    for i in 0..=bits.len() {
        assert_eq!(ranks.next(), Some(rank), "rank1_iter at {i}");
        if probed(i) || i == bits.len() {
            let (one, zero) = (ones.get(rank).copied(), zeros.get(i - rank).copied());
            assert_eq!(
                (subject.get(i), subject.rank1(i)),
                (bits.get(i).copied(), rank),
                "at {i}"
            );
            assert_eq!(
                (subject.select1(rank), subject.select0(i - rank)),
                (one, zero),
                "select at {i}"
            );
            assert_eq!(
                (subject.next_one(i), subject.next_zero(i)),
                (one, zero),
                "next at {i}"
            );
        }
        rank += usize::from(bits.get(i) == Some(&true));
    }
    assert!(subject.ones().eq(ones) && subject.zeros().eq(zeros));
}

/// Also builds from positions, and saves and opens, all of which must give the same structure.
fn assert_all_ways_match(bits: &[bool], stride: usize) -> CompressedBitVec {
    let subject = compress(bits);
    let seams: Vec<usize> = subject
        .regions
        .records()
        .iter()
        .map(|record| record[0] as usize)
        .collect();
    let near_seam = |i: usize| {
        seams
            .get(seams.partition_point(|&seam| seam + 70 < i))
            .is_some_and(|&seam| seam < i + 70)
    };
    assert_matches(&subject, bits, |i| i % stride == 0 || near_seam(i));
    let streamed = CompressedBitVec::from_positions(positions(bits, true), bits.len()).unwrap();
    assert!(streamed.to_bytes() == subject.to_bytes());
    CompressedBitVec::from_bytes(&subject.to_bytes()).unwrap()
}

#[test]
fn every_character_matches_a_scan_at_many_lengths() {
    for (seed, character) in (0..).zip(CHARACTERS) {
        for len in [0, 1, 63, 64, 65, 700, 2048, 2049] {
            assert_all_ways_match(&character.bits(len, seed), 1);
        }
        assert_all_ways_match(&character.bits(50_001, seed), 13);
    }
}

#[test]
fn mixtures_match_a_scan_at_their_seams() {
    let mut seen = Vec::new();
    for seed in 0..6 {
        seen.extend(encodings(&assert_all_ways_match(
            &mixture(12, 25_000, seed),
            97,
        )));
    }
    use Encoding::*;
    for encoding in [Constant, Plain, Ones, Zeros, Runs, Blocks] {
        assert!(seen.contains(&encoding), "no region was {encoding:?}");
    }
}

/// Bits that an encoding would never be chosen for take its rare paths.
#[test]
fn every_format_holds_every_character() {
    for (seed, character) in (0..).zip(CHARACTERS) {
        let bits = character.bits(4500, seed);
        for format in FORMATS {
            let bytes = forced(&bits, usize::MAX, |_, tally| format(tally)).to_bytes();
            assert_matches(&CompressedBitVec::from_bytes(&bytes).unwrap(), &bits, |i| {
                i % 7 == 0
            });
        }
    }
}

#[test]
fn every_format_meets_every_other_at_a_seam() {
    let count = FORMATS.len();
    let format_of = |index: usize| FORMATS[[index / 2 / count, index / 2][index % 2] % count];
    for seed in 0..3 {
        let bits = Character::Patchy.bits(2 * count * count * 128 - 5, seed);
        let bytes = forced(&bits, 128, |index, tally| format_of(index)(tally)).to_bytes();
        assert_matches(
            &CompressedBitVec::from_bytes(&bytes).unwrap(),
            &bits,
            |_| true,
        );
    }
}

#[test]
fn a_solid_cluster_in_a_sparse_region_matches_a_scan() {
    for bit in [true, false] {
        let bits: Vec<bool> = (0..150_000)
            .map(|i| ((90_000..92_500).contains(&i) || i % 40_001 == 7) == bit)
            .collect();
        for format in &FORMATS[1..4] {
            let near = |i: usize| {
                i.is_multiple_of(if (89_900..92_600).contains(&i) {
                    3
                } else {
                    499
                })
            };
            assert_matches(
                &forced(&bits, usize::MAX, |_, tally| format(tally)),
                &bits,
                near,
            );
        }
    }
}

#[test]
fn the_greatest_length_answers_at_both_ends() {
    let (len, random) = (usize::MAX, &mut Random(1));
    // Few ones, many, runs of them, and a noisy stretch at the very end.
    for (count, run, noise) in [
        (0, 0, 0),
        (3, 1, 0),
        (1000, 1, 0),
        (300, 20, 0),
        (300, 1, 9000),
    ] {
        let mut ones: Vec<usize> = (0..count)
            .map(|_| random.below(len - run))
            .flat_map(|start| start..start + run)
            .collect();
        ones.extend((len - noise..len).filter(|_| random.chance(0.5)));
        ones.extend((count > 0).then_some(len - 1));
        ones.sort_unstable();
        ones.dedup();
        let built = CompressedBitVec::from_positions(ones.iter().copied(), len).unwrap();
        let bits = CompressedBitVec::from_bytes(&built.to_bytes()).unwrap();
        assert!(built.space().total_bytes() < 12_000 && bits.ones().eq(ones.iter().copied()));
        for (j, &i) in ones.iter().enumerate() {
            assert_eq!(
                (
                    bits.rank1(i),
                    bits.select1(j),
                    bits.get(i),
                    bits.next_one(i)
                ),
                (j, Some(i), Some(true), Some(i))
            );
            if j == 0 || ones[j - 1] != i - 1 {
                assert_eq!(bits.select0(i - 1 - j), Some(i - 1));
            }
        }
        assert_eq!(
            (bits.rank1(len), bits.select0(len - ones.len())),
            (ones.len(), None)
        );
        assert!(bits.zeros().take(200).eq(0..200));
    }
}

#[test]
fn bad_positions_are_named() {
    let error = |ones: &[usize], len| {
        CompressedBitVec::from_positions(ones.iter().copied(), len).unwrap_err()
    };
    assert!(matches!(
        error(&[1, 10], 10),
        Error::PositionOutOfRange {
            position: 10,
            len: 10
        }
    ));
    assert!(matches!(
        error(&[0], 0),
        Error::PositionOutOfRange {
            position: 0,
            len: 0
        }
    ));
    assert!(matches!(
        error(&[0, 0], 10),
        Error::PositionOutOfOrder {
            position: 0,
            previous: 0
        }
    ));
    assert!(matches!(
        error(&[700, 3], 999),
        Error::PositionOutOfOrder {
            position: 3,
            previous: 700
        }
    ));
}

#[test]
fn batches_that_fetch_ahead_match_single_queries() {
    let (gap, random) = (1 << 12, &mut Random(2));
    let ones: Vec<usize> = (0..800_000).map(|k| k * gap + random.below(gap)).collect();
    let bits = CompressedBitVec::from_positions(ones.iter().copied(), ones.len() * gap).unwrap();
    assert!(bits.uncached_positions().is_some());
    let mut queries: Vec<usize> = (0..400)
        .map(|k| random.below([bits.len(), ones.len()][k % 2]))
        .collect();
    queries.extend([
        0,
        ones.len() - 1,
        ones.len(),
        bits.len() - 1,
        bits.len(),
        usize::MAX,
    ]);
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
