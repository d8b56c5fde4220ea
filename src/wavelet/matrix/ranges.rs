//! Queries over a range of positions. They follow both ends of the range down the levels, and on each level
//! the range splits into the symbols with a 0 there and those with a 1.

use core::hint::select_unpredictable;
use core::ops::{Bound, Range, RangeBounds, RangeInclusive};

use super::WaveletMatrix;
use super::walk::Fork;
use crate::RankSelect;
use crate::arch::Kernel;

/// Where a range of positions goes on the next level.
pub struct Split {
    start: Fork,
    end: Fork,
}

impl Split {
    #[inline(always)]
    pub fn of<K: Kernel>(kernel: K, level: &impl RankSelect, range: Range<usize>) -> Self {
        Self {
            start: Fork::at(kernel, level, range.start),
            end: Fork::at(kernel, level, range.end),
        }
    }

    /// How many symbols of the range have a 0 on this level.
    #[inline(always)]
    fn zeros(&self) -> usize {
        self.end.if_zero - self.start.if_zero
    }

    #[inline(always)]
    pub fn follow(&self, bit: bool) -> Range<usize> {
        self.start.follow(bit)..self.end.follow(bit)
    }
}

impl<B: RankSelect> WaveletMatrix<B> {
    /// The part of `symbols` that fits the number of levels, or `None` if that is empty.
    pub(super) fn representable_symbols(
        &self,
        symbols: &impl RangeBounds<u64>,
    ) -> Option<RangeInclusive<u64>> {
        let least = match symbols.start_bound() {
            Bound::Included(&least) => least,
            Bound::Excluded(&below) => below.checked_add(1)?,
            Bound::Unbounded => 0,
        };
        let greatest = match symbols.end_bound() {
            Bound::Included(&greatest) => greatest,
            Bound::Excluded(&above) => above.checked_sub(1)?,
            Bound::Unbounded => u64::MAX,
        };
        Some(least..=greatest.min(self.max_symbol())).filter(|held| !held.is_empty())
    }

    #[inline(always)]
    pub(super) fn kth_smallest_on<K: Kernel>(
        &self,
        kernel: K,
        mut range: Range<usize>,
        mut k: usize,
    ) -> Option<u64> {
        if k >= range.len() {
            return None;
        }
        let mut symbol = 0;
        for level in &self.levels {
            let split = Split::of(kernel, level, range);
            let bit = k >= split.zeros();
            k -= select_unpredictable(bit, split.zeros(), 0);
            symbol = symbol << 1 | u64::from(bit);
            range = split.follow(bit);
        }
        Some(symbol)
    }

    /// Counts the symbols up to the greatest, less those below the least. The two walks share a loop
    /// so that their cache misses overlap.
    #[inline(always)]
    pub(super) fn count_within_on<K: Kernel>(
        &self,
        kernel: K,
        range: Range<usize>,
        symbols: RangeInclusive<u64>,
    ) -> usize {
        let (mut low, mut high) = (range.clone(), range);
        let (mut below_least, mut below_greatest) = (0, 0);
        for (shift, level) in self.levels.iter().rev().enumerate().rev() {
            let (low_bit, high_bit) = (
                symbols.start() >> shift & 1 == 1,
                symbols.end() >> shift & 1 == 1,
            );
            let (low_split, high_split) = (
                Split::of(kernel, level, low),
                Split::of(kernel, level, high),
            );
            below_least += select_unpredictable(low_bit, low_split.zeros(), 0);
            below_greatest += select_unpredictable(high_bit, high_split.zeros(), 0);
            (low, high) = (low_split.follow(low_bit), high_split.follow(high_bit));
        }
        below_greatest + high.len() - below_least
    }
}
