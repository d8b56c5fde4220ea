//! Scalar `popcnt` and `pdep`, with 256-bit vectors for the counters.

use core::arch::asm;
use core::arch::x86_64::*;

use super::Avx2;
use crate::arch::Kernel;
use crate::arch::kernel::block_starts;

// SAFETY: each method computes what its default does, which the tests check on every kernel.
unsafe impl Kernel for Avx2 {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_features(work)
    }

    #[inline(always)]
    fn prefetch<T>(self, elements: &[T], index: usize) {
        self.lesser().prefetch(elements, index);
    }

    /// Written out, or the compiler gathers four of these into a slower vector routine.
    #[inline(always)]
    fn count_word(self, mut word: u64) -> usize {
        // SAFETY: `self` proves POPCNT, and the instruction touches only this register and the flags.
        unsafe { asm!("popcnt {0}, {0}", inout(reg) word, options(pure, nomem, nostack)) };
        word as usize
    }

    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(1 << (rank % 64), word) }.trailing_zeros() as usize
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
        let low = self.occurrences_left(&counters[0], &starts[0], bit, target);
        let high = self.occurrences_left(&counters[N / 16 - 1], &starts[N / 16 - 1], bit, target);
        // SAFETY: `self` proves AVX2.
        let beyond = unsafe {
            // Shifting moves the sign modulo 2^15 to the top.
            _mm256_movemask_epi8(_mm256_packs_epi16(
                _mm256_slli_epi16::<1>(low),
                _mm256_slli_epi16::<1>(high),
            ))
        };
        beyond.count_zeros() as usize * N / 32
    }

    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        self.lesser().sum_by_nibble(nibbles, table)
    }
}

impl Avx2 {
    /// `target` less the occurrences of `bit` before each of 16 blocks.
    #[inline(always)]
    fn occurrences_left(
        self,
        counters: &[u16; 16],
        starts: &[u16; 16],
        bit: bool,
        target: u16,
    ) -> __m256i {
        // SAFETY: `self` proves AVX2, and each load reads its own 32-byte array.
        unsafe {
            let ones = _mm256_loadu_si256(counters.as_ptr().cast());
            let zeros = _mm256_sub_epi16(_mm256_loadu_si256(starts.as_ptr().cast()), ones);
            _mm256_sub_epi16(
                _mm256_set1_epi16(target as i16),
                core::hint::select_unpredictable(bit, ones, zeros),
            )
        }
    }
}
