//! Scalar `popcnt`, with 128-bit vectors for the counters.

use core::arch::x86_64::*;

use super::Popcnt;
use crate::arch::Kernel;
use crate::arch::kernel::block_starts;

// SAFETY: each method computes what its default does, which the tests check on every kernel.
unsafe impl Kernel for Popcnt {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_features(work)
    }

    #[inline(always)]
    fn prefetch<T>(self, elements: &[T], index: usize) {
        // SAFETY: SSE is part of x86-64, and a prefetch accepts any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(elements.as_ptr().wrapping_add(index).cast()) }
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
        let mut beyond = 0;
        for (counters, starts) in counters
            .as_chunks::<8>()
            .0
            .iter()
            .zip(starts.as_chunks::<8>().0)
        {
            // SAFETY: SSE2 is part of x86-64, and each load reads its own 16-byte array.
            let signs = unsafe {
                let ones = _mm_loadu_si128(counters.as_ptr().cast());
                let zeros = _mm_sub_epi16(_mm_loadu_si128(starts.as_ptr().cast()), ones);
                let left = _mm_sub_epi16(
                    _mm_set1_epi16(target as i16),
                    if bit { ones } else { zeros },
                );
                // Shifting moves the sign modulo 2^15 to the top.
                _mm_movemask_epi8(_mm_slli_epi16::<1>(left))
            };
            beyond = beyond << 16 | signs as u64;
        }
        N - (beyond & 0xAAAA_AAAA_AAAA_AAAA).count_ones() as usize
    }

    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        // SAFETY: `self` proves SSSE3, and the load reads the 16 bytes of `table`.
        unsafe {
            let table = _mm_loadu_si128(table.as_ptr().cast());
            let packed = _mm_cvtsi64_si128(nibbles as i64);
            let mask = _mm_set1_epi8(0x0F);
            let low = _mm_shuffle_epi8(table, _mm_and_si128(packed, mask));
            let high = _mm_shuffle_epi8(table, _mm_and_si128(_mm_srli_epi16::<4>(packed), mask));
            _mm_cvtsi128_si64(_mm_sad_epu8(_mm_add_epi8(low, high), _mm_setzero_si128())) as usize
        }
    }
}
