mod build;
mod fields;
mod query;
mod stored;
pub mod tables;

use crate::arch::Kernel;
use crate::bits::Chunk;
use crate::paper::samples::SelectSamples;
use crate::query::{
    Build, KernelQueries, Place, StagedSelect, bit_vector, dispatched_queries, staged_selects,
    to_bit_vec,
};
use crate::storage::Buffer;
use crate::{BitVec, Component, Error, RankSelect, Space};

pub use tables::BLOCK_BITS;

pub const BLOCKS: usize = 16;
pub const SUPERBLOCK_BITS: usize = BLOCKS * BLOCK_BITS;

/// The paper's compressed layout, after Raman, Raman and Rao.
///
/// It is here to reproduce the paper. To save space, use
/// [`CompressedBitVec`](crate::CompressedBitVec).
///
/// - **Space**: from 0.93 bits per bit when nearly all bits are equal, to 1.76 when half are ones.
/// - **Layout**: each 15 bits become a 4-bit class (their number of ones) and an offset of up to 13
///   bits (which pattern of that class). Every 16 blocks have a 64-bit rank and a 64-bit pointer into
///   the offsets. Every 256th one and every 256th zero is sampled.
/// - **Cost**: access and rank take constant time, with two cache misses in a row and a table lookup.
///   Select first searches the superblocks between two samples: logarithmic in their distance.
///
/// ```
/// use pareto_bits::{BitVec, RankSelect, RrrBitVec};
///
/// let bits = RrrBitVec::from(BitVec::from_positions([3, 3000], 5000)?);
/// assert_eq!((bits.get(3000), bits.select1(0)), (Some(true), Some(3)));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct RrrBitVec {
    // The unchecked reads in `query` rest on all that is said here, which `read_fields` verifies.
    pub(super) len: usize,
    pub(super) ones: usize,
    /// For each superblock, the ones before it, then the bit of `offsets` at which its own start.
    pub(super) superblocks: Buffer<u64>,
    /// For each superblock, its 16 classes, the first one lowest.
    pub(super) classes: Buffer<u64>,
    /// The packed offsets, as [`stream_bytes`] bytes.
    pub(super) offsets: Buffer<u8>,
    /// The superblock of every 256th occurrence, and then the last superblock.
    pub(super) samples: SelectSamples,
}

/// The size of a stream of `bits` bits, with room to read four bytes at any bit up to its end.
pub(super) fn stream_bytes(bits: u64) -> u64 {
    bits / 8 + 4
}

bit_vector!(RrrBitVec);

impl From<RrrBitVec> for BitVec {
    /// Decodes the bits in linear time.
    fn from(bits: RrrBitVec) -> Self {
        to_bit_vec(&bits).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl Build for RrrBitVec {
    #[inline(always)]
    fn build_on<K: Kernel>(_kernel: K, bits: BitVec) -> Result<Self, Error> {
        build::encode(bits)
    }
}

impl RankSelect for RrrBitVec {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.ones
    }

    fn space(&self) -> Space {
        self.samples
            .space()
            .with_buffer(Component::RankIndex, &self.superblocks)
            .with_buffer(Component::Classes, &self.classes)
            .with_buffer(Component::Offsets, &self.offsets)
    }

    dispatched_queries!();
}

impl KernelQueries for RrrBitVec {
    #[inline(always)]
    fn get_on<K: Kernel>(&self, kernel: K, i: usize) -> Option<bool> {
        let block = self.superblock_at(i)?.block(kernel, i / BLOCK_BITS);
        Some(block >> (i % BLOCK_BITS) & 1 == 1)
    }

    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, kernel: K, i: usize) -> Chunk {
        match self.superblock_at(i) {
            Some(superblock) => superblock.chunk(kernel, i - superblock.start),
            None => Chunk { bits: 0, len: 1 },
        }
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        match self.superblock_at(i) {
            Some(superblock) => {
                superblock.ones_before + superblock.rank1(kernel, i / BLOCK_BITS, i % BLOCK_BITS)
            }
            None => self.ones,
        }
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, i: usize) {
        self.prefetch_superblock(kernel, i / SUPERBLOCK_BITS);
    }

    #[inline(always)]
    fn prefetch_rank_further<K: Kernel>(&self, kernel: K, i: usize) {
        if let Some(superblock) = self.superblock_at(i) {
            superblock.prefetch_offsets(kernel);
        }
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        // The classes load while the superblocks are searched, and the offsets while the classes are
        // summed, so that four cache misses in a row become three.
        let candidates = self.candidates(bit, j)?;
        kernel.prefetch(&self.classes, candidates.first.midpoint(candidates.last));
        let found = self.locate(kernel, bit, j)?;
        found.prefetch(kernel);
        Some(found.finish(kernel, bit))
    }

    #[inline(always)]
    fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        staged_selects(self, kernel, bit, ranks, out);
    }
}
