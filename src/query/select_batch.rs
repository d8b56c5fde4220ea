//! Batches of selects for the structures that can split a select into finding a block and finishing within
//! it. That gives their [`pipeline`] one more stage, which prefetches the block.

use super::batch::{Stage, outgrows_cache, pipeline};
use super::kernel_queries::KernelQueries;
use crate::arch::Kernel;

/// A select that can stop once it knows its block.
pub trait StagedSelect: KernelQueries {
    type FinalBlock<'a>: FinalBlock
    where
        Self: 'a;

    /// Searches the counters for the block that holds occurrence `j` of `bit`, if that exists.
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::FinalBlock<'_>>;
}

/// The block in which a select has to finish, with what it needs to do so.
pub trait FinalBlock: Copy {
    /// Prefetches the block.
    fn prefetch<K: Kernel>(self, kernel: K);

    /// Selects within the block, and gives the position in the vector.
    fn finish<K: Kernel>(self, kernel: K, bit: bool) -> usize;
}

/// Implements [`KernelQueries::select_batch_on`].
#[inline(always)]
pub fn staged_selects<K: Kernel, T: StagedSelect>(
    bits: &T,
    kernel: K,
    bit: bool,
    ranks: &[usize],
    out: &mut [Option<usize>],
) {
    if !outgrows_cache(bits.len().div_ceil(8)) {
        for (position, &j) in out.iter_mut().zip(ranks) {
            *position = bits.select_on(kernel, bit, j);
        }
        return;
    }
    pipeline(
        ranks,
        out,
        #[inline(always)]
        |j| bits.prefetch_select(kernel, Stage::Index, bit, j),
        #[inline(always)]
        |j| bits.prefetch_select(kernel, Stage::Data, bit, j),
        #[inline(always)]
        |j| {
            let place = bits.locate(kernel, bit, j)?;
            place.prefetch(kernel);
            Some(place)
        },
        #[inline(always)]
        |_, place| Some(place?.finish(kernel, bit)),
    );
}

/// The block of `WORDS` words, 4 or 8, in which a select has to finish.
#[derive(Clone, Copy)]
pub struct Located<'a, const WORDS: usize> {
    pub block: &'a [u64; WORDS],
    /// The position of the block's first bit.
    pub start: usize,
    /// Which occurrence within the block is wanted.
    pub rank: usize,
}

impl<const WORDS: usize> FinalBlock for Located<'_, WORDS> {
    #[inline(always)]
    fn prefetch<K: Kernel>(self, kernel: K) {
        kernel.prefetch(self.block, 0);
    }

    #[inline(always)]
    fn finish<K: Kernel>(self, kernel: K, bit: bool) -> usize {
        self.start
            + match self.block.first_chunk() {
                Some(line) => kernel.select_in_line(line, bit, self.rank),
                None => kernel.select_in_half(&self.block.as_chunks().0[0], bit, self.rank),
            }
    }
}
