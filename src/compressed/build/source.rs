//! The input of a build: words, with constant stretches taken whole. It is read several times.

use super::collector::TokenReader;
use crate::bits::packed::{low_mask, one_positions};
use crate::compressed::hints::Point;

/// One word, or all the neighbours that are the same constant. Bits past the end are zeros.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    pub word: u64,
    pub repeats: usize,
}

#[inline(always)]
pub fn is_constant(word: u64) -> bool {
    word.wrapping_add(1) <= 1
}

#[derive(Clone)]
pub enum Source<'a> {
    Words(&'a [u64]),
    Tokens(TokenReader<'a>),
}

impl<'a> Source<'a> {
    /// The stretches of the next `len` bits, which end where a stretch does.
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

    /// The next stretch, which exists.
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
    // Four words at a time, so that a short stretch ends without a branch of its own.
    for (index, four) in fours.iter().enumerate() {
        let same = |k: usize| u32::from(four[k] == word) << k;
        let equal = (same(0) | same(1) | same(2) | same(3)).trailing_ones() as usize;
        if equal < 4 {
            return 4 * index + equal;
        }
    }
    4 * fours.len() + rest.iter().take_while(|&&next| next == word).count()
}

/// Some stretches, each after its first position among them.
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
