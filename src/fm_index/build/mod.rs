//! Building an index, which is the only part that needs libsais.
//!
//! 1. `text.rs` joins the documents into one string of bytes.
//! 2. `sort.rs` has libsais compute its suffix array, takes the samples, and overwrites the array with the
//!    BWT.
//! 3. The wavelet tree is built from the BWT.
//! 4. `qgram_table.rs` fills its table by searching the finished index.
//!
//! The peak of memory is in step 2: the string, and four or eight bytes for each of its suffixes.

mod qgram_table;
mod sort;
mod text;

use super::bwt::{AnyTree, Bwt};
use super::documents::Documents;
use super::qgram_table::QgramTable;
use super::{FmIndex, FmIndexForm};
use crate::Error;
use crate::storage::memory;
use crate::wavelet::tree::{Symbol, Tree, WideTree};
use sort::{Entry, is_narrow, sort};
use text::{Text, TextBuilder};

/// The choices for building an [`FmIndex`]. It needs the feature `fm-index`.
///
/// ```
/// use pareto_bits::{FmIndex, FmIndexForm};
///
/// let index = FmIndex::builder()
///     .form(FmIndexForm::Small)
///     .sample_rate(64)
///     .build(["one fish", "two fish"])?;
/// assert_eq!(index.count(b"fish"), 2);
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct FmIndexBuilder {
    form: FmIndexForm,
    sample_rate: usize,
    ignore_ascii_case: bool,
}

impl Default for FmIndexBuilder {
    fn default() -> Self {
        Self {
            form: FmIndexForm::default(),
            sample_rate: FmIndex::DEFAULT_SAMPLE_RATE,
            ignore_ascii_case: false,
        }
    }
}

impl FmIndexBuilder {
    /// Chooses between speed and space. The default is [`FmIndexForm::Fast`].
    pub fn form(self, form: FmIndexForm) -> Self {
        Self { form, ..self }
    }

    /// Samples the suffix array at one text position in `rate`, which is from 1 to
    /// [`FmIndex::MAX_SAMPLE_RATE`]. The default is 32.
    ///
    /// The samples take about `5 / rate` bytes for each byte of text, and locating a match takes fewer
    /// than `rate` steps. Counting does not use them.
    pub fn sample_rate(self, rate: usize) -> Self {
        Self {
            sample_rate: rate,
            ..self
        }
    }

    /// Reads the small ASCII letters of documents and patterns as capitals. The index then holds, and
    /// [`extract`](FmIndex::extract) gives, only the capitals. The default is `false`.
    ///
    /// ```
    /// let index = pareto_bits::FmIndex::builder().ignore_ascii_case(true).build(["GATtaca"])?;
    /// assert_eq!(index.count(b"attA"), 1);
    /// assert_eq!(index.extract(0, 2..5).unwrap(), b"TTA");
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn ignore_ascii_case(self, ignore: bool) -> Self {
        Self {
            ignore_ascii_case: ignore,
            ..self
        }
    }

    /// Indexes documents, in linear time. They are numbered from 0, and their names are empty.
    ///
    /// Each document is copied and then dropped. At the default sample rate, building takes under 6 bytes
    /// for each byte of text, the copy included, and under 10 from 2 GiB on.
    ///
    /// # Errors
    /// [`Error::SampleRateOutOfRange`], or [`Error::OutOfMemory`] if the allocator refuses what
    /// sorting needs. It is asked before anything is sorted, and before a long document is copied.
    pub fn build(
        self,
        documents: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> Result<FmIndex, Error> {
        self.build_named(documents.into_iter().map(|document| ("", document)))
    }

    /// Like [`build`](Self::build), from pairs of a name and a document. Names are any bytes, may repeat,
    /// and are not searched.
    ///
    /// # Errors
    /// As for `build`.
    ///
    /// ```
    /// let index = pareto_bits::FmIndex::builder().build_named([("fruit.txt", "banana")])?;
    /// assert_eq!(index.document_name(0).unwrap(), b"fruit.txt");
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn build_named(
        self,
        documents: impl IntoIterator<Item = (impl AsRef<[u8]>, impl AsRef<[u8]>)>,
    ) -> Result<FmIndex, Error> {
        let (rate, max) = (self.sample_rate, FmIndex::MAX_SAMPLE_RATE);
        if !(1..=max).contains(&rate) {
            return Err(Error::SampleRateOutOfRange { rate, max });
        }
        let mut builder = TextBuilder::new();
        for (name, document) in documents {
            builder.push(name.as_ref(), document.as_ref())?;
        }
        self.finish(builder)
    }

    fn finish(self, builder: TextBuilder) -> Result<FmIndex, Error> {
        let (text, documents) = builder.finish(self.ignore_ascii_case)?;
        if is_narrow(text.bytes.len() as u64) {
            self.index::<i32>(text, documents)
        } else {
            self.index::<i64>(text, documents)
        }
    }

    fn index<E: Entry>(self, text: Text, documents: Documents) -> Result<FmIndex, Error> {
        let (frequencies, len) = (text.frequencies, text.len());
        let sorted = sort::<E>(text, self.sample_rate)?;
        let symbol = |entry: E| entry.get() as Symbol;
        // The q-gram table gets at most one entry for so many bytes of text. An entry takes about 7 bytes.
        let (tree, bytes_per_entry) = match self.form {
            FmIndexForm::Fast => (
                AnyTree::Wide(WideTree::new(&frequencies, sorted.symbols, symbol)?),
                128,
            ),
            FmIndexForm::Small => (
                AnyTree::Coded(Tree::new(&frequencies, sorted.symbols, symbol)?),
                4096,
            ),
        };
        let mut index = FmIndex {
            bwt: Bwt::new(tree, sorted.sentinel, self.ignore_ascii_case)?,
            samples: sorted.samples,
            table: QgramTable::trivial(documents.rows())?,
            documents,
        };
        index.table = qgram_table::table_for(&index, len / bytes_per_entry)?;
        Ok(index)
    }
}

impl FmIndex {
    /// Indexes one document, in linear time. It needs the feature `fm-index`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`]; see [`FmIndexBuilder::build`].
    pub fn new(text: &[u8]) -> Result<Self, Error> {
        Self::from_documents([text])
    }

    /// Indexes documents, numbered from 0, in linear time. It needs the feature `fm-index`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`]; see [`FmIndexBuilder::build`].
    ///
    /// ```
    /// let index = pareto_bits::FmIndex::from_documents(["bana", "na"])?;
    /// assert_eq!(index.count(b"ana"), 1);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn from_documents(
        documents: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> Result<Self, Error> {
        Self::builder().build(documents)
    }

    /// The default choices, to be changed. It needs the feature `fm-index`.
    pub fn builder() -> FmIndexBuilder {
        FmIndexBuilder::default()
    }
}

/// Asks the allocator for what sorting a text takes, and gives it back untouched. So a text that cannot
/// fit is refused before it is copied.
fn must_fit(len: u64) -> Result<(), Error> {
    let entry = if is_narrow(len) {
        size_of::<i32>()
    } else {
        size_of::<i64>()
    };
    let bytes = len.saturating_mul(1 + entry as u64);
    let trial = memory::with_capacity::<u8>(usize::try_from(bytes).unwrap_or(usize::MAX))?;
    // The compiler may leave out an allocation that nothing uses.
    drop(core::hint::black_box(trial));
    Ok(())
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::Persist;

    #[test]
    fn a_text_that_no_machine_holds_is_refused() {
        assert!(must_fit(1000).is_ok());
        assert!(matches!(must_fit(1 << 57), Err(Error::OutOfMemory { .. })));
    }

    /// Texts from 2 GiB on take the other type of entry, and nothing else differs.
    #[test]
    fn wide_entries_give_the_same_index() {
        let mut rng = fastrand::Rng::with_seed(1);
        let noise = Vec::from_iter((0..9000).map(|_| rng.u8(..)));
        let collections: [&[&[u8]]; 4] = [
            &[],
            &[b"a"],
            &[b"banana", b"", b"ananas"],
            &[&noise, &noise],
        ];
        for documents in collections {
            let mut builder = TextBuilder::new();
            for document in documents {
                builder.push(b"", document).unwrap();
            }
            let (text, list) = builder.finish(false).unwrap();
            let wide = FmIndex::builder().index::<i64>(text, list).unwrap();
            assert!(wide.to_bytes() == FmIndex::from_documents(documents).unwrap().to_bytes());
        }
        assert!(is_narrow(2_147_000_000) && !is_narrow(i32::MAX as u64));
    }
}
