//! Why an input could not be read.

use std::{fmt, io};

use pareto_bits::BitVec;

use crate::Problem;

/// Why an input could not be read. The message gives the cause and the fix; the caller adds
/// the name of the file.
///
/// ```
/// let error = pareto_bits_input::read_plain(&b"4\n-3\n"[..], &Default::default()).unwrap_err();
/// assert!(error.to_string().starts_with("line 2: `-3` is negative"));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The system could not read the input.
    Io(io::Error),
    /// Text that is no position, or could mean two things.
    Text {
        /// The line, counted from 1.
        line: u64,
        /// The start of the text at fault.
        value: String,
        /// What is wrong with it.
        problem: Problem,
    },
    /// The input is not in the stated format, or is damaged.
    Malformed(String),
    /// The table lacks the column that was asked for.
    #[non_exhaustive]
    NoSuchColumn {
        /// Its name or number.
        wanted: String,
        /// How many columns there are.
        columns: usize,
        /// The first few cells of the header, or of the first row.
        first_row: Vec<String>,
    },
    /// A row of a table is longer than 64 MiB.
    #[non_exhaustive]
    RowTooLong {
        /// The line on which it starts, counted from 1.
        line: u64,
    },
    /// A one lies outside the stated length.
    PastLength {
        /// The line, if the input has lines.
        line: Option<u64>,
        /// The position of the one.
        position: u64,
        /// The stated length.
        len: u64,
    },
    /// The length is more than the kind of vector holds.
    TooLong {
        /// The line, if the input has lines.
        line: Option<u64>,
        /// The length that was asked for.
        len: u128,
        /// The greatest length.
        max: usize,
    },
    /// Plain bits of this length, with an index, do not fit in memory.
    OutOfMemory {
        /// The line, if the input has lines.
        line: Option<u64>,
        /// The length that was asked for.
        len: u128,
        /// The bytes that building would take.
        needed: u64,
        /// The bytes at hand, if known.
        available: Option<u64>,
    },
}

impl Error {
    pub(crate) fn text(line: u64, value: &[u8], problem: Problem) -> Self {
        let value = printable(value);
        Self::Text {
            line,
            value,
            problem,
        }
    }

    pub(crate) fn missing_bit(line: u64) -> Self {
        Self::text(line, b"\"\"", Problem::MissingBit)
    }

    pub(crate) fn empty_row(line: u64) -> Self {
        Self::text(line, b"", Problem::EmptyRow)
    }

    pub(crate) fn on_line(mut self, number: u64) -> Self {
        if let Self::PastLength { line, .. }
        | Self::TooLong { line, .. }
        | Self::OutOfMemory { line, .. } = &mut self
        {
            *line = Some(number);
        }
        self
    }

    fn line(&self) -> Option<u64> {
        match self {
            Self::Text { line, .. } | Self::RowTooLong { line } => Some(*line),
            Self::PastLength { line, .. }
            | Self::TooLong { line, .. }
            | Self::OutOfMemory { line, .. } => *line,
            Self::Io(_) | Self::Malformed(_) | Self::NoSuchColumn { .. } => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line() {
            write!(f, "line {line}: ")?;
        }
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Text { value, problem, .. } if value.is_empty() => write!(f, "the row {problem}"),
            Self::Text { value, problem, .. } => write!(f, "`{value}` {problem}"),
            Self::Malformed(cause) => f.write_str(cause),
            Self::NoSuchColumn {
                wanted, columns: 0, ..
            } => write!(f, "is empty, and has no column `{wanted}`"),
            Self::NoSuchColumn {
                wanted,
                columns,
                first_row,
            } => write!(
                f,
                "has no column `{wanted}`. Its first row is `{}`{}: give --column a name from a \
                 header, or a number from 1 to {columns}. If the row is divided wrongly, give \
                 --delimiter",
                first_row.join("`, `"),
                if first_row.len() < *columns {
                    " and more"
                } else {
                    ""
                },
            ),
            Self::RowTooLong { .. } => f.write_str(
                "the row is too long: a table's may have 64 MiB. A list may have lines of any \
                 length, and is read without --column and --header",
            ),
            Self::PastLength { position, len, .. } => write!(
                f,
                "position {position} is not below the length, {len}. Positions count from 0: \
                 raise --len, or leave it out"
            ),
            Self::TooLong {
                len,
                max: max @ BitVec::MAX_LEN,
                ..
            } => write!(
                f,
                "a length of {len} bits is over this kind's limit of {max}. Use `pbits build \
                 --kind compressed`, which goes further"
            ),
            Self::TooLong { len, max, .. } => write!(
                f,
                "position {} is past the greatest position that any kind holds, {}. Correct or \
                 remove it; it may be a -1 that was saved without its sign",
                len.saturating_sub(1),
                max.saturating_sub(1),
            ),
            Self::OutOfMemory {
                len,
                needed,
                available,
                ..
            } => {
                write!(
                    f,
                    "a length of {len} bits needs {} of memory to build, ",
                    ByteCount(*needed)
                )?;
                match available {
                    Some(bytes) => write!(f, "more than the {} available", ByteCount(*bytes))?,
                    None => f.write_str("which the system refused")?,
                }
                f.write_str(
                    ". Use `pbits build --kind compressed`, which needs memory only for the ones",
                )
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        // A decoder behind `Read` can only report through `io::Error`.
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// A number of bytes, displayed in binary units.
///
/// ```
/// assert_eq!(pareto_bits_input::ByteCount(1536).to_string(), "1.5 KiB");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ByteCount(pub u64);

impl fmt::Display for ByteCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNITS: [&str; 7] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
        match self.0.max(1).ilog2() as usize / 10 {
            0 => write!(f, "{} B", self.0),
            power => {
                let scaled = self.0 as f64 / (1u64 << (10 * power)) as f64;
                write!(f, "{scaled:.1} {}", UNITS[power])
            }
        }
    }
}

/// The start of a user's text, safe to show on a terminal.
pub(crate) fn printable(bytes: &[u8]) -> String {
    const SHOWN: usize = 48;
    let text = String::from_utf8_lossy(bytes);
    let mut shown = String::new();
    for character in text.chars().take(SHOWN) {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    if text.chars().nth(SHOWN).is_some() {
        shown.push_str("...");
    }
    shown
}
