use crate::arch::{Kernel, dispatch};
use crate::bits::{Lines, Window};
use crate::paper::directory::Directory;
use crate::query::batch::{Located, Place, StagedSelect, staged_selects};
use crate::query::{Layout, bit_vector};
use crate::storage::{Reader, Stored, Writer};
use crate::{BitVec, Error, Kind, Persist, Space};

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
    pub(crate) directory: Directory<8, 4>,
}

bit_vector!(BlockBitVec);

impl Layout for BlockBitVec {
    #[inline(always)]
    fn build<K: Kernel>(kernel: K, bits: BitVec) -> Self {
        Self {
            directory: Directory::new(kernel, Lines::new(bits)),
        }
    }

    #[inline(always)]
    fn bit_len(&self) -> usize {
        self.directory.lines().len()
    }

    #[inline(always)]
    fn one_count(&self) -> usize {
        self.directory.ones()
    }

    fn footprint(&self) -> Space {
        self.directory.space()
    }

    #[inline(always)]
    fn window<K: Kernel>(&self, _kernel: K, i: usize) -> Window {
        self.directory.lines().window(i)
    }

    #[inline(always)]
    fn rank<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        self.directory.rank(kernel, i)
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, i: usize) {
        self.directory.prefetch(kernel, i);
    }

    #[inline(always)]
    fn select<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        Some(self.locate(kernel, bit, j)?.finish(kernel, bit))
    }

    #[inline(always)]
    fn select_batch<K: Kernel>(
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
    type Place<'a> = Located<'a, 8>;

    #[inline(always)]
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::Place<'_>> {
        self.directory.locate(kernel, bit, j)
    }
}

impl Persist for BlockBitVec {
    const KIND: Kind = Kind::Block;
}

impl Stored for BlockBitVec {
    fn write_fields<'a>(&'a self, out: &mut Writer<'a>) {
        self.directory.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(Self {
            directory: Directory::read(input)?,
        })
    }

    fn check_fields(&self) -> Result<(), Error> {
        dispatch!(|kernel| self.directory.check(kernel))
    }
}
