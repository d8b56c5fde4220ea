use core::hint::select_unpredictable;

use super::{masks, portable};

/// 512 bits.
pub type Line = [u64; 8];
/// 256 bits.
pub type Half = [u64; 4];

/// The sign of a difference modulo 2^15.
pub const BEYOND: u16 = 1 << 14;

/// What to XOR a word with so that the occurrences of `bit` become ones.
#[inline(always)]
pub fn flip(bit: bool) -> u64 {
    u64::from(bit).wrapping_sub(1)
}

/// The steps of a query that depend on the instruction set. The defaults are the portable ones.
///
/// Every method is safe for every argument. A select for an occurrence that does not exist gives
/// some meaningless number.
///
/// # Safety
/// Every method gives the answer that its default does, wherever that is specified. Indexes are built
/// from the counts and selects, and unchecked reads trust them and [`Self::blocks_reached`].
pub unsafe trait Kernel: Copy {
    /// Runs `work` in a function compiled with this kernel's instructions.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    /// Requests the cache line of `elements[index]`. The index may be out of range.
    #[inline(always)]
    fn prefetch<T>(self, _elements: &[T], _index: usize) {}

    #[inline(always)]
    fn count_word(self, word: u64) -> usize {
        word.count_ones() as usize
    }

    #[inline(always)]
    fn count_half(self, half: &Half) -> usize {
        (self.count_word(half[0]) + self.count_word(half[1]))
            + (self.count_word(half[2]) + self.count_word(half[3]))
    }

    #[inline(always)]
    fn count_line(self, line: &Line) -> usize {
        line.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The ones of `half` under a mask of 32 bytes.
    #[inline(always)]
    fn count_masked(self, half: &Half, mask: &[u8; 32]) -> usize {
        let mask = mask.as_chunks().0;
        self.count_half(&core::array::from_fn(|k| {
            half[k] & u64::from_le_bytes(mask[k])
        }))
    }

    /// The ones before bit `offset % 256`.
    #[inline(always)]
    fn rank_in_half(self, half: &Half, offset: usize) -> usize {
        self.count_masked(half, masks::to_nearer_edge(offset % 256))
    }

    /// The ones before bit `offset % 512`.
    #[inline(always)]
    fn rank_in_line(self, line: &Line, offset: usize) -> usize {
        let halves = line.as_chunks().0;
        let upper = offset / 256 % 2;
        (self.count_half(&halves[0]) & upper.wrapping_neg())
            + self.rank_in_half(&halves[upper], offset)
    }

    /// The rank at bit `offset % 512` of a line, given the rank at its start, `edge(false)`, and at
    /// its end, `edge(true)`. Counting from the nearer edge reads half of the line.
    #[inline(always)]
    fn rank_from_edge(self, line: &Line, offset: usize, edge: impl FnOnce(bool) -> usize) -> usize {
        let upper = offset / 256 % 2;
        let ones = self.count_masked(&line.as_chunks().0[upper], masks::to_nearer_edge(offset));
        edge(upper == 1).wrapping_add(select_unpredictable(upper == 1, ones.wrapping_neg(), ones))
    }

    /// The position of one number `rank`.
    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        portable::select_by_bytes(word, portable::count_bytes(word), rank)
    }

    /// The position of occurrence `rank` of `bit`.
    #[inline(always)]
    fn select_in_half(self, half: &Half, bit: bool, rank: usize) -> usize {
        let count = |k: usize| self.count_word(half[k] ^ flip(bit));
        let (pair, rank) = step_past(count(0) + count(1), 2, rank);
        let (odd, rank) = step_past(count(pair), 1, rank);
        (pair + odd) * 64 + self.select_in_word(half[pair + odd] ^ flip(bit), rank)
    }

    /// The position of occurrence `rank` of `bit`.
    #[inline(always)]
    fn select_in_line(self, line: &Line, bit: bool, rank: usize) -> usize {
        let halves = line.as_chunks().0;
        let ones = self.count_half(&halves[0]);
        let (upper, rank) = step_past(select_unpredictable(bit, ones, 256 - ones), 1, rank);
        upper * 256 + self.select_in_half(&halves[upper], bit, rank)
    }

    /// How many of `N` blocks have at most `target` occurrences of `bit` before them: at most `N`.
    ///
    /// `counters[k]` holds the ones before block `k`, and `k * block_bits` less that gives the zeros.
    /// All of it is modulo 2^15, so each count must be within 2^14 of `target`. The counts must not
    /// decrease. `N` is 16 or 32.
    #[inline(always)]
    fn blocks_reached<const N: usize>(
        self,
        counters: &[u16; N],
        block_bits: u16,
        bit: bool,
        target: u16,
    ) -> usize {
        let starts = block_starts::<N>(block_bits);
        let mut reached = 0u16;
        for k in 0..N {
            let before = if bit {
                counters[k]
            } else {
                starts[k].wrapping_sub(counters[k])
            };
            reached += u16::from(target.wrapping_sub(before) & BEYOND == 0);
        }
        usize::from(reached)
    }

    /// The sum of `table[nibble]` over the 16 nibbles. The entries must be below 16.
    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        (0..16)
            .map(|k| usize::from(table[(nibbles >> (4 * k)) as usize % 16]))
            .sum()
    }
}

/// One step of a binary select: `step` and the rank that is left if `rank` lies past `count`
/// occurrences, else 0 and `rank`.
#[inline(always)]
fn step_past(count: usize, step: usize, rank: usize) -> (usize, usize) {
    let past = rank >= count;
    (
        usize::from(past) * step,
        select_unpredictable(past, rank.wrapping_sub(count), rank),
    )
}

/// The offset of each of `N` blocks, modulo 2^16. It folds to a constant.
#[inline(always)]
pub fn block_starts<const N: usize>(block_bits: u16) -> [u16; N] {
    let mut starts = [0; N];
    for (k, start) in starts.iter_mut().enumerate() {
        *start = (k as u16).wrapping_mul(block_bits);
    }
    starts
}
