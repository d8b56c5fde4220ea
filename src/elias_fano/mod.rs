//! [`EliasFano`]: sorted integers. This is the public face of a [`Sequence`], which holds the layout and the
//! searches, and which compressed bit vectors use too. `docs/elias-fano.md` has the exact fields.

mod build;
mod iter;
mod query;
pub(crate) mod sequence;
mod stored;

use core::fmt;
use core::hash::{Hash, Hasher};

use self::build::Gaps;
pub use self::iter::Values;
use self::query::Asked;
use self::sequence::{Layout, Padded, Sequence};
use crate::arch::dispatch;
use crate::bits::packed::Packed;
use crate::storage::Buffer;
use crate::{Component, Error, Space};

/// A sorted sequence of `u64` values, which may repeat: offsets, posting lists, prefix sums.
///
/// - **Space**: about `3.1 + log2(range / len)` bits for each value, where `range` is the last value
///   less the first. Where values outnumber the range, 1.5 to 3.5 bits.
/// - **Layout**: the low bits of each value as they are, and the others in unary, with a 16-bit sample
///   for every 32 ones and every 32 zeros.
/// - **Cost**: a query reads a sample, a word near it, and the low bits. Beside a long gap or
///   within a dense cluster it adds a binary search. No query scans or panics.
///
/// ```
/// use pareto_bits::EliasFano;
///
/// let offsets = EliasFano::new([3, 7, 7, 1 << 40])?;
/// assert_eq!((offsets.get(2), offsets.rank(7)), (Some(7), 1));
/// assert_eq!(offsets.successor(8), Some((3, 1 << 40)));
/// assert_eq!(offsets.predecessor(8), Some((2, 7)));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct EliasFano {
    /// The first and the last value, or 0 twice if there is none. The sequence holds each value less
    /// `first`.
    first: u64,
    last: u64,
    layout: Layout<Padded>,
    /// Unless it is empty, this is a valid sequence with the limit `last - first`. Unchecked reads rest on
    /// that. Only `build.rs` and `stored.rs` make one.
    words: Buffer<u64>,
}

impl EliasFano {
    /// Builds the sequence from values that never decrease, in linear time.
    ///
    /// They are read once. Memory peaks at about three times the result.
    ///
    /// # Errors
    /// [`Error::ValueOutOfOrder`], with the first such value and its index, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// use pareto_bits::{EliasFano, Error};
    ///
    /// assert_eq!(EliasFano::new([0, 0, u64::MAX])?.len(), 3);
    /// let error = EliasFano::new([1, 5, 4]).unwrap_err();
    /// assert!(matches!(error, Error::ValueOutOfOrder { index: 2, .. }));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn new(sorted: impl IntoIterator<Item = u64>) -> Result<Self, Error> {
        Gaps::of(sorted.into_iter())?.map_or_else(|| Ok(Self::default()), |gaps| gaps.encode())
    }

    #[inline(always)]
    fn sequence(&self) -> Sequence<'_, Padded> {
        Sequence::new(Packed(&self.words), &self.layout)
    }

    /// The number of values, repeats included. Constant time.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.sequence().len()
    }

    /// Whether there are no values. Constant time.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Value number `j`, counted from 0, or `None` past the end.
    #[inline(always)]
    #[must_use]
    pub fn get(&self, j: usize) -> Option<u64> {
        dispatch!(|kernel| self.get_on(kernel, Asked::Alone, j))
    }

    /// The number of values below `x`.
    #[inline(always)]
    #[must_use]
    pub fn rank(&self, x: u64) -> usize {
        dispatch!(|kernel| self.rank_on(kernel, Asked::Alone, x))
    }

    /// The index and the value of the first value at or above `x`. Among repeats, that is the lowest index.
    ///
    /// ```
    /// let values = pareto_bits::EliasFano::new([3, 7, 7])?;
    /// assert_eq!((values.successor(4), values.successor(8)), (Some((1, 7)), None));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn successor(&self, x: u64) -> Option<(usize, u64)> {
        dispatch!(|kernel| self.successor_on(kernel, Asked::Alone, x))
    }

    /// The index and the value of the last value at or below `x`. Among repeats, that is the highest index.
    ///
    /// ```
    /// let values = pareto_bits::EliasFano::new([3, 7, 7])?;
    /// assert_eq!((values.predecessor(7), values.predecessor(2)), (Some((2, 7)), None));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn predecessor(&self, x: u64) -> Option<(usize, u64)> {
        dispatch!(|kernel| self.predecessor_on(kernel, Asked::Alone, x))
    }

    /// Writes `get(indexes[k])` to `out[k]`, for every `k` that both slices have.
    ///
    /// On sequences that outgrow the cache, their cache misses overlap.
    pub fn get_batch(&self, indexes: &[usize], out: &mut [Option<u64>]) {
        dispatch!(|kernel| self.get_batch_on(kernel, indexes, out));
    }

    /// Writes `successor(targets[k])` to `out[k]`, for every `k` that both slices have.
    ///
    /// On sequences that outgrow the cache, their cache misses overlap.
    pub fn successor_batch(&self, targets: &[u64], out: &mut [Option<(usize, u64)>]) {
        dispatch!(|kernel| self.search_batch_on(
            kernel,
            targets,
            out,
            #[inline(always)]
            |x| self.successor_on(kernel, Asked::InBatch, x)
        ));
    }

    /// Like [`successor_batch`](Self::successor_batch), for [`predecessor`](Self::predecessor).
    pub fn predecessor_batch(&self, targets: &[u64], out: &mut [Option<(usize, u64)>]) {
        dispatch!(|kernel| self.search_batch_on(
            kernel,
            targets,
            out,
            #[inline(always)]
            |x| self.predecessor_on(kernel, Asked::InBatch, x)
        ));
    }

    /// Like [`successor_batch`](Self::successor_batch), for [`rank`](Self::rank).
    pub fn rank_batch(&self, targets: &[u64], out: &mut [usize]) {
        dispatch!(|kernel| self.search_batch_on(
            kernel,
            targets,
            out,
            #[inline(always)]
            |x| self.rank_on(kernel, Asked::InBatch, x)
        ));
    }

    /// The values in order. The iterator can [skip to a value](Values::advance_to).
    #[inline]
    pub fn iter(&self) -> Values<'_> {
        Values::new(self)
    }

    /// The bytes used, by component, besides the struct itself. Constant time.
    #[must_use]
    pub fn space(&self) -> Space {
        let [zeros, ones] =
            [false, true].map(|bit| self.layout.index_bytes(bit) * usize::from(!self.is_empty()));
        Space::default()
            .with(Component::Encoded, self.words.len() * 8 - zeros - ones)
            .with(Component::Select0Index, zeros)
            .with(Component::Select1Index, ones)
            .with(Component::Padding, self.words.spare_bytes())
    }
}

impl Default for EliasFano {
    /// A sequence of no values.
    fn default() -> Self {
        Self {
            first: 0,
            last: 0,
            layout: Layout::default(),
            words: alloc::vec::Vec::new().into(),
        }
    }
}

impl PartialEq for EliasFano {
    /// Whether the values are the same. Linear time.
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl Eq for EliasFano {}

impl Hash for EliasFano {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|value| value.hash(state));
    }
}

impl fmt::Debug for EliasFano {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EliasFano")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
