//! An index of text as it is stored: one FM-index, or several parts that are searched as one.
//!
//! ```text
//! | start marker | part: documents 0 to 6 | part: documents 7 to 9 | end marker |
//! ```
//!
//! Every record is an `FmIndex`. The markers have no documents, so a program that searches each record
//! in turn need not know of them. They expose a file that was cut between two parts, which no checksum
//! would. An index of one part has no markers, and is the library's ordinary file.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use pareto_bits::{FmIndex, Kind};

use super::documents::refused_memory;
use crate::failure::{Cause, Failure};
use crate::saved::SavedFile;

/// A record without documents, known by a sample rate that nobody would choose. The rates are part of
/// the file format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    Start = 65_533,
    End = 65_534,
}

impl Marker {
    pub fn record(self) -> Result<FmIndex, Failure> {
        let builder = FmIndex::builder().sample_rate(self as usize);
        builder.build([""; 0]).map_err(|_| refused_memory())
    }

    fn of(record: &FmIndex) -> Option<Self> {
        let markers = [Self::Start, Self::End].into_iter();
        let mut markers = markers.filter(|_| record.document_count() == 0);
        markers.find(|&marker| marker as usize == record.sample_rate())
    }
}

/// An open index. It has at least one part, and all its parts were built with the same choices.
pub struct Index<'a> {
    pub parts: Vec<Part<'a>>,
}

pub struct Part<'a> {
    pub index: FmIndex,
    /// The number that its first document has in the whole index.
    first_document: usize,
    path: &'a Path,
}

#[derive(Clone, Copy)]
pub struct Document<'a> {
    part: &'a Part<'a>,
    /// Its number within the part.
    local: usize,
}

impl<'a> Index<'a> {
    pub fn open(path: &'a Path) -> Result<Self, Failure> {
        Self::of_file(SavedFile::find(path, "`pbits index`")?)
    }

    pub fn of_file(saved: SavedFile<'a>) -> Result<Self, Failure> {
        let path = saved.path;
        let refuse = |message: &str| Err(Failure::about(path, Cause::BadData, message));
        if saved.kind != Kind::FmIndex {
            return refuse(&format!(
                "holds the kind `{}`, and no text. Make an index of text with `pbits index`",
                saved.kind
            ));
        }
        let (mut parts, mut markers, mut first_document) = (Vec::new(), Vec::new(), 0);
        for index in saved.open_all::<FmIndex>()? {
            if let Some(marker) = Marker::of(&index) {
                markers.push(marker);
                continue;
            }
            let count = index.document_count();
            parts.push(Part {
                index,
                first_document,
                path,
            });
            first_document += count;
        }
        let choices = |Part { index, .. }: &Part| {
            (
                index.form(),
                index.sample_rate(),
                index.ignores_ascii_case(),
            )
        };
        let is_whole = |pair: &[Marker]| pair == [Marker::Start, Marker::End];
        if parts.is_empty() || !markers.chunks(2).all(is_whole) {
            refuse("the file is truncated: some of its parts are missing")
        } else if parts.iter().any(|part| choices(part) != choices(&parts[0])) {
            refuse(
                "joins indexes that were built with different options. Index their files together",
            )
        } else {
            Ok(Self { parts })
        }
    }

    pub fn document_count(&self) -> usize {
        self.parts
            .iter()
            .map(|part| part.index.document_count())
            .sum()
    }

    pub fn documents(&self) -> impl Iterator<Item = Document<'_>> {
        self.parts.iter().flat_map(Part::documents)
    }

    pub fn document(&self, number: usize) -> Option<Document<'_>> {
        let part = self
            .parts
            .iter()
            .rfind(|part| part.first_document <= number)?;
        let local = number - part.first_document;
        (local < part.index.document_count()).then(|| part.document(local))
    }

    /// How often `pattern` occurs in all parts.
    pub fn count(&self, pattern: &[u8]) -> usize {
        self.parts
            .iter()
            .map(|part| part.index.count(pattern))
            .sum()
    }
}

impl Part<'_> {
    /// The document with this number within the part.
    pub fn document(&self, local: usize) -> Document<'_> {
        Document { part: self, local }
    }

    pub fn documents(&self) -> impl Iterator<Item = Document<'_>> {
        (0..self.index.document_count()).map(|local| self.document(local))
    }

    /// Some damage shows only in a query, and only if the checksum was made to fit it.
    pub fn damaged(&self) -> Failure {
        let message = "the file is damaged: its samples do not match its text";
        Failure::about(self.path, Cause::BadData, message)
    }
}

impl<'a> Document<'a> {
    /// Its number in the whole index.
    pub fn number(self) -> usize {
        self.part.first_document + self.local
    }

    pub fn len(self) -> usize {
        self.part.index.document_len(self.local).unwrap_or(0)
    }

    pub fn name(self) -> &'a [u8] {
        self.part
            .index
            .document_name(self.local)
            .unwrap_or_default()
    }

    /// Its name or, if that is empty, its number.
    pub fn label(self) -> Cow<'a, [u8]> {
        match self.name() {
            [] => self.number().to_string().into_bytes().into(),
            name => name.into(),
        }
    }

    /// The bytes in `range`, which lies within the document.
    pub fn text(self, range: Range<usize>) -> Result<Vec<u8>, Failure> {
        let text = self.part.index.extract(self.local, range);
        text.ok_or_else(|| self.part.damaged())
    }
}
