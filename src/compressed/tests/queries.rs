//! Every query against a scan.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::ops::Range;

use super::inputs::{
    CHARACTERS, ForcedRegion, Random, compress, encodings, forced, forced_regions, mixture,
    positions,
};
use crate::compressed::encodings::format::Encoding;
use crate::{CompressedBitVec, Persist, RankSelect};

fn runs(bits: &[bool]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    bits.chunk_by(bool::eq).filter_map(move |equal| {
        end += equal.len();
        equal[0].then(|| end - equal.len()..end)
    })
}

fn reopened(bits: &CompressedBitVec) -> CompressedBitVec {
    CompressedBitVec::from_bytes(&bits.to_bytes()).unwrap()
}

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
    assert!(subject.runs().eq(runs(bits)));
    assert!(subject.ones().eq(ones) && subject.zeros().eq(zeros));
}

/// Also builds from positions and from ranges, and saves and opens, all of which must give the same structure.
fn assert_all_ways_match(bits: &[bool], stride: usize) -> CompressedBitVec {
    let subject = compress(bits);
    let mut seams = Vec::new();
    if subject.root.regions > 0 {
        seams.extend(
            subject
                .directory()
                .rows()
                .flat_map(|row| [row.start, row.start + row.body_len]),
        );
    }
    let near_seam = |i: usize| {
        seams
            .get(seams.partition_point(|&seam| seam + 70 < i))
            .is_some_and(|&seam| seam < i + 70)
    };
    assert_matches(&subject, bits, |i| i % stride == 0 || near_seam(i));
    let streamed = CompressedBitVec::from_positions(positions(bits, true), bits.len()).unwrap();
    assert!(streamed.to_bytes() == subject.to_bytes());
    let ranged = CompressedBitVec::from_ranges(runs(bits), bits.len()).unwrap();
    assert!(ranged.to_bytes() == subject.to_bytes());
    reopened(&subject)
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
    let every_character = CHARACTERS.map(|character| character.bits(60_001, 3));
    let mut seen = encodings(&assert_all_ways_match(&every_character.concat(), 97));
    for seed in 0..4 {
        seen.extend(encodings(&assert_all_ways_match(
            &mixture(4, 90_000, seed),
            97,
        )));
    }
    for encoding in [Encoding::Positions, Encoding::Blocks, Encoding::Plain] {
        assert!(seen.contains(&encoding), "no region was {encoding:?}");
    }
}

/// Bits that an encoding would never be chosen for take its rare paths.
#[test]
fn every_encoding_holds_every_character_and_equals_the_chosen_one() {
    let hasher = std::hash::RandomState::new();
    for encoding in Encoding::ALL {
        let mut held = 0;
        for (seed, character) in (0..).zip(CHARACTERS) {
            let bits = character.bits(4500, seed);
            let Some(subject) = forced(&bits, encoding) else {
                continue;
            };
            assert_matches(&reopened(&subject), &bits, |i| i % 7 == 0 || i % 256 == 255);
            let chosen = compress(&bits);
            assert!(subject == chosen && hasher.hash_one(&subject) == hasher.hash_one(&chosen));
            held += 1;
        }
        // Constant bits have no positions, and zeros have no runs.
        assert!(held >= CHARACTERS.len() - 2, "{encoding:?}");
    }
}

#[test]
fn every_encoding_meets_every_other_with_and_without_a_tail() {
    let (mut regions, random) = (Vec::new(), &mut Random(1));
    for first in Encoding::ALL {
        for (second, tail_words) in Encoding::ALL
            .into_iter()
            .flat_map(|second| [(second, 0), (second, 1)])
        {
            regions.push(ForcedRegion::new(first, tail_words, random));
            regions.push(ForcedRegion::new(second, 0, random));
        }
    }
    // It crowds all other regions under a few hints.
    regions.push(ForcedRegion::new(Encoding::Table, 3000, random));
    let (bits, subject) = forced_regions(&regions);
    assert_matches(&reopened(&subject), &bits, |i| i < 30_000 || i % 1000 == 0);
}

#[test]
fn a_cluster_among_long_gaps_matches_a_scan() {
    for bit in [true, false] {
        for stride in [1, 2] {
            let in_cluster = |i: usize| (90_000..92_500).contains(&i) && i.is_multiple_of(stride);
            let bits =
                Vec::from_iter((0..250_000).map(|i| (in_cluster(i) || i % 70_001 == 7) == bit));
            let near = |i: usize| {
                i.is_multiple_of(if (89_900..92_600).contains(&i) {
                    3
                } else {
                    499
                })
            };
            for encoding in Encoding::ALL {
                assert_matches(&reopened(&forced(&bits, encoding).unwrap()), &bits, near);
            }
        }
    }
}

/// A block of runs ends at 32 of them, at 256 or 65,536 ones, or at 65,536 bits.
#[test]
fn runs_at_the_limits_of_a_block_match_a_scan() {
    for (ones, zeros, count) in [
        (1usize, 1, 65),
        (255, 1, 3),
        (256, 1, 3),
        (1, 65_534, 3),
        (1, 65_535, 3),
        (65_534, 1, 3),
        (65_536, 1, 2),
    ] {
        let period = ones + zeros;
        let bits = Vec::from_iter((0..count * period).map(|i| i % period < ones));
        let near_edge = |i: usize| {
            [0, ones, period]
                .iter()
                .any(|edge| edge.abs_diff(i % period) < 3)
        };
        for encoding in [Encoding::ShortRuns, Encoding::LongRuns] {
            assert_matches(
                &reopened(&forced(&bits, encoding).unwrap()),
                &bits,
                near_edge,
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
fn requesting_memory_reads_within_the_words() {
    use crate::arch::Portable;
    use crate::query::{KernelQueries, Stage};

    let bits = mixture(8, 25_000, 1);
    let mut subjects = Vec::from_iter(
        Encoding::ALL
            .into_iter()
            .filter_map(|encoding| forced(&bits, encoding)),
    );
    subjects.push(compress(&bits));
    for subject in &subjects {
        for stage in [Stage::Index, Stage::Data] {
            for i in (0..bits.len())
                .step_by(61)
                .chain([bits.len() - 1, bits.len(), usize::MAX])
            {
                subject.prefetch_rank(Portable, stage, i);
            }
            for bit in [false, true] {
                for j in (0..subject.count(bit)).rev().step_by(61) {
                    subject.prefetch_select(Portable, stage, bit, j);
                }
            }
        }
    }
    assert!(subjects.len() >= Encoding::ALL.len());
}
