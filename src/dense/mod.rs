mod index;
mod query;

use self::index::Index;
use crate::arch::{Kernel, dispatch};
use crate::bits::{LINE_BITS, LINE_WORDS, Lines, Window};
use crate::error::require;
use crate::query::batch::staged_selects;
use crate::query::{Layout, bit_vector};
use crate::storage::{Reader, Stored, Writer};
use crate::{BitVec, Component, Error, Kind, Persist, Space};

/// Plain bits with fast rank and this crate's fastest select, in under 4% extra space. The default.
///
/// - **Space**: 3.82% over the bits, whatever they are, plus at most 220 bytes.
/// - **Layout**: a 16-bit counter for every 512-bit line, a 64-bit base for every 64 lines, and for
///   ones and for zeros a sample about every 25 lines.
/// - **Cost**: access and rank take constant time; rank reads three cache lines at once. Select reads
///   a sample, compares 32 counters in one step and finishes in one line. Where the next sample is
///   further off than that, it adds a search that is logarithmic in the distance.
///
/// ```
/// use pareto_bits::{BitVec, DenseBitVec, RankSelect};
///
/// let bits = DenseBitVec::from(BitVec::from_positions([3, 3000], 5000)?);
/// assert_eq!((bits.rank1(3000), bits.select1(1)), (1, Some(3000)));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct DenseBitVec {
    lines: Lines,
    /// The unchecked reads in `query` rest on this being what [`Index::of`] gives for `lines`.
    index: Index,
}

bit_vector!(DenseBitVec);

impl DenseBitVec {
    /// The bits, padded with zeros.
    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        self.lines.words()
    }
}

impl Layout for DenseBitVec {
    #[inline(always)]
    fn build<K: Kernel>(kernel: K, bits: BitVec) -> Self {
        let lines = Lines::new(bits);
        Self {
            index: Index::of(kernel, &lines),
            lines,
        }
    }

    #[inline(always)]
    fn bit_len(&self) -> usize {
        self.lines.len()
    }

    #[inline(always)]
    fn one_count(&self) -> usize {
        self.count(true)
    }

    #[inline(always)]
    fn count(&self, bit: bool) -> usize {
        self.index.samplers.of(bit).count
    }

    fn footprint(&self) -> Space {
        self.index
            .space()
            .with_buffer(Component::Bits, self.lines.words())
    }

    #[inline(always)]
    fn window<K: Kernel>(&self, _kernel: K, i: usize) -> Window {
        self.lines.window(i)
    }

    #[inline(always)]
    fn rank<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        self.ones_before(kernel, i)
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, i: usize) {
        self.prefetch_line(kernel, i);
    }

    #[inline(always)]
    fn guess_rank<K: Kernel>(&self, kernel: K, i: usize) -> Option<usize> {
        kernel.prefetch(self.lines.blocks::<LINE_WORDS>(), i / LINE_BITS);
        self.interpolated_rank(i)
    }

    #[inline(always)]
    fn select<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        self.position_of(kernel, bit, j)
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

impl Persist for DenseBitVec {
    const KIND: Kind = Kind::Dense;
}

impl Stored for DenseBitVec {
    fn write_fields<'a>(&'a self, out: &mut Writer<'a>) {
        self.lines.write(out);
        self.index.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let lines = Lines::read(input)?;
        Ok(Self {
            index: Index::read(input, lines.len())?,
            lines,
        })
    }

    fn check_fields(&self) -> Result<(), Error> {
        let expected = dispatch!(|kernel| Index::of(kernel, &self.lines));
        require(self.index == expected, "the index does not match the bits")
    }
}
