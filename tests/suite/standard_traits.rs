//! Equality, hashing, defaults and conversions.

use std::hash::{DefaultHasher, Hash, Hasher};

use pareto_bits::{BitVec, CompressedBitVec, Error, Persist, RankSelect};
use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::inputs::{clustered, ones_at, skewed};

use crate::{bit_vec, rng};

fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// All different, some by one bit, by their length alone, or with the same count.
fn distinct_inputs() -> Vec<Vec<bool>> {
    let mut all = vec![
        skewed(40_000, 9000, &mut rng()),
        clustered(9000, 300, 200, &mut rng()),
    ];
    for len in [1, 63, 64, 65, 128, 1000] {
        all.extend([vec![false; len], vec![true; len]]);
    }
    all.extend([0, 63, 64, 999].map(|at| ones_at([at], 1000)));
    all.extend([ones_at(0..128, 1000), ones_at(64..192, 1000), vec![]]);
    all
}

#[test]
fn equality_and_hashes_follow_the_bits() {
    for_each_structure!(|T| {
        let built = Vec::from_iter(distinct_inputs().into_iter().map(T::from_iter));
        for (k, bits) in built.iter().enumerate() {
            let opened = T::from_bytes(&bits.to_bytes()).unwrap();
            for (other_k, other) in built.iter().enumerate() {
                assert_eq!(opened == *other, k == other_k, "{opened:?}, {other:?}");
                assert_eq!(hash_of(&opened) == hash_of(other), k == other_k);
            }
        }
        assert!(T::default().is_empty() && T::default() == T::from(BitVec::new()));
    });
}

#[test]
fn comparing_does_not_walk_a_gap() {
    let ones_at = |ones: [usize; 2]| CompressedBitVec::from_positions(ones, usize::MAX).unwrap();
    let (bits, same, other) = (
        ones_at([3, 1 << 30]),
        ones_at([3, 1 << 30]),
        ones_at([3, 1 << 31]),
    );
    assert!(bits == same && bits != other);
    assert!(hash_of(&bits) == hash_of(&same) && hash_of(&bits) != hash_of(&other));
    assert!(matches!(BitVec::try_from(bits), Err(Error::TooLong { .. })));
}

#[test]
#[allow(
    clippy::unnecessary_fallible_conversions,
    reason = "one structure's can fail"
)]
fn every_structure_gives_its_bits_back() {
    for bits in distinct_inputs().iter().map(|bits| bit_vec(bits)) {
        for_each_structure!(|T| {
            let built = T::from(bits.clone());
            let opened = T::from_bytes(&built.to_bytes()).unwrap();
            for structure in [built, opened] {
                assert_eq!(BitVec::try_from(structure).unwrap(), bits);
            }
        });
    }
}
