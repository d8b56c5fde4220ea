//! Where each document lies in the text, and what it is called.
//!
//! ```text
//! text      a b | | c       the documents "ab", "" and "c", where | is the separator
//! starts    0     3 4   6   the last entry is where one more document would start
//! ```

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use super::Match;
use crate::bits::{PackedArray, Span};
use crate::error::require;
use crate::storage::{Buffer, Reader, Writer};
use crate::{Component, Error, Space};

#[derive(Clone)]
pub struct Documents {
    count: usize,
    /// The position of each document, and then the position that one more document would have.
    starts: PackedArray,
    /// The offset of each name in `names`, and then their total length. If all names are empty, these take
    /// no bits.
    name_starts: PackedArray,
    names: Buffer<u8>,
}

/// The documents' extents and names while an index is being built.
pub struct DocumentList {
    pub starts: Vec<usize>,
    name_starts: Vec<usize>,
    names: Vec<u8>,
}

impl DocumentList {
    pub fn new() -> Self {
        Self {
            starts: vec![0],
            name_starts: vec![0],
            names: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[cfg(feature = "fm-index")]
    pub fn push(&mut self, name: &[u8], len: usize) -> Result<(), Error> {
        use crate::storage::memory;

        let next_start = self.starts[self.count()] + len + 1;
        memory::push(&mut self.starts, next_start)?;
        memory::make_room(&mut self.names, name.len())?;
        self.names.extend_from_slice(name);
        memory::push(&mut self.name_starts, self.names.len())
    }

    pub fn finish(self) -> Result<Documents, Error> {
        Ok(Documents {
            count: self.count(),
            starts: PackedArray::new(&self.starts, self.starts[self.count()])?,
            name_starts: PackedArray::new(&self.name_starts, self.names.len())?,
            names: self.names.into(),
        })
    }
}

impl Documents {
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of rows of the index: one for each byte, and one for the end of each document.
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.starts.get(self.count)
    }

    /// The positions of a document's bytes.
    pub fn extent(&self, document: usize) -> Option<Range<usize>> {
        (document < self.count)
            .then(|| self.starts.get(document)..self.starts.get(document + 1) - 1)
    }

    pub fn name(&self, document: usize) -> Option<&[u8]> {
        (document < self.count).then(|| {
            &self.names[self.name_starts.get(document)..self.name_starts.get(document + 1)]
        })
    }

    /// Converts a text position to a document and an offset. Only a forged sample gives a position that is
    /// out of range.
    #[inline]
    pub fn match_at(&self, position: usize) -> Option<Match> {
        if position >= self.rows() {
            return None;
        }
        let all = Span {
            first: 0,
            last: self.count - 1,
        };
        let document = all.last_at_most(position, |document| self.starts.get(document));
        let offset = position - self.starts.get(document);
        Some(Match { document, offset })
    }

    fn entries(&self) -> impl Iterator<Item = (Option<Range<usize>>, Option<&[u8]>)> {
        (0..self.count).map(|document| (self.extent(document), self.name(document)))
    }

    pub fn space(&self) -> Space {
        [self.starts.bytes(), self.name_starts.bytes(), &self.names]
            .into_iter()
            .fold(Space::default(), |space, bytes| {
                space.with_buffer(Component::Documents, bytes)
            })
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.number(self.count);
        self.starts.write(out);
        out.array(&self.names);
        self.name_starts.write(out);
    }

    /// Reads the documents of a text that has `len` symbols, of which `separators` are separators.
    pub fn read(input: &mut Reader<'_>, len: usize, separators: usize) -> Result<Self, Error> {
        let count = input.number()?;
        require(
            count == separators + 1 || (count, len) == (0, 0),
            "the documents do not match the separators",
        )?;
        let rows = len + usize::from(count > 0);
        let starts = PackedArray::read(input, count + 1, rows)?;
        require(
            starts.get(count) == rows,
            "the documents do not match the length",
        )?;
        let names: Buffer<u8> = input.array()?;
        let name_starts = PackedArray::read(input, count + 1, names.len())?;
        let documents = Self {
            count,
            starts,
            name_starts,
            names,
        };
        input.check(|| documents.check())?;
        Ok(documents)
    }

    fn check(&self) -> Result<(), Error> {
        let starts = (0..=self.count).map(|document| self.starts.get(document));
        require(
            self.starts.get(0) == 0 && starts.is_sorted_by(|start, next| start < next),
            "the documents are out of order",
        )?;
        require(
            self.name_starts.divides(self.count, self.names.len()),
            "the documents' names are out of order",
        )
    }
}

impl PartialEq for Documents {
    fn eq(&self, other: &Self) -> bool {
        self.entries().eq(other.entries())
    }
}

impl Hash for Documents {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.count.hash(state);
        self.entries().for_each(|entry| entry.hash(state));
    }
}
