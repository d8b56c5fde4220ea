//! Batches of selects that overlap their cache misses.

use super::kernel_queries::{CACHED_BITS, KernelQueries, LEAD, plain_selects};
use crate::arch::Kernel;

/// A select in stages, each of which requests the memory that the next one reads.
pub trait StagedSelect: KernelQueries {
    type Place<'a>: Place
    where
        Self: 'a;

    /// Requests the samples for occurrence `j`.
    #[inline(always)]
    fn prefetch_sample<K: Kernel>(&self, _kernel: K, _bit: bool, _j: usize) {}

    /// Reads the samples and requests the counters.
    #[inline(always)]
    fn prefetch_counters<K: Kernel>(&self, _kernel: K, _bit: bool, _j: usize) {}

    /// Searches the counters.
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::Place<'_>>;
}

/// The block in which a select has to finish.
pub trait Place: Copy {
    /// Requests the block.
    fn prefetch<K: Kernel>(self, kernel: K);

    /// Selects within the block, and gives the position in the vector.
    fn finish<K: Kernel>(self, kernel: K, bit: bool) -> usize;
}

#[inline(always)]
pub fn staged_selects<K: Kernel, T: StagedSelect>(
    bits: &T,
    kernel: K,
    bit: bool,
    ranks: &[usize],
    out: &mut [Option<usize>],
) {
    if bits.len() <= CACHED_BITS {
        return plain_selects(bits, kernel, bit, ranks, out);
    }
    /// Queries between one stage and the next.
    const GAP: usize = LEAD / 2;
    let ranks = &ranks[..ranks.len().min(out.len())];
    let mut located: [Option<T::Place<'_>>; GAP] = [None; GAP];
    for step in 0..ranks.len() + GAP {
        if let Some(&j) = ranks.get(step + 2 * GAP) {
            bits.prefetch_sample(kernel, bit, j);
        }
        if let Some(&j) = ranks.get(step + GAP) {
            bits.prefetch_counters(kernel, bit, j);
        }
        let slot = &mut located[step % GAP];
        if let Some(position) = out.get_mut(step.wrapping_sub(GAP)) {
            *position = slot.map(
                #[inline(always)]
                |place| place.finish(kernel, bit),
            );
        }
        if let Some(&j) = ranks.get(step) {
            *slot = bits.locate(kernel, bit, j);
            if let Some(place) = *slot {
                place.prefetch(kernel);
            }
        }
    }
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

impl<const WORDS: usize> Place for Located<'_, WORDS> {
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
