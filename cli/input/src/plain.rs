//! Collects ones as plain bits.

use pareto_bits::BitVec;

use crate::sink::Sink;
use crate::{Budget, Error};

pub(crate) struct PlainSink {
    words: Vec<u64>,
    budget: Budget,
}

impl PlainSink {
    pub fn new(budget: Budget) -> Self {
        Self {
            words: Vec::new(),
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
        Ok(())
    }
}

impl Sink for PlainSink {
    type Bits = BitVec;

    fn admit(&self, len: u128) -> Result<(), Error> {
        self.budget.admit(len)
    }

    fn insert_word(&mut self, index: u64, word: u64) -> Result<(), Error> {
        let index = index as usize;
        if index >= self.words.len() {
            self.grow(index + 1)?;
        }
        self.words[index] |= word;
        Ok(())
    }

    fn finish(mut self, len: usize) -> Result<(BitVec, u64), Error> {
        self.grow(len.div_ceil(64))?;
        self.words.shrink_to_fit();
        let bits = BitVec::from_words(self.words, len).map_err(|_| Error::TooLong {
            line: None,
            len: len as u128,
            max: BitVec::MAX_LEN,
        })?;
        let ones = bits.count_ones() as u64;
        Ok((bits, ones))
    }
}
