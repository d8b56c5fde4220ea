//! [`DenseBitVec`]: plain bits under a two-level rank directory, after Jacobson, with sampled select.
//! `docs/dense.md` has the reasons for its constants, and the alternatives.
//!
//! ```text
//! bases      | 64 bits for each superblock of 64 lines      | ...
//! counters   | 16 | 16 | 16 | 16 | 16 |  ...  | 16 | 16 | 16 | ...
//!                   ^------- window of 32 counters ------^
//! lines      |512 |512 |512 |512 |512 |  ...  |512 |512 |512 | ...
//!                   ^                           ^
//! samples           k                           k + 1
//! ```
//!
//! The rank at the start of a line is its base plus its counter. A base is a multiple of 2^15, so each
//! counter equals its rank modulo 2^15, and select can compare neighbouring counters without reading a base.
//!
//! Let every third bit be a one, from bit 0 on. `rank1(200_000)` is in line 390 and superblock 6. The base
//! is 65,536, the counter is 1,024, and the popcount of the line's first 320 bits is 107, which makes
//! 66,667.
//!
//! A select reads the sample before its occurrence, and compares the window of counters from that line on in
//! one step. That finds the line, in which the kernel finds the bit. If the occurrence lies beyond the
//! window, a binary search up to the next sample finds the right window first.

pub mod counters;
mod index;
mod query;
pub mod samples;
pub mod search;

use self::index::{Index, Indexed};
use crate::arch::Kernel;
use crate::bits::Lines;
use crate::query::{Build, KernelQueries, bit_vector, dispatched_queries};
use crate::storage::{Reader, Stored, Writer};
use crate::{BitVec, Component, Error, Kind, Persist, RankSelect, Space};

/// Plain bits with fast rank and select, in under 4% extra space. The default.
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
    indexed: Indexed,
}

bit_vector!(DenseBitVec);

impl From<DenseBitVec> for BitVec {
    /// Gives the bits back in linear time, in their own memory unless they were opened from a file.
    fn from(bits: DenseBitVec) -> Self {
        bits.indexed.into_bit_vec()
    }
}

impl DenseBitVec {
    #[inline(always)]
    fn lines(&self) -> &Lines {
        self.indexed.lines()
    }

    #[inline(always)]
    fn index(&self) -> &Index {
        self.indexed.index()
    }

    /// The bits, padded with zeros.
    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        self.lines().words()
    }
}

impl Build for DenseBitVec {
    #[inline(always)]
    fn build_on<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        Ok(Self {
            indexed: Indexed::new(kernel, bits)?,
        })
    }
}

impl RankSelect for DenseBitVec {
    #[inline(always)]
    fn len(&self) -> usize {
        self.lines().len()
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.count(true)
    }

    #[inline(always)]
    fn count_zeros(&self) -> usize {
        self.count(false)
    }

    fn space(&self) -> Space {
        self.index()
            .space()
            .with_buffer(Component::Bits, self.lines().words())
    }

    dispatched_queries!();
}

impl Persist for DenseBitVec {
    const KIND: Kind = Kind::Dense;
}

// SAFETY: it holds its buffers in plain fields.
#[allow(unsafe_code)]
unsafe impl Stored for DenseBitVec {
    fn write_fields(&self, out: &mut Writer<'_>) {
        self.lines().write(out);
        self.index().write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(Self {
            indexed: Indexed::read(input)?,
        })
    }
}
