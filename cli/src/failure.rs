//! Why a command stopped, and the exit code for it.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::terminal::{display_name, tell};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Whoever read the output has seen enough.
    ClosedPipe = 0,
    BadData = 1,
    /// clap exits with the same code.
    Usage = 2,
    Io = 3,
    TooLarge = 4,
    WrongAnswer = 5,
}

#[derive(Debug)]
pub struct Failure {
    pub cause: Cause,
    pub message: String,
}

impl Failure {
    pub fn new(cause: Cause, message: impl Display) -> Self {
        let message = message.to_string();
        Self { cause, message }
    }

    pub fn about(path: &Path, cause: Cause, message: impl Display) -> Self {
        Self::new(cause, format_args!("{}: {message}", display_name(path)))
    }

    pub fn from_input(path: &Path, error: pareto_bits_input::Error) -> Self {
        use pareto_bits_input::Error;
        let cause = match error {
            Error::Io(ref error) if error.kind() == io::ErrorKind::OutOfMemory => Cause::TooLarge,
            Error::Io(_) => Cause::Io,
            Error::OutOfMemory { .. } | Error::TooLong { .. } | Error::RowTooLong { .. } => {
                Cause::TooLarge
            }
            _ => Cause::BadData,
        };
        Self::about(path, cause, error)
    }

    pub fn from_library(path: &Path, error: pareto_bits::Error) -> Self {
        use pareto_bits::Error;
        let cause = match error {
            Error::Io(ref error) if error.kind() == io::ErrorKind::BrokenPipe => Cause::ClosedPipe,
            // It may be a decompressor's complaint about a damaged file.
            Error::Io(error) => return Self::from_input(path, error.into()),
            Error::OutOfMemory { .. } | Error::TooLong { .. } => Cause::TooLarge,
            _ => Cause::BadData,
        };
        Self::about(path, cause, error)
    }

    pub fn from_stdout(error: io::Error) -> Self {
        let closed = error.kind() == io::ErrorKind::BrokenPipe;
        let cause = if closed { Cause::ClosedPipe } else { Cause::Io };
        Self::new(cause, format_args!("standard output: {error}"))
    }

    pub fn report(self) -> ExitCode {
        if self.cause != Cause::ClosedPipe {
            tell(format_args!("error: {}", self.message));
        }
        ExitCode::from(self.cause as u8)
    }
}
