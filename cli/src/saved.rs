//! Opens a saved structure of any kind.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use pareto_bits::{Error, Kind, Persist};

use crate::failure::{Cause, Failure};
use crate::kind::BitKind;
use crate::terminal::is_standard_stream;

/// The shortest record. It holds the header and the first field.
const HEAD_BYTES: u64 = 64;
const FIRST_FIELD: usize = 32;

/// A file whose kind is known, and whose contents are yet to be checked.
pub struct SavedFile<'a> {
    pub kind: Kind,
    path: &'a Path,
    head: Vec<u8>,
    /// What follows the head, if it comes through a pipe and so cannot be mapped.
    stream: Option<Box<dyn Read>>,
}

impl<'a> SavedFile<'a> {
    /// `maker` is the command to suggest for a file that is no index.
    pub fn find(path: &'a Path, maker: &str) -> Result<Self, Failure> {
        Self::identify(path).map_err(|error| match error {
            Error::Foreign => {
                let message = format_args!("{error}. Make an index from it with {maker}");
                Failure::about(path, Cause::BadData, message)
            }
            _ => Failure::from_library(path, error),
        })
    }

    fn identify(path: &'a Path) -> Result<Self, Error> {
        let mut stream: Box<dyn Read> = if is_standard_stream(path) {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path)?)
        };
        let mut head = Vec::new();
        stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        Ok(Self {
            kind: Kind::of_bytes(&head)?,
            path,
            head,
            stream: (is_standard_stream(path) || !path.is_file()).then_some(stream),
        })
    }

    /// The kind of a wavelet matrix's levels, which is its first field, if that is a bit vector.
    pub fn level_kind(&self) -> Option<BitKind> {
        let code = u64::from_le_bytes(*self.head.get(FIRST_FIELD..)?.first_chunk()?);
        BitKind::ALL
            .into_iter()
            .find(|level| level.kind() as u64 == code)
    }

    /// Checks the whole structure, so that no query can go astray.
    pub fn open<T: Persist>(self) -> Result<T, Failure> {
        let opened = match self.stream {
            Some(stream) => T::read_from(self.head.as_slice().chain(stream)),
            // SAFETY: the file must not change while it is mapped. `pbits` and the library replace a
            // file and never write into it; the manual asks the same of users.
            None => unsafe { T::map(self.path) },
        };
        opened.map_err(|error| Failure::from_library(self.path, error))
    }
}

/// A file that holds a bit vector.
pub struct Saved<'a> {
    pub kind: BitKind,
    file: SavedFile<'a>,
}

impl<'a> Saved<'a> {
    pub fn find(path: &'a Path) -> Result<Self, Failure> {
        let file = SavedFile::find(path, "`pbits build`")?;
        let kind = BitKind::of(file.kind).ok_or_else(|| {
            let other = if file.kind == Kind::FmIndex {
                "search"
            } else {
                "info"
            };
            let message = format!(
                "holds the kind `{}`, and this command reads only bit vectors. Try `pbits {other}`",
                file.kind
            );
            Failure::about(path, Cause::BadData, message)
        })?;
        Ok(Self { kind, file })
    }

    pub fn open<B: Persist>(self) -> Result<B, Failure> {
        self.file.open()
    }
}
