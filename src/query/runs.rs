use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::RankSelect;

/// This many runs are listed at once, so that they share a search.
const BATCH: usize = 32;

/// The maximal runs of ones, in order: see [`RankSelect::runs`].
///
/// ```
/// use pareto_bits::{BitVec, DenseBitVec, RankSelect};
///
/// let bits = DenseBitVec::from(BitVec::from_bytes(&[0b1110_0110]));
/// assert_eq!(bits.runs().map(|run| run.len()).max(), Some(3));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Runs<'a, T> {
    bits: &'a T,
    /// The end of the last run that was given.
    end: usize,
    /// The part of `batch` that is still to be given.
    unread: Range<usize>,
    batch: [Range<usize>; BATCH],
}

impl<'a, T> Runs<'a, T> {
    pub(super) fn new(bits: &'a T) -> Self {
        Self {
            bits,
            end: 0,
            unread: 0..0,
            batch: [const { 0..0 }; BATCH],
        }
    }
}

impl<T: RankSelect> Iterator for Runs<'_, T> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        if self.unread.is_empty() {
            self.unread = 0..self.bits.list_runs(self.end, &mut self.batch);
        }
        let run = self.batch[self.unread.next()? % BATCH].clone();
        self.end = run.end;
        Some(run)
    }
}

impl<T: RankSelect> FusedIterator for Runs<'_, T> {}

impl<T> Clone for Runs<'_, T> {
    fn clone(&self) -> Self {
        Self {
            unread: self.unread.clone(),
            batch: self.batch.clone(),
            ..*self
        }
    }
}

impl<T> fmt::Debug for Runs<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runs")
            .field("from", &self.end)
            .finish_non_exhaustive()
    }
}
