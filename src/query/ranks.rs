use super::RankSelect;
use crate::bits::{Chunk, occurrences};

/// Iterates over the rank of one bit value at each position, from some start up to the length.
pub struct Ranks<'a, T> {
    bits: &'a T,
    bit: bool,
    /// A mask of the occurrences from the position of the next item up to `end`.
    pending: Chunk,
    end: usize,
    len: usize,
    rank: usize,
    finished: bool,
}

impl<'a, T: RankSelect> Ranks<'a, T> {
    #[inline]
    pub fn new(bits: &'a T, bit: bool, start: usize) -> Self {
        let len = bits.len();
        Self {
            bits,
            bit,
            pending: Chunk::default(),
            end: start.min(len),
            len,
            rank: occurrences(bit, bits.rank1(start), start),
            finished: start > len,
        }
    }

    /// The position of the next item, unless the walk is finished.
    fn next_position(&self) -> usize {
        self.end - self.pending.len
    }
}

impl<T: RankSelect> Iterator for Ranks<'_, T> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let rank = self.rank;
        if self.pending.len == 0 {
            if self.end == self.len {
                return (!core::mem::replace(&mut self.finished, true)).then_some(rank);
            }
            let chunk = self.bits.chunk_at(self.end);
            self.pending = Chunk {
                bits: chunk.matching(self.bit),
                len: chunk.len.min(self.len - self.end),
            };
            self.end += self.pending.len;
        }
        self.rank += (self.pending.bits & 1) as usize;
        self.pending = Chunk {
            bits: self.pending.bits >> 1,
            len: self.pending.len - 1,
        };
        Some(rank)
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<usize> {
        if n < self.pending.len {
            self.rank += (self.pending.bits & ((1 << n) - 1)).count_ones() as usize;
            self.pending = Chunk {
                bits: self.pending.bits >> n,
                len: self.pending.len - n,
            };
        } else if !self.finished {
            let wanted = self.next_position().checked_add(n);
            *self = Self::new(self.bits, self.bit, wanted.unwrap_or(self.len));
            self.finished |= wanted.is_none();
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = (self.len - self.next_position()).checked_add(usize::from(!self.finished));
        (left.unwrap_or(usize::MAX), left)
    }

    fn count(self) -> usize {
        self.size_hint().0
    }

    fn last(mut self) -> Option<usize> {
        self.nth(self.len - self.next_position())
    }
}
