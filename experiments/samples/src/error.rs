//! What went wrong, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that cannot be read or written.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    /// The file or folder at fault.
    pub path: PathBuf,
    /// The line at fault, counted from 1, where there is one.
    pub line: Option<u64>,
    /// The cause, in words.
    pub cause: String,
}

impl Error {
    pub(crate) fn file(path: &Path, cause: impl ToString) -> Self {
        Self {
            path: path.to_owned(),
            line: None,
            cause: cause.to_string(),
        }
    }

    pub(crate) fn line(path: &Path, line: u64, cause: impl ToString) -> Self {
        Self {
            line: Some(line),
            ..Self::file(path, cause)
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}: {}", self.path.display(), self.cause),
            None => write!(f, "{}: {}", self.path.display(), self.cause),
        }
    }
}

impl std::error::Error for Error {}
