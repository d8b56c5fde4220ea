//! The iterators of every structure, over a function that reads the [`Window`] at a position.

use crate::RankSelect;
use crate::bits::{Window, occurrences};

/// The positions of one bit value.
pub struct Positions<'a, T, F> {
    bits: &'a T,
    window_at: F,
    bit: bool,
    /// The occurrences not yet given, in the window that starts at `start`.
    pending: u64,
    start: usize,
    end: usize,
    given: usize,
    total: usize,
}

impl<'a, T: RankSelect, F: Fn(usize) -> Window> Positions<'a, T, F> {
    #[inline]
    pub fn new(bits: &'a T, bit: bool, window_at: F) -> Self {
        let total = occurrences(bit, bits.count_ones(), bits.len());
        Self {
            bits,
            window_at,
            bit,
            pending: 0,
            start: 0,
            end: 0,
            given: 0,
            total,
        }
    }

    #[inline]
    fn move_to(&mut self, start: usize) {
        let window = (self.window_at)(start);
        self.pending = window.matching(self.bit);
        self.start = start;
        self.end = start.saturating_add(window.len);
    }
}

impl<T: RankSelect, F: Fn(usize) -> Window> Iterator for Positions<'_, T, F> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        // Counting, not the length, ends the walk, so padding is never taken for zeros.
        if self.given == self.total {
            return None;
        }
        if self.pending == 0 {
            self.move_to(self.end);
        }
        if self.pending == 0 {
            let j = self.given;
            self.move_to(if self.bit {
                self.bits.select1(j)
            } else {
                self.bits.select0(j)
            }?);
        }
        let position = self.start + self.pending.trailing_zeros() as usize;
        self.pending &= self.pending - 1;
        self.given += 1;
        Some(position)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.total - self.given;
        (left, Some(left))
    }
}

/// The rank at each position from some start up to the length.
pub struct Ranks<F> {
    window_at: F,
    /// The bits from the position of the next item up to `end`.
    pending: Window,
    end: usize,
    len: usize,
    rank: usize,
    finished: bool,
}

impl<F: Fn(usize) -> Window> Ranks<F> {
    #[inline]
    pub fn new(bits: &impl RankSelect, start: usize, window_at: F) -> Self {
        let len = bits.len();
        let (pending, rank) = (Window::default(), bits.rank1(start));
        Self {
            window_at,
            pending,
            end: start.min(len),
            len,
            rank,
            finished: start > len,
        }
    }
}

impl<F: Fn(usize) -> Window> Iterator for Ranks<F> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let rank = self.rank;
        if self.pending.len == 0 {
            if self.end == self.len {
                return (!core::mem::replace(&mut self.finished, true)).then_some(rank);
            }
            self.pending = (self.window_at)(self.end);
            self.pending.len = self.pending.len.min(self.len - self.end);
            self.end += self.pending.len;
        }
        self.rank += (self.pending.bits & 1) as usize;
        self.pending = Window {
            bits: self.pending.bits >> 1,
            len: self.pending.len - 1,
        };
        Some(rank)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let bits_left = self.len - self.end + self.pending.len;
        let left = bits_left.checked_add(usize::from(!self.finished));
        (left.unwrap_or(usize::MAX), left)
    }
}
