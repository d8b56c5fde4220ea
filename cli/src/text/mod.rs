//! The commands for text: `index`, `search` and `extract`.

mod escape;
pub mod extract;
mod fasta;
mod files;
pub mod index;
mod order;
mod patterns;
pub mod search;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use pareto_bits::{FmIndex, Kind};

use crate::failure::{Cause, Failure};
use crate::saved::SavedFile;
pub use escape::{Bytes, Escaped, json_text};

/// An open index, and where it came from.
struct Index<'a> {
    path: &'a Path,
    documents: FmIndex,
}

impl<'a> Index<'a> {
    fn open(path: &'a Path) -> Result<Self, Failure> {
        let saved = SavedFile::find(path, "`pbits index`")?;
        if saved.kind != Kind::FmIndex {
            let message = format!(
                "holds the kind `{}`, and no text. Make an index of text with `pbits index`",
                saved.kind
            );
            return Err(Failure::about(path, Cause::BadData, message));
        }
        Ok(Self {
            path,
            documents: saved.open()?,
        })
    }

    /// `range` lies within the document.
    fn text(&self, document: usize, range: Range<usize>) -> Result<Vec<u8>, Failure> {
        self.documents
            .extract(document, range)
            .ok_or_else(|| self.damaged())
    }

    /// Some damage shows only in a query, and only if the checksum was made to fit it.
    fn damaged(&self) -> Failure {
        let message = "the file is damaged: its samples do not match its text";
        Failure::about(self.path, Cause::BadData, message)
    }

    fn len_of(&self, document: usize) -> usize {
        self.documents.document_len(document).unwrap_or(0)
    }
}

/// A document's name or, if that is empty, its number.
fn label(index: &FmIndex, document: usize) -> Cow<'_, [u8]> {
    match index.document_name(document) {
        Some(name) if !name.is_empty() => name.into(),
        _ => document.to_string().into_bytes().into(),
    }
}
