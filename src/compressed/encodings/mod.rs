//! The ways to store a region, behind one trait.

pub mod blocks;
mod enumerative;
mod marks;
pub mod placement;
pub mod plain;
pub mod runs;
pub mod sequence;
pub mod sparse;
pub mod table;

use super::region::Region;
use crate::arch::Kernel;
use crate::bits::Chunk;
use crate::error::require;
use crate::storage::Buffer;
use crate::{DenseBitVec, Error};

/// The two arrays that all regions share.
#[derive(Clone)]
pub struct Arrays {
    /// All bits that need rank or select: plain regions, and the high parts of sequences.
    pub dense: DenseBitVec,
    /// All fields that are found by arithmetic.
    pub packed: Buffer<u8>,
}

/// How much of the two arrays a region takes. Sizes that overflow saturate.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Extent {
    pub dense_bits: u64,
    pub dense_ones: u64,
    pub packed_bytes: u64,
}

impl Extent {
    pub fn packed(packed_bytes: u64) -> Self {
        Self {
            packed_bytes,
            ..Self::default()
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            dense_bits: self.dense_bits.saturating_add(other.dense_bits),
            dense_ones: self.dense_ones.saturating_add(other.dense_ones),
            packed_bytes: self.packed_bytes.saturating_add(other.packed_bytes),
        }
    }

    /// Fails unless this is what `region` takes.
    fn must_match(self, region: &Region) -> Result<(), Error> {
        let taken = Self {
            dense_bits: region.dense_len as u64,
            dense_ones: region.dense_ones as u64,
            packed_bytes: region.packed_len as u64,
        };
        require(self == taken, "a region's size does not match its encoding")
    }
}

/// The queries within a region. Positions and ranks count from its start, and must exist.
pub trait Encoded: Copy {
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize;

    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize;

    /// The bits from `i` on. Those past the end of the region may be anything.
    fn chunk<K: Kernel>(self, kernel: K, i: usize) -> Chunk;

    #[inline(always)]
    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool {
        self.chunk(kernel, i).bits & 1 == 1
    }

    /// Fills `out` with the positions of `bit` from occurrence `j` on.
    #[inline(always)]
    fn list<K: Kernel>(self, kernel: K, bit: bool, j: usize, out: &mut [usize]) {
        list_by_chunks(self, kernel, bit, j, out);
    }
}

#[inline(always)]
fn list_by_chunks<K: Kernel>(
    encoded: impl Encoded,
    kernel: K,
    bit: bool,
    j: usize,
    out: &mut [usize],
) {
    crate::bits::list_by_chunks(
        bit,
        out,
        #[inline(always)]
        |listed| Some(encoded.select(kernel, bit, j + listed)),
        #[inline(always)]
        |i| encoded.chunk(kernel, i),
    );
}

/// Evaluates `$body` with `$encoded` bound to the [`Encoded`] of a region.
macro_rules! with_encoded {
    ($arrays:expr, $region:expr, |$encoded:ident| $body:expr) => {
        with_encoded!(
            $arrays,
            $region,
            &placement::Placement::of($region),
            |$encoded| $body
        )
    };
    ($arrays:expr, $region:expr, $placements:expr, |$encoded:ident| $body:expr) => {{
        use $crate::compressed::encodings::*;
        use $crate::compressed::region::Encoding;
        match $region.format.encoding {
            Encoding::Constant => {
                let $encoded = plain::Constant::of($region);
                $body
            }
            Encoding::Plain => {
                let $encoded = plain::Plain::of($arrays, $region);
                $body
            }
            Encoding::Ones | Encoding::Zeros => {
                let placements = $placements;
                let $encoded = sparse::Sparse::of($arrays, $region, placements);
                $body
            }
            Encoding::Runs => {
                let placements = $placements;
                let $encoded = runs::Runs::of($arrays, $region, placements);
                $body
            }
            Encoding::Table => {
                let $encoded = table::Table::of($arrays, $region);
                $body
            }
            Encoding::Blocks => {
                let $encoded = blocks::Blocks::of($arrays, $region);
                $body
            }
        }
    }};
}
pub(crate) use with_encoded;

/// Evaluates `$body` in a function of its own, so that a long path is compiled once and does not
/// crowd the short ones. Captures move.
macro_rules! out_of_line {
    ($kernel:expr, $body:expr) => {
        $crate::compressed::encodings::call(
            $kernel,
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use out_of_line;

#[inline(never)]
pub fn call<K: Kernel, R>(kernel: K, work: impl FnOnce() -> R) -> R {
    kernel.enter(work)
}

/// The bits from `from` up to `to`, as far as they lie within a word.
#[inline(always)]
fn bits_between(from: usize, to: usize) -> u64 {
    let from_on = |at: usize| if at < 64 { u64::MAX << at } else { 0 };
    from_on(from) & !from_on(to)
}
