//! The paper's query routines over the stored layouts: written plainly, and not slowed on purpose.

use core::hint::select_unpredictable;
use core::sync::atomic::{Ordering, compiler_fence};

use crate::arch::{Kernel, Portable, flip};
use crate::bits::{Chunk, Search, Span, occurrences};
use crate::paper::rrr::BLOCK_BITS;
use crate::query::{KernelQueries, dispatched_queries};
use crate::{BitVec, BlockBitVec, FastBitVec, RankSelect, RrrBitVec, Space};

/// One of the paper's structures, answering with the paper's routines.
#[derive(Clone, Debug)]
pub struct AsPublished<T>(pub T);

/// The routines that the paper describes for a structure.
pub trait Published: KernelQueries + From<BitVec> {
    fn published_rank(&self, i: usize) -> usize;

    fn published_select(&self, bit: bool, j: usize) -> Option<usize>;

    #[inline(always)]
    fn published_chunk(&self, i: usize) -> Chunk {
        self.chunk_on(Portable, i)
    }
}

/// Emits no instruction. The paper describes plain loops, and the compiler would otherwise wrap
/// their few steps in vector code that is slower.
#[inline(always)]
fn keep_loop_scalar() {
    compiler_fence(Ordering::Acquire);
}

/// The ones of `word` before bit `i % 64`.
#[inline(always)]
fn ones_below(word: u64, i: usize) -> usize {
    (word & ((1 << (i % 64)) - 1)).count_ones() as usize
}

/// A binary search over bit positions, with one rank for each step.
#[inline(always)]
fn select_by_rank(bits: &impl Published, bit: bool, j: usize, positions: Span) -> usize {
    Search::Plain.last_at_most(positions, j, |i| {
        occurrences(bit, bits.published_rank(i), i)
    })
}

impl Published for BlockBitVec {
    /// Both counters, a loop over up to seven whole words, then the masked last word.
    #[inline(always)]
    fn published_rank(&self, i: usize) -> usize {
        let Some((block, mut ones)) = self.directory.block_at(i) else {
            return self.count_ones();
        };
        let last = i / 64 % block.len();
        for word in &block[..last] {
            keep_loop_scalar();
            ones += word.count_ones() as usize;
        }
        ones + ones_below(block[last], i)
    }

    #[inline(always)]
    fn published_select(&self, bit: bool, j: usize) -> Option<usize> {
        (j < self.count(bit)).then(|| {
            select_by_rank(
                self,
                bit,
                j,
                Span {
                    first: 0,
                    last: self.len() - 1,
                },
            )
        })
    }
}

impl Published for FastBitVec {
    /// Both counters, three whole words unrolled and without a branch, then the masked last word.
    #[inline(always)]
    fn published_rank(&self, i: usize) -> usize {
        let Some((block, before)) = self.directory().block_at(i) else {
            return self.count_ones();
        };
        let last = i / 64 % block.len();
        let whole = |k: usize| select_unpredictable(k < last, block[k].count_ones() as usize, 0);
        before + whole(0) + whole(1) + whole(2) + ones_below(block[last], i)
    }

    #[inline(always)]
    fn published_select(&self, bit: bool, j: usize) -> Option<usize> {
        Some(select_by_rank(self, bit, j, self.sampled_bounds(bit, j)?))
    }
}

impl Published for RrrBitVec {
    #[inline(always)]
    fn published_rank(&self, i: usize) -> usize {
        let Some(superblock) = self.superblock_at(i) else {
            return self.count_ones();
        };
        let (within, mut ones) = (i - superblock.start, superblock.ones_before);
        let (_, bits) = superblock.scan(|block, class| {
            keep_loop_scalar();
            let passes = block < within / BLOCK_BITS;
            if passes {
                ones += class;
            }
            passes
        });
        ones + (bits & ((1 << (within % BLOCK_BITS)) - 1)).count_ones() as usize
    }

    #[inline(always)]
    fn published_select(&self, bit: bool, j: usize) -> Option<usize> {
        let found = self.find(Search::Plain, bit, j)?;
        let mut rank = found.rank;
        let (block, bits) = found.superblock.scan(|_, class| {
            let left = rank.checked_sub(occurrences(bit, class, BLOCK_BITS));
            rank = left.unwrap_or(rank);
            left.is_some()
        });
        let rest = (0..rank).fold(bits ^ flip(bit), |bits, _| bits & (bits - 1));
        Some(found.superblock.start + block * BLOCK_BITS + rest.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn published_chunk(&self, i: usize) -> Chunk {
        let Some(superblock) = self.superblock_at(i) else {
            return Chunk { bits: 0, len: 1 };
        };
        let within = i - superblock.start;
        let (_, bits) = superblock.scan(|block, _| {
            keep_loop_scalar();
            block < within / BLOCK_BITS
        });
        Chunk {
            bits: bits >> (within % BLOCK_BITS),
            len: BLOCK_BITS - within % BLOCK_BITS,
        }
    }
}

impl<T: Published> From<BitVec> for AsPublished<T> {
    fn from(bits: BitVec) -> Self {
        Self(T::from(bits))
    }
}

impl<T: Published> KernelQueries for AsPublished<T> {
    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.0.published_chunk(i)
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, _kernel: K, i: usize) -> usize {
        self.0.published_rank(i)
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, _kernel: K, bit: bool, j: usize) -> Option<usize> {
        self.0.published_select(bit, j)
    }
}

/// The published routines use no kernel, only what the compiler's flags give them.
macro_rules! undispatched {
    ($this:ident, |$bits:ident, $kernel:ident| $body:expr) => {{
        let ($bits, $kernel) = ($this, Portable);
        $body
    }};
}

impl<T: Published> RankSelect for AsPublished<T> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.0.count_ones()
    }

    fn space(&self) -> Space {
        self.0.space()
    }

    dispatched_queries!(undispatched);
}
