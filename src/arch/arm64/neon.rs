//! The ARM64 kernel. Counting a word costs a round trip to the vector unit here, so each block is
//! counted there as a whole and summed once.

use core::arch::aarch64::*;
use core::hint::select_unpredictable;

use crate::arch::kernel::{BEYOND, Half, block_starts};
use crate::arch::portable::{EACH_BYTE, select_by_bytes};
use crate::arch::{Kernel, Line, flip};

/// This module is compiled only where NEON is enabled, which is what makes its intrinsics sound.
#[derive(Clone, Copy)]
pub struct Neon;

/// The ones of each byte of two words, after XOR with `flip`.
#[inline(always)]
fn count_bytes(pair: &[u64; 2], flip: u64) -> uint8x16_t {
    // SAFETY: NEON is enabled, and the load reads the two words of `pair`.
    unsafe {
        vcntq_u8(vreinterpretq_u8_u64(veorq_u64(
            vld1q_u64(pair.as_ptr()),
            vdupq_n_u64(flip),
        )))
    }
}

/// The sum of the counts of up to four vectors of bits.
#[inline(always)]
fn total<const N: usize>(counts: [uint8x16_t; N]) -> usize {
    let mut sum = counts[0];
    // SAFETY: NEON is enabled.
    unsafe {
        for &more in &counts[1..] {
            sum = vaddq_u8(sum, more);
        }
        usize::from(vaddlvq_u8(sum))
    }
}

/// The ones of each byte of `pair`, which starts at bit `start`, that lie before bit `offset`.
#[inline(always)]
fn count_bytes_before(pair: &[u64; 2], start: u64, offset: usize) -> uint8x16_t {
    let word_ends = [start + 64, start + 128];
    // SAFETY: NEON is enabled, and each load reads its own array of two words.
    unsafe {
        // Each word is shifted up by how far it reaches past the offset. The instruction takes a
        // signed byte, so the distance is capped at 64, which clears the word.
        let ends = vreinterpretq_u16_u64(vld1q_u64(word_ends.as_ptr()));
        let excess = vminq_u16(
            vqsubq_u16(ends, vdupq_n_u16(offset as u16)),
            vdupq_n_u16(64),
        );
        vcntq_u8(vreinterpretq_u8_u64(vshlq_u64(
            vld1q_u64(pair.as_ptr()),
            vreinterpretq_s64_u16(excess),
        )))
    }
}

// SAFETY: each method computes what its default does, which the tests check on every kernel.
unsafe impl Kernel for Neon {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[cfg(not(miri))]
    #[inline(always)]
    fn prefetch<T>(self, elements: &[T], index: usize) {
        let address = elements.as_ptr().wrapping_add(index);
        // SAFETY: a prefetch accepts any address and changes nothing. Its intrinsic is not stable.
        unsafe {
            core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
        }
    }

    #[inline(always)]
    fn count_half(self, half: &Half) -> usize {
        let pairs = half.as_chunks().0;
        total([count_bytes(&pairs[0], 0), count_bytes(&pairs[1], 0)])
    }

    #[inline(always)]
    fn count_line(self, line: &Line) -> usize {
        let pairs = line.as_chunks().0;
        total([
            count_bytes(&pairs[0], 0),
            count_bytes(&pairs[1], 0),
            count_bytes(&pairs[2], 0),
            count_bytes(&pairs[3], 0),
        ])
    }

    #[inline(always)]
    fn count_masked(self, half: &Half, mask: &[u8; 32]) -> usize {
        // SAFETY: NEON is enabled, and the loads read the 32 bytes of `half` and of `mask`.
        total(unsafe {
            let (bits, mask) = (half.as_ptr().cast::<u8>(), mask.as_ptr());
            [
                vcntq_u8(vandq_u8(vld1q_u8(bits), vld1q_u8(mask))),
                vcntq_u8(vandq_u8(vld1q_u8(bits.add(16)), vld1q_u8(mask.add(16)))),
            ]
        })
    }

    #[inline(always)]
    fn rank_in_line(self, line: &Line, offset: usize) -> usize {
        let (pairs, offset) = (line.as_chunks().0, offset % 512);
        total([
            count_bytes_before(&pairs[0], 0, offset),
            count_bytes_before(&pairs[1], 128, offset),
            count_bytes_before(&pairs[2], 256, offset),
            count_bytes_before(&pairs[3], 384, offset),
        ])
    }

    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        // SAFETY: NEON is enabled.
        let counts = unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(vcnt_u8(vcreate_u8(word)))) };
        select_by_bytes(word, counts, rank)
    }

    #[inline(always)]
    fn select_in_half(self, half: &Half, bit: bool, rank: usize) -> usize {
        let pairs = half.as_chunks().0;
        // SAFETY: NEON is enabled.
        let counts = unsafe {
            let by_16_bits = vpaddq_u8(
                count_bytes(&pairs[0], flip(bit)),
                count_bytes(&pairs[1], flip(bit)),
            );
            let by_32_bits = vpaddq_u8(by_16_bits, by_16_bits);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(by_32_bits, by_32_bits)))
        };
        self.select_among_four(half, bit, counts, rank)
    }

    #[inline(always)]
    fn select_in_line(self, line: &Line, bit: bool, rank: usize) -> usize {
        let pairs = line.as_chunks().0;
        // SAFETY: NEON is enabled.
        let counts = unsafe {
            let lower = vpaddq_u8(
                count_bytes(&pairs[0], flip(bit)),
                count_bytes(&pairs[1], flip(bit)),
            );
            let upper = vpaddq_u8(
                count_bytes(&pairs[2], flip(bit)),
                count_bytes(&pairs[3], flip(bit)),
            );
            let by_32_bits = vpaddq_u8(lower, upper);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(by_32_bits, by_32_bits)))
        };
        // The sum of four counts may be 256, so the last is added outside the bytes.
        let in_lower = usize::from((counts.wrapping_mul(EACH_BYTE) >> 16) as u8)
            + usize::from((counts >> 24) as u8);
        let upper = usize::from(rank >= in_lower);
        let rank = select_unpredictable(upper == 1, rank.wrapping_sub(in_lower), rank);
        upper * 256
            + self.select_among_four(
                &line.as_chunks().0[upper],
                bit,
                (counts >> (32 * upper)) as u32,
                rank,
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
        let starts = block_starts::<N>(block_bits);
        // SAFETY: NEON is enabled, and each load reads its own array of eight counters.
        let beyond = unsafe {
            let mut beyond = vdupq_n_u16(0);
            for (counters, starts) in counters
                .as_chunks::<8>()
                .0
                .iter()
                .zip(starts.as_chunks::<8>().0)
            {
                let ones = vld1q_u16(counters.as_ptr());
                let zeros = vsubq_u16(vld1q_u16(starts.as_ptr()), ones);
                let before = vbslq_u16(vdupq_n_u16(flip(bit) as u16), zeros, ones);
                let left = vsubq_u16(vdupq_n_u16(target), before);
                beyond = vsubq_u16(beyond, vtstq_u16(left, vdupq_n_u16(BEYOND)));
            }
            vaddvq_u16(beyond)
        };
        N - usize::from(beyond)
    }

    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        // SAFETY: NEON is enabled, and the load reads the 16 bytes of `table`.
        usize::from(unsafe {
            let (table, packed) = (vld1q_u8(table.as_ptr()), vcreate_u8(nibbles));
            let low = vqtbl1_u8(table, vand_u8(packed, vdup_n_u8(0x0F)));
            vaddv_u8(vadd_u8(low, vqtbl1_u8(table, vshr_n_u8::<4>(packed))))
        })
    }
}

impl Neon {
    pub fn detect() -> Option<Self> {
        Some(Self)
    }

    /// Selects in four words, given the occurrences in each as the bytes of `counts`.
    #[inline(always)]
    fn select_among_four(self, half: &Half, bit: bool, counts: u32, rank: usize) -> usize {
        // Byte k holds the occurrences before word k, which are at most 192.
        let before = counts.wrapping_mul(0x0101_0100);
        let reached = |word: usize| usize::from(rank >= usize::from((before >> (8 * word)) as u8));
        let word = reached(1) + reached(2) + reached(3);
        let rank = rank.wrapping_sub(usize::from((before >> (8 * word)) as u8));
        word * 64 + self.select_in_word(half[word] ^ flip(bit), rank)
    }
}
