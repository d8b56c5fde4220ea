//! Finding occurrences by the counters alone, which is how the selectors are built.

use crate::arch::Kernel;
use crate::bits::{Lines, occurrences};
use crate::dense::counters::Counters;

pub type WordCounters = Counters<1>;

/// The occurrences of one bit value in bits that have their counters.
#[derive(Clone, Copy)]
pub struct Occurrences<'a> {
    pub lines: &'a Lines,
    pub counters: &'a WordCounters,
    pub bit: bool,
    pub count: usize,
}

impl<'a> Occurrences<'a> {
    #[inline(always)]
    pub fn walk(self) -> Walk<'a> {
        Walk { of: self, first: 0 }
    }
}

/// Finds occurrences in ascending order. It steps over the superblocks once, and searches within one.
pub struct Walk<'a> {
    of: Occurrences<'a>,
    /// The first word of the superblock that holds the last occurrence asked for.
    first: usize,
}

impl Walk<'_> {
    /// The word that holds occurrence `j`, which exists.
    #[inline(always)]
    pub fn word_of(&mut self, j: usize) -> usize {
        const STEP: usize = WordCounters::SUPERBLOCK;
        let Occurrences { counters, bit, .. } = self.of;
        while self.first + STEP < counters.blocks() && counters.before(bit, self.first + STEP) <= j
        {
            self.first += STEP;
        }
        let rank = j - counters.before(bit, self.first);
        let counters = &counters.counters()[self.first..=counters.blocks()];
        self.first
            + if bit {
                word_in_superblock::<true>(counters, rank)
            } else {
                word_in_superblock::<false>(counters, rank)
            }
    }

    /// The position of occurrence `j`, which exists.
    #[inline(always)]
    pub fn position_of<K: Kernel>(&mut self, kernel: K, j: usize) -> usize {
        let (word, of) = (self.word_of(j), self.of);
        let rank = j - of.counters.before(of.bit, word);
        word * 64 + kernel.select_in_stored_word(&of.lines.words()[word], of.bit, rank)
    }
}

/// The word of a superblock that holds its occurrence `rank`, given the counters from its start to the end
/// of the vector. Each of three steps compares seven counters, which do not wait for each other as those of a
/// binary search would.
#[inline(always)]
fn word_in_superblock<const BIT: bool>(counters: &[u16], rank: usize) -> usize {
    let (start, last) = (counters[0], counters.len() - 1);
    let mut word = 0;
    for step in [64, 8, 1] {
        let mut reached = 0;
        for k in 1..8 {
            let next = (word + k * step).min(last);
            let ones = usize::from(counters[next] - start);
            reached += usize::from(occurrences(BIT, ones, next * 64) <= rank);
        }
        word += reached * step;
    }
    word
}
