//! Opens a saved structure of any kind.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use pareto_bits::{Error, Kind, Persist, RankSelect, Records};
use pareto_bits_input::unstable::Contents;

use crate::failure::{Cause, Failure};
use crate::kind::{BitKind, with_structure};
use crate::terminal::{is_standard_stream, note, shell_word};

/// The offset of the version in a record's header.
const VERSION: usize = 8;
/// The offset of a record's first field, which follows its header.
const FIRST_FIELD: usize = 32;

/// A file whose kind is known, and whose contents are yet to be checked.
pub struct SavedFile<'a> {
    pub kind: Kind,
    pub path: &'a Path,
    contents: Contents<'static>,
    /// A pipe or a compressed file has to be read instead.
    can_be_mapped: bool,
}

impl<'a> SavedFile<'a> {
    /// `maker` is the command to suggest for a file that is no index.
    pub fn find(path: &'a Path, maker: &str) -> Result<Self, Failure> {
        let is_file = !is_standard_stream(path) && path.is_file();
        let contents = if is_standard_stream(path) {
            Contents::open(io::stdin())
        } else {
            File::open(path)
                .map_err(Into::into)
                .and_then(Contents::open)
        };
        let contents = contents.map_err(|error| Failure::from_input(path, error))?;
        let kind = Kind::of_bytes(contents.head()).map_err(|error| match error {
            Error::Foreign => {
                let message = format_args!("{error}. Make an index from it with {maker}");
                Failure::about(path, Cause::BadData, message)
            }
            _ => Failure::from_library(path, error),
        })?;
        Ok(Self {
            kind,
            path,
            can_be_mapped: is_file && !contents.was_compressed(),
            contents,
        })
    }

    /// The kind of a wavelet matrix's levels, which is its first field, if that is a bit vector.
    pub fn level_kind(&self) -> Option<BitKind> {
        let field = self.contents.head().get(FIRST_FIELD..)?.first_chunk()?;
        BitKind::ALL
            .into_iter()
            .find(|level| level.kind() as u64 == u64::from_le_bytes(*field))
    }

    /// Checks the whole structure, so that no query can go astray.
    pub fn open<T: Persist>(self) -> Result<T, Failure> {
        let is_outdated = self.kind == Kind::Compressed
            && self.contents.head()[VERSION..].starts_with(&1u32.to_le_bytes());
        let opened = if self.can_be_mapped {
            // SAFETY: the file must not change while it is mapped. `pbits` and the library replace a
            // file that is given by name, and the manual asks users not to write into one.
            unsafe { T::map(self.path) }
        } else {
            T::read_from(self.contents)
        };
        let opened = opened.map_err(|error| Failure::from_library(self.path, error))?;
        if is_outdated {
            advise_converting(self.path);
        }
        Ok(opened)
    }

    /// Opens and checks every record of the file, in order.
    pub fn open_all<T: Persist>(self) -> Result<Vec<T>, Failure> {
        let (path, mut all) = (self.path, Vec::new());
        let read = || -> Result<(), Error> {
            if self.can_be_mapped {
                // SAFETY: as in `open`.
                let mut records = unsafe { Records::map(path) }?;
                while !records.is_empty() {
                    all.push(records.read()?);
                }
            } else {
                let mut stream = BufReader::new(self.contents);
                while !stream.fill_buf()?.is_empty() {
                    all.push(T::read_from(stream.by_ref())?);
                }
            }
            Ok(())
        };
        match read() {
            Ok(()) => Ok(all),
            Err(Error::Foreign) => {
                let message = "the file is damaged: other bytes follow the index";
                Err(Failure::about(path, Cause::BadData, message))
            }
            Err(error) => Err(Failure::from_library(path, error)),
        }
    }

    /// Opens a bit vector of any kind.
    pub fn open_bits(self) -> Result<Box<dyn RankSelect>, Failure> {
        let Some(kind) = BitKind::of(self.kind) else {
            let other = match self.kind {
                Kind::FmIndex => "search",
                _ => "info",
            };
            let message = format!(
                "holds the kind `{}`, and this command reads only bit vectors. Try `pbits {other}`",
                self.kind
            );
            return Err(Failure::about(self.path, Cause::BadData, message));
        };
        with_structure!(kind, B => Ok(Box::new(self.open::<B>()?)))
    }
}

/// Tells how to convert a compressed vector of version 1, which every opening has to build anew.
fn advise_converting(path: &Path) {
    // `pbits build` does not overwrite its input.
    let output = if path.ends_with("new.pbits") {
        "newer.pbits"
    } else {
        "new.pbits"
    };
    let message = format!(
        "is in version 1 of the format, which is slow to open because it is converted each time. \
         Convert it once with `pbits build {} -o {output} --kind compressed`",
        shell_word(path)
    );
    note(path, message);
}
