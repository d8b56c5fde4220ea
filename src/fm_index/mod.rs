//! [`FmIndex`]: the full-text index of Ferragina and Manzini.
//!
//! | File | Holds |
//! |---|---|
//! | `bwt.rs` | The Burrows-Wheeler transform (BWT) and the LF-mapping. It defines the words that all these files use, so read it first |
//! | `search.rs`, `cursor.rs` | Backward search, which finds the rows of a pattern |
//! | `qgram_table.rs`, `trail.rs` | Two shortcuts for a search |
//! | `samples.rs` | The samples of the suffix array and of its inverse |
//! | `locate.rs`, `extract.rs` | The walks from a row to its position, and from a position to the text before it |
//! | `documents.rs` | The documents' extents and names |
//! | `coded/` | The compressed bits of the small form |
//! | `build/` | Suffix sorting |

#[cfg(feature = "fm-index")]
mod build;
mod bwt;
mod coded;
mod cursor;
mod documents;
mod extract;
mod locate;
mod qgram_table;
mod samples;
mod search;
mod stored;
mod trail;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::ops::Range;

#[cfg(feature = "fm-index")]
pub use build::FmIndexBuilder;
pub use cursor::Cursor;

use crate::wavelet::tree::{Symbol, WideTree};
use crate::{Error, Space};
use documents::{DocumentList, Documents};
use locate::{BatchMatches, Matches};
use samples::{Samples, SamplesBuilder};

use bwt::{AnyTree, Bwt, SentinelRow, with_tree};
use qgram_table::QgramTable;

/// Documents of any bytes, stored so that any pattern can be counted and found. It replaces them, since
/// it can give any part back.
///
/// Building needs the feature `fm-index`, which compiles the C library libsais. Opening a saved index and
/// querying it do not. Matches may overlap, and none crosses from one document to the next. The empty
/// pattern matches at every offset of every document, its end included, as with [`str::matches`].
///
/// - **Space**: see [`FmIndexForm`]. On natural text, either form is smaller than the text.
/// - **Layout**: the Burrows-Wheeler transform in a Huffman-shaped wavelet tree, after Ferragina and
///   Manzini, with the suffix array sampled at evenly spaced positions of the text.
/// - **Cost**: a *step* is one LF-mapping, which is one descent of the tree. Counting takes a step for each
///   byte of the pattern, locating fewer than [`sample_rate`](Self::sample_rate) more for each match, and
///   extracting one for each byte.
///
/// Two indexes are equal if they hold the same documents under the same names and treat case alike,
/// whatever their forms and sample rates.
///
/// ```
/// use pareto_bits::{FmIndex, Match};
///
/// let index = FmIndex::from_documents(["abracadabra", "cadet"])?;
/// assert_eq!(index.count(b"cad"), 2);
/// assert_eq!(index.locate(b"det").next(), Some(Match { document: 1, offset: 2 }));
/// assert_eq!(index.extract(0, 4..7).unwrap(), b"cad");
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct FmIndex {
    bwt: Bwt,
    documents: Documents,
    samples: Samples,
    table: QgramTable,
}

/// How an [`FmIndex`] holds its text. Both forms give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FmIndexForm {
    /// The tree of a [`WaveletTree`](crate::WaveletTree), near the text's zero-order entropy.
    #[default]
    Fast,
    /// A binary tree of compressed bits, several times slower. It is much smaller on text whose bytes
    /// follow from their neighbours, such as prose, code and logs, and hardly smaller on DNA.
    Small,
}

/// Where a pattern occurs. Matches sort by document, and then by offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Match {
    /// The document's number, counted from 0.
    pub document: usize,
    /// The offset of the match within that document, in bytes.
    pub offset: usize,
}

impl FmIndex {
    /// The greatest [`sample_rate`](Self::sample_rate). It bounds every walk, in any file.
    pub const MAX_SAMPLE_RATE: usize = 1 << 16;

    const DEFAULT_SAMPLE_RATE: usize = 32;

    /// How often `pattern` occurs. It takes at most a step for each of its bytes.
    ///
    /// ```
    /// # let index = pareto_bits::FmIndex::new(b"banana")?;
    /// assert_eq!([index.count(b"ana"), index.count(b"nab"), index.count(b"")], [2, 0, 7]);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[must_use]
    pub fn count(&self, pattern: &[u8]) -> usize {
        self.rows_of(pattern).len()
    }

    /// Writes `count(patterns[k])` to `out[k]`, for every `k` that both slices have. The cache misses of
    /// the searches overlap.
    pub fn count_batch(&self, patterns: &[&[u8]], out: &mut [usize]) {
        let patterns = &patterns[..patterns.len().min(out.len())];
        self.rows_of_each(patterns, &mut |slot, rows| out[slot] = rows.len());
    }

    /// Every match of `pattern`. Their order is not that of the text, but it is the same each time.
    ///
    /// The search happens at once. The matches are located as they are asked for, some dozens together so
    /// that their cache misses overlap, and each takes fewer steps than the sample rate. The iterator
    /// allocates nothing. Its `nth` and `last` locate just one match, and its `count` none.
    ///
    /// A *forged* file is one that was altered so that it still passes the checks. In such a file the
    /// iterator may end short of its `count`, even before matches that could be located.
    ///
    /// ```
    /// # let index = pareto_bits::FmIndex::new(b"banana")?;
    /// let mut offsets = Vec::from_iter(index.locate(b"ana").map(|found| found.offset));
    /// offsets.sort();
    /// assert_eq!(offsets, [1, 3]);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn locate(&self, pattern: &[u8]) -> impl FusedIterator<Item = Match> + Clone + use<'_> {
        let (rows, position) = self.rows_and_position(pattern);
        Matches::new(self, rows, position)
    }

    /// The [`Cursor`] of the empty pattern, from which a search goes backwards one byte at a time.
    /// Constant time.
    ///
    /// For a pattern that is known in advance, [`count`](Self::count) and [`locate`](Self::locate) are
    /// faster, as they skip the first steps and prefetch for the others.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor {
            index: self,
            rows: [0, self.documents.rows()],
        }
    }

    /// Every match of each pattern, with the pattern's index. The patterns come in order.
    ///
    /// Unlike calls of [`locate`](Self::locate), it overlaps the cache misses of patterns that have few
    /// matches each. It allocates two words for each pattern, and aborts if that fails. `locate`
    /// allocates nothing.
    ///
    /// ```
    /// # let index = pareto_bits::FmIndex::new(b"banana")?;
    /// let matches = index.locate_batch(&[b"nan", b"x", b"b"]);
    /// let mut offsets = Vec::from_iter(matches.map(|(pattern, found)| (pattern, found.offset)));
    /// offsets.sort();
    /// assert_eq!(offsets, [(0, 2), (2, 0)]);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn locate_batch(
        &self,
        patterns: &[&[u8]],
    ) -> impl FusedIterator<Item = (usize, Match)> + Clone + use<'_> {
        let mut all = vec![0..0; patterns.len()];
        self.rows_of_each(patterns, &mut |slot, rows| all[slot] = rows);
        BatchMatches::new(self, all)
    }

    /// The bytes of a document in `range`. As with a slice's `get`, it is `None` if the document does not
    /// exist, if the range is reversed or ends past it, or if a forged file makes a walk fail. It takes a
    /// step for each byte, and fewer than twice the sample rate more.
    ///
    /// It aborts if the result does not fit in memory. [`extract_into`](Self::extract_into) allocates
    /// nothing, and cuts its range off at the document's end.
    ///
    /// ```
    /// # let index = pareto_bits::FmIndex::new(b"banana")?;
    /// assert_eq!(index.extract(0, 1..4).unwrap(), b"ana");
    /// assert_eq!((index.extract(0, 1..7), index.extract(1, 0..0)), (None, None));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[must_use]
    pub fn extract(&self, document: usize, range: Range<usize>) -> Option<Vec<u8>> {
        let extent = self.documents.extent(document)?;
        if range.start > range.end || range.end > extent.len() {
            return None;
        }
        let mut bytes = vec![0; range.len()];
        self.read_text(extent.start + range.start, &mut bytes)
            .then_some(bytes)
    }

    /// Fills `out` with the bytes of a document from offset `start` on, and gives their number. That is
    /// less than `out.len()` only at the document's end, and 0 past it or if there is no such document.
    ///
    /// It allocates nothing, and takes the steps of [`extract`](Self::extract). Where that gives `None`
    /// for a forged file, this gives 0.
    ///
    /// ```
    /// # let index = pareto_bits::FmIndex::new(b"banana")?;
    /// let (mut buffer, mut copy) = ([0; 4], Vec::new());
    /// while let len @ 1.. = index.extract_into(0, copy.len(), &mut buffer) {
    ///     copy.extend_from_slice(&buffer[..len]);
    /// }
    /// assert_eq!(copy, b"banana");
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[must_use = "fewer bytes than `out` holds may have been written"]
    pub fn extract_into(&self, document: usize, start: usize, out: &mut [u8]) -> usize {
        let extent = self.documents.extent(document).unwrap_or_default();
        let len = extent.len().saturating_sub(start).min(out.len());
        if len > 0 && self.read_text(extent.start + start, &mut out[..len]) {
            len
        } else {
            0
        }
    }

    /// The number of bytes in all documents together. Constant time.
    #[must_use]
    pub fn len(&self) -> usize {
        self.documents.rows() - self.documents.count()
    }

    /// Whether no document has a byte. Constant time.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of documents, empty ones included. Constant time.
    #[must_use]
    pub fn document_count(&self) -> usize {
        self.documents.count()
    }

    /// The length of a document in bytes, if it exists. Constant time.
    #[must_use]
    pub fn document_len(&self, document: usize) -> Option<usize> {
        Some(self.documents.extent(document)?.len())
    }

    /// The name of a document, if it exists. It is empty unless the builder was given one. Constant time.
    #[must_use]
    pub fn document_name(&self, document: usize) -> Option<&[u8]> {
        self.documents.name(document)
    }

    /// The form that the builder chose. Constant time.
    #[must_use]
    pub fn form(&self) -> FmIndexForm {
        match self.bwt.tree {
            AnyTree::Wide(_) => FmIndexForm::Fast,
            AnyTree::Coded(_) => FmIndexForm::Small,
        }
    }

    /// The distance between the text positions at which the suffix array is sampled. Constant time.
    #[must_use]
    pub fn sample_rate(&self) -> usize {
        self.samples.rate()
    }

    /// Whether small ASCII letters are read as capitals. Constant time.
    #[must_use]
    pub fn ignores_ascii_case(&self) -> bool {
        self.bwt.ignores_case
    }

    /// The bytes used, by component. Constant time.
    #[must_use]
    pub fn space(&self) -> Space {
        with_tree!(&self.bwt.tree, |tree| tree.space())
            .merged(self.documents.space())
            .merged(self.samples.space())
            .merged(self.table.space())
    }
}

/// The index of no documents.
impl Default for FmIndex {
    fn default() -> Self {
        let empty = || -> Result<Self, Error> {
            let tree = WideTree::new(&[], [0u8; 0], Symbol::from)?;
            let mut samples = SamplesBuilder::new(0, Self::DEFAULT_SAMPLE_RATE)?;
            samples.visit(0, 0);
            Ok(Self {
                bwt: Bwt::new(AnyTree::Wide(tree), SentinelRow(0), false)?,
                documents: DocumentList::new().finish()?,
                samples: samples.finish(),
                table: QgramTable::trivial(0)?,
            })
        };
        empty().unwrap_or_else(|error| panic!("{error}"))
    }
}

/// The BWT determines the text, so comparing needs no extraction.
impl PartialEq for FmIndex {
    fn eq(&self, other: &Self) -> bool {
        self.documents == other.documents && self.bwt == other.bwt
    }
}

impl Eq for FmIndex {}

impl Hash for FmIndex {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.documents.hash(state);
        (self.bwt.sentinel, self.bwt.ignores_case).hash(state);
        self.bwt.tree.symbols().hash(state);
    }
}

impl fmt::Debug for FmIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FmIndex")
            .field("len", &self.len())
            .field("documents", &self.document_count())
            .field("form", &self.form())
            .field("sample_rate", &self.sample_rate())
            .finish_non_exhaustive()
    }
}
