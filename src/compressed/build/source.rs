//! The input of a build, as a sequence of [`Stretch`]es.
//!
//! A long range of equal bits is one stretch, so a build takes time by the mixed words and not by the
//! length. A [`Source`] is a read position in the input, and cloning it is how a pass starts over.

use super::collector::TokenReader;
use crate::bits::packed::{low_mask, one_positions};
use crate::compressed::hints::Point;

/// Either one mixed word, with `repeats` 1, or a maximal series of words that are all zeros or all ones.
/// Bits past the end of the vector are zeros.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    pub word: u64,
    pub repeats: usize,
}

/// Whether the word is all zeros or all ones.
#[inline(always)]
pub fn is_constant(word: u64) -> bool {
    word.wrapping_add(1) <= 1
}

#[derive(Clone)]
pub enum Source<'a> {
    /// The words of a `BitVec` that are still to be read.
    Words(&'a [u64]),
    /// The tokens that a `Collector` made of an iterator's ones.
    Tokens(TokenReader<'a>),
}

impl<'a> Source<'a> {
    /// Reads the next `len` bits, which must end where a stretch does.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Stretches<'_, 'a> {
        Stretches {
            source: self,
            next_word: 0,
            words: len.div_ceil(64),
        }
    }

    /// The position of the first one of `len` bits, or else `len`.
    pub fn first_one(mut self, len: usize) -> usize {
        let first = self.take(len).find(|(_, stretch)| stretch.word != 0);
        first.map_or(len, |(start, stretch)| {
            start + stretch.word.trailing_zeros() as usize
        })
    }

    /// Reads the next stretch. The caller knows that there is one.
    #[inline(always)]
    fn next(&mut self) -> Stretch {
        match self {
            Self::Tokens(tokens) => tokens.next(),
            Self::Words(words) => {
                let word = words[0];
                let repeats = if is_constant(word) {
                    1 + leading(&words[1..], word)
                } else {
                    1
                };
                *words = &words[repeats..];
                Stretch { word, repeats }
            }
        }
    }
}

/// How many of `words` equal `word` before one differs.
#[inline(always)]
fn leading(words: &[u64], word: u64) -> usize {
    let (fours, rest) = words.as_chunks::<4>();
    // Comparing four words at a time lets a short stretch end without a branch for each word.
    for (index, four) in fours.iter().enumerate() {
        let same = |k: usize| u32::from(four[k] == word) << k;
        let equal = (same(0) | same(1) | same(2) | same(3)).trailing_ones() as usize;
        if equal < 4 {
            return 4 * index + equal;
        }
    }
    4 * fours.len() + rest.iter().take_while(|&&next| next == word).count()
}

/// The result of [`Source::take`]. Each item is a stretch's first position, counted from the start of the
/// bits taken, and the stretch.
pub struct Stretches<'s, 'a> {
    source: &'s mut Source<'a>,
    next_word: usize,
    words: usize,
}

impl Iterator for Stretches<'_, '_> {
    type Item = (usize, Stretch);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.next_word == self.words {
            return None;
        }
        let (start, stretch) = (self.next_word * 64, self.source.next());
        self.next_word += stretch.repeats;
        Some((start, stretch))
    }
}

impl Stretches<'_, '_> {
    /// Calls `visit` with the start of each run of ones.
    #[inline(always)]
    pub fn for_each_run(self, mut visit: impl FnMut(Point)) {
        let (mut ones, mut last_bit) = (0, 0);
        for (start, Stretch { word, repeats }) in self {
            for offset in one_positions(word & !(word << 1 | last_bit)) {
                let ones = ones + (word & low_mask(offset as u32)).count_ones() as usize;
                visit(Point {
                    position: start + offset,
                    ones,
                });
            }
            ones += word.count_ones() as usize * repeats;
            last_bit = word >> 63;
        }
    }
}
