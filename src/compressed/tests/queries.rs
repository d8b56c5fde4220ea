//! Every query against a scan.

use alloc::vec::Vec;

use super::inputs::{CHARACTERS, compress, encodings, mixture, positions};
use crate::compressed::region::Encoding;
use crate::{CompressedBitVec, Persist, RankSelect};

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
