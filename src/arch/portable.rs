//! The kernel for any CPU, and the arithmetic within a word that others borrow.

use super::{DETECTS, Kernel};

pub const EACH_BYTE: u64 = u64::MAX / 0xFF;

#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    pub fn detect() -> Option<Self> {
        Some(Self)
    }
}

// SAFETY: it keeps the defaults.
unsafe impl Kernel for Portable {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        // Where it is only the fallback, it should not bloat the callers of the better kernels.
        #[inline(never)]
        fn apart<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        if const { DETECTS } {
            apart(work)
        } else {
            work()
        }
    }
}

/// The position of one number `rank` in `byte`, at `[byte][rank]`.
static SELECT_IN_BYTE: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut rank) = (byte, 0);
        while rest != 0 {
            table[byte][rank] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            rank += 1;
        }
        byte += 1;
    }
    table
};

/// The number of ones of each byte, in that byte.
#[inline(always)]
pub fn count_bytes(word: u64) -> u64 {
    let pairs = word - (word >> 1 & (0x55 * EACH_BYTE));
    let nibbles = (pairs & (0x33 * EACH_BYTE)) + (pairs >> 2 & (0x33 * EACH_BYTE));
    (nibbles + (nibbles >> 4)) & (0x0F * EACH_BYTE)
}

/// The position of one number `rank` in `word`, given the result of [`count_bytes`].
#[inline(always)]
pub fn select_by_bytes(word: u64, counts: u64, rank: usize) -> usize {
    let through = counts.wrapping_mul(EACH_BYTE);
    // Adding 127 - rank sets the top bit of each running count that exceeds the rank.
    let bias = 127u64.wrapping_sub(rank as u64).wrapping_mul(EACH_BYTE);
    let shift = (through.wrapping_add(bias) & (0x80 * EACH_BYTE)).trailing_zeros() & 56;
    let rank_in_byte = rank.wrapping_sub((through << 8 >> shift) as usize) % 8;
    shift as usize + usize::from(SELECT_IN_BYTE[usize::from((word >> shift) as u8)][rank_in_byte])
}
