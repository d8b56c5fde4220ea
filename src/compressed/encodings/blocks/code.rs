//! The code of one block of 256 bits, which takes at most 32 bytes, and the 16-bit [`Entry`] that describes
//! it.
//!
//! A code has the shortest [`Form`]: the positions of the rarer bit, the positions of the transitions, or
//! the bits themselves. For a block with ones at `10..50` and `100..120`:
//!
//! ```text
//! entry    60 ones, 3 bytes, first bit 0
//! code     10, 50, 100                       the last transition, 120, follows from the 60 ones
//! ```
//!
//! The rank at 110 passes three transitions, which give `(50 - 10) + (110 - 100) = 50`. Past the unlisted
//! transition that sum would keep growing, so it is capped at the block's 60 ones.
//!
//! An argument named `code` always has 32 bytes. Those past the entry's size may hold anything.

use core::hint::select_unpredictable;

use crate::arch::{EACH_BYTE, Kernel};
use crate::bits::packed::{one_positions, prefix_xor, word_at};

pub const BLOCK_BITS: usize = 256;
pub const BLOCK_WORDS: usize = BLOCK_BITS / 64;
pub const CODE_BYTES: usize = BLOCK_BITS / 8;

pub type Block = [u64; BLOCK_WORDS];

/// This word has the value 1 in each of its four 16-bit fields.
const EACH_U16: u64 = u64::MAX / 0xFFFF;

/// The sum of a word's four 16-bit fields. It must fit 16 bits.
#[inline(always)]
fn sum_of_u16s(lanes: u64) -> usize {
    (lanes.wrapping_mul(EACH_U16) >> 48) as usize
}

/// The first `count` of `bytes`, and then zeros.
#[inline(always)]
pub fn leading_bytes(bytes: &[u8], count: usize) -> Block {
    static HALF_SET: [u8; 2 * CODE_BYTES] = {
        let (mut bytes, mut k) = ([0; 2 * CODE_BYTES], 0);
        while k < CODE_BYTES {
            bytes[k] = u8::MAX;
            k += 1;
        }
        bytes
    };
    let (bytes, mask) = (
        words(bytes),
        words(&HALF_SET[CODE_BYTES - count % CODE_BYTES..]),
    );
    [
        bytes[0] & mask[0],
        bytes[1] & mask[1],
        bytes[2] & mask[2],
        bytes[3] & mask[3],
    ]
}

/// Reads four words as sixteen `u16`s, and sums `number >> shift & mask` over them.
#[inline(always)]
fn field_sum(lanes: Block, shift: u32, mask: u64) -> usize {
    let field = |k: usize| lanes[k] >> shift & (mask * EACH_U16);
    sum_of_u16s(field(0) + field(1) + field(2) + field(3))
}

/// How many of the first `size` bytes of `code` are below `bound`. They increase, and are fewer than 32.
#[inline(always)]
fn count_below(code: &[u8], size: usize, bound: u8) -> usize {
    // Three probes find the word of eight bytes in which the count ends.
    let is_passed = |last: usize| usize::from((last < size) & (code[last] < bound));
    let skipped = 8 * (is_passed(7) + is_passed(15) + is_passed(23));
    let (bytes, bounds, tops) = (
        word_at(code, skipped),
        u64::from(bound) * EACH_BYTE,
        0x80 * EACH_BYTE,
    );
    // This compares all eight bytes with the bound at once. The top bit of a byte of `reach` is set if that
    // byte is at least the bound.
    let lower_reach = (bytes | tops) - (bounds & !tops);
    let reach = (bytes & !bounds | !(bytes ^ bounds) & lower_reach) & tops;
    (skipped + reach.trailing_zeros() as usize / 8).min(size)
}

/// The size of the shortest code for a block with so many ones and transitions.
#[inline(always)]
pub fn code_bytes(ones: usize, transitions: usize) -> usize {
    ones.min(BLOCK_BITS - ones)
        .min(transitions.saturating_sub(1))
        .min(CODE_BYTES)
}

/// What a code holds. It is not stored, since the entry's counts tell it.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// The positions of the rarer bit. A constant block has none.
    Rare,
    /// The positions at which the bit changes, but for the last, which the count of ones implies.
    Transitions,
    /// The bits themselves.
    Bits,
}

/// A block's ones in 9 bits, the bytes of its code in 6, and its first bit.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Entry(pub u16);

impl Entry {
    #[inline(always)]
    pub fn ones(self) -> u16 {
        self.0 & 511
    }

    #[inline(always)]
    pub fn size(self) -> u16 {
        self.0 >> 9 & 63
    }

    /// The ones and the sizes of 16 entries.
    #[inline(always)]
    pub fn totals(entries: Block) -> (usize, usize) {
        (field_sum(entries, 0, 511), field_sum(entries, 9, 63))
    }

    /// How many of a group's 16 blocks end before occurrence `j` of `bit`, which lies in that group.
    #[inline(always)]
    pub fn passed(entries: &[u8], bit: bool, j: usize) -> usize {
        const TOPS: u64 = EACH_U16 << 15;
        let (mut before, mut passed) = (0, 0);
        for four in words(entries) {
            let ones = four & (511 * EACH_U16);
            let counts = if bit {
                ones
            } else {
                BLOCK_BITS as u64 * EACH_U16 - ones
            };
            // The multiplication gives the running sums of four counts. Each sum that is at most `j` then
            // leaves its top bit set.
            let through = (counts + before).wrapping_mul(EACH_U16);
            passed += ((j as u64 * EACH_U16 + TOPS - through) & TOPS) >> 15;
            before = through >> 48;
        }
        sum_of_u16s(passed)
    }

    #[inline(always)]
    fn first_bit(self) -> bool {
        self.0 >> 15 == 1
    }

    #[inline(always)]
    fn rare_bit(self) -> bool {
        usize::from(self.ones()) < BLOCK_BITS / 2
    }

    #[inline(always)]
    fn form(self) -> Form {
        if usize::from(self.size()) == CODE_BYTES {
            Form::Bits
        } else if self.size() == self.ones().min(BLOCK_BITS as u16 - self.ones()) {
            Form::Rare
        } else {
            Form::Transitions
        }
    }

    /// Whether the two counts are within the range that a block allows.
    pub fn is_in_range(self) -> bool {
        usize::from(self.ones()) <= BLOCK_BITS && usize::from(self.size()) <= CODE_BYTES
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        usize::from(self.ones()) % BLOCK_BITS == 0
    }

    /// Encodes a block, and gives its entry and its code, which is padded with zeros.
    #[inline(always)]
    pub fn encode(block: &Block) -> (Self, [u8; CODE_BYTES]) {
        let (mut transitions, mut before) = (*block, block[0] & 1);
        for (transitions, &word) in transitions.iter_mut().zip(block) {
            *transitions ^= word << 1 | before;
            before = word >> 63;
        }
        let size = code_bytes(count(block), count(&transitions));
        let entry = Self((count(block) | size << 9) as u16 | (block[0] as u16) << 15);
        let mut code = [0; CODE_BYTES];
        let listed = match entry.form() {
            Form::Bits => {
                code.copy_from_slice(block.map(u64::to_le_bytes).as_flattened());
                return (entry, code);
            }
            Form::Rare => block.map(|word| if entry.rare_bit() { word } else { !word }),
            Form::Transitions => transitions,
        };
        let mut next = 0;
        for (index, &word) in listed.iter().enumerate() {
            for offset in one_positions(word) {
                code[next % CODE_BYTES] = (index * 64 + offset) as u8;
                next += 1;
            }
        }
        code[size] = 0;
        (entry, code)
    }

    /// Decodes a block. A damaged code gives some block too, and never a panic.
    #[inline(always)]
    pub fn decode(self, code: &[u8]) -> Block {
        let mut block = [0; 4];
        if self.form() == Form::Bits {
            return words(code);
        }
        for &at in &code[..usize::from(self.size())] {
            block[usize::from(at) / 64] |= 1 << (at % 64);
        }
        if self.form() == Form::Rare {
            return block.map(|word| if self.rare_bit() { word } else { !word });
        }
        let mut before = u64::from(self.first_bit()).wrapping_neg();
        for word in &mut block {
            *word = prefix_xor(*word) ^ before;
            before = (*word >> 63).wrapping_neg();
        }
        // Flipping all bits from the unlisted transition on must lead to the stated count of ones.
        let last_transition = BLOCK_BITS - count(&block).abs_diff(self.ones().into());
        for (index, word) in block.iter_mut().enumerate() {
            *word ^= u64::MAX.unbounded_shl(last_transition.saturating_sub(index * 64) as u32);
        }
        block
    }

    /// The ones before bit `offset` of a block.
    #[inline(always)]
    pub fn rank<K: Kernel>(self, kernel: K, code: &[u8], offset: u8) -> usize {
        if self.form() == Form::Bits {
            return kernel.rank_in_half(&words(code), offset.into());
        }
        let passed = count_below(code, self.size().into(), offset);
        let (offset, ones) = (usize::from(offset), usize::from(self.ones()));
        if self.form() == Form::Rare {
            return select_unpredictable(self.rare_bit(), passed, offset - passed);
        }
        // `other` counts the bit value that the block does not start with. That value extends from each
        // transition of even index to the next transition, or else to `offset`.
        let transitions = leading_bytes(code, passed);
        let other =
            field_sum(transitions, 8, 255) + passed % 2 * offset - field_sum(transitions, 0, 255);
        let if_no_last_transition = select_unpredictable(self.first_bit(), offset - other, other);
        // If the unlisted transition starts zeros, the rank cannot exceed the block's ones. If it starts
        // ones, the rank is at least that total less the bits from `offset` on.
        let ends_with_zeros = self.first_bit() ^ (self.size() % 2 == 1);
        let from_end = (ones + offset).saturating_sub(BLOCK_BITS);
        select_unpredictable(
            ends_with_zeros,
            if_no_last_transition.min(ones),
            if_no_last_transition.max(from_end),
        )
    }
}

#[inline(always)]
fn words(code: &[u8]) -> Block {
    let word = |k: usize| word_at(code, 8 * k);
    [word(0), word(1), word(2), word(3)]
}

#[inline(always)]
fn count(block: &Block) -> usize {
    (block[0].count_ones() + block[1].count_ones() + block[2].count_ones() + block[3].count_ones())
        as usize
}
