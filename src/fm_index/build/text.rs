//! The documents as one string of bytes, whose suffixes sort as those of the text do.
//!
//! The text may have 257 symbols, and sorting wider symbols would take a byte more for each. So the
//! separator borrows the code of the rarest byte. If that byte occurs too, each of the two is followed by
//! a *tag* that tells them apart, which lengthens the string by little.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::must_fit;
use crate::fm_index::bwt::{SEPARATOR, rarest_byte};
use crate::fm_index::documents::{DocumentList, Documents};
use crate::storage::memory;
use crate::wavelet::tree::{SYMBOLS, Symbol, byte_frequencies};
use crate::{BitVec, DenseBitVec, Error, RankSelect};

/// Collects the documents. Until the rarest byte is known, a zero stands in for each separator.
pub struct TextBuilder {
    bytes: Vec<u8>,
    documents: DocumentList,
}

/// The string that libsais sorts, and how to read the text's symbols back from it.
pub struct Text {
    pub bytes: Vec<u8>,
    pub frequencies: [u64; SYMBOLS],
    separators: Separators,
}

/// How the string writes a separator.
enum Separators {
    /// There is at most one document, and so no separator.
    None,
    /// A separator is this byte, which no document has.
    Spare(u8),
    /// A separator is the byte `shared` and a tag. Each true occurrence of that byte gets another tag.
    Tagged {
        shared: u8,
        /// A one at each `shared` of the string. Each is followed by a tag, so a rank of zeros converts an
        /// offset in the string to a position in the text.
        places: Box<DenseBitVec>,
    },
}

/// The tag that marks a separator. The tag of a true `shared` byte is one more, and neither tag equals
/// `shared`.
fn separator_tag(shared: u8) -> u8 {
    if shared < 2 { 2 } else { 0 }
}

impl TextBuilder {
    pub fn new() -> Self {
        Self {
            bytes: Vec::new(),
            documents: DocumentList::new(),
        }
    }

    pub fn push(&mut self, name: &[u8], document: &[u8]) -> Result<(), Error> {
        let separator: &[u8] = if self.documents.count() > 0 {
            &[0]
        } else {
            &[]
        };
        let more = separator.len() + document.len();
        if more > self.bytes.capacity() - self.bytes.len() {
            must_fit(self.bytes.len() as u64 + more as u64)?;
            memory::make_room(&mut self.bytes, more)?;
        }
        self.bytes.extend_from_slice(separator);
        self.bytes.extend_from_slice(document);
        self.documents.push(name, document.len())
    }

    pub fn finish(self, ignore_case: bool) -> Result<(Text, Documents), Error> {
        let Self {
            mut bytes,
            documents,
        } = self;
        if ignore_case {
            bytes.make_ascii_uppercase();
        }
        let later_starts = documents
            .starts
            .get(1..documents.count())
            .unwrap_or_default();
        let mut frequencies = byte_frequencies(&bytes);
        frequencies[0] -= later_starts.len() as u64;
        frequencies[usize::from(SEPARATOR)] = later_starts.len() as u64;

        let rarest = rarest_byte(&frequencies);
        later_starts
            .iter()
            .for_each(|start| bytes[start - 1] = rarest);
        let separators = match frequencies[usize::from(rarest)] as usize {
            _ if later_starts.is_empty() => Separators::None,
            0 => Separators::Spare(rarest),
            occurrences => {
                insert_tags(&mut bytes, rarest, occurrences, later_starts)?;
                let places = (0..bytes.len()).filter(|&at| bytes[at] == rarest);
                let places = DenseBitVec::try_new(BitVec::from_positions(places, bytes.len())?)?;
                Separators::Tagged {
                    shared: rarest,
                    places: Box::new(places),
                }
            }
        };
        memory::shrink(&mut bytes, 0);
        Ok((
            Text {
                bytes,
                frequencies,
                separators,
            },
            documents.finish()?,
        ))
    }
}

/// Inserts a tag after each `shared` byte. It works from the end, so that it needs no second copy of the
/// string.
fn insert_tags(
    bytes: &mut Vec<u8>,
    shared: u8,
    occurrences: usize,
    mut later_starts: &[usize],
) -> Result<(), Error> {
    let mut unmoved = bytes.len();
    let tags = occurrences + later_starts.len();
    memory::reserve(bytes, unmoved + tags)?;
    bytes.resize(unmoved + tags, 0);
    let mut searched = unmoved;
    for earlier_tags in (0..tags).rev() {
        searched = bytes[..searched]
            .iter()
            .rposition(|&byte| byte == shared)
            .expect("the places were counted");
        let after = searched + 1;
        bytes.copy_within(after..unmoved, after + earlier_tags + 1);
        unmoved = after;
        let separates = later_starts.last() == Some(&after);
        later_starts = &later_starts[..later_starts.len() - usize::from(separates)];
        bytes[after + earlier_tags] = separator_tag(shared) + u8::from(!separates);
    }
    Ok(())
}

/// A suffix of the text, other than the whole.
pub struct Suffix {
    pub position: usize,
    pub preceding: Symbol,
}

impl Text {
    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.frequencies.iter().sum::<u64>() as usize
    }

    /// The suffix that starts at byte `start`, which is not 0. `None` if that byte is a tag.
    #[inline(always)]
    pub fn suffix(&self, start: usize) -> Option<Suffix> {
        let byte = self.bytes[start - 1];
        let (position, preceding) = match self.separators {
            Separators::Spare(spare) if byte == spare => (start, SEPARATOR),
            Separators::None | Separators::Spare(_) => (start, byte.into()),
            Separators::Tagged { shared, .. } if byte == shared => return None,
            Separators::Tagged { shared, ref places } => {
                let preceding = if start < 2 || self.bytes[start - 2] != shared {
                    byte.into()
                } else if byte == separator_tag(shared) {
                    SEPARATOR
                } else {
                    shared.into()
                };
                (places.rank0(start), preceding)
            }
        };
        Some(Suffix {
            position,
            preceding,
        })
    }
}
