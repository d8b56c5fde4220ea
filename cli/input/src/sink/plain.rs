//! Collects ones as plain bits.

use pareto_bits::BitVec;

use super::{Sink, SparseSink};
use crate::{Budget, Error};

/// The bits grow by at most this many words for each word that was read. A sparse list that
/// climbs past the budget is thus refused before it has taken the memory below it.
const GROWTH_PER_WORD: usize = 32;

struct Word {
    index: usize,
    bits: u64,
}

pub(crate) struct PlainSink {
    words: Vec<u64>,
    /// Words past the end of `words`, too few as yet to pay for growing it.
    waiting: Vec<Word>,
    words_wanted: usize,
    /// Runs that span several words are set at the end, when their overlaps are gone.
    long_runs: SparseSink,
    budget: Budget,
}

impl PlainSink {
    pub fn new(budget: Budget) -> Self {
        Self {
            words: Vec::new(),
            waiting: Vec::new(),
            words_wanted: 0,
            long_runs: SparseSink::default(),
            budget,
        }
    }

    fn grow(&mut self, words: usize) -> Result<(), Error> {
        let more = words - self.words.len();
        // Under a limit on address space, doubling can fail where the bits themselves fit.
        self.words
            .try_reserve(more)
            .or_else(|_| self.words.try_reserve_exact(more + words / 32))
            .map_err(|_| self.budget.refusal(words as u128 * 64, None))?;
        self.words.resize(words, 0);
        for word in self.waiting.drain(..) {
            self.words[word.index] |= word.bits;
        }
        Ok(())
    }

    pub fn finish(mut self, len: usize) -> Result<BitVec, Error> {
        self.grow(len.div_ceil(64))?;
        self.words.shrink_to_fit();
        for run in self.long_runs.finish(len).into_runs() {
            let (first, last) = (run.start, run.end - 1);
            self.words[first / 64] |= mask(first as u64, 63);
            self.words[first / 64 + 1..last / 64].fill(u64::MAX);
            self.words[last / 64] |= mask(0, last as u64);
        }
        BitVec::from_words(self.words, len).map_err(|_| Error::TooLong {
            line: None,
            len: len as u128,
            max: BitVec::MAX_LEN,
        })
    }
}

/// The bits of a word from the place of `first` to that of `last`.
fn mask(first: u64, last: u64) -> u64 {
    (u64::MAX << (first % 64)) & (u64::MAX >> (63 - last % 64))
}

impl Sink for PlainSink {
    fn admit(&self, len: usize) -> Result<(), Error> {
        self.budget.admit(len as u128)
    }

    fn insert_word(&mut self, index: u64, bits: u64) -> Result<(), Error> {
        let index = index as usize;
        if let Some(word) = self.words.get_mut(index) {
            *word |= bits;
            return Ok(());
        }
        self.waiting.push(Word { index, bits });
        self.words_wanted = self.words_wanted.max(index + 1);
        if self.words_wanted - self.words.len() <= self.waiting.len() * GROWTH_PER_WORD {
            self.grow(self.words_wanted)?;
        }
        Ok(())
    }

    fn insert_run(&mut self, first: u64, last: u64) -> Result<(), Error> {
        if first / 64 == last / 64 {
            self.insert_word(first / 64, mask(first, last))
        } else {
            self.long_runs.insert_run(first, last)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sparse_ones_take_no_plain_bits_until_the_end() {
        let mut sink = PlainSink::new(Budget::of_this_machine(0));
        for one in 1..=100 {
            sink.insert_word(one * 1000, 1).unwrap();
        }
        assert!(sink.words.is_empty());
        let bits = sink.finish(6_400_001).unwrap();
        assert_eq!(
            (bits.count_ones(), bits.get(64_000), bits.get(6_400_000)),
            (100, Some(true), Some(true))
        );
    }

    #[test]
    fn repeats_do_not_pile_up() {
        let mut sink = PlainSink::new(Budget::of_this_machine(0));
        for _ in 0..1000 {
            sink.insert_word(3200, 1).unwrap();
            assert!(sink.waiting.len() <= 100);
        }
    }
}
