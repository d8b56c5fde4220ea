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
    staged(
        kernel,
        bits.len().div_ceil(8),
        bit,
        ranks,
        out,
        #[inline(always)]
        |j| bits.select_on(kernel, bit, j),
        #[inline(always)]
        |stage, j| bits.prefetch_select(kernel, stage, bit, j),
        #[inline(always)]
        |j| bits.locate(kernel, bit, j),
    );
}

/// Answers each rank by `select`, or in stages if a structure of `bytes` outgrows the cache.
#[inline(always)]
#[allow(clippy::too_many_arguments)]
pub fn staged<K: Kernel, B: FinalBlock>(
    kernel: K,
    bytes: usize,
    bit: bool,
    ranks: &[usize],
    out: &mut [Option<usize>],
    select: impl Fn(usize) -> Option<usize>,
    prefetch: impl Fn(Stage, usize),
    locate: impl Fn(usize) -> Option<B>,
) {
    if !outgrows_cache(bytes) {
        for (position, &j) in out.iter_mut().zip(ranks) {
            *position = select(j);
        }
        return;
    }
    pipeline(
        ranks,
        out,
        #[inline(always)]
        |j| prefetch(Stage::Index, j),
        #[inline(always)]
        |j| prefetch(Stage::Data, j),
        #[inline(always)]
        |j| {
            let place = locate(j)?;
            place.prefetch(kernel);
            Some(place)
        },
        #[inline(always)]
        |_, place| Some(place?.finish(kernel, bit)),
    );
}

/// The block of `WORDS` words, 1, 4 or 8, in which a select has to finish.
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
            + match (self.block.first_chunk(), self.block.first_chunk()) {
                (Some(line), _) => kernel.select_in_line(line, bit, self.rank),
                (None, Some(half)) => kernel.select_in_half(half, bit, self.rank),
                (None, None) => kernel.select_in_stored_word(&self.block[0], bit, self.rank),
            }
    }
}
