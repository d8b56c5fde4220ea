//! The AVX2 kernel. It holds half a line, or 16 counters, in one vector, and selects within a word by
//! `pdep`.

use core::arch::asm;
use core::arch::x86_64::*;

use super::Avx2;
use super::chained::Chained;
use super::popcnt::{FOUR_LESS_ONES, FOUR_PLUS_ONES, earlier_counts};
use crate::arch::kernel::{Half, InWord, block_starts};
use crate::arch::{Kernel, Vectors, flip};

// SAFETY: each method computes what its default does, which the tests check on every kernel.
unsafe impl Kernel for Avx2 {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_features(work)
    }

    #[inline(always)]
    fn chained(self) -> impl Kernel {
        Chained(self)
    }

    #[inline(always)]
    fn prefetch<T>(self, elements: &[T], index: usize) {
        self.lesser().prefetch(elements, index);
    }

    /// This is assembly, because the compiler would otherwise combine four popcounts into a slower vector
    /// routine.
    #[inline(always)]
    fn count_word(self, mut word: u64) -> usize {
        // SAFETY: `self` proves POPCNT, and the instruction touches only this register and the flags.
        unsafe { asm!("popcnt {0}, {0}", inout(reg) word, options(pure, nomem, nostack)) };
        word as usize
    }

    #[inline(always)]
    fn count_masked(self, half: &Half, mask: &Half) -> usize {
        self.count_ones(self.and(self.load_words(half), self.load_words(mask)))
    }

    #[inline(always)]
    fn select_in_short(self, bits: u16, rank: usize) -> usize {
        self.select_in_word(u64::from(bits), rank)
    }

    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(1 << (rank % 64), word) }.trailing_zeros() as usize
    }

    #[inline(always)]
    fn find_word<const N: usize>(self, words: &[u64; N], bit: bool, rank: usize) -> InWord {
        const { assert!(N == 4 || N == 8) };
        let halves = words.as_chunks().0;
        let lower = self.count_words(self.load_words(&halves[0]));
        let (counts, order) = if N == 4 {
            (lower, const { earlier_counts([0, 2, 4, 6]) })
        } else {
            let upper = self.count_words(self.load_words(&halves[N / 4 - 1]));
            // Packing works within each 128 bits, which swaps the middle pairs of words.
            let order = const { earlier_counts([0, 1, 4, 5, 2, 3, 6, 7]) };
            // SAFETY: `self` proves AVX2.
            (unsafe { _mm256_packus_epi32(lower, upper) }, order)
        };
        let [low, high] = self.split(counts);
        // SAFETY: `self` proves SSE4.1.
        let counts = unsafe { _mm_packus_epi32(low, high) };
        self.lesser().word_among::<N>(counts, order, bit, rank)
    }

    #[inline(always)]
    fn blocks_reached<const N: usize>(
        self,
        counters: &[u16; N],
        block_bits: u16,
        bit: bool,
        target: u16,
    ) -> usize {
        let starts = block_starts::<N>(block_bits);
        let (counters, starts) = (counters.as_chunks().0, starts.as_chunks().0);
        // With 16 counters, both vectors are the same one.
        let low = self.signs_if_reached(&counters[0], &starts[0], bit, target);
        let high = self.signs_if_reached(&counters[N / 16 - 1], &starts[N / 16 - 1], bit, target);
        // SAFETY: `self` proves AVX2.
        let reached = unsafe { _mm256_movemask_epi8(_mm256_packs_epi16(low, high)) };
        reached.count_ones() as usize * N / 32
    }

    #[inline(always)]
    fn word_reached(self, counters: &[u16; 8], bit: bool, target: u16) -> InWord {
        self.lesser().word_reached(counters, bit, target)
    }

    #[inline(always)]
    fn sum_nibbles(self, nibbles: u64) -> usize {
        self.lesser().sum_nibbles(nibbles)
    }

    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        self.lesser().sum_by_nibble(nibbles, table)
    }
}

impl Avx2 {
    /// The low and the high 128 bits.
    #[inline(always)]
    pub(super) fn split(self, vector: __m256i) -> [__m128i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            [
                _mm256_castsi256_si128(vector),
                _mm256_extracti128_si256::<1>(vector),
            ]
        }
    }

    /// Replaces each word by its popcount.
    #[inline(always)]
    pub(super) fn count_words(self, words: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let mask = _mm256_set1_epi8(0x0F);
            let low = _mm256_and_si256(words, mask);
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(words), mask);
            _mm256_sad_epu8(
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(FOUR_PLUS_ONES), low),
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(FOUR_LESS_ONES), high),
            )
        }
    }

    /// For each of 16 blocks, a lane whose top bit tells if at most `target` occurrences precede it.
    #[inline(always)]
    fn signs_if_reached(
        self,
        counters: &[u16; 16],
        starts: &[u16; 16],
        bit: bool,
        target: u16,
    ) -> __m256i {
        let flip = flip(bit) as i16;
        // SAFETY: `self` proves AVX2, and each load reads its own 32-byte array.
        unsafe {
            let flips = _mm256_set1_epi16(flip);
            let ones = _mm256_loadu_si256(counters.as_ptr().cast());
            let starts = _mm256_and_si256(_mm256_loadu_si256(starts.as_ptr().cast()), flips);
            // For zeros, the complement of the counter makes this one less than their count. The bias below
            // makes up for it.
            let before = _mm256_add_epi16(_mm256_xor_si256(ones, flips), starts);
            let bias = _mm256_set1_epi16((!target as i16).wrapping_sub(flip));
            let excess = _mm256_add_epi16(before, bias);
            // Doubling moves the sign modulo 2^15 to the top.
            _mm256_add_epi16(excess, excess)
        }
    }
}
