//! Holds a stream of positions, in about twice the space of the result, so that it can be read twice.
//!
//! Each stretch is a tag and some bytes. The tag's two low bits say what the bytes are, and the rest
//! of it how many there are.

use alloc::vec::Vec;

use super::stretch::{Stretch, is_constant};
use crate::Error;
use crate::bits::packed::set_bits;

/// The positions of a word's ones or, if there are 8 bytes, the word itself.
const ONES: u8 = 0;
/// The positions at which a word's bit differs from the one before.
const EDGES: u8 = 1;
/// A stretch of zeros or of ones. A tag counts up to `SHORT` words itself; beyond that, it counts the
/// bytes that hold their number.
const EMPTY: u8 = 2;
const FULL: u8 = 3;
const SHORT: usize = 55;

#[derive(Default)]
pub struct Spool {
    bytes: Vec<u8>,
    /// Constant words that are not yet written.
    pending: usize,
    pending_word: u64,
}

impl Spool {
    pub fn from_positions(
        ones: impl IntoIterator<Item = usize>,
        len: usize,
    ) -> Result<Self, Error> {
        let mut spool = Self::default();
        let (mut index, mut word, mut least) = (0, 0, 0);
        for position in ones {
            if position >= len {
                return Err(Error::PositionOutOfRange { position, len });
            }
            if position < least {
                return Err(Error::PositionOutOfOrder {
                    position,
                    previous: least - 1,
                });
            }
            if position / 64 > index {
                spool.push(word, position / 64 - index - 1)?;
                (index, word) = (position / 64, 0);
            }
            word |= 1 << (position % 64);
            least = position + 1;
        }
        if len > 0 {
            spool.push(word, len.div_ceil(64) - index - 1)?;
        }
        spool.write_pending();
        spool.bytes.shrink_to_fit();
        Ok(spool)
    }

    pub fn stretches(&self) -> Replay<'_> {
        Replay(&self.bytes)
    }

    /// Appends a word, and then `empty` words of zeros.
    fn push(&mut self, word: u64, empty: usize) -> Result<(), Error> {
        // Room for the three stretches that this call and a last `write_pending` can add.
        let bytes = self.bytes.len() as u64 * 2;
        self.bytes
            .try_reserve(3 * 9)
            .map_err(|_| Error::OutOfMemory { bytes })?;
        if is_constant(word) {
            self.repeat(word, 1);
        } else {
            self.write_pending();
            let edges = word ^ word << 1;
            let (kind, listed) = if edges.count_ones() < word.count_ones() {
                (EDGES, edges)
            } else {
                (ONES, word)
            };
            if listed.count_ones() < 8 {
                self.bytes.push(kind | (listed.count_ones() as u8) << 2);
                self.bytes
                    .extend(set_bits(listed).map(|position| position as u8));
            } else {
                self.bytes.push(ONES | 8 << 2);
                self.bytes.extend(word.to_le_bytes());
            }
        }
        if empty > 0 {
            self.repeat(0, empty);
        }
        Ok(())
    }

    fn repeat(&mut self, word: u64, repeats: usize) {
        if word != self.pending_word {
            self.write_pending();
            self.pending_word = word;
        }
        self.pending += repeats;
    }

    fn write_pending(&mut self) {
        let kind = if self.pending_word == 0 { EMPTY } else { FULL };
        match core::mem::take(&mut self.pending) {
            0 => {}
            repeats @ 1..=SHORT => self.bytes.push(kind | (repeats as u8) << 2),
            repeats => {
                let size = repeats.ilog2() as usize / 8 + 1;
                self.bytes.push(kind | ((SHORT + size) as u8) << 2);
                self.bytes.extend(&repeats.to_le_bytes()[..size]);
            }
        }
    }
}

#[derive(Clone)]
pub struct Replay<'a>(&'a [u8]);

impl Iterator for Replay<'_> {
    type Item = Stretch;

    fn next(&mut self) -> Option<Stretch> {
        let tag = *self.0.split_off_first()?;
        let (kind, count) = (tag % 4, usize::from(tag / 4));
        let bytes = self.0.split_off(
            ..if kind >= EMPTY {
                count.saturating_sub(SHORT)
            } else {
                count
            },
        )?;
        let number = || {
            bytes
                .iter()
                .rfold(0, |number, &byte| number << 8 | u64::from(byte))
        };
        let word = match kind {
            ONES if count == 8 => number(),
            ONES => bytes.iter().fold(0, |word, position| word | 1 << position),
            EDGES => bytes
                .iter()
                .fold(0, |word, position| word ^ u64::MAX << position),
            _ => {
                let repeats = if count <= SHORT {
                    count
                } else {
                    number() as usize
                };
                return Some(Stretch {
                    word: if kind == EMPTY { 0 } else { u64::MAX },
                    repeats,
                });
            }
        };
        Some(Stretch { word, repeats: 1 })
    }
}
