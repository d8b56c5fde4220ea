//! The paper's two-level rank directory over plain bits, for either pair of block sizes.
#![allow(unsafe_code)]

use core::hint::{assert_unchecked, cold_path};

use crate::arch::{Kernel, dispatch};
use crate::bits::{LINE_WORDS, Lines, Span, occurrences};
use crate::error::require;
use crate::query::Located;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{BitVec, Component, Error, Space};

/// Blocks of `WORDS` words (4 or 8), and superblocks of `BLOCKS` blocks.
///
/// The unchecked reads rest on the counters being those that [`Counters::of`] gives for `lines`,
/// which the two constructors ensure.
#[derive(Clone)]
pub struct Directory<const WORDS: usize, const BLOCKS: usize> {
    lines: Lines,
    counters: Counters,
}

#[derive(Clone, PartialEq)]
struct Counters {
    /// The ones before each superblock.
    superblocks: Buffer<u64>,
    /// The ones between its superblock's start and each block, for whole superblocks.
    blocks: Buffer<u16>,
    ones: usize,
}

impl Counters {
    #[inline(always)]
    fn of<K: Kernel, const WORDS: usize, const BLOCKS: usize>(
        kernel: K,
        lines: &Lines,
    ) -> Result<Self, Error> {
        let (whole, rest) = lines.blocks::<WORDS>().as_chunks::<BLOCKS>();
        let mut padded = [[0; WORDS]; BLOCKS];
        padded[..rest.len()].copy_from_slice(rest);
        let count = whole.len() + usize::from(!rest.is_empty());
        let mut superblocks = memory::with_capacity(count)?;
        let mut blocks = memory::with_capacity::<[u16; BLOCKS]>(count)?;
        let mut ones = 0;
        for index in 0..count {
            let (mut counters, mut within) = ([0; BLOCKS], 0);
            for (counter, block) in counters.iter_mut().zip(whole.get(index).unwrap_or(&padded)) {
                *counter = within as u16;
                within += match block.first_chunk() {
                    Some(line) => kernel.count_line(line),
                    None => kernel.count_half(&block.as_chunks().0[0]),
                };
            }
            superblocks.push(ones as u64);
            blocks.push(counters);
            ones += within;
        }
        Ok(Self {
            superblocks: superblocks.into(),
            blocks: blocks.into_flattened().into(),
            ones,
        })
    }
}

impl<const WORDS: usize, const BLOCKS: usize> Directory<WORDS, BLOCKS> {
    pub const BLOCK_BITS: usize = WORDS * 64;
    pub const SUPERBLOCK_BITS: usize = BLOCKS * Self::BLOCK_BITS;

    #[inline(always)]
    pub fn new<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        Self::over(kernel, Lines::new(bits)?)
    }

    #[inline(always)]
    pub fn over<K: Kernel>(kernel: K, lines: Lines) -> Result<Self, Error> {
        Ok(Self {
            counters: Counters::of::<K, WORDS, BLOCKS>(kernel, &lines)?,
            lines,
        })
    }

    pub fn into_bit_vec(self) -> BitVec {
        self.lines.into_bit_vec()
    }

    #[inline(always)]
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    #[inline(always)]
    pub fn count_ones(&self) -> usize {
        self.counters.ones
    }

    /// The ones before each block that holds bits, in order.
    #[inline(always)]
    pub fn block_ranks(&self) -> impl Iterator<Item = usize> {
        let blocks = 0..self.lines.len().div_ceil(Self::BLOCK_BITS);
        // SAFETY: each of these blocks holds a bit.
        blocks.map(|block| unsafe { self.ones_before(block) })
    }

    /// The block that holds bit `i`, and the ones before that block.
    #[inline(always)]
    pub fn block_at(&self, i: usize) -> Option<(&[u64; WORDS], usize)> {
        if i >= self.lines.len() {
            cold_path();
            return None;
        }
        let block = i / Self::BLOCK_BITS;
        // SAFETY: `i` is below the length, so its block holds a bit.
        Some(unsafe {
            (
                self.lines.blocks().get_unchecked(block),
                self.ones_before(block),
            )
        })
    }

    /// # Safety
    /// The block has a counter, as all do that hold one of the vector's bits.
    #[inline(always)]
    unsafe fn ones_before(&self, block: usize) -> usize {
        let Counters {
            superblocks,
            blocks,
            ..
        } = &self.counters;
        // SAFETY: every such block has a counter, and so has its superblock.
        unsafe {
            *superblocks.get_unchecked(block / BLOCKS) as usize
                + usize::from(*blocks.get_unchecked(block))
        }
    }

    #[inline(always)]
    pub fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        if WORDS < LINE_WORDS {
            let Some((block, before)) = self.block_at(i) else {
                return self.count_ones();
            };
            return before + kernel.rank_in_half(&block.as_chunks().0[0], i);
        }
        let (words, counters) = (self.lines.words(), self.counters.blocks.len());
        // SAFETY: every line has a counter. A kernel that never asks for the next skips the test below.
        unsafe { assert_unchecked(words.len() / LINE_WORDS <= counters) };
        kernel.rank_in_lines(words, self.count_ones(), i, |line| {
            if line >= counters {
                cold_path();
                return self.count_ones();
            }
            // SAFETY: the block has a counter.
            unsafe { self.ones_before(line) }
        })
    }

    #[inline(always)]
    pub fn prefetch<K: Kernel>(&self, kernel: K, i: usize) {
        kernel.prefetch(self.lines.blocks::<WORDS>(), i / Self::BLOCK_BITS);
        kernel.prefetch(&self.counters.blocks, i / Self::BLOCK_BITS);
        kernel.prefetch(&self.counters.superblocks, i / Self::SUPERBLOCK_BITS);
    }

    /// Finds occurrence `j` of `bit` by a search over all superblocks.
    #[inline(always)]
    pub fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Located<'_, WORDS>> {
        if j >= occurrences(bit, self.count_ones(), self.lines.len()) {
            cold_path();
            return None;
        }
        // SAFETY: the occurrence exists, so the vector is not empty and these are its positions.
        Some(unsafe {
            self.locate_within(
                kernel,
                bit,
                j,
                Span {
                    first: 0,
                    last: self.lines.len() - 1,
                },
            )
        })
    }

    /// Finds occurrence `j` of `bit`.
    ///
    /// # Safety
    /// That occurrence exists and lies in a superblock that `positions` touch, and they are all below
    /// the length.
    #[inline(always)]
    pub unsafe fn locate_within<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        j: usize,
        positions: Span,
    ) -> Located<'_, WORDS> {
        let Counters {
            superblocks,
            blocks,
            ..
        } = &self.counters;
        let before_superblock = |superblock: usize| {
            // SAFETY: the search stays among the superblocks of `positions`, which all have counters.
            let ones = unsafe { *superblocks.get_unchecked(superblock) };
            occurrences(bit, ones as usize, superblock * Self::SUPERBLOCK_BITS)
        };
        let candidates = Span {
            first: positions.first / Self::SUPERBLOCK_BITS,
            last: positions.last / Self::SUPERBLOCK_BITS,
        };
        let superblock = candidates.last_at_most(j, before_superblock);
        let rank = j - before_superblock(superblock);

        // SAFETY: the blocks' counters come in whole superblocks.
        let counters = unsafe { blocks.as_chunks::<BLOCKS>().0.get_unchecked(superblock) };
        let before_block = |block: usize| {
            occurrences(
                bit,
                usize::from(counters[block % BLOCKS]),
                block * Self::BLOCK_BITS,
            )
        };
        let within = if BLOCKS >= 16 {
            kernel.blocks_reached(counters, Self::BLOCK_BITS as u16, bit, rank as u16) - 1
        } else {
            (1..BLOCKS)
                .map(|block| usize::from(before_block(block) <= rank))
                .sum()
        };
        let index = superblock * BLOCKS + within;
        // SAFETY: the counters are right, so this is the block that holds the occurrence.
        let block = unsafe { self.lines.blocks().get_unchecked(index) };
        Located {
            block,
            start: index * Self::BLOCK_BITS,
            rank: rank - before_block(within),
        }
    }

    pub fn space(&self) -> Space {
        Space::default()
            .with_buffer(Component::Bits, self.lines.words())
            .with_buffer(Component::RankIndex, &self.counters.superblocks)
            .with_buffer(Component::RankIndex, &self.counters.blocks)
    }

    pub fn write<'a>(&'a self, out: &mut Writer<'a>) {
        self.lines.write(out);
        out.number(self.counters.ones);
        out.array(&self.counters.superblocks);
        out.array(&self.counters.blocks);
    }

    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        let lines = Lines::read(input)?;
        let counters = Counters {
            ones: input.number()?,
            superblocks: input.array()?,
            blocks: input.array()?,
        };
        input.check(|| {
            let lines = &lines;
            let expected = dispatch!(|kernel| Counters::of::<_, WORDS, BLOCKS>(kernel, lines))?;
            require(
                counters == expected,
                "the rank directory does not match the bits",
            )
        })?;
        Ok(Self { lines, counters })
    }
}
