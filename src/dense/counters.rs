//! The two-level rank directory: a base for each superblock, and a counter for each block.
#![allow(unsafe_code)]

use crate::arch::Kernel;
use crate::bits::{LINE_BITS, LINE_WORDS, Lines, occurrences};
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{Component, Error, Space};

/// Counters agree with the ranks modulo this. It is also the length of a superblock in bits, so a
/// counter, which starts a superblock below it and grows by less, fits 16 bits.
pub const MODULUS: usize = 1 << 15;
const SUPERBLOCK_LINES: usize = MODULUS / LINE_BITS;

/// Select compares up to this many counters in one step. They fill 64 bytes, and cover few enough bits that
/// differences of ranks stay within half the modulus.
pub const WINDOW: usize = 32;

/// The rank at the start of every block of `WORDS` words, which is a word or a line, and at the end of
/// the last.
#[derive(Clone, PartialEq)]
pub struct Counters<const WORDS: usize> {
    /// The ones before each superblock, rounded down to a multiple of [`MODULUS`]. The end of the last
    /// block is in a superblock too.
    bases: Buffer<u64>,
    /// The ones before each block, less its base. [`WINDOW`] more follow, all for the end of the last block.
    counters: Buffer<u16>,
}

impl<const WORDS: usize> Counters<WORDS> {
    const BLOCK_BITS: usize = WORDS * 64;
    /// The blocks in a superblock.
    pub const SUPERBLOCK: usize = MODULUS / Self::BLOCK_BITS;

    #[inline(always)]
    pub fn of<K: Kernel>(kernel: K, lines: &Lines) -> Result<Self, Error> {
        const { assert!(WORDS == 1 || WORDS == LINE_WORDS) };
        let (lines, per_line) = (lines.blocks::<LINE_WORDS>(), LINE_WORDS / WORDS);
        let superblocks = lines.len() / SUPERBLOCK_LINES + 1;
        let mut bases = memory::with_capacity(superblocks)?;
        let mut counters = memory::with_capacity(lines.len() * per_line + WINDOW)?;
        let (mut base, mut counter) = (0, 0);
        let mut within = [0; SUPERBLOCK_LINES * LINE_WORDS];
        for superblock in lines
            .chunks(SUPERBLOCK_LINES)
            .chain([&[][..]])
            .take(superblocks)
        {
            (base, counter) = (base + counter / MODULUS * MODULUS, counter % MODULUS);
            bases.push(base as u64);
            for (of_line, line) in within.chunks_exact_mut(per_line).zip(superblock) {
                for (before, &word) in of_line.iter_mut().zip(line) {
                    *before = counter as u16;
                    counter += match WORDS {
                        1 => kernel.count_word(word),
                        _ => kernel.count_line(line),
                    };
                }
            }
            counters.extend_from_slice(&within[..superblock.len() * per_line]);
        }
        counters.resize(lines.len() * per_line + WINDOW, counter as u16);
        Ok(Self {
            bases: bases.into(),
            counters: counters.into(),
        })
    }

    #[inline(always)]
    pub fn counters(&self) -> &[u16] {
        &self.counters
    }

    /// The number of blocks.
    #[inline(always)]
    pub fn blocks(&self) -> usize {
        self.counters.len() - WINDOW
    }

    /// The occurrences of `bit` before a block, or before the end of the last.
    #[inline(always)]
    pub fn before(&self, bit: bool, block: usize) -> usize {
        let ones =
            self.bases[block / Self::SUPERBLOCK] as usize + usize::from(self.counters[block]);
        occurrences(bit, ones, block * Self::BLOCK_BITS)
    }

    /// Like [`Self::before`], without bounds checks.
    ///
    /// # Safety
    /// The counters equal what [`Self::of`] makes, and `block` is at most the number of blocks.
    #[inline(always)]
    pub unsafe fn before_unchecked(&self, bit: bool, block: usize) -> usize {
        // SAFETY: each block has a base and a counter, and so has the end of the last block.
        let ones = unsafe {
            *self.bases.get_unchecked(block / Self::SUPERBLOCK) as usize
                + usize::from(*self.counters.get_unchecked(block))
        };
        occurrences(bit, ones, block * Self::BLOCK_BITS)
    }

    /// The `N` counters from that of `block` on.
    ///
    /// # Safety
    /// The counters equal what [`Self::of`] makes, and `block` is at most the number of blocks.
    #[inline(always)]
    pub unsafe fn window<const N: usize>(&self, block: usize) -> &[u16; N] {
        const { assert!(N <= WINDOW) };
        // SAFETY: a whole window of counters follows the last block.
        unsafe { &*self.counters.as_ptr().add(block).cast() }
    }

    /// Converts occurrence `j` to the target that a kernel needs for the window at `block`. The kernel
    /// counts zeros as if the window began at position 0.
    #[inline(always)]
    pub fn window_target(bit: bool, j: usize, block: usize) -> u16 {
        j.wrapping_sub(occurrences(bit, 0, block * Self::BLOCK_BITS)) as u16
    }

    /// Which occurrence of `bit` within `block` occurrence `j` is, given the block's counter.
    #[inline(always)]
    pub fn occurrence_in_block(bit: bool, j: usize, block: usize, counter: u16) -> usize {
        let before = occurrences(bit, usize::from(counter), block * Self::BLOCK_BITS);
        j.wrapping_sub(before) % MODULUS
    }

    pub fn add_to(&self, space: Space) -> Space {
        space
            .with_buffer(Component::RankIndex, &self.bases)
            .with_buffer(Component::RankIndex, &self.counters)
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.array(&self.bases);
        out.array(&self.counters);
    }

    /// Takes the arrays as they are. The caller compares them with [`Self::of`] before any query.
    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(Self {
            bases: input.array()?,
            counters: input.array()?,
        })
    }
}
