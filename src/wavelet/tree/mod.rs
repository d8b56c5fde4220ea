//! [`WaveletTree`], and the parts that the FM-index shares with it. It is the wavelet tree of Grossi, Gupta
//! and Vitter, with the shape of a Huffman code and with 4 or 16 children to a node.
//!
//! A symbol's Huffman code is a string of *digits*, and its *route* is that code with a shift for each
//! digit. A node holds one digit for each symbol of the sequence that lies under it. The digits of all nodes
//! form a single sequence, the root's first. With four children, `abracadabra` has the codes `b = 0`, `r =
//! 1`, `c = 20`, `d = 21` and `a = 3`:
//!
//! ```text
//!              root                              node 1
//! symbol       a  b  r  a  c  a  d  a  b  r  a | c  d
//! digit        3  0  1  3  2  3  2  3  0  1  3 | 0  1
//! position     0  1  2  3  4  5  6  7  8  9 10  11 12
//! ```
//!
//! Going down an edge is a rank in that one sequence, plus the edge's *shift*. The shift subtracts the
//! digit's occurrences in earlier nodes, and adds the start of the child. For `rank(d, 7)`, the digit 2
//! occurs twice before position 7, and the shift 11 leads to position 13. The digit 1 occurs three times
//! before that, and the shift -2 leaves the answer 1.
//!
//! | File | Holds |
//! |---|---|
//! | `shape.rs` | The Huffman tree, with its shifts and routes |
//! | `digits.rs`, `planes.rs` | What the tree needs of its digits, and how it stores them |
//! | `walk.rs` | The descents, which the FM-index uses too |
//! | `wide.rs` | The choice between 4 and 16 children |
//! | `query.rs`, `select.rs`, `batch.rs` | The queries of a `WaveletTree` |

mod batch;
mod build;
mod digits;
mod iter;
mod planes;
mod query;
mod select;
mod shape;
mod stored;
mod walk;
mod wide;

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

#[cfg(feature = "fm-index")]
pub use build::byte_frequencies;
pub use digits::Digits;
pub use iter::Bytes;
pub use shape::{CodeDigit, SYMBOLS, Shape, Symbol};
pub use walk::{Descent, SymbolSource, Tree};
pub use wide::WideTree;
pub(crate) use wide::with_wide_tree;

use crate::arch::dispatch;
use crate::{Error, Space};
use select::SelectSamples;

/// A sequence of bytes with access, rank and select, in space near its zero-order entropy.
///
/// It follows the conventions of [`RankSelect`](crate::RankSelect): everything counts from 0, rank is
/// exclusive, and no query panics. For wider symbols or for range queries, take a
/// [`WaveletMatrix`](crate::WaveletMatrix).
///
/// - **Space**: 13% more than the bytes' Huffman code in base 16, or 7% more than that in base 4, and
///   a few KiB of tables.
/// - **Layout**: a Huffman-shaped tree of 16 ways, or of 4 where 16 would take a quarter more space.
///   Only the frequencies of the bytes matter, not their values.
/// - **Cost**: one round of cache misses for each level. A common byte has one level.
///
/// ```
/// use pareto_bits::WaveletTree;
///
/// let text = WaveletTree::new(b"abracadabra");
/// assert_eq!(text.get(4), Some(b'c'));
/// assert_eq!(text.rank(b'a', 5), 2);
/// assert_eq!(text.select(b'r', 1), Some(9));
/// ```
#[derive(Clone)]
pub struct WaveletTree {
    tree: WideTree,
    samples: SelectSamples,
}

impl WaveletTree {
    /// Builds the tree, in time linear in its size and with little other memory.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) returns an error.
    #[must_use]
    pub fn new(bytes: &[u8]) -> Self {
        Self::try_new(bytes).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Like [`new`](Self::new), but reports a lack of memory.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], or [`Error::TooLong`] if there are more than
    /// [`BitVec::MAX_LEN`](crate::BitVec::MAX_LEN) bytes. On a 32-bit target, the limit is 2^31 digits on
    /// all levels together.
    pub fn try_new(bytes: &[u8]) -> Result<Self, Error> {
        let tree = WideTree::new(&build::byte_frequencies(bytes), bytes, Symbol::from)?;
        let samples = with_wide_tree!(&tree, |tree| SelectSamples::new(tree))?;
        Ok(Self { tree, samples })
    }

    /// The number of bytes. Constant time.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.tree.shape().len()
    }

    /// Whether there are no bytes. Constant time.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes used, by component. Constant time.
    #[must_use]
    pub fn space(&self) -> Space {
        with_wide_tree!(&self.tree, |tree| tree.space()).merged(self.samples.space())
    }

    /// Byte `i`, or `None` past the end. An access and a rank on each of its levels.
    #[must_use]
    #[inline]
    pub fn get(&self, i: usize) -> Option<u8> {
        with_wide_tree!(&self.tree, |tree| dispatch!(|kernel| tree.byte(kernel, i)))
    }

    /// How often `byte` occurs in `[0, i)`; past the end, in all. A rank on each of its levels.
    #[must_use]
    #[inline]
    pub fn rank(&self, byte: u8, i: usize) -> usize {
        with_wide_tree!(&self.tree, |tree| dispatch!(
            |kernel| tree.rank(kernel, byte, i)
        ))
    }

    /// The position of occurrence `j` of `byte`, counted from 0, if there is one. A short binary
    /// search on each of its levels.
    #[must_use]
    #[inline]
    pub fn select(&self, byte: u8, j: usize) -> Option<usize> {
        with_wide_tree!(&self.tree, |tree| dispatch!(|kernel| tree.select(
            kernel,
            &self.samples,
            byte,
            j
        )))
    }

    /// Writes `get(positions[k])` to `out[k]`, for every `k` that both slices have. The cache misses of
    /// the queries overlap.
    pub fn get_batch(&self, positions: &[usize], out: &mut [Option<u8>]) {
        with_wide_tree!(&self.tree, |tree| dispatch!(
            |kernel| tree.get_batch(kernel, positions, out)
        ));
    }

    /// Writes `rank(bytes[k], positions[k])` to `out[k]`, for every `k` that all three slices have. The
    /// cache misses of the queries overlap.
    ///
    /// ```
    /// # let text = pareto_bits::WaveletTree::new(b"abracadabra");
    /// let mut ranks = [0; 2];
    /// text.rank_batch(b"ar", &[4, 11], &mut ranks);
    /// assert_eq!(ranks, [2, 2]);
    /// ```
    pub fn rank_batch(&self, bytes: &[u8], positions: &[usize], out: &mut [usize]) {
        with_wide_tree!(&self.tree, |tree| dispatch!(
            |kernel| tree.rank_batch(kernel, bytes, positions, out)
        ));
    }

    /// Writes `select(bytes[k], ranks[k])` to `out[k]`, for every `k` that all three slices have. The
    /// cache misses of the queries overlap.
    pub fn select_batch(&self, bytes: &[u8], ranks: &[usize], out: &mut [Option<usize>]) {
        with_wide_tree!(&self.tree, |tree| dispatch!(|kernel| tree.select_batch(
            kernel,
            &self.samples,
            bytes,
            ranks,
            out
        )));
    }

    /// The bytes, in order. Each step or skip, in either direction, costs one [`get`](Self::get).
    pub fn iter(&self) -> Bytes<'_> {
        Bytes {
            tree: self,
            left: 0..self.len(),
        }
    }
}

impl FromIterator<u8> for WaveletTree {
    /// Collects the bytes into a `Vec`, since the tree's shape depends on all of them, and calls
    /// [`new`](Self::new). To survive a lack of memory, call [`try_new`](Self::try_new).
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        Self::new(&Vec::from_iter(bytes))
    }
}

impl Default for WaveletTree {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl PartialEq for WaveletTree {
    fn eq(&self, other: &Self) -> bool {
        self.tree == other.tree
    }
}

impl Eq for WaveletTree {}

impl Hash for WaveletTree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tree.symbols().hash(state);
    }
}

impl fmt::Debug for WaveletTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WaveletTree")
            .field("len", &self.len())
            .field("ways", &self.tree.shape().ways())
            .finish_non_exhaustive()
    }
}
