//! The bits of a vector, whatever its encoding: comparing, hashing and copying them.

use core::hash::{Hash, Hasher};
use core::iter;

use super::RankSelect;
use crate::{BitVec, Error};

/// A word, and how often it repeats.
#[derive(PartialEq, Hash)]
struct Repeat {
    word: u64,
    count: usize,
}

/// The word that starts at bit `start`, with zeros past the end.
fn word_at(bits: &impl RankSelect, start: usize) -> u64 {
    let wanted = (bits.len() - start).min(64);
    let (mut word, mut filled) = (0, 0);
    while filled < wanted {
        let chunk = bits.chunk_at(start + filled);
        word |= chunk.bits << filled;
        filled += chunk.len;
    }
    word
}

/// The words of a vector. Those of all zeros or all ones are joined as far as they go, so the items
/// depend on the bits alone, and their number does not grow with the length of a gap.
fn repeats(bits: &impl RankSelect) -> impl Iterator<Item = Repeat> {
    let (words, mut index) = (bits.len().div_ceil(64), 0);
    iter::from_fn(move || {
        if index == words {
            return None;
        }
        let word = word_at(bits, index * 64);
        let end = match word {
            0 => bits.next_one(index * 64).map_or(words, |one| one / 64),
            u64::MAX => bits.next_zero(index * 64).unwrap_or(bits.len()) / 64,
            _ => index + 1,
        };
        let count = end - index;
        index = end;
        Some(Repeat { word, count })
    })
}

pub fn same_bits(left: &impl RankSelect, right: &impl RankSelect) -> bool {
    left.len() == right.len()
        && left.count_ones() == right.count_ones()
        && repeats(left).eq(repeats(right))
}

pub fn hash_bits(bits: &impl RankSelect, state: &mut impl Hasher) {
    bits.len().hash(state);
    repeats(bits).for_each(|repeat| repeat.hash(state));
}

/// Fails if the bits are too many for a `BitVec` or for the memory.
pub fn to_bit_vec(bits: &impl RankSelect) -> Result<BitVec, Error> {
    let mut words = BitVec::zeroed_words(bits.len())?;
    let mut index = 0;
    for Repeat { word, count } in repeats(bits) {
        if word != 0 {
            words[index..][..count].fill(word);
        }
        index += count;
    }
    BitVec::from_words(words, bits.len())
}
