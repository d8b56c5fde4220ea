//! Equality, hashing, defaults and conversions.

use std::hash::{DefaultHasher, Hash, Hasher};

use pareto_bits::{
    BitVec, CompressedBitVec, DenseBitVec, Error, Persist, RankSelect, WaveletMatrix,
};
use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::inputs::{clustered, ones_at, skewed};
use pareto_bits_verify::untrusted::reseal;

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

#[test]
fn equality_and_hashes_of_matrices_follow_the_symbols() {
    let inputs: [&[u64]; 7] = [&[], &[0], &[0, 0], &[1, 0], &[0, 1], &[2, 0], &[3, 0]];
    for (k, symbols) in inputs.into_iter().enumerate() {
        let opened =
            WaveletMatrix::from_bytes(&WaveletMatrix::new(symbols.to_vec()).to_bytes()).unwrap();
        for (other_k, other) in inputs
            .map(WaveletMatrix::<DenseBitVec>::from_slice)
            .iter()
            .enumerate()
        {
            assert_eq!(opened == *other, k == other_k);
            assert_eq!(hash_of(&opened) == hash_of(other), k == other_k);
        }
    }
    let empty: WaveletMatrix = WaveletMatrix::default();
    assert_eq!(empty.to_bytes(), WaveletMatrix::new([]).to_bytes());
}

/// Building never gives a top level of zeros, but a file may hold one.
#[test]
fn a_needless_level_does_not_change_a_matrix() {
    let mut file = WaveletMatrix::new([1]).to_bytes();
    let mut word = |offset: usize, from: u64, to: u64| {
        assert_eq!(file[offset..][..8], from.to_le_bytes(), "at {offset}");
        file[offset..][..8].copy_from_slice(&to.to_le_bytes());
    };
    // The start of the symbol 1 moves to the end.
    word(72, 0, 1);
    // The level's fields follow the table, and from its bits on they lie as in a file of their own.
    let level = DenseBitVec::from_iter([false]).to_bytes();
    file.truncate(128);
    file.extend(&level[64..]);
    reseal(&mut file);
    let (opened, built) = (
        WaveletMatrix::from_bytes(&file).unwrap(),
        WaveletMatrix::new([0]),
    );
    assert_eq!((opened.levels(), built.levels()), (1, 0));
    assert!(built == opened && hash_of(&built) == hash_of(&opened));
}
