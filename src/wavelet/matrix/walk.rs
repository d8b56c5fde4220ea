//! Access, rank and select: walks down and up the levels.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::WaveletMatrix;
use crate::RankSelect;
use crate::arch::Kernel;
use crate::query::{KernelQueries, Stage, outgrows_cache};

/// Where position `i` of a level goes on the next, for either bit.
#[derive(Clone, Copy)]
pub struct Fork {
    pub if_zero: usize,
    pub if_one: usize,
}

impl Fork {
    /// Takes one rank on `level`. `i` must be at most the length.
    #[inline(always)]
    pub fn at<K: Kernel>(kernel: K, level: &impl RankSelect, i: usize) -> Self {
        Self::of_rank(
            level,
            i,
            level.kernel_queries().rank1_on(kernel.chained(), i),
        )
    }

    /// Estimates [`Self::at`] from the level's counters alone, and prefetches the bits that the exact rank
    /// reads.
    #[inline(always)]
    fn estimated<K: Kernel>(kernel: K, level: &impl RankSelect, i: usize) -> Option<Self> {
        Some(Self::of_rank(
            level,
            i,
            level.kernel_queries().estimate_rank1(kernel, i)?,
        ))
    }

    #[inline(always)]
    pub fn of_rank(level: &impl RankSelect, i: usize, ones: usize) -> Self {
        Self {
            if_zero: i - ones,
            if_one: level.count_zeros() + ones,
        }
    }

    #[inline(always)]
    pub fn follow(self, bit: bool) -> usize {
        select_unpredictable(bit, self.if_one, self.if_zero)
    }
}

impl<B: RankSelect> WaveletMatrix<B> {
    /// The greatest symbol that the levels can hold.
    #[inline(always)]
    pub(super) fn max_symbol(&self) -> u64 {
        u64::MAX.unbounded_shr(64 - self.levels.len() as u32)
    }

    /// The *path* of a symbol: its bits in the order of the levels, with the first level's lowest.
    #[inline(always)]
    pub(super) fn path(&self, symbol: u64) -> u64 {
        symbol
            .reverse_bits()
            .unbounded_shr(64 - self.levels.len() as u32)
    }

    /// The size of all levels as plain bits.
    #[inline(always)]
    pub(super) fn plain_bytes(&self) -> usize {
        (self.len / 8).saturating_mul(self.levels.len())
    }

    /// Whether a single query prefetches by estimated ranks. It waits for each level in turn, so that
    /// already pays once the levels fill half of the cache.
    #[inline(always)]
    fn prefetches_speculatively(&self) -> bool {
        outgrows_cache(self.plain_bytes().saturating_mul(2))
    }

    /// Prefetches speculatively the lines that a walk from `i` along `path` is likely to read, so that their
    /// cache misses overlap. The error of an estimate shrinks on the way down, since each level splits it
    /// between the two bit values.
    #[inline(always)]
    fn prefetch_path<K: Kernel>(&self, kernel: K, mut path: u64, mut i: usize) {
        for level in &self.levels {
            let Some(fork) = Fork::estimated(kernel, level, i) else {
                return;
            };
            i = fork.follow(path & 1 == 1);
            path >>= 1;
        }
    }

    /// Where position `i` ends below the last level, following `path`.
    #[inline(always)]
    fn descend<K: Kernel>(&self, kernel: K, mut path: u64, mut i: usize) -> usize {
        for level in &self.levels {
            i = Fork::at(kernel, level, i).follow(path & 1 == 1);
            path >>= 1;
        }
        i
    }

    /// Where the occurrences of the symbol with `path` that precede position `end` lie below the last level.
    #[inline(always)]
    fn descend_both<K: Kernel>(&self, kernel: K, mut path: u64, mut end: usize) -> Range<usize> {
        let mut start = 0;
        for level in &self.levels {
            start = Fork::at(kernel, level, start).follow(path & 1 == 1);
            end = Fork::at(kernel, level, end).follow(path & 1 == 1);
            path >>= 1;
        }
        start..end
    }

    /// Where the symbol with `path` lies below the last level, if the matrix has a table of starts.
    #[inline(always)]
    pub(super) fn extent_from_table(&self, path: u64) -> Option<Range<usize>> {
        let &[start, end] = self.starts.get(path as usize..)?.first_chunk()?;
        Some(start as usize..end as usize)
    }

    #[inline(always)]
    pub(super) fn get_on<K: Kernel>(&self, kernel: K, mut i: usize) -> Option<u64> {
        let Some((last, upper)) = self.levels.split_last() else {
            return (i < self.len).then_some(0);
        };
        let mut symbol = 0;
        let prefetches = self.prefetches_speculatively();
        for (level, next) in upper.iter().zip(&self.levels[1..]) {
            // The bit is not known yet, so both of the lines that may come next are prefetched.
            if prefetches && let Some(fork) = Fork::estimated(kernel, level, i) {
                next.kernel_queries()
                    .prefetch_rank(kernel, Stage::Index, fork.if_zero);
                next.kernel_queries()
                    .prefetch_rank(kernel, Stage::Index, fork.if_one);
            }
            let bit = level.kernel_queries().get_on(kernel, i)?;
            symbol = symbol << 1 | u64::from(bit);
            i = Fork::at(kernel, level, i).follow(bit);
        }
        Some(symbol << 1 | u64::from(last.kernel_queries().get_on(kernel, i)?))
    }

    #[inline(always)]
    pub(super) fn rank_on<K: Kernel>(&self, kernel: K, symbol: u64, i: usize) -> usize {
        if symbol > self.max_symbol() {
            return 0;
        }
        let (path, i) = (self.path(symbol), i.min(self.len));
        if self.prefetches_speculatively() {
            self.prefetch_path(kernel, path, i);
        }
        match self.extent_from_table(path) {
            Some(all) => self.descend(kernel, path, i) - all.start,
            None => self.descend_both(kernel, path, i).len(),
        }
    }

    /// Where the occurrences of `symbol` lie below the last level.
    #[inline(always)]
    pub(super) fn extent_of<K: Kernel>(&self, kernel: K, symbol: u64) -> Range<usize> {
        if symbol > self.max_symbol() {
            return 0..0;
        }
        let path = self.path(symbol);
        match self.extent_from_table(path) {
            Some(all) => all,
            None => self.descend_both(kernel, path, self.len),
        }
    }

    #[inline(always)]
    pub(super) fn select_on<K: Kernel>(&self, kernel: K, symbol: u64, j: usize) -> Option<usize> {
        let (mut position, mut bits) = (self.extent_of(kernel, symbol).nth(j)?, symbol);
        for level in self.levels.iter().rev() {
            let bit = bits & 1 == 1;
            position = level.kernel_queries().select_on(
                kernel.chained(),
                bit,
                position - select_unpredictable(bit, level.count_zeros(), 0),
            )?;
            bits >>= 1;
        }
        Some(position)
    }
}
