//! The trait that every kernel implements, with the portable version of each step.

use core::hint::{cold_path, select_unpredictable};

use super::bytes::{self, EACH_BYTE, InByte};
use super::masks;

/// A line is 512 bits, which is one cache line on x86.
pub type Line = [u64; 8];
/// A half is 256 bits: half of a line.
pub type Half = [u64; 4];

/// This bit is the sign of a difference modulo 2^15.
pub const BEYOND: u16 = 1 << 14;

/// What to XOR a word with so that the occurrences of `bit` become ones.
#[inline(always)]
pub fn flip(bit: bool) -> u64 {
    u64::from(bit).wrapping_sub(1)
}

/// The word of a block in which a select has to finish.
#[derive(Clone, Copy)]
pub struct InWord {
    /// The index of the word within the block. It is in range even if the occurrence does not exist.
    pub index: usize,
    /// Which occurrence within that word is wanted.
    pub rank: usize,
}

/// The steps of a query that depend on the instruction set. The defaults are the portable ones.
///
/// Every method is safe for every argument. A select for an occurrence that does not exist gives
/// some meaningless number.
///
/// # Safety
/// Every method gives the answer that its default does, wherever that is specified. Indexes are built
/// from the counts and selects, and unchecked reads trust them, [`Self::blocks_reached`] and
/// [`Self::word_reached`].
pub unsafe trait Kernel: Copy {
    /// Runs `work` in a function compiled with this kernel's instructions.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    /// The kernel for a caller that cannot go on until it has each answer, as in a wavelet matrix. It
    /// runs wherever this one does.
    #[inline(always)]
    fn chained(self) -> impl Kernel {
        self
    }

    /// Prefetches the cache line of `elements[index]`. The index may be out of range.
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

    #[inline(always)]
    fn count_short(self, bits: u16) -> usize {
        bits.count_ones() as usize
    }

    /// Counts the occurrences of `bit` in each byte, and gives each count in that byte.
    #[inline(always)]
    fn count_each_byte(self, word: u64, bit: bool) -> u64 {
        bytes::count_each(word ^ flip(bit))
    }

    /// The popcount of `half & mask`.
    #[inline(always)]
    fn count_masked(self, half: &Half, mask: &Half) -> usize {
        self.count_half(&core::array::from_fn(|k| half[k] & mask[k]))
    }

    /// The ones before bit `offset % 256`.
    #[inline(always)]
    fn rank_in_half(self, half: &Half, offset: usize) -> usize {
        self.count_masked(half, masks::to_nearer_edge(offset % 256))
    }

    /// The rank at bit `i` of `words`, which are whole lines. Past their end it is `ones`.
    ///
    /// `before_line` gives the rank at the start of a line. It is asked only for the line of `i` or the
    /// next, which may be the number of lines.
    #[inline(always)]
    fn rank_in_lines(
        self,
        words: &[u64],
        ones: usize,
        i: usize,
        before_line: impl FnOnce(usize) -> usize,
    ) -> usize {
        rank_from_nearer_edge(self, words, ones, i, before_line)
    }

    /// Selects the one with index `rank`, counted from 0, and gives its position.
    #[inline(always)]
    fn select_in_short(self, bits: u16, rank: usize) -> usize {
        let [low, high] = bits.to_le_bytes();
        let in_low = bytes::count(low);
        let past = rank >= in_low;
        let through = select_unpredictable(past, in_low + bytes::count(high), in_low);
        let byte = select_unpredictable(past, high, low);
        usize::from(past) * 8 + bytes::select_from_top(byte, rank.wrapping_sub(through))
    }

    /// Selects the one with index `rank`, counted from 0, and gives its position.
    #[inline(always)]
    fn select_in_word(self, word: u64, rank: usize) -> usize {
        let found = InByte::find(self.count_each_byte(word, true), rank);
        found.position((word >> found.start) as u8)
    }

    /// The position of occurrence `rank` of `bit`, in a word that is still in memory.
    #[inline(always)]
    fn select_in_stored_word(self, word: &u64, bit: bool, rank: usize) -> usize {
        self.select_in_word(word ^ flip(bit), rank)
    }

    /// Finds occurrence `rank` of `bit` among `N` words. `N` is 4 or 8.
    #[inline(always)]
    fn find_word<const N: usize>(self, words: &[u64; N], bit: bool, rank: usize) -> InWord {
        let mut found = InWord { index: 0, rank };
        let mut step = N / 2;
        while step > 0 {
            let mut count = 0;
            for k in 0..step {
                count += self.count_word(words[(found.index + k) % N] ^ flip(bit));
            }
            let past = found.rank >= count;
            found.index += usize::from(past) * step;
            found.rank = select_unpredictable(past, found.rank.wrapping_sub(count), found.rank);
            step /= 2;
        }
        found
    }

    /// The position of occurrence `rank` of `bit`.
    #[inline(always)]
    fn select_in_half(self, half: &Half, bit: bool, rank: usize) -> usize {
        select_in_block(self, half, bit, rank)
    }

    /// The position of occurrence `rank` of `bit`.
    #[inline(always)]
    fn select_in_line(self, line: &Line, bit: bool, rank: usize) -> usize {
        select_in_block(self, line, bit, rank)
    }

    /// How many of `N` blocks have at most `target` occurrences of `bit` before them: at most `N`.
    ///
    /// `counters[k]` holds the ones before block `k`, and `k * block_bits` less that gives the zeros.
    /// All of it is modulo 2^15, so each count must be within 2^14 of `target`. The counts must not
    /// decrease. `N` is 16 or 32, and `block_bits` a multiple of 256.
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

    /// Finds the last of eight words that has at most `target` occurrences of `bit` before it, and by how
    /// many `target` exceeds those. If there is no such word, it gives the last of all. The rank in the
    /// last word is specified only if it is below 64.
    ///
    /// `counters` are as for [`Self::blocks_reached`], with blocks of one word, but each count need only be
    /// less than 2^15 from `target`.
    #[inline(always)]
    fn word_reached(self, counters: &[u16; 8], bit: bool, target: u16) -> InWord {
        // The least rank left is that in the wanted word, as later words wrap around. The low three bits
        // number the words from the last, so that ties skip empty words.
        let mut least = u32::MAX;
        for (k, start) in block_starts::<8>(64).into_iter().enumerate() {
            let before = select_unpredictable(bit, counters[k], start.wrapping_sub(counters[k]));
            let left = target.wrapping_sub(before) % (2 * BEYOND);
            least = least.min(u32::from(left) << 3 | (7 - k as u32));
        }
        InWord {
            index: !least as usize % 8,
            rank: least as usize >> 3,
        }
    }

    /// The sum of the 16 nibbles.
    #[inline(always)]
    fn sum_nibbles(self, nibbles: u64) -> usize {
        (bytes::add_nibbles(nibbles).wrapping_mul(EACH_BYTE) >> 56) as usize
    }

    /// The sum of `table[nibble]` over the 16 nibbles. The entries must be below 16.
    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        (0..16)
            .map(|k| usize::from(table[(nibbles >> (4 * k)) as usize % 16]))
            .sum()
    }
}

/// Implements [`Kernel::rank_in_lines`] by counting from the nearer edge of the line, which reads only half
/// of it.
#[inline(always)]
pub fn rank_from_nearer_edge(
    kernel: impl Kernel,
    words: &[u64],
    ones: usize,
    i: usize,
    before_line: impl FnOnce(usize) -> usize,
) -> usize {
    let Some(half) = words.as_chunks().0.get(i / 256) else {
        cold_path();
        return ones;
    };
    let between = kernel.count_masked(half, masks::to_nearer_edge(i));
    before_line(i / 256 - i / 512).wrapping_add_signed(between as isize * masks::sign(i))
}

#[inline(always)]
fn select_in_block<const N: usize>(
    kernel: impl Kernel,
    words: &[u64; N],
    bit: bool,
    rank: usize,
) -> usize {
    let InWord { index, rank } = kernel.find_word(words, bit, rank);
    index * 64 + kernel.select_in_stored_word(&words[index % N], bit, rank)
}

/// [`Kernel::select_in_stored_word`] for a little-endian kernel that counts bytes in the vector unit.
/// The word is loaded straight into that unit, and only its wanted byte into a general register.
#[allow(dead_code, reason = "some targets have no such kernel")]
#[inline(always)]
pub fn select_by_stored_bytes(kernel: impl Kernel, word: &u64, bit: bool, rank: usize) -> usize {
    let found = InByte::find(kernel.count_each_byte(*word, bit), rank);
    // SAFETY: a word is eight initialized bytes.
    let bytes = unsafe { &*core::ptr::from_ref(word).cast::<[u8; 8]>() };
    found.position(bytes[found.start / 8] ^ flip(bit) as u8)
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
