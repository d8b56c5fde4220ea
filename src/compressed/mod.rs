//! `docs/compressed.md` explains the encodings and how they are chosen.

mod batch;
mod build;
mod encodings;
mod region;
mod stored;

use self::build::Spool;
use self::encodings::placement::Placement;
use self::encodings::{Arrays, out_of_line, with_encoded};
use self::region::{Encoding, Origin, Region, Regions};
use crate::arch::{Kernel, dispatch};
use crate::bits::Chunk;
use crate::query::{Build, KernelQueries, bit_vector, dispatched_queries, to_bit_vec};
use crate::{BitVec, Component, Error, RankSelect, Space};

/// Bits in little more than their entropy, whether they are sparse, nearly full, clustered or mixed.
///
/// - **Space**: about `2 + log2(len / count)` bits for each occurrence of the rarer bit, or twice that
///   for each run, whichever is less. Never more than 1.06 bits per bit plus 1 KiB.
/// - **Layout**: regions of any length, each with the encoding that suits it: nothing for constant
///   bits, plain bits, Elias-Fano positions of the rarer bit, runs, or enumerative codes. Bits of one
///   character throughout are a single region.
/// - **Cost**: a binary search of the regions, if there are several, and then one or two queries of a
///   [`DenseBitVec`](crate::DenseBitVec). Selecting the commoner bit, or a zero among runs, takes a few
///   more. Every query is logarithmic at worst.
///
/// ```
/// use pareto_bits::{BitVec, CompressedBitVec, RankSelect};
///
/// let plain = BitVec::from_positions((0..1_000_000).step_by(1000), 1_000_000)?;
/// let bits = CompressedBitVec::from(plain);
/// assert_eq!((bits.rank1(2500), bits.select1(3), bits.select0(0)), (3, Some(3000), Some(1)));
/// assert!(bits.space().total_bytes() < 2000);
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct CompressedBitVec {
    len: usize,
    ones: usize,
    /// The region, if there is just one.
    sole: Option<Sole>,
    regions: Regions,
    arrays: Arrays,
}

/// What a query would otherwise work out from the records.
#[derive(Clone)]
struct Sole {
    region: Region,
    placements: [Placement; 2],
}

bit_vector!(CompressedBitVec);

impl TryFrom<CompressedBitVec> for BitVec {
    type Error = Error;

    /// Decodes the bits, or fails with [`Error::TooLong`] or [`Error::OutOfMemory`].
    fn try_from(bits: CompressedBitVec) -> Result<Self, Error> {
        to_bit_vec(&bits)
    }
}

impl CompressedBitVec {
    /// Builds a vector of `len` bits from the positions of its ones, which must increase strictly.
    ///
    /// The positions are read once, and the plain bits are never made: time is linear in the number of
    /// positions, memory is a small multiple of the result, and `len` may be any `usize`.
    ///
    /// # Errors
    /// [`Error::PositionOutOfRange`] or [`Error::PositionOutOfOrder`], with the first such position.
    /// [`Error::OutOfMemory`] or [`Error::TooLong`] if even the compressed bits are too many.
    ///
    /// ```
    /// use pareto_bits::{CompressedBitVec, RankSelect};
    ///
    /// let bits = CompressedBitVec::from_positions([7, usize::MAX / 2], usize::MAX)?;
    /// assert_eq!(bits.select1(1), Some(usize::MAX / 2));
    /// assert!(bits.space().total_bytes() < 1024);
    /// assert!(CompressedBitVec::from_positions([7, 7], 10).is_err());
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn from_positions(
        ones: impl IntoIterator<Item = usize>,
        len: usize,
    ) -> Result<Self, Error> {
        Self::from_spool(&Spool::from_positions(ones, len)?, len)
    }

    fn from_spool(spool: &Spool, len: usize) -> Result<Self, Error> {
        dispatch!(|kernel| {
            let plan = build::plan(kernel, spool.stretches(), len);
            build::encode(kernel, spool.stretches(), &plan)
        })
    }

    fn new(regions: Regions, arrays: Arrays) -> Self {
        let end = regions.record(regions.count());
        Self {
            len: end.start as usize,
            ones: end.ones as usize,
            sole: (regions.count() == 1)
                .then(|| regions.get(0))
                .map(|region| Sole {
                    placements: Placement::of(&region),
                    region,
                }),
            regions,
            arrays,
        }
    }

    /// Whether the dense array is the vector itself. Its queries are so short that a call would show.
    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.sole
            .as_ref()
            .is_some_and(|sole| sole.region.format.encoding == Encoding::Plain)
    }
}

/// Evaluates `$body` in the sole region, or else in the one that `$search` finds. A sole region has a
/// function for each encoding, so that a short query saves no registers for a long one.
macro_rules! in_region {
    ($bits:ident, $kernel:ident, $search:expr, |$origin:ident, $encoded:ident| $body:expr) => {
        match &$bits.sole {
            Some(Sole { region, placements }) => {
                with_encoded!(&$bits.arrays, region, placements, |$encoded| {
                    out_of_line!($kernel, {
                        let $origin = Origin::default();
                        $body
                    })
                })
            }
            None => out_of_line!($kernel, {
                let region = &$search;
                let $origin = region.origin();
                with_encoded!(&$bits.arrays, region, |$encoded| $body)
            }),
        }
    };
}

impl CompressedBitVec {
    #[inline(always)]
    fn select_bit_on<K: Kernel, const BIT: bool>(&self, kernel: K, j: usize) -> usize {
        in_region!(
            self,
            kernel,
            self.regions.holding(BIT, j),
            |origin, encoded| {
                origin.position + encoded.select(kernel, BIT, j - origin.before(BIT))
            }
        )
    }
}

impl Build for CompressedBitVec {
    #[inline(always)]
    fn build_on<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        // The dense array is never longer than the input, so only memory can run out.
        build::from_bits(kernel, bits)
    }
}

impl RankSelect for CompressedBitVec {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.ones
    }

    fn space(&self) -> Space {
        let mut space = Space::default()
            .with_buffer(Component::Regions, &self.regions.words)
            .with_buffer(Component::Encoded, &self.arrays.packed);
        for (component, bytes) in self.arrays.dense.space().iter() {
            let component = if component == Component::Bits {
                Component::Encoded
            } else {
                component
            };
            space = space.with(component, bytes);
        }
        space
    }

    dispatched_queries!();
}

impl KernelQueries for CompressedBitVec {
    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, kernel: K, i: usize) -> Chunk {
        if self.is_plain() {
            return self.arrays.dense.chunk_on(kernel, i);
        }
        if i >= self.len {
            return Chunk { bits: 0, len: 64 };
        }
        out_of_line!(kernel, {
            let region = &self.regions.at(i);
            let i = i - region.start;
            let chunk = with_encoded!(&self.arrays, region, |encoded| encoded.chunk(kernel, i));
            let len = chunk.len.min(region.len - i);
            Chunk {
                bits: chunk.bits & u64::MAX >> (64 - len),
                len,
            }
        })
    }

    #[inline(always)]
    fn get_on<K: Kernel>(&self, kernel: K, i: usize) -> Option<bool> {
        if self.is_plain() {
            return self.arrays.dense.get_on(kernel, i);
        }
        if i >= self.len {
            return None;
        }
        Some(in_region!(
            self,
            kernel,
            self.regions.at(i),
            |origin, encoded| encoded.get(kernel, i - origin.position)
        ))
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        if self.is_plain() {
            return self.arrays.dense.rank1_on(kernel, i);
        }
        if i >= self.len {
            return self.ones;
        }
        in_region!(self, kernel, self.regions.at(i), |origin, encoded| origin
            .ones
            + encoded.rank(kernel, i - origin.position))
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        if j >= self.count(bit) {
            return None;
        }
        // With the bit fixed in each function, no encoding tests it on the way.
        Some(if bit {
            self.select_bit_on::<K, true>(kernel, j)
        } else {
            self.select_bit_on::<K, false>(kernel, j)
        })
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, i: usize) {
        if self.is_plain() {
            self.arrays.dense.prefetch_rank(kernel, i);
        }
    }

    #[inline(always)]
    fn rank1_batch_on<K: Kernel>(&self, kernel: K, positions: &[usize], out: &mut [usize]) {
        if self.is_plain() {
            self.arrays.dense.rank1_batch_on(kernel, positions, out);
        } else if let Some((stored, _)) = self.uncached_positions() {
            batch::fetching_ahead(
                kernel,
                stored,
                false,
                positions,
                out,
                #[inline(always)]
                |i| self.rank1_on(kernel, i),
            );
        } else {
            for (rank, &i) in out.iter_mut().zip(positions) {
                *rank = self.rank1_on(kernel, i);
            }
        }
    }

    #[inline(always)]
    fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        if self.is_plain() {
            self.arrays.dense.select_batch_on(kernel, bit, ranks, out);
        } else if let Some((stored, rare)) = self.uncached_positions()
            && rare == bit
        {
            batch::fetching_ahead(
                kernel,
                stored,
                true,
                ranks,
                out,
                #[inline(always)]
                |j| self.select_on(kernel, bit, j),
            );
        } else {
            crate::query::plain_selects(self, kernel, bit, ranks, out);
        }
    }

    #[inline(always)]
    fn list_positions_on<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        mut j: usize,
        mut out: &mut [usize],
    ) {
        while !out.is_empty() {
            let region = &self.regions.holding(bit, j);
            let within = j - region.origin().before(bit);
            let (listed, rest) = out.split_at_mut(out.len().min(region.count(bit) - within));
            with_encoded!(&self.arrays, region, |encoded| encoded
                .list(kernel, bit, within, listed));
            listed
                .iter_mut()
                .for_each(|position| *position += region.start);
            (j, out) = (j + listed.len(), rest);
        }
    }
}

#[cfg(test)]
mod tests;
