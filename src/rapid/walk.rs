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
    pub fn word_of(&mut self, j: usize) -> usize {
        const STEP: usize = WordCounters::SUPERBLOCK;
        let Occurrences { counters, bit, .. } = self.of;
        while self.first + STEP < counters.blocks() && counters.before(bit, self.first + STEP) <= j
        {
            self.first += STEP;
        }
        let rank = j - counters.before(bit, self.first);
        let counters = &counters.counters()[self.first..];
        // Whole superblocks, which are nearly all, get a search without bounds checks for each bit value.
        self.first
            + match counters.first_chunk::<STEP>() {
                Some(whole) if bit => word_in_superblock(|word| whole[word % STEP], true, rank),
                Some(whole) => word_in_superblock(|word| whole[word % STEP], false, rank),
                None => {
                    word_in_superblock(|word| counters[word.min(counters.len() - 1)], bit, rank)
                }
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

/// The word of a superblock that holds its occurrence `rank` of `bit`, given the counter of each word. Each of
/// three steps compares seven counters, which do not wait for each other as those of a binary search would.
#[inline(always)]
fn word_in_superblock(counter: impl Fn(usize) -> u16, bit: bool, rank: usize) -> usize {
    let mut word = 0;
    for step in [64, 8, 1] {
        let is_reached = |next: usize| {
            occurrences(bit, usize::from(counter(next) - counter(0)), next * 64) <= rank
        };
        word += step * (1..8).filter(|k| is_reached(word + k * step)).count();
    }
    word
}
