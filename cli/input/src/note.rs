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
    /// The unnamed first column counted the rows.
    RowNumbers,
    /// The only row below the header was the list.
    RowAsList,
    /// This line gave the number of rows, as psql's last does.
    RowCount(u64),
    /// The first blank line in a column of bits without a header, where it was taken as spacing.
    BlankAmongBits(u64),
    /// A column was chosen by a number that is also the name of another.
    ColumnByNumber {
        /// Its place, counted from 1.
        number: usize,
        /// Its own name.
        name: String,
    },
    /// The cells were divided at this byte, though the rows allow another reading.
    Delimiter(u8),
    /// The first line that starts like a comment and was read as a row, since it fits the table.
    CommentAsRow(u64),
    /// A line above a table without a header that was skipped as a comment, though it fits the table.
    RowAsComment(u64),
    /// The first row was read as data, though it is `0,1`, as pandas names two columns.
    NumberedRow(u64),
    /// An empty row followed every row of bits, so none stood for a missing value.
    DoubleSpaced,
    /// A NumPy array of bytes held positions, though packed bits look the same.
    BytesAsPositions,
    /// The bytes were the bits, though they start like this kind of file.
    OwnBytes(&'static str),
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
            Self::Wrapped => f.write_str(
                "read all the lines as one wrapped list. If they are a table, give --column; if \
                 the first holds names, --header",
            ),
            Self::NotThousands(text) => {
                write!(f, "read `{text}` as a list of positions, not as one number")
            }
            Self::NoOnes => f.write_str("the input holds no ones"),
            Self::RowNumbers => {
                f.write_str("took the unnamed first column as row numbers, and skipped it")
            }
            Self::RowAsList => f.write_str("read the only row below the header as the list"),
            Self::BlankAmongBits(line) => write!(
                f,
                "took the blank line {line} as spacing. If blank lines are missing values, later \
                 bits have moved: fill them in. With --no-header they are errors"
            ),
            Self::RowCount(line) => write!(f, "skipped line {line} as the count of rows"),
            Self::ColumnByNumber { number, name } => write!(
                f,
                "read column {number} counted from 1, which is named `{name}`, and not the one \
                 named `{number}`"
            ),
            Self::Delimiter(delimiter) => write!(
                f,
                "divided the cells at `{}`. If that is wrong, give --delimiter",
                delimiter.escape_ascii()
            ),
            Self::CommentAsRow(line) => write!(
                f,
                "read line {line} as a row, since it fits the table. If it is a comment, remove it"
            ),
            Self::RowAsComment(line) => write!(
                f,
                "took line {line} as a comment. If it is the first row, give --no-header"
            ),
            Self::NumberedRow(line) => write!(
                f,
                "read line {line} as data. If it holds the names that pandas makes up, give --header"
            ),
            Self::DoubleSpaced => f.write_str(
                "took the empty row after every row as spacing. If they are missing values, fill \
                 them in",
            ),
            Self::BytesAsPositions => f.write_str(
                "read the array's bytes as positions. If `numpy.packbits` made them, save the \
                 booleans instead",
            ),
            Self::OwnBytes(name) => write!(
                f,
                "took the file's own bytes as the bits, though it seems to be {name}. For what it \
                 holds, unpack it first or leave out --format raw"
            ),
        }
    }
}
