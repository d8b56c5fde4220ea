use crate::arch::{Kernel, dispatch};
use crate::bits::{Chunk, Span, occurrences};
use crate::paper::directory::Directory;
use crate::paper::samples::{SAMPLE_RATE, Sampled, SelectSamples, sampled_blocks};
use crate::query::{
    Build, KernelQueries, Located, Place, StagedSelect, bit_vector, dispatched_queries,
    staged_selects,
};
use crate::storage::{Reader, Stored, Writer};
use crate::{BitVec, Error, Kind, Persist, RankSelect, Space};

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
    pub(super) directory: FastDirectory,
    /// The position of every 256th occurrence and then the last position, each less its low `shift`
    /// bits. The unchecked reads rest on these being what [`samples`] gives.
    pub(super) samples: SelectSamples,
    pub(super) shift: u32,
}

bit_vector!(FastBitVec);

impl From<FastBitVec> for BitVec {
    /// Gives the bits back in linear time, in their own memory unless they were opened from a file.
    fn from(bits: FastBitVec) -> Self {
        bits.directory.into_bit_vec()
    }
}

/// How many low bits a position must lose to fit in 32: none up to a length of 2^32, and at most 7.
pub(super) fn sample_shift(len: usize) -> u32 {
    (usize::BITS - len.saturating_sub(1).leading_zeros()).saturating_sub(32)
}

#[inline(always)]
fn sample<K: Kernel>(kernel: K, directory: &FastDirectory, bit: bool) -> Result<Sampled, Error> {
    const BLOCK_BITS: usize = FastDirectory::BLOCK_BITS;
    let len = directory.lines().len();
    let shift = sample_shift(len);
    let ranks = directory
        .block_ranks()
        .enumerate()
        .map(|(block, ones)| occurrences(bit, ones, block * BLOCK_BITS));
    let count = occurrences(bit, directory.count_ones(), len);
    let mut samples = sampled_blocks(ranks, count)?;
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
    Sampled::new(count, samples.into())
}

#[inline(always)]
fn samples<K: Kernel>(kernel: K, directory: &FastDirectory) -> Result<SelectSamples, Error> {
    Ok(SelectSamples::new(
        sample(kernel, directory, false)?,
        sample(kernel, directory, true)?,
    ))
}

impl FastBitVec {
    #[inline(always)]
    pub(super) fn directory(&self) -> &FastDirectory {
        &self.directory
    }

    /// The samples before and after occurrence `j` of `bit`, if it exists. Past 2^32 bits they are
    /// rounded down, within their block.
    #[inline(always)]
    fn samples_around(&self, bit: bool, j: usize) -> Option<Span> {
        let Span { first, last } = self.samples.around(bit, j)?;
        Some(Span {
            first: first << self.shift,
            last: last << self.shift,
        })
    }

    /// Positions between which occurrence `j` of `bit` lies, if it exists.
    #[inline(always)]
    pub(super) fn sampled_bounds(&self, bit: bool, j: usize) -> Option<Span> {
        let Span { first, last } = self.samples_around(bit, j)?;
        Some(Span {
            first,
            last: (last | ((1 << self.shift) - 1)).min(self.len() - 1),
        })
    }
}

impl Build for FastBitVec {
    #[inline(always)]
    fn build_on<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        let shift = sample_shift(bits.len());
        let directory = Directory::new(kernel, bits)?;
        Ok(Self {
            samples: samples(kernel, &directory)?,
            directory,
            shift,
        })
    }
}

impl RankSelect for FastBitVec {
    #[inline(always)]
    fn len(&self) -> usize {
        self.directory.lines().len()
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.directory.count_ones()
    }

    fn space(&self) -> Space {
        self.directory.space().merged(self.samples.space())
    }

    dispatched_queries!();
}

impl KernelQueries for FastBitVec {
    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.directory.lines().chunk(i)
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        self.directory.rank1_on(kernel, i)
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, i: usize) {
        self.directory.prefetch(kernel, i);
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        // The answer is often in the line of the sample, which can load while the counters do.
        kernel.prefetch(
            self.directory.lines().words(),
            self.samples_around(bit, j)?.first / 64,
        );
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

impl StagedSelect for FastBitVec {
    type Place<'a> = Located<'a, 4>;

    #[inline(always)]
    fn prefetch_sample<K: Kernel>(&self, kernel: K, bit: bool, j: usize) {
        self.samples.prefetch(kernel, bit, j);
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

// SAFETY: it holds its buffers in plain fields.
#[allow(unsafe_code)]
unsafe impl Stored for FastBitVec {
    fn write_fields<'a>(&'a self, out: &mut Writer<'a>) {
        self.directory.write(out);
        self.samples.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let directory = FastDirectory::read(input)?;
        let len = directory.lines().len();
        let stored = SelectSamples::read(input, directory.count_ones(), len)?;
        input.check(|| {
            let directory = &directory;
            stored.must_be(&dispatch!(|kernel| samples(kernel, directory))?)
        })?;
        Ok(Self {
            directory,
            samples: stored,
            shift: sample_shift(len),
        })
    }
}
