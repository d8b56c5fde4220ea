//! What a reader skipped or assumed.

use std::fmt;

/// Something a reader skipped or assumed, to be shown to the user.
///
/// ```
/// use pareto_bits_input::Note;
///
/// assert_eq!(Note::EmptyRows(2).to_string(), "skipped 2 empty rows");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// A header or title above the data.
    Header {
        /// The line, counted from 1.
        line: u64,
        /// The start of its text.
        text: String,
    },
    /// Comments and code fences.
    Comments {
        /// The line of the first.
        first_line: u64,
        /// How many there were.
        count: u64,
    },
    /// Lines with nothing but separators.
    EmptyRows(u64),
    /// Nothing between two separators.
    EmptyCells(u64),
    /// Positions that had been given before.
    Repeats(u64),
    /// Several lines of several numbers were one list.
    Wrapped,
    /// The only line was a list, though it resembles one number with thousands separators.
    NotThousands(String),
    /// Set bits in the last byte, past the stated length.
    Padding(u64),
    /// The input has no ones.
    NoOnes,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut skipped = |count: u64, what: &str| {
            let plural = if count == 1 { "" } else { "s" };
            write!(f, "skipped {count} {what}{plural}")
        };
        match self {
            Self::Header { line, text } => write!(f, "skipped line {line} as a header: `{text}`"),
            Self::Comments { first_line, count } => {
                skipped(*count, "comment")?;
                write!(f, ", starting on line {first_line}")
            }
            Self::EmptyRows(count) => skipped(*count, "empty row"),
            Self::EmptyCells(count) => skipped(*count, "empty cell"),
            Self::Repeats(count) => skipped(*count, "repeated position"),
            Self::Padding(count) => {
                skipped(*count, "set bit")?;
                f.write_str(" past the length, in the last byte")
            }
            Self::Wrapped => f.write_str("read all the lines as one wrapped list"),
            Self::NotThousands(text) => {
                write!(f, "read `{text}` as a list of positions, not as one number")
            }
            Self::NoOnes => f.write_str("the input holds no ones"),
        }
    }
}
