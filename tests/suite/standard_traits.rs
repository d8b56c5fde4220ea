//! Equality, hashing and conversions, beyond what the contract asks of every structure.

use std::hash::{DefaultHasher, Hash, Hasher};

use pareto_bits::{BitVec, CompressedBitVec, DenseBitVec, Error, Persist, WaveletMatrix};
use pareto_bits_verify::for_each_structure;

use pareto_bits_verify::untrusted::reseal;

use crate::bit_vec;
use crate::contract::structures::distinct_bits;

fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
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
    for bits in distinct_bits().iter().map(|bits| bit_vec(bits)) {
        for_each_structure!(|T| {
            let built = T::from(bits.clone());
            let opened = T::from_bytes(&built.to_bytes()).unwrap();
            for structure in [built, opened] {
                assert_eq!(BitVec::try_from(structure).unwrap(), bits);
            }
        });
    }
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
