//! [`WaveletMatrix`]: the wavelet matrix of Claude, Navarro and Ordóñez.
//!
//! Each *level* is a bit vector with one bit of every symbol, the most significant first. Between two levels
//! the symbols are partitioned stably by the upper level's bit: those with a 0 first, and then those with a
//! 1. Only the bits are stored.
//!
//! ```text
//!              symbols          bits             zeros
//! level 0      5 2 7 2 4 1      1 0 1 0 1 0      3
//! level 1      2 2 1 5 7 4      1 1 0 0 1 0      3
//! level 2      1 5 4 2 2 7      1 1 0 0 0 1      3
//! below        4 2 2 1 5 7      equal symbols are now together
//! ```
//!
//! Position `i` of a level goes to `rank0(i)` of the next for a 0, and to `zeros + rank1(i)` for a 1. So
//! `rank(2, 3)` follows the bits of 2, which are 0, 1 and 0, from position 3 to 1, to 4 and to 2. The symbol
//! 2 starts at 1 below the last level, so the answer is `2 - 1 = 1`. A select takes the same way upwards.
//!
//! `walk.rs` has access, rank and select, `batch.rs` their batches, and `ranges.rs` the queries on ranges.

mod batch;
mod build;
mod iter;
mod planes;
mod ranges;
mod standard_traits;
mod stored;
mod walk;

use alloc::vec::Vec;
use core::ops::RangeBounds;

pub use self::iter::{Symbols, ValueCounts};

use crate::arch::dispatch;
use crate::query::{Build, clamped};
use crate::storage::Buffer;
use crate::{BitVec, Component, DenseBitVec, Error, RankSelect, Space};

/// A sequence of bytes or integers with access, rank, select and range queries.
///
/// It follows the conventions of [`RankSelect`]: everything counts from 0, rank is exclusive, and no
/// query panics. Ranges are cut off at the length.
///
/// - **Space**: one bit vector `B` of `len` bits for each bit of the greatest symbol; over
///   [`DenseBitVec`], about 4% more than the packed symbols.
/// - **Layout**: the wavelet matrix of Claude, Navarro and Ordóñez. Where it takes little space, a
///   table holds the start of each symbol below the last level, which halves the work of rank.
/// - **Cost**: each query makes one or two queries of `B` on each level.
///
/// ```
/// use pareto_bits::{CompressedBitVec, WaveletMatrix};
///
/// let text = WaveletMatrix::new("abracadabra".bytes().map(u64::from));
/// assert_eq!(text.rank(u64::from(b'a'), 5), 2);
/// assert_eq!(text.select(u64::from(b'r'), 1), Some(9));
///
/// let numbers = WaveletMatrix::<CompressedBitVec>::from_slice(&[7u32, 1_000_000, 7]);
/// assert_eq!(numbers.kth_smallest(.., 2), Some(1_000_000));
/// ```
#[derive(Clone)]
pub struct WaveletMatrix<B = DenseBitVec> {
    len: usize,
    /// The level of the most significant bit comes first.
    levels: Vec<B>,
    /// The table of starts: where each symbol starts below the last level, indexed by its reversed bits, and
    /// then `len`. It is empty where it would take too much space.
    starts: Buffer<u64>,
}

impl WaveletMatrix {
    /// Builds a matrix over [`DenseBitVec`], reading the symbols once. Time is linear in the symbols
    /// times the levels, and memory stays within four times the result's.
    ///
    /// # Panics
    /// If memory runs out, or there are more than [`BitVec::MAX_LEN`] symbols.
    /// [`try_new`](Self::try_new) returns an error instead.
    #[must_use]
    pub fn new(symbols: impl IntoIterator<Item = u64>) -> Self {
        symbols.into_iter().collect()
    }

    /// Like [`new`](Self::new), but reports a lack of memory.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], or [`Error::TooLong`] if there are more than [`BitVec::MAX_LEN`] symbols.
    pub fn try_new(symbols: impl IntoIterator<Item = u64>) -> Result<Self, Error> {
        Self::try_from_iter(symbols)
    }
}

impl<B: RankSelect + Build> WaveletMatrix<B> {
    /// Like [`try_new`](WaveletMatrix::try_new), over any of this crate's bit vectors.
    ///
    /// # Errors
    /// As for `try_new`.
    pub fn try_from_iter(symbols: impl IntoIterator<Item = u64>) -> Result<Self, Error> {
        Self::build(symbols, |bits| {
            dispatch!(|kernel| B::build_on(kernel, bits))
        })
    }
}

impl<B: RankSelect + From<BitVec>> FromIterator<u64> for WaveletMatrix<B> {
    /// Like [`new`](WaveletMatrix::new), over any bit vector.
    fn from_iter<I: IntoIterator<Item = u64>>(symbols: I) -> Self {
        Self::build(symbols, |bits| Ok(B::from(bits))).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<B: RankSelect + From<BitVec>> WaveletMatrix<B> {
    /// Like [`new`](WaveletMatrix::new), over any bit vector and from any type of symbol.
    ///
    /// # Panics
    /// If memory runs out, or there are more than [`BitVec::MAX_LEN`] symbols.
    /// [`try_from_iter`](Self::try_from_iter) returns an error instead.
    ///
    /// ```
    /// # use pareto_bits::{FastBitVec, WaveletMatrix};
    /// let matrix = WaveletMatrix::<FastBitVec>::from_slice(&[0, u64::MAX]);
    /// assert_eq!(matrix.get(1), Some(u64::MAX));
    /// ```
    #[must_use]
    pub fn from_slice<T: Copy + Into<u64>>(symbols: &[T]) -> Self {
        symbols.iter().map(|&symbol| symbol.into()).collect()
    }
}

impl<B: RankSelect> WaveletMatrix<B> {
    /// The number of symbols. Constant time.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no symbols. Constant time.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of levels: the bits of the greatest symbol. Constant time.
    #[must_use]
    pub fn levels(&self) -> usize {
        self.levels.len()
    }

    /// The bytes used, by component, over all levels. Linear in the levels.
    #[must_use]
    pub fn space(&self) -> Space {
        let tables = Space::default()
            .with(Component::Regions, self.levels.capacity() * size_of::<B>())
            .with_buffer(Component::Regions, &self.starts);
        self.levels.iter().map(B::space).fold(tables, Space::merged)
    }

    /// Symbol `i`, or `None` past the end. An access and a rank on each level.
    #[must_use]
    #[inline]
    pub fn get(&self, i: usize) -> Option<u64> {
        dispatch!(|kernel| self.get_on(kernel, i))
    }

    /// How often `symbol` occurs in `[0, i)`; past the end, in all. One or two ranks on each level.
    #[must_use]
    #[inline]
    pub fn rank(&self, symbol: u64, i: usize) -> usize {
        dispatch!(|kernel| self.rank_on(kernel, symbol, i))
    }

    /// The position of occurrence `j` of `symbol`, counted from 0, if there is one. A select and up
    /// to two ranks on each level.
    #[must_use]
    #[inline]
    pub fn select(&self, symbol: u64, j: usize) -> Option<usize> {
        dispatch!(|kernel| self.select_on(kernel, symbol, j))
    }

    /// Writes `get(positions[k])` to `out[k]`, for every `k` that both slices have. The cache misses of
    /// the queries overlap.
    pub fn get_batch(&self, positions: &[usize], out: &mut [Option<u64>]) {
        dispatch!(|kernel| self.get_batch_on(kernel, positions, out));
    }

    /// Writes `rank(symbols[k], positions[k])` to `out[k]`, for every `k` that all three slices have.
    ///
    /// The queries go down the levels together, so their cache misses overlap.
    ///
    /// ```
    /// # let text: pareto_bits::WaveletMatrix = pareto_bits::WaveletMatrix::from_slice(b"abracadabra");
    /// let mut ranks = [0; 2];
    /// text.rank_batch(&[b'a'.into(), b'r'.into()], &[4, 11], &mut ranks);
    /// assert_eq!(ranks, [2, 2]);
    /// ```
    pub fn rank_batch(&self, symbols: &[u64], positions: &[usize], out: &mut [usize]) {
        dispatch!(|kernel| self.rank_batch_on(kernel, symbols, positions, out));
    }

    /// Writes `select(symbols[k], ranks[k])` to `out[k]`, for every `k` that all three slices have. The
    /// cache misses of the queries overlap.
    pub fn select_batch(&self, symbols: &[u64], ranks: &[usize], out: &mut [Option<usize>]) {
        dispatch!(|kernel| self.select_batch_on(kernel, symbols, ranks, out));
    }

    /// The symbol that would stand at index `k`, counted from 0, if those at the positions in `range`
    /// were sorted. `None` if the range has no more than `k` symbols. Two ranks on each level.
    ///
    /// ```
    /// # use pareto_bits::WaveletMatrix;
    /// let matrix: WaveletMatrix = WaveletMatrix::from_slice(&[9u8, 4, 7, 1]);
    /// assert_eq!((matrix.kth_smallest(0..3, 0), matrix.kth_smallest(0..3, 3)), (Some(4), None));
    /// ```
    #[must_use]
    pub fn kth_smallest(&self, range: impl RangeBounds<usize>, k: usize) -> Option<u64> {
        let range = clamped(&range, self.len);
        dispatch!(|kernel| self.kth_smallest_on(kernel, range, k))
    }

    /// How many of the positions in `range` hold a symbol in `symbols`. Four ranks on each level.
    ///
    /// ```
    /// # use pareto_bits::WaveletMatrix;
    /// let matrix: WaveletMatrix = WaveletMatrix::from_slice(&[9u8, 4, 7, 1]);
    /// assert_eq!((matrix.count_within(1.., 4..=9), matrix.count_within(.., ..7)), (2, 2));
    /// ```
    #[must_use]
    pub fn count_within(
        &self,
        range: impl RangeBounds<usize>,
        symbols: impl RangeBounds<u64>,
    ) -> usize {
        let range = clamped(&range, self.len);
        let Some(symbols) = self.representable_symbols(&symbols) else {
            return 0;
        };
        dispatch!(|kernel| self.count_within_on(kernel, range, symbols))
    }

    /// The least symbol at or above `value` among the positions in `range`. Six ranks on each level.
    ///
    /// ```
    /// let matrix = pareto_bits::WaveletMatrix::new([9, 4, 7, 4]);
    /// assert_eq!((matrix.next_value(.., 5), matrix.next_value(1.., 8)), (Some(7), None));
    /// ```
    #[must_use]
    pub fn next_value(&self, range: impl RangeBounds<usize>, value: u64) -> Option<u64> {
        let range = clamped(&range, self.len);
        self.kth_smallest(range.clone(), self.count_within(range, ..value))
    }

    /// The greatest symbol at or below `value` among the positions in `range`. Six ranks on each level.
    #[must_use]
    pub fn prev_value(&self, range: impl RangeBounds<usize>, value: u64) -> Option<u64> {
        let range = clamped(&range, self.len);
        self.kth_smallest(
            range.clone(),
            self.count_within(range, ..=value).checked_sub(1)?,
        )
    }

    /// The distinct symbols among the positions in `range`, from the least, each with how often it
    /// occurs there. For each symbol given, at most two ranks on each level.
    ///
    /// ```
    /// let matrix = pareto_bits::WaveletMatrix::new([9, 4, 7, 4]);
    /// assert!(matrix.value_counts(1..).eq([(4, 2), (7, 1)]));
    /// ```
    pub fn value_counts(&self, range: impl RangeBounds<usize>) -> ValueCounts<'_, B> {
        ValueCounts::new(&self.levels, clamped(&range, self.len))
    }

    /// The symbols, in order. Each step or skip, in either direction, costs one [`get`](Self::get).
    pub fn iter(&self) -> Symbols<'_, B> {
        Symbols {
            matrix: self,
            left: 0..self.len,
        }
    }
}
