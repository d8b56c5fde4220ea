//! Rank and select. After one check of the argument they read without bounds checks, which rests on the
//! index matching the bits: see [`Indexed`](super::index::Indexed).
#![allow(unsafe_code)]

use core::hint::cold_path;

use super::DenseBitVec;
use super::counters::MODULUS;
use super::search::LineSearch;
use crate::RankSelect;
use crate::arch::Kernel;
use crate::bits::{Chunk, LINE_BITS, LINE_WORDS};
use crate::query::{FinalBlock, KernelQueries, Located, Stage, StagedSelect, staged_selects};

impl KernelQueries for DenseBitVec {
    #[inline(always)]
    fn count(&self, bit: bool) -> usize {
        self.index().samplers.of(bit).count
    }

    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.lines().chunk(i)
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        // SAFETY: the kernel asks for a line that exists, or for the end of the last.
        let before_line = |line| unsafe { self.index().counters.before_unchecked(true, line) };
        // The rest of the last line is zeros, so a rank there is the number of ones too.
        kernel.rank_in_lines(self.lines().words(), self.count_ones(), i, before_line)
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, stage: Stage, i: usize) {
        // All addresses follow from `i`, so there is no second stage. The bases are so few that a prefetch
        // of them costs more than it saves.
        if stage == Stage::Index {
            kernel.prefetch(self.lines().blocks::<LINE_WORDS>(), i / LINE_BITS);
            kernel.prefetch(self.index().counters.counters(), i / LINE_BITS);
        }
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(&self, kernel: K, stage: Stage, bit: bool, j: usize) {
        self.search(bit).prefetch(kernel, stage, j);
    }

    /// The rank at `i` if the ones of its line were spread evenly.
    #[inline(always)]
    fn estimate_rank1<K: Kernel>(&self, kernel: K, i: usize) -> Option<usize> {
        kernel.prefetch(self.lines().blocks::<LINE_WORDS>(), i / LINE_BITS);
        if i >= self.lines().len() {
            cold_path();
            return None;
        }
        let (line, counters) = (i / LINE_BITS, &self.index().counters);
        // SAFETY: bit `i` exists, so its line does.
        let (start, &[_, next]) =
            unsafe { (counters.before_unchecked(true, line), counters.window(line)) };
        let ones = usize::from(next).wrapping_sub(start) % MODULUS;
        Some(start + ones * (i % LINE_BITS) / LINE_BITS)
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        self.search(bit).select(
            kernel,
            j,
            #[inline(always)]
            |word| kernel.prefetch(self.lines().words(), word),
            #[inline(always)]
            |located| located.finish(kernel, bit),
            #[inline(always)]
            || self.select_by_search(kernel, j, bit),
        )
    }

    #[inline(always)]
    fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        staged_selects(self, kernel, bit, ranks, out);
    }
}

impl DenseBitVec {
    #[inline(always)]
    fn search(&self, bit: bool) -> LineSearch<'_> {
        let index = self.index();
        // SAFETY: the index matches the bits. Its scale is at least 1310, so at most 12,808 occurrences share
        // a sample.
        unsafe { LineSearch::new(self.lines(), &index.counters, index.samplers.of(bit), bit) }
    }

    /// Selects an occurrence that lies beyond its sample's window. It starts afresh and finishes the query,
    /// so that the common path saves no registers for it, and `j` stays in the register that it came in.
    #[cold]
    #[inline(never)]
    fn select_by_search<K: Kernel>(&self, kernel: K, j: usize, bit: bool) -> Option<usize> {
        kernel.enter(
            #[inline(always)]
            move || Some(self.locate(kernel, bit, j)?.finish(kernel, bit)),
        )
    }
}

impl StagedSelect for DenseBitVec {
    type FinalBlock<'a> = Located<'a, LINE_WORDS>;

    #[inline(always)]
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::FinalBlock<'_>> {
        self.search(bit).locate(kernel, j)
    }
}
