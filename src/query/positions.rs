//! The iterator over the positions of a bit. It keeps the range of occurrences that are left, so a skip only
//! shortens that range. It lists positions a batch at a time, from either end.

use core::fmt;
use core::hint::cold_path;
use core::iter::FusedIterator;
use core::ops::{Range, RangeBounds};

use super::{RankSelect, clamped};
use crate::bits::occurrences;

/// The most positions that are listed at once. Each list starts with a select, which costs far more than a
/// step.
const BATCH: usize = 128;

/// The first list is short, as a caller may want only a few positions.
const FIRST_BATCH: usize = 8;

/// A skip past more occurrences than this costs less by a select than by listing them.
const LONGEST_WALK: usize = 8;

/// The positions of the ones, or of the zeros, in order: see [`RankSelect::ones_in`].
///
/// It runs in both directions at the same speed. `len` and `count` take constant time, and `nth`,
/// `nth_back` and `last` take one select.
///
/// ```
/// use pareto_bits::{DenseBitVec, RankSelect};
///
/// let bits: DenseBitVec = (0..100).map(|i| i % 10 == 0).collect();
/// let mut ones = bits.ones();
/// assert_eq!((ones.nth(2), ones.next_back(), ones.len()), (Some(20), Some(90), 6));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Positions<'a, T> {
    bits: &'a T,
    bit: bool,
    /// The occurrences that are still to be given.
    left: Range<usize>,
    /// The occurrences whose positions are in `batch`, from its start.
    listed: Range<usize>,
    batch: [usize; BATCH],
}

impl<'a, T: RankSelect> Positions<'a, T> {
    #[inline]
    pub(crate) fn all(bits: &'a T, bit: bool) -> Self {
        Self::new(
            bits,
            bit,
            0..occurrences(bit, bits.count_ones(), bits.len()),
        )
    }

    #[inline]
    pub(super) fn within(bits: &'a T, bit: bool, range: impl RangeBounds<usize>) -> Self {
        let Range { start, end } = clamped(&range, bits.len());
        let rank = |i| occurrences(bit, bits.rank1(i), i);
        Self::new(bits, bit, rank(start)..rank(end))
    }

    #[inline]
    fn new(bits: &'a T, bit: bool, left: Range<usize>) -> Self {
        Self {
            bits,
            bit,
            left,
            listed: 0..0,
            batch: [0; BATCH],
        }
    }

    /// How many positions to list next. The lists grow while the caller steps along, and after a long skip
    /// only one position is listed.
    fn batch_len(&self, skipped: usize) -> usize {
        let wanted = match self.listed.len() {
            0 => FIRST_BATCH,
            last if skipped <= LONGEST_WALK => (4 * last).min(BATCH),
            _ => 1,
        };
        wanted.min(self.left.len() + 1)
    }

    /// Lists from occurrence `j` on, which has just left the front of `left`.
    #[inline(never)]
    fn list_from(&mut self, j: usize) {
        self.list(j..j + self.batch_len(j.wrapping_sub(self.listed.end)));
    }

    /// Lists up to occurrence `j`, which has just left the back of `left`.
    #[inline(never)]
    fn list_through(&mut self, j: usize) {
        self.list(j + 1 - self.batch_len(self.listed.start.wrapping_sub(j + 1))..j + 1);
    }

    fn list(&mut self, wanted: Range<usize>) {
        self.bits
            .list_positions(self.bit, wanted.start, &mut self.batch[..wanted.len()]);
        self.listed = wanted;
    }

    #[inline]
    fn position(&mut self, j: usize, list: impl FnOnce(&mut Self, usize)) -> usize {
        if j.wrapping_sub(self.listed.start) >= self.listed.end - self.listed.start {
            cold_path();
            list(self, j);
        }
        self.batch[(j - self.listed.start) % BATCH]
    }

    /// Takes the rest of the batch from which one end has just given a position.
    #[inline]
    fn take_listed(&mut self, from_back: bool) -> &[usize] {
        let (start, end) = (
            self.left.start.max(self.listed.start),
            self.left.end.min(self.listed.end),
        );
        self.left = if from_back {
            self.left.start..start
        } else {
            end..self.left.end
        };
        &self.batch[start - self.listed.start..end - self.listed.start]
    }
}

impl<T: RankSelect> Iterator for Positions<'_, T> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let j = self.left.next()?;
        Some(self.position(j, Self::list_from))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<usize> {
        let j = self.left.nth(n)?;
        Some(self.position(j, Self::list_from))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }

    #[inline]
    fn fold<B, F: FnMut(B, usize) -> B>(mut self, mut folded: B, mut f: F) -> B {
        while let Some(first) = self.next() {
            folded = f(folded, first);
            folded = self.take_listed(false).iter().copied().fold(folded, &mut f);
        }
        folded
    }

    fn count(self) -> usize {
        self.left.len()
    }

    fn last(mut self) -> Option<usize> {
        self.next_back()
    }

    fn min(mut self) -> Option<usize> {
        self.next()
    }

    fn max(mut self) -> Option<usize> {
        self.next_back()
    }
}

impl<T: RankSelect> DoubleEndedIterator for Positions<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<usize> {
        let j = self.left.next_back()?;
        Some(self.position(j, Self::list_through))
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<usize> {
        let j = self.left.nth_back(n)?;
        Some(self.position(j, Self::list_through))
    }

    #[inline]
    fn rfold<B, F: FnMut(B, usize) -> B>(mut self, mut folded: B, mut f: F) -> B {
        while let Some(last) = self.next_back() {
            folded = f(folded, last);
            folded = self.take_listed(true).iter().copied().rfold(folded, &mut f);
        }
        folded
    }
}

impl<T: RankSelect> ExactSizeIterator for Positions<'_, T> {}

impl<T: RankSelect> FusedIterator for Positions<'_, T> {}

impl<T> Clone for Positions<'_, T> {
    fn clone(&self) -> Self {
        Self {
            left: self.left.clone(),
            listed: self.listed.clone(),
            ..*self
        }
    }
}

impl<T> fmt::Debug for Positions<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Positions")
            .field("bit", &self.bit)
            .field("occurrences", &self.left)
            .finish_non_exhaustive()
    }
}
