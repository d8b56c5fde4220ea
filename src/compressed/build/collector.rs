//! Keeping ones that can be read only once, such as those of an iterator, for the several passes of a build.
//!
//! Plain bits could be far too large, so each [`Stretch`] becomes a short token in a [`BitQueue`]. The
//! tokens take at most about twice the size of the finished vector.
//!
//! ```text
//! a constant stretch     | ONES or ZEROS: 2 bits | 0: 3 bits | repeats - 1: gamma code |
//! up to 7 listed bits    | form: 2 bits | count: 3 bits | offset: 6 bits | ... |
//! any other word         | WORD: 2 bits | 0: 3 bits | the word: 64 bits |
//! ```
//!
//! The form says which bits of the word the offsets list: its ones, its zeros or its transitions, whichever
//! are fewest. A word with ones at 3 and 40 takes 17 bits: `ONES`, 2, and the two offsets. A word of zeros
//! is `ONES` with no offsets, and a word of ones is `ZEROS` with none.

use core::ops::Range;

use super::source::{Source, Stretch, is_constant};
use crate::Error;
use crate::bits::packed::{low_mask, one_positions, prefix_xor};
use crate::bits::queue::{BitQueue, BitReader};

/// These are the forms of a token. The first three say which bits its offsets list.
const ONES: u64 = 0;
const ZEROS: u64 = 1;
const TRANSITIONS: u64 = 2;
/// A token of this form has no offsets, and the word itself follows it.
const WORD: u64 = 3;

const HEAD_BITS: u32 = 5;
const OFFSET_BITS: u32 = 6;
const MOST_OFFSETS: u32 = 7;

/// Takes ones in increasing order, and turns them into tokens.
#[derive(Default)]
pub struct Collector {
    queue: BitQueue,
    /// The constant words that follow the last token. They are held back while more may join them.
    constant: Stretch,
    /// The word that is being filled, which follows those constant words, and its index in the vector.
    word: u64,
    index: usize,
}

impl Collector {
    /// Sets `bits` in word number `index`, which is not before any word set so far.
    #[inline(always)]
    pub fn set(&mut self, index: usize, bits: u64) -> Result<(), Error> {
        if index != self.index {
            self.move_to(index, 0)?;
        }
        self.word |= bits;
        Ok(())
    }

    /// Sets the bits of `word` from position `start` on.
    #[inline]
    pub fn set_word(&mut self, start: usize, word: u64) -> Result<(), Error> {
        let both = u128::from(word) << (start % 64);
        for (index, bits) in [
            (start / 64, both as u64),
            (start / 64 + 1, (both >> 64) as u64),
        ] {
            if bits != 0 {
                self.set(index, bits)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn set_run(&mut self, run: Range<usize>) -> Result<(), Error> {
        if run.is_empty() {
            return Ok(());
        }
        let last = run.end - 1;
        self.set(run.start / 64, 0)?;
        let mut bits = u64::MAX << (run.start % 64);
        if last / 64 != self.index {
            self.word |= bits;
            self.move_to(last / 64, u64::MAX)?;
            bits = u64::MAX;
        }
        self.word |= bits & u64::MAX >> (63 - last % 64);
        Ok(())
    }

    /// Ends the vector after `len` bits.
    pub fn finish(mut self, len: usize) -> Result<Collected, Error> {
        if len > 0 {
            self.move_to(len.div_ceil(64), 0)?;
        }
        self.queue_constant()?;
        Ok(Collected(self.queue))
    }

    /// Finishes the current word and moves on to word `index`. All words in between equal `between`.
    fn move_to(&mut self, index: usize, between: u64) -> Result<(), Error> {
        let word = core::mem::take(&mut self.word);
        if is_constant(word) {
            self.repeat(word, 1)?;
        } else {
            self.queue_constant()?;
            self.queue_mixed(word)?;
        }
        let skipped = index - core::mem::replace(&mut self.index, index) - 1;
        if skipped > 0 {
            self.repeat(between, skipped)
        } else {
            Ok(())
        }
    }

    /// Appends copies of a constant word to the stretch that is held back.
    #[inline(always)]
    fn repeat(&mut self, word: u64, repeats: usize) -> Result<(), Error> {
        if word != self.constant.word {
            self.queue_constant()?;
        }
        self.constant = Stretch {
            word,
            repeats: self.constant.repeats + repeats,
        };
        Ok(())
    }

    /// Writes the token of the constant stretch that is held back, if there is one.
    #[inline(always)]
    fn queue_constant(&mut self) -> Result<(), Error> {
        let Stretch { word, repeats } = core::mem::take(&mut self.constant);
        if repeats == 0 {
            return Ok(());
        }
        self.queue
            .push(if word == 0 { ONES } else { ZEROS }, HEAD_BITS)?;
        self.queue.push_gamma(repeats as u64 - 1)
    }

    /// Writes the token of a word that has both zeros and ones.
    #[inline(always)]
    fn queue_mixed(&mut self, word: u64) -> Result<(), Error> {
        let (ones, transitions) = (word.count_ones(), word ^ word << 1);
        let (form, listed) = if transitions.count_ones() < ones.min(64 - ones) {
            (TRANSITIONS, transitions)
        } else if ones <= 32 {
            (ONES, word)
        } else {
            (ZEROS, !word)
        };
        let count = listed.count_ones();
        if count > MOST_OFFSETS {
            self.queue.push(WORD, HEAD_BITS)?;
            return self.queue.push(word, 64);
        }
        let offsets =
            one_positions(listed).fold(0, |offsets, offset| offsets << OFFSET_BITS | offset as u64);
        let token = offsets << HEAD_BITS | u64::from(count) << 2 | form;
        self.queue.push(token, HEAD_BITS + count * OFFSET_BITS)
    }
}

/// All tokens of a vector.
pub struct Collected(BitQueue);

impl Collected {
    pub fn source(&self) -> Source<'_> {
        Source::Tokens(TokenReader(self.0.reader()))
    }
}

/// Decodes tokens back into stretches.
#[derive(Clone)]
pub struct TokenReader<'a>(BitReader<'a>);

impl TokenReader<'_> {
    /// Decodes the next stretch. The caller knows that there is one.
    #[inline]
    pub fn next(&mut self) -> Stretch {
        let token = self.0.peek();
        let (form, count) = (token % 4, (token >> 2) as u32 % 8);
        self.0.skip(HEAD_BITS + count * OFFSET_BITS);
        let listed = (0..count).fold(0u64, |listed, k| {
            listed | 1 << (token >> (HEAD_BITS + k * OFFSET_BITS) & low_mask(OFFSET_BITS))
        });
        let word = match form {
            ONES => listed,
            ZEROS => !listed,
            TRANSITIONS => prefix_xor(listed),
            _ => {
                let word = self.0.peek();
                self.0.skip(64);
                word
            }
        };
        let repeats = if is_constant(word) {
            self.0.read_gamma() as usize + 1
        } else {
            1
        };
        Stretch { word, repeats }
    }
}
