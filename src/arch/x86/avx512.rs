//! A whole line, or 32 counters, in one vector.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::Avx512;
use crate::arch::kernel::block_starts;
use crate::arch::{Half, Kernel, Line, flip};

impl Kernel for Avx512 {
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
            let word_ends = _mm256_setr_epi64x(64, 128, 192, 256);
            let excess = _mm256_subs_epu16(word_ends, _mm256_set1_epi16((offset % 256) as i16));
            let kept = _mm256_sllv_epi64(_mm256_loadu_si256(half.as_ptr().cast()), excess);
            let counts = _mm256_cvtepi64_epi8(_mm256_popcnt_epi64(kept));
            _mm_cvtsi128_si64(_mm_sad_epu8(counts, _mm_setzero_si128())) as usize
        }
    }

    #[inline(always)]
    fn rank_in_line(self, line: &Line, offset: usize) -> usize {
        // SAFETY: `self` proves the features, and the load reads the 64 bytes of `line`.
        self.count_vector(unsafe {
            // Each word is shifted up by how far it reaches past the offset; 64 or more clears it.
            let word_ends = _mm512_setr_epi64(64, 128, 192, 256, 320, 384, 448, 512);
            let excess = _mm512_subs_epu16(word_ends, _mm512_set1_epi16((offset % 512) as i16));
            _mm512_sllv_epi64(_mm512_loadu_si512(line.as_ptr().cast()), excess)
        })
    }

    #[inline(always)]
    fn rank_between(self, line: &Line, offset: usize, edges: &[u16; 2]) -> u16 {
        edges[0].wrapping_add(self.rank_in_line(line, offset) as u16)
    }

    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        self.lesser().select_in_word(word, rank)
    }

    #[inline(always)]
    fn select_in_line(self, line: &Line, bit: bool, rank: usize) -> usize {
        // SAFETY: `self` proves the features, the load reads the 64 bytes of `line`, and a vector is
        // as good as eight integers.
        let (reached, before) = unsafe {
            let words = _mm512_xor_si512(
                _mm512_loadu_si512(line.as_ptr().cast()),
                _mm512_set1_epi64(flip(bit) as i64),
            );
            let counts = _mm512_broadcastq_epi64(_mm512_cvtepi64_epi8(_mm512_popcnt_epi64(words)));
            // Lane k keeps the counts of the k words before it, and sums them.
            let earlier =
                _mm512_sllv_epi64(counts, _mm512_setr_epi64(64, 56, 48, 40, 32, 24, 16, 8));
            let before = _mm512_sad_epu8(earlier, _mm512_setzero_si512());
            let reached = _mm512_cmple_epu64_mask(before, _mm512_set1_epi64(rank as i64));
            (reached, transmute::<__m512i, [u64; 8]>(before))
        };
        let word = (reached.count_ones() as usize).wrapping_sub(1) % 8;
        word * 64
            + self.select_in_word(
                line[word] ^ flip(bit),
                rank.wrapping_sub(before[word] as usize),
            )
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
            _mm512_movepi16_mask(_mm512_sub_epi16(_mm512_set1_epi16(target as i16), before))
        };
        beyond.count_zeros() as usize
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
