//! Opens a file of the user's, or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use crate::failure::{Cause, Failure};
use crate::terminal::{is_standard_stream, reading_bar, tell};

/// An open input, which shows a progress bar until it is dropped.
pub struct Input {
    pub bytes: Box<dyn Read>,
    /// Only a regular file has a size.
    pub size: Option<u64>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let mut size = None;
        let bytes: Box<dyn Read> = if !is_standard_stream(path) {
            let file = File::open(path).map_err(|error| Failure::about(path, Cause::Io, error))?;
            let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
            size = metadata.map(|metadata| metadata.len());
            Box::new(reading_bar(size).wrap_read(file))
        } else if io::stdin().is_terminal() {
            tell("reading from the keyboard; end with Ctrl-D (Ctrl-Z on Windows)");
            Box::new(io::stdin())
        } else {
            Box::new(reading_bar(None).wrap_read(io::stdin()))
        };
        Ok(Self { bytes, size })
    }
}
