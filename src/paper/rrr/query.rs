//! Queries within and across superblocks. A superblock's 16 classes are one word, so sums over its
//! nibbles replace the paper's scan.
#![allow(unsafe_code)]

use core::hint::{cold_path, select_unpredictable};

use super::tables::{TABLES, WIDTHS};
use super::{BLOCK_BITS, BLOCKS, RrrBitVec, SUPERBLOCK_BITS};
use crate::arch::{EACH_BYTE, Kernel, add_nibbles, flip};
use crate::bits::{Chunk, Search, Span, occurrences};
use crate::query::{FinalBlock, StagedSelect};

#[derive(Clone, Copy)]
pub struct Superblock<'a> {
    /// The position of its first bit.
    pub start: usize,
    pub ones_before: usize,
    classes: u64,
    /// The bit of `offsets` at which this superblock's offsets start.
    pointer: u64,
    offsets: &'a [u8],
}

/// The top bit of each byte in which `left` is at most `right`, as unsigned numbers.
#[inline(always)]
fn bytes_at_most(left: u64, right: u64) -> u64 {
    const TOP: u64 = 0x80 * EACH_BYTE;
    let by_low_bits = (right | TOP) - (left & !TOP);
    // Where the top bits differ they decide; elsewhere the low seven do.
    (!left & right | !(left ^ right) & by_low_bits) & TOP
}

impl Superblock<'_> {
    #[inline(always)]
    pub fn class(&self, block: usize) -> usize {
        (self.classes >> (block % BLOCKS * 4)) as usize % 16
    }

    #[inline(always)]
    fn classes_before(&self, block: usize) -> u64 {
        self.classes & ((1 << (block % BLOCKS * 4)) - 1)
    }

    /// The stream, from `skipped` bits into this superblock's offsets.
    ///
    /// # Safety
    /// `skipped` is at most the total width of those offsets.
    #[inline(always)]
    unsafe fn stream(&self, skipped: usize) -> u32 {
        let bit = self.pointer + skipped as u64;
        // SAFETY: the stream has room to read four bytes at any bit up to its end.
        let bytes = unsafe {
            self.offsets
                .as_ptr()
                .add((bit / 8) as usize)
                .cast::<[u8; 4]>()
                .read()
        };
        u32::from_le_bytes(bytes) >> (bit % 8)
    }

    /// The 15 bits of block `block % 16`.
    #[inline(always)]
    pub fn block<K: Kernel>(&self, kernel: K, block: usize) -> u64 {
        let skipped = kernel.sum_by_nibble(self.classes_before(block), &WIDTHS);
        // SAFETY: `skipped` is the width of some of this superblock's offsets.
        TABLES.decode(self.class(block), unsafe { self.stream(skipped) })
    }

    /// The paper's scan: passes over blocks for as long as `passes(block, class)`, but not over the
    /// last one. It reads no offset for the classes 0 and 15. Gives the block reached and its bits.
    #[inline(always)]
    pub fn scan(&self, mut passes: impl FnMut(usize, usize) -> bool) -> (usize, u64) {
        let (mut block, mut skipped) = (0, 0);
        while block < BLOCKS - 1 && passes(block, self.class(block)) {
            skipped += usize::from(WIDTHS[self.class(block)]);
            block += 1;
        }
        let bits = match self.class(block) {
            0 => 0,
            BLOCK_BITS => (1 << BLOCK_BITS) - 1,
            // SAFETY: `skipped` is the width of some of this superblock's offsets.
            class => TABLES.decode(class, unsafe { self.stream(skipped) }),
        };
        (block, bits)
    }

    /// Up to four blocks, from bit `within` on.
    #[inline(always)]
    pub(super) fn chunk<K: Kernel>(&self, kernel: K, within: usize) -> Chunk {
        let first = within / BLOCK_BITS % BLOCKS;
        let mut skipped = kernel.sum_by_nibble(self.classes_before(first), &WIDTHS);
        let (mut bits, mut len) = (0, 0);
        for block in first..BLOCKS.min(first + 4) {
            // SAFETY: `skipped` is the width of the offsets before `block`.
            bits |= TABLES.decode(self.class(block), unsafe { self.stream(skipped) }) << len;
            skipped += usize::from(WIDTHS[self.class(block)]);
            len += BLOCK_BITS;
        }
        Chunk {
            bits: bits >> (within % BLOCK_BITS),
            len: len - within % BLOCK_BITS,
        }
    }

    /// The ones of this superblock before bit `offset` of block `block % 16`.
    #[inline(always)]
    pub(super) fn rank1<K: Kernel>(&self, kernel: K, block: usize, offset: usize) -> usize {
        let below = self.block(kernel, block) & ((1 << offset) - 1);
        kernel.sum_nibbles(self.classes_before(block)) + kernel.count_short(below as u16)
    }

    #[inline(always)]
    pub(super) fn prefetch_offsets<K: Kernel>(&self, kernel: K) {
        // Its offsets take at most 26 bytes, which may end in the next cache line.
        kernel.prefetch(self.offsets, (self.pointer / 8) as usize);
        kernel.prefetch(self.offsets, (self.pointer / 8) as usize + 26);
    }
}

/// The superblock in which a select has to finish.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub superblock: Superblock<'a>,
    /// Which occurrence within it is wanted.
    pub rank: usize,
}

impl FinalBlock for Found<'_> {
    #[inline(always)]
    fn prefetch<K: Kernel>(self, kernel: K) {
        self.superblock.prefetch_offsets(kernel);
    }

    #[inline(always)]
    fn finish<K: Kernel>(self, kernel: K, bit: bool) -> usize {
        // The complement of a class is 15 less the class: the zeros of its block.
        let counts = self.superblock.classes ^ flip(bit);
        // The multiplication gives the running sums of the eight pairs of blocks. Comparing all of them with
        // the rank finds the pair, and one more comparison finds the block.
        let through = add_nibbles(counts).wrapping_mul(EACH_BYTE);
        let passed = bytes_at_most(through, (self.rank as u64).wrapping_mul(EACH_BYTE));
        let shift = (passed ^ (0x80 * EACH_BYTE)).trailing_zeros() as usize & 56;
        let rank = self.rank - usize::from((through << 8 >> shift) as u8);

        let in_first = (counts >> shift) as usize % 16;
        let block = shift / 4 + usize::from(rank >= in_first);
        let rank = select_unpredictable(rank >= in_first, rank.wrapping_sub(in_first), rank);
        let bits = self.superblock.block(kernel, block) ^ flip(bit);
        self.superblock.start + block * BLOCK_BITS + kernel.select_in_short(bits as u16, rank)
    }
}

impl RrrBitVec {
    /// # Safety
    /// The superblock exists.
    #[inline(always)]
    unsafe fn superblock(&self, index: usize) -> Superblock<'_> {
        // SAFETY: each superblock has two counters and a word of classes.
        let ([ones_before, pointer], classes) = unsafe {
            (
                *self.superblocks.as_chunks().0.get_unchecked(index),
                *self.classes.get_unchecked(index),
            )
        };
        Superblock {
            start: index * SUPERBLOCK_BITS,
            ones_before: ones_before as usize,
            classes,
            pointer,
            offsets: &self.offsets,
        }
    }

    /// The superblock that holds bit `i`.
    #[inline(always)]
    pub(crate) fn superblock_at(&self, i: usize) -> Option<Superblock<'_>> {
        if i >= self.len {
            cold_path();
            return None;
        }
        // SAFETY: every bit below the length is in a superblock.
        Some(unsafe { self.superblock(i / BLOCK_BITS / BLOCKS) })
    }

    /// The superblocks of the samples before and after occurrence `j` of `bit`, if it exists.
    #[inline(always)]
    pub(crate) fn candidates(&self, bit: bool, j: usize) -> Option<Span> {
        self.samples.around(bit, j)
    }

    /// Finds the superblock of occurrence `j` of `bit`.
    #[inline(always)]
    pub(crate) fn find(&self, search: Search, bit: bool, j: usize) -> Option<Found<'_>> {
        let before =
            |superblock: Superblock<'_>| occurrences(bit, superblock.ones_before, superblock.start);
        // SAFETY: samples name superblocks, in order, and the search stays between two of them.
        let superblock = |index: usize| unsafe { self.superblock(index) };
        let superblock = superblock(search.last_at_most(self.candidates(bit, j)?, j, |index| {
            before(superblock(index))
        }));
        Some(Found {
            superblock,
            rank: j - before(superblock),
        })
    }

    #[inline(always)]
    pub(super) fn prefetch_superblock<K: Kernel>(&self, kernel: K, index: usize) {
        kernel.prefetch(&self.superblocks, 2 * index);
        kernel.prefetch(&self.classes, index);
    }
}

impl StagedSelect for RrrBitVec {
    type FinalBlock<'a> = Found<'a>;

    #[inline(always)]
    fn locate<K: Kernel>(&self, _kernel: K, bit: bool, j: usize) -> Option<Found<'_>> {
        self.find(Search::Tuned, bit, j)
    }
}
