//! Opens a saved index of any kind.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use pareto_bits::{Error, Kind, Persist};

use crate::failure::{Cause, Failure};
use crate::kind::BitKind;
use crate::terminal::is_standard_stream;

/// More than the header of any index.
const HEAD_BYTES: u64 = 4096;

/// An index whose kind is known, and whose contents are yet to be checked.
pub struct Saved<'a> {
    pub kind: BitKind,
    path: &'a Path,
    /// The contents, if they come through a pipe and so cannot be mapped.
    stream: Option<Box<dyn Read>>,
}

impl<'a> Saved<'a> {
    pub fn find(path: &'a Path) -> Result<Self, Failure> {
        let (kind, stream) = identify(path).map_err(|error| Failure::from_library(path, error))?;
        let kind = BitKind::of(kind).ok_or_else(|| {
            let message = format!(
                "holds the kind `{}`, and pbits reads only bit vectors",
                kind.name()
            );
            Failure::about(path, Cause::BadData, message)
        })?;
        Ok(Self { kind, path, stream })
    }

    /// Checks the whole index, so that no query can go astray.
    pub fn open<B: Persist>(self) -> Result<B, Failure> {
        let opened = match self.stream {
            Some(stream) => B::read_from(stream),
            // SAFETY: the file must not change while it is mapped. `pbits build` and the
            // library replace a file and never write into it; the manual asks the same of users.
            None => unsafe { B::map(self.path) },
        };
        opened.map_err(|error| Failure::from_library(self.path, error))
    }
}

fn identify(path: &Path) -> Result<(Kind, Option<Box<dyn Read>>), Error> {
    let mut stream: Box<dyn Read> = if is_standard_stream(path) {
        Box::new(io::stdin())
    } else if path.is_file() {
        return Ok((Kind::of_file(path)?, None));
    } else {
        Box::new(File::open(path)?)
    };
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok((
        Kind::of_bytes(&head)?,
        Some(Box::new(io::Cursor::new(head).chain(stream))),
    ))
}
