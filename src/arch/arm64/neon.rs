//! The ARM64 kernel. Only the vector unit can count bits here, and a move between it and a general
//! register costs more than a sum of all lanes. So each step stays there until it has one number.
//!
//! The 128-bit x86 kernel takes the same steps. Change the two together.

use core::arch::aarch64::*;

use crate::arch::kernel::{BEYOND, Half, InWord, block_starts, select_by_stored_bytes};
use crate::arch::{Kernel, Line, bytes, flip};

/// This module is compiled only where NEON is enabled, which is what makes its intrinsics sound.
#[derive(Clone, Copy)]
pub struct Neon;

impl Neon {
    pub fn detect() -> Option<Self> {
        Some(Self)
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
        count([pair(half, 0), pair(half, 1)])
    }

    #[inline(always)]
    fn count_line(self, line: &Line) -> usize {
        count([pair(line, 0), pair(line, 1), pair(line, 2), pair(line, 3)])
    }

    #[inline(always)]
    fn count_short(self, bits: u16) -> usize {
        let [low, high] = bits.to_le_bytes();
        bytes::count(low) + bytes::count(high)
    }

    #[inline(always)]
    fn count_each_byte(self, word: u64, bit: bool) -> u64 {
        // SAFETY: NEON is enabled.
        unsafe {
            let bytes = veor_u8(vcreate_u8(word), vdup_n_u8(flip(bit) as u8));
            vget_lane_u64::<0>(vreinterpret_u64_u8(vcnt_u8(bytes)))
        }
    }

    #[inline(always)]
    fn count_masked(self, half: &Half, mask: &Half) -> usize {
        // SAFETY: NEON is enabled.
        count(unsafe {
            [
                vandq_u8(pair(half, 0), pair(mask, 0)),
                vandq_u8(pair(half, 1), pair(mask, 1)),
            ]
        })
    }

    #[cfg(not(miri))]
    #[inline(always)]
    fn rank_in_lines(
        self,
        words: &[u64],
        ones: usize,
        i: usize,
        before_line: impl FnOnce(usize) -> usize,
    ) -> usize {
        // Needing the pointer together with the length makes the compiler load both in one instruction.
        let (mut start, mut len) = (words.as_ptr(), words.len());
        // SAFETY: the template is a comment, so this is the same slice.
        let words = unsafe {
            core::arch::asm!("/* {} {} */", inout(reg) start, inout(reg) len, options(pure, readonly, nostack, preserves_flags));
            core::slice::from_raw_parts(start, len)
        };
        crate::arch::kernel::rank_from_nearer_edge(self, words, ones, i, before_line)
    }

    #[inline(always)]
    fn select_in_stored_word(self, word: &u64, bit: bool, rank: usize) -> usize {
        select_by_stored_bytes(self, word, bit, rank)
    }

    /// The least rank left is that in the wanted word, as later words wrap around. NEON's minimum does
    /// not tell its lane, so each word weighs 8 for every occurrence and 1 for itself. The low three
    /// bits of a sum then number the word, and break ties so that empty words are skipped.
    #[inline(always)]
    fn find_word<const N: usize>(self, words: &[u64; N], bit: bool, rank: usize) -> InWord {
        const { assert!(N == 4 || N == 8) };
        let flip = flip(bit) as u16;
        // SAFETY: NEON is enabled.
        let least = usize::from(unsafe {
            let lower = count_each_short(words, 0);
            let upper = count_each_short(words, N / 4 - 1);
            let ones = vpaddlq_u8(vpaddq_u8(lower, upper));
            // For zeros this is 513 less 8 times the ones, without a branch on the bit.
            let weights = vaddq_u16(
                veorq_u16(vshlq_n_u16::<3>(ones), vdupq_n_u16(flip)),
                vdupq_n_u16(1 + (513 & flip)),
            );
            // These shifts add to each word's weight the weights of all later words: first within each four
            // words, and then across the two fours.
            let sums = vreinterpretq_u64_u16(weights);
            let sums = vsraq_n_u64::<16>(sums, sums);
            let mut onward = vreinterpretq_u16_u64(vsraq_n_u64::<32>(sums, sums));
            if N == 8 {
                onward = vaddq_u16(
                    onward,
                    vcombine_u16(vdup_laneq_u16::<4>(onward), vdup_n_u16(0)),
                );
            }
            let before = vsubq_u16(vdupq_laneq_u16::<0>(onward), onward);
            vminvq_u16(vsubq_u16(vdupq_n_u16((rank << 3 | 7) as u16), before))
        });
        InWord {
            index: !least % N,
            rank: least >> 3,
        }
    }

    #[inline(always)]
    fn blocks_reached<const N: usize>(
        self,
        counters: &[u16; N],
        block_bits: u16,
        bit: bool,
        target: u16,
    ) -> usize {
        // The sign of a difference is in its high byte, and so is all of a block's start.
        const SIGN: u8 = (BEYOND >> 8) as u8;
        let starts = block_starts::<N>(block_bits).map(|start| (start >> 8) as u8);
        let (counters, starts) = (counters.as_chunks::<16>().0, starts.as_chunks::<16>().0);
        let flip = flip(bit) as u16;
        // SAFETY: NEON is enabled, and the loads read the 16 counters and the 16 starts.
        let beyond = unsafe {
            let (flips, target) = (vdupq_n_u16(flip), vdupq_n_u16(target.wrapping_add(flip)));
            let mut beyond = vdupq_n_u8(0);
            for (counters, starts) in counters.iter().zip(starts) {
                let low = veorq_u16(vld1q_u16(counters.as_ptr()), flips);
                let high = veorq_u16(vld1q_u16(counters[8..].as_ptr()), flips);
                let starts = vandq_u8(vld1q_u8(starts.as_ptr()), vreinterpretq_u8_u16(flips));
                let left = vsubq_u8(
                    vsubhn_high_u16(vsubhn_u16(target, low), target, high),
                    starts,
                );
                beyond = vaddq_u8(beyond, vandq_u8(left, vdupq_n_u8(SIGN)));
            }
            vaddlvq_u8(beyond)
        };
        N - usize::from(beyond) / usize::from(SIGN)
    }

    /// As in `find_word`, the low three bits of each lane number its word.
    #[inline(always)]
    fn word_reached(self, counters: &[u16; 8], bit: bool, target: u16) -> InWord {
        // For zeros, the complement of a counter is one less than its negative, so the starts of the
        // words have 1 added.
        const STARTS: [u16; 8] = [1, 65, 129, 193, 257, 321, 385, 449];
        const FROM_LAST: [u16; 8] = [7, 6, 5, 4, 3, 2, 1, 0];
        // SAFETY: NEON is enabled, and each load reads its own 16-byte array.
        let least = usize::from(unsafe {
            let flips = vdupq_n_u16(flip(bit) as u16);
            let starts = vandq_u16(vld1q_u16(STARTS.as_ptr()), flips);
            let ones = veorq_u16(vld1q_u16(counters.as_ptr()), flips);
            let left = vsubq_u16(vsubq_u16(vdupq_n_u16(target), starts), ones);
            // Modulo 2^15, and capped so that three more bits fit. Distant words then tie, and the last wins.
            let left = vminq_u16(vandq_u16(left, vdupq_n_u16(0x7FFF)), vdupq_n_u16(0xFF));
            vminvq_u16(vsliq_n_u16::<3>(vld1q_u16(FROM_LAST.as_ptr()), left))
        });
        InWord {
            index: !least % 8,
            rank: least >> 3,
        }
    }

    #[inline(always)]
    fn sum_nibbles(self, nibbles: u64) -> usize {
        let [low, high] = split_nibbles(nibbles);
        // SAFETY: NEON is enabled.
        usize::from(unsafe { vaddv_u8(vadd_u8(low, high)) })
    }

    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        let [low, high] = split_nibbles(nibbles);
        // SAFETY: NEON is enabled, and the load reads the 16 bytes of `table`.
        usize::from(unsafe {
            let table = vld1q_u8(table.as_ptr());
            vaddv_u8(vadd_u8(vqtbl1_u8(table, low), vqtbl1_u8(table, high)))
        })
    }
}

/// Words `2 * index` and the next.
#[inline(always)]
fn pair(words: &[u64], index: usize) -> uint8x16_t {
    let pair = &words.as_chunks::<2>().0[index];
    // SAFETY: NEON is enabled, and the load reads the 16 bytes of `pair`.
    unsafe { vld1q_u8(pair.as_ptr().cast()) }
}

/// The popcount of up to four vectors together.
#[inline(always)]
fn count<const N: usize>(vectors: [uint8x16_t; N]) -> usize {
    // SAFETY: NEON is enabled.
    unsafe {
        let mut sum = vdupq_n_u8(0);
        for vector in vectors {
            sum = vaddq_u8(sum, vcntq_u8(vector));
        }
        usize::from(vaddlvq_u8(sum))
    }
}

/// The popcount of each 16 bits of a half line, one in each byte.
#[inline(always)]
fn count_each_short(words: &[u64], half: usize) -> uint8x16_t {
    // SAFETY: NEON is enabled.
    unsafe {
        vpaddq_u8(
            vcntq_u8(pair(words, 2 * half)),
            vcntq_u8(pair(words, 2 * half + 1)),
        )
    }
}

/// The low and the high nibble of each byte.
#[inline(always)]
fn split_nibbles(word: u64) -> [uint8x8_t; 2] {
    // SAFETY: NEON is enabled.
    unsafe {
        let bytes = vcreate_u8(word);
        [vand_u8(bytes, vdup_n_u8(0x0F)), vshr_n_u8::<4>(bytes)]
    }
}
