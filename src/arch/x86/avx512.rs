//! The AVX-512 kernel. It holds a whole line, or 32 counters, in one vector.

use core::arch::asm;
use core::arch::x86_64::*;
use core::hint::cold_path;
use core::mem::transmute;

use super::Avx512;
use crate::arch::kernel::{BEYOND, Half, InWord, block_starts};
use crate::arch::{Kernel, Line, flip};

/// A byte permutation of eight counts: lane `k` gathers those of the words before word `7 - k`. Its
/// other bytes take byte 1, which is zero, as a count fits in byte 0.
const EARLIER_COUNTS: __m512i = {
    let mut sources = [1u8; 64];
    let mut byte = 0;
    while byte < 64 {
        if byte % 8 < 7 - byte / 8 {
            sources[byte] = (byte % 8 * 8) as u8;
        }
        byte += 1;
    }
    // SAFETY: any 64 bytes are a vector.
    unsafe { transmute(sources) }
};

/// Declares a function that gives, in each word, the bits from `starts` up: none from 64 on. The
/// intrinsic for this shift compiles to two more instructions, in a rank of about twenty.
macro_rules! ones_from {
    ($name:ident, $vector:ty, $register:ident, $splat:ident) => {
        #[inline]
        #[target_feature(enable = "avx512f")]
        fn $name(mut starts: $vector) -> $vector {
            // SAFETY: the feature is enabled, and the instruction touches only these registers.
            unsafe {
                asm!("vpsllvq {0}, {1}, {0}", inout($register) starts, in($register) $splat(-1), options(pure, nomem, nostack, preserves_flags));
            }
            starts
        }
    };
}
ones_from!(ones_from_256, __m256i, ymm_reg, _mm256_set1_epi64x);
ones_from!(ones_from_512, __m512i, zmm_reg, _mm512_set1_epi64);

// SAFETY: each method computes what its default does, which the tests check on every kernel.
unsafe impl Kernel for Avx512 {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_features(work)
    }

    #[inline(always)]
    fn prefetch<T>(self, elements: &[T], index: usize) {
        self.lesser().prefetch(elements, index);
    }

    #[inline(always)]
    fn count_line(self, line: &Line) -> usize {
        // SAFETY: `self` proves the features, and the load reads the 64 bytes of `line`.
        self.count_vector(unsafe { _mm512_loadu_si512(line.as_ptr().cast()) })
    }

    #[inline(always)]
    fn rank_in_half(self, half: &Half, offset: usize) -> usize {
        // SAFETY: `self` proves the features, and the load reads the 32 bytes of `half`.
        unsafe {
            let word_starts =
                _mm256_setr_epi64x(-1 << 16, 64 | -1 << 16, 128 | -1 << 16, 192 | -1 << 16);
            let kept = _mm256_subs_epu16(_mm256_set1_epi16((offset % 256) as i16), word_starts);
            let words = _mm256_loadu_si256(half.as_ptr().cast());
            let counts = _mm256_popcnt_epi64(_mm256_andnot_si256(ones_from_256(kept), words));
            _mm_cvtsi128_si64(_mm_sad_epu8(
                _mm256_cvtepi64_epi8(counts),
                _mm_setzero_si128(),
            )) as usize
        }
    }

    #[inline(always)]
    fn rank_in_lines(
        self,
        words: &[u64],
        ones: usize,
        i: usize,
        before_line: impl FnOnce(usize) -> usize,
    ) -> usize {
        let Some(line): Option<&Line> = words.as_chunks().0.get(i / 512) else {
            cold_path();
            return ones;
        };
        // SAFETY: `self` proves the features, and the load reads the 64 bytes of `line`.
        let before = unsafe {
            let word_starts = _mm512_or_si512(
                _mm512_setr_epi64(0, 64, 128, 192, 256, 320, 384, 448),
                _mm512_set1_epi64(-1 << 16),
            );
            let kept = _mm512_subs_epu16(_mm512_set1_epi16((i % 512) as i16), word_starts);
            _mm512_andnot_si512(
                ones_from_512(kept),
                _mm512_loadu_si512(line.as_ptr().cast()),
            )
        };
        before_line(i / 512).wrapping_add(self.count_vector(before))
    }

    #[inline(always)]
    fn select_in_short(self, bits: u16, rank: usize) -> usize {
        self.lesser().select_in_short(bits, rank)
    }

    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        self.lesser().select_in_word(word, rank)
    }

    #[inline(always)]
    fn find_word<const N: usize>(self, words: &[u64; N], bit: bool, rank: usize) -> InWord {
        const { assert!(N == 4 || N == 8) };
        let (start, flip) = (words.as_ptr(), flip(bit) as i64);
        // SAFETY: `self` proves the features, and each load reads the `N` words.
        let before = unsafe {
            if N == 4 {
                let words =
                    _mm256_xor_si256(_mm256_loadu_si256(start.cast()), _mm256_set1_epi64x(flip));
                let gather = _mm512_extracti64x4_epi64::<1>(EARLIER_COUNTS);
                let earlier = _mm256_permutexvar_epi8(gather, _mm256_popcnt_epi64(words));
                _mm256_cvtepi64_epi16(_mm256_sad_epu8(earlier, _mm256_setzero_si256()))
            } else {
                let words =
                    _mm512_xor_si512(_mm512_loadu_si512(start.cast()), _mm512_set1_epi64(flip));
                let earlier = _mm512_permutexvar_epi8(EARLIER_COUNTS, _mm512_popcnt_epi64(words));
                _mm512_cvtepi64_epi16(_mm512_sad_epu8(earlier, _mm512_setzero_si512()))
            }
        };
        self.lesser().lesser().word_after::<N>(before, rank)
    }

    #[inline(always)]
    fn blocks_reached<const N: usize>(
        self,
        counters: &[u16; N],
        block_bits: u16,
        bit: bool,
        target: u16,
    ) -> usize {
        if N != 32 {
            return self
                .lesser()
                .blocks_reached(counters, block_bits, bit, target);
        }
        let starts = block_starts::<32>(block_bits);
        // SAFETY: `self` proves the features, and both arrays have 64 bytes, as `N` is 32.
        let beyond = unsafe {
            let ones = _mm512_loadu_si512(counters.as_ptr().cast());
            let zero_lanes = flip(bit) as __mmask32;
            let before = _mm512_mask_sub_epi16(
                ones,
                zero_lanes,
                _mm512_loadu_si512(starts.as_ptr().cast()),
                ones,
            );
            let left = _mm512_sub_epi16(_mm512_set1_epi16(target as i16), before);
            _mm512_test_epi16_mask(left, _mm512_set1_epi16(BEYOND as i16))
        };
        beyond.trailing_zeros() as usize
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

impl Avx512 {
    #[inline(always)]
    fn count_vector(self, words: __m512i) -> usize {
        // SAFETY: `self` proves the features.
        unsafe {
            let counts = _mm512_cvtepi64_epi8(_mm512_popcnt_epi64(words));
            _mm_cvtsi128_si64(_mm_sad_epu8(counts, _mm_setzero_si128())) as usize
        }
    }
}
