//! The 128-bit and AVX2 kernels for queries that wait for each other. Counting in the vector unit lets
//! more cache misses overlap, but a scalar `popcnt` has its answer sooner.

use crate::arch::{InWord, Kernel};

/// Behaves like `K`, except that it counts a block by the portable steps, with the scalar `popcnt` of `K`.
#[derive(Clone, Copy)]
pub struct Chained<K>(pub K);

// SAFETY: each method is the default or that of another kernel.
unsafe impl<K: Kernel> Kernel for Chained<K> {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.enter(work)
    }

    #[inline(always)]
    fn prefetch<T>(self, elements: &[T], index: usize) {
        self.0.prefetch(elements, index);
    }

    #[inline(always)]
    fn count_word(self, word: u64) -> usize {
        self.0.count_word(word)
    }

    #[inline(always)]
    fn select_in_short(self, bits: u16, rank: usize) -> usize {
        self.0.select_in_short(bits, rank)
    }

    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        self.0.select_in_word(word, rank)
    }

    #[inline(always)]
    fn blocks_reached<const N: usize>(
        self,
        counters: &[u16; N],
        block_bits: u16,
        bit: bool,
        target: u16,
    ) -> usize {
        self.0.blocks_reached(counters, block_bits, bit, target)
    }

    #[inline(always)]
    fn word_reached(self, counters: &[u16; 8], bit: bool, target: u16) -> InWord {
        self.0.word_reached(counters, bit, target)
    }

    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        self.0.sum_by_nibble(nibbles, table)
    }
}
