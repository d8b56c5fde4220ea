use core::hint::cold_path;

use crate::arch::{Kernel, dispatch};
use crate::bits::{Lines, Span, Window, occurrences};
use crate::error::require;
use crate::paper::directory::Directory;
use crate::paper::samples::{SAMPLE_RATE, Samples, sampled_blocks};
use crate::query::batch::{Located, Place, StagedSelect, staged_selects};
use crate::query::{Layout, bit_vector};
use crate::storage::{Buffer, Reader, Stored, Writer};
use crate::{BitVec, Error, Kind, Persist, Space};

type FastDirectory = Directory<4, 16>;

/// The paper's fast layout: plain bits with small blocks and select samples.
///
/// - **Space**: 7.81% over the bits for rank, and 12.5% more for both selects together.
/// - **Layout**: a 64-bit counter for every 4096 bits, a 16-bit one for every 256, and the position
///   of every 256th one and every 256th zero.
/// - **Cost**: access and rank take constant time; rank reads three cache lines at once. Select reads
///   a sample, then searches the superblocks up to the next one: logarithmic in their distance.
///
/// ```
/// use pareto_bits::{BitVec, FastBitVec, RankSelect};
///
/// let bits = FastBitVec::from(BitVec::from_positions([3, 3000], 5000)?);
/// assert_eq!((bits.rank0(3000), bits.select0(3)), (2999, Some(4)));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct FastBitVec {
    pub(crate) directory: FastDirectory,
    /// The position of every 256th occurrence and then the last position, each less its low `shift`
    /// bits. The unchecked reads rest on these being what [`sample`] gives.
    samples: Samples,
    shift: u32,
}

bit_vector!(FastBitVec);

/// How many low bits a position must lose to fit in 32: none up to a length of 2^32, and at most 7.
fn sample_shift(len: usize) -> u32 {
    (usize::BITS - len.saturating_sub(1).leading_zeros()).saturating_sub(32)
}

#[inline(always)]
fn sample<K: Kernel>(kernel: K, directory: &FastDirectory, bit: bool) -> Buffer<u32> {
    const BLOCK_BITS: usize = FastDirectory::BLOCK_BITS;
    let len = directory.lines().len();
    let shift = sample_shift(len);
    let ranks = directory
        .block_ranks()
        .enumerate()
        .map(|(block, ones)| occurrences(bit, ones, block * BLOCK_BITS));
    let mut samples = sampled_blocks(ranks, occurrences(bit, directory.ones(), len));
    let (end, sampled) = samples
        .split_last_mut()
        .expect("the last block is always listed");
    for (index, sample) in sampled.iter_mut().enumerate() {
        let start = *sample as usize * BLOCK_BITS;
        let (block, ones) = directory
            .block_at(start)
            .expect("a sampled block holds bits");
        let rank = index * SAMPLE_RATE - occurrences(bit, ones, start);
        *sample = (Located { block, start, rank }.finish(kernel, bit) >> shift) as u32;
    }
    *end = (len.saturating_sub(1) >> shift) as u32;
    samples.into()
}

#[allow(unsafe_code)]
impl FastBitVec {
    /// The samples before and after occurrence `j` of `bit`, if it exists. Past 2^32 bits they are
    /// rounded down, within their block.
    #[inline(always)]
    fn samples_around(&self, bit: bool, j: usize) -> Option<Span> {
        if j >= self.count(bit) {
            cold_path();
            return None;
        }
        let (samples, index) = (self.samples.of(bit), j / SAMPLE_RATE);
        // SAFETY: every occurrence has a sample at or before it, and one more follows.
        let (first, last) = unsafe {
            (
                *samples.get_unchecked(index),
                *samples.get_unchecked(index + 1),
            )
        };
        Some(Span {
            first: (first as usize) << self.shift,
            last: (last as usize) << self.shift,
        })
    }

    /// Positions between which occurrence `j` of `bit` lies, if it exists.
    #[inline(always)]
    pub(crate) fn sampled_bounds(&self, bit: bool, j: usize) -> Option<Span> {
        let Span { first, last } = self.samples_around(bit, j)?;
        Some(Span {
            first,
            last: (last | ((1 << self.shift) - 1)).min(self.bit_len() - 1),
        })
    }
}

impl Layout for FastBitVec {
    #[inline(always)]
    fn build<K: Kernel>(kernel: K, bits: BitVec) -> Self {
        let shift = sample_shift(bits.len());
        let directory = Directory::new(kernel, Lines::new(bits));
        let samples = Samples::new(
            sample(kernel, &directory, false),
            sample(kernel, &directory, true),
        );
        Self {
            directory,
            samples,
            shift,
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
        self.directory.space().merged(self.samples.space())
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
        // The answer is often in the line of the sample, which can load while the counters do.
        kernel.prefetch(
            self.directory.lines().words(),
            self.samples_around(bit, j)?.first / 64,
        );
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

impl StagedSelect for FastBitVec {
    type Place<'a> = Located<'a, 4>;

    #[inline(always)]
    fn prefetch_sample<K: Kernel>(&self, kernel: K, bit: bool, j: usize) {
        kernel.prefetch(self.samples.of(bit), j / SAMPLE_RATE);
    }

    #[inline(always)]
    fn prefetch_counters<K: Kernel>(&self, kernel: K, bit: bool, j: usize) {
        if let Some(around) = self.samples_around(bit, j) {
            self.directory.prefetch(kernel, around.first);
        }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::Place<'_>> {
        let around = self.samples_around(bit, j)?;
        // SAFETY: the occurrence exists between its two samples, which are positions of the vector.
        // Rounding them down leaves each in its superblock.
        Some(unsafe { self.directory.locate_within(kernel, bit, j, around) })
    }
}

impl Persist for FastBitVec {
    const KIND: Kind = Kind::Fast;
}

impl Stored for FastBitVec {
    fn write_fields<'a>(&'a self, out: &mut Writer<'a>) {
        self.directory.write(out);
        self.samples.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let directory = Directory::read(input)?;
        Ok(Self {
            shift: sample_shift(directory.lines().len()),
            directory,
            samples: Samples::read(input)?,
        })
    }

    fn check_fields(&self) -> Result<(), Error> {
        dispatch!(|kernel| {
            self.directory.check(kernel)?;
            for bit in [false, true] {
                let expected = sample(kernel, &self.directory, bit);
                require(
                    *self.samples.of(bit) == expected,
                    "the select samples do not match the bits",
                )?;
            }
            Ok(())
        })
    }
}
