//! What a structure implements: its queries, written once over a [`Kernel`].

use core::ops::Range;

use super::{RankSelect, Stage, answer_all};
use crate::arch::Kernel;
use crate::bits::{Chunk, list_by_chunks, occurrences};
use crate::{BitVec, Error};

/// A structure that is made from plain bits.
pub trait Build: Sized {
    /// Builds the structure. It can fail only for lack of memory.
    fn build_on<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error>;
}

/// The queries of a bit vector on a given kernel: `rank1_on` answers [`RankSelect::rank1`], and so on.
/// Every method is safe for every argument.
///
/// The methods must be `#[inline(always)]`, as must all that they call: only code inlined into
/// [`Kernel::enter`] is compiled with the kernel's instructions. Of [`RankSelect`] they may call only
/// the lengths and counts, since the rest would choose a kernel again.
///
/// The bit is a value, so ones and zeros share one routine. A constant folds away, and a wavelet
/// matrix passes a variable without paying for a branch.
pub trait KernelQueries: RankSelect + Sized {
    /// Up to 64 bits from `i` on, or fewer where more would take another decoding step. Past the end it may
    /// give any chunk.
    fn chunk_on<K: Kernel>(&self, kernel: K, i: usize) -> Chunk;

    /// The number of ones before `i`. Past the end, that is all of them.
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize;

    /// The position of occurrence `j` of `bit`.
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize>;

    /// How often `bit` occurs.
    #[inline(always)]
    fn count(&self, bit: bool) -> usize {
        occurrences(bit, self.count_ones(), self.len())
    }

    #[inline(always)]
    fn get_on<K: Kernel>(&self, kernel: K, i: usize) -> Option<bool> {
        if i < self.len() {
            Some(self.chunk_on(kernel, i).bits & 1 == 1)
        } else {
            None
        }
    }

    /// The first occurrence of `bit` at or after `i`.
    #[inline(always)]
    fn next_on<K: Kernel>(&self, kernel: K, bit: bool, i: usize) -> Option<usize> {
        if i >= self.len() {
            return None;
        }
        match self.chunk_on(kernel, i).matching(bit) {
            0 if bit => next_by_select::<K, true>(self, kernel, i),
            0 => next_by_select::<K, false>(self, kernel, i),
            near => i
                .checked_add(near.trailing_zeros() as usize)
                .filter(|&found| found < self.len()),
        }
    }

    /// Fills `out` with the positions of `bit` from occurrence `j` on, all of which must exist.
    /// [`Positions`](super::Positions) walks in either direction by this.
    #[inline(always)]
    fn list_positions_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize, out: &mut [usize]) {
        list_by_chunks(
            bit,
            out,
            #[inline(always)]
            |listed| self.select_on(kernel, bit, j + listed),
            #[inline(always)]
            |i| self.chunk_on(kernel, i),
        );
    }

    /// Writes the maximal runs of ones that follow `i`, which is 0 or the end of one, and counts them.
    /// It may stop early, but gives 0 only if there are none. [`Runs`](super::Runs) walks by this.
    #[inline(always)]
    fn list_runs_on<K: Kernel>(&self, kernel: K, mut i: usize, out: &mut [Range<usize>]) -> usize {
        for (listed, run) in out.iter_mut().enumerate() {
            let Some(start) = self.next_on(kernel, true, i) else {
                return listed;
            };
            i = self.next_on(kernel, false, start).unwrap_or(self.len());
            *run = start..i;
        }
        out.len()
    }

    /// About how many bytes the queries range over, which decides whether batches prefetch.
    #[inline(always)]
    fn working_set(&self) -> usize {
        self.len().div_ceil(8)
    }

    /// Prefetches one stage of what the rank at `i` reads.
    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, _kernel: K, _stage: Stage, _i: usize) {}

    /// Prefetches one stage of what the select of occurrence `j` of `bit` reads.
    #[inline(always)]
    fn prefetch_select<K: Kernel>(&self, _kernel: K, _stage: Stage, _bit: bool, _j: usize) {}

    /// Estimates the rank at `i` from the index alone, if this structure can, and prefetches the bits that
    /// the exact rank reads. The estimate is at most `i`.
    #[inline(always)]
    fn estimate_rank1<K: Kernel>(&self, _kernel: K, _i: usize) -> Option<usize> {
        None
    }

    #[inline(always)]
    fn rank1_batch_on<K: Kernel>(&self, kernel: K, positions: &[usize], out: &mut [usize]) {
        answer_all(
            self.working_set(),
            positions,
            out,
            #[inline(always)]
            |stage, i| self.prefetch_rank(kernel, stage, i),
            #[inline(always)]
            |i| self.rank1_on(kernel, i),
        );
    }

    #[inline(always)]
    fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        answer_all(
            self.working_set(),
            ranks,
            out,
            #[inline(always)]
            |stage, j| self.prefetch_select(kernel, stage, bit, j),
            #[inline(always)]
            |j| self.select_on(kernel, bit, j),
        );
    }
}

/// The slow path of `next_on`. It is a function of its own, so that it is compiled only once for each
/// kernel.
#[inline(never)]
fn next_by_select<K: Kernel, const BIT: bool>(
    bits: &impl KernelQueries,
    kernel: K,
    i: usize,
) -> Option<usize> {
    kernel.enter(
        #[inline(always)]
        move || bits.select_on(kernel, BIT, occurrences(BIT, bits.rank1_on(kernel, i), i)),
    )
}
