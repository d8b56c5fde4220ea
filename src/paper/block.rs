//! [`BlockBitVec`]: the paper's baseline, which is plain bits under a [`Directory`] of 512-bit blocks and
//! 2048-bit superblocks. `directory.rs` has the picture and walks through a rank.

use crate::arch::Kernel;
use crate::bits::Chunk;
use crate::paper::directory::Directory;
use crate::query::{
    Build, FinalBlock, KernelQueries, Located, Stage, StagedSelect, bit_vector, dispatched_queries,
    staged_selects,
};
use crate::storage::{Reader, Stored, Writer};
use crate::{BitVec, Error, Kind, Persist, RankSelect, Space};

/// The paper's baseline: plain bits with a rank directory and no select samples.
///
/// - **Space**: 6.25% over the bits.
/// - **Layout**: a 64-bit counter for every 2048 bits, and a 16-bit one for every 512.
/// - **Cost**: access and rank take constant time; rank reads three cache lines at once. Select is a
///   binary search over the superblocks.
///
/// ```
/// use pareto_bits::{BitVec, BlockBitVec, RankSelect};
///
/// let bits = BlockBitVec::from(BitVec::from_positions([3, 3000], 5000)?);
/// assert_eq!((bits.rank1(3000), bits.select1(1)), (1, Some(3000)));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct BlockBitVec {
    pub(super) directory: Directory<8, 4>,
}

bit_vector!(BlockBitVec);

impl From<BlockBitVec> for BitVec {
    /// Gives the bits back in linear time, in their own memory unless they were opened from a file.
    fn from(bits: BlockBitVec) -> Self {
        bits.directory.into_bit_vec()
    }
}

impl Build for BlockBitVec {
    #[inline(always)]
    fn build_on<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        Ok(Self {
            directory: Directory::new(kernel, bits)?,
        })
    }
}

impl RankSelect for BlockBitVec {
    #[inline(always)]
    fn len(&self) -> usize {
        self.directory.lines().len()
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.directory.count_ones()
    }

    fn space(&self) -> Space {
        self.directory.space()
    }

    dispatched_queries!();
}

impl KernelQueries for BlockBitVec {
    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.directory.lines().chunk(i)
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        self.directory.rank1_on(kernel, i)
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, stage: Stage, i: usize) {
        if stage == Stage::Index {
            self.directory.prefetch(kernel, i);
        }
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        Some(self.locate(kernel, bit, j)?.finish(kernel, bit))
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

impl StagedSelect for BlockBitVec {
    type FinalBlock<'a> = Located<'a, 8>;

    #[inline(always)]
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::FinalBlock<'_>> {
        self.directory.locate(kernel, bit, j)
    }
}

impl Persist for BlockBitVec {
    const KIND: Kind = Kind::Block;
}

// SAFETY: it holds its buffers in plain fields.
#[allow(unsafe_code)]
unsafe impl Stored for BlockBitVec {
    fn write_fields(&self, out: &mut Writer<'_>) {
        self.directory.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(Self {
            directory: Directory::read(input)?,
        })
    }
}
