//! The rows of a table, as one stream that both sniffing and parsing read.
//!
//! The parser of the `csv` crate splits them. It would skip blank lines unseen, and let a stray quote
//! swallow rows, so it is handed one line at a time and every line is accounted for.

use csv_core::{ReadRecordResult, ReaderBuilder, Terminator};

use super::lexer::starts_comment;
use super::skipped::Emptiness;
use super::text::Text;
use crate::column::Meaning;
use crate::column::number::trim;
use crate::{Error, Problem};

pub(super) const LONGEST_ROW: usize = 1 << 26;
/// A quote that a comment opens is followed for this many bytes.
const LONGEST_QUOTE_IN_COMMENT: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// One byte divides the cells, as in CSV.
    Delimited(u8),
    /// Any run of spaces and tabs divides them.
    Aligned,
    /// Bars divide them and also stand at both ends, as in Markdown. They may be drawn as `│`.
    Framed,
}

impl Dialect {
    pub fn delimiter(self) -> u8 {
        match self {
            Self::Delimited(delimiter) => delimiter,
            Self::Aligned => b' ',
            Self::Framed => b'|',
        }
    }

    /// Appends a line, which has no line end, as CSV with this dialect's delimiter.
    fn normalize(self, line: &[u8], out: &mut Vec<u8>) {
        match self {
            Self::Delimited(_) => out.extend_from_slice(line),
            Self::Aligned => {
                let words = line.split(u8::is_ascii_whitespace);
                for (index, word) in words.filter(|word| !word.is_empty()).enumerate() {
                    out.extend((index > 0).then_some(b' '));
                    out.extend_from_slice(word);
                }
            }
            Self::Framed => out.extend(inside_frame(line).as_deref().unwrap_or(line)),
        }
    }
}

/// What stands between the bars at the ends of a line, if it has them. Cells within drawn bars may
/// hold plain ones, which are masked.
pub(super) fn inside_frame(line: &[u8]) -> Option<Vec<u8>> {
    if let [b'|', inside @ .., b'|'] = line.trim_ascii() {
        return Some(inside.to_vec());
    }
    let line = str::from_utf8(line.trim_ascii()).ok()?;
    let inside = line.strip_prefix('│')?.strip_suffix('│')?;
    Some(inside.replace('|', "\u{fffd}").replace('│', "|").into())
}

/// Whether it is a line like `+-----+`, `|---|---|` or `├───┤`.
pub(super) fn is_rule(line: &[u8]) -> bool {
    let is_drawn = |character| "-=+|: \t\n".contains(character) || draws_boxes(character);
    let is_dash = |character: &char| "-=─━═".contains(*character);
    // Most lines are told by their first byte, without decoding.
    !line.first().is_some_and(u8::is_ascii_alphanumeric)
        && str::from_utf8(line).is_ok_and(|line| {
            line.chars().all(is_drawn) && line.chars().filter(is_dash).count() >= 3
        })
}

pub(super) fn draws_boxes(character: char) -> bool {
    ('\u{2500}'..='\u{257f}').contains(&character)
}

/// Whether it is psql's last line, like `(2 rows)`.
pub(super) fn is_row_count(line: &[u8]) -> bool {
    let line = line.trim_ascii().strip_prefix(b"(").unwrap_or_default();
    let count = line.strip_suffix(b" rows)").or(line.strip_suffix(b" row)"));
    count.is_some_and(|count| count.iter().all(u8::is_ascii_digit))
}

/// What a row looks like by itself.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Look {
    #[default]
    Cells,
    /// It starts as a comment does, but its cells may fit the table.
    Comment,
    Empty(Emptiness),
    Rule,
    RowCount,
    /// It opens a quote that is never closed, or not at the end of a cell. It has no cells.
    StrayQuote,
}

#[derive(Clone, Default)]
pub(super) struct Row {
    pub look: Look,
    pub line: u64,
    /// Its offset, and that of the next row, from where the stream began.
    pub start: usize,
    pub end: usize,
    /// Its lines, normalized, each with its line end.
    pub text: Vec<u8>,
    /// The cells without their quotes, side by side, and the end of each. Both may have spare room.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    pub width: usize,
}

impl Row {
    /// The cell without blanks around it. It is empty past the last.
    #[inline]
    pub fn cell(&self, index: usize) -> &[u8] {
        trim(self.untrimmed(index))
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.width).map(|index| self.cell(index))
    }

    #[inline]
    pub fn untrimmed(&self, index: usize) -> &[u8] {
        match index {
            _ if index >= self.width => &[],
            0 => &self.bytes[..self.ends[0]],
            _ => &self.bytes[self.ends[index - 1]..self.ends[index]],
        }
    }

    pub fn error(&self, problem: Problem) -> Error {
        Error::text(self.line, self.text.trim_ascii(), problem)
    }

    /// Whether each cell with a line end in it ends at its closing quote.
    fn is_well_quoted(&self) -> bool {
        let text = String::from_utf8_lossy(&self.text);
        let cells = (0..self.width).map(|index| String::from_utf8_lossy(self.untrimmed(index)));
        let mut cells = cells.filter(|cell| cell.contains('\n'));
        let rest = cells.try_fold(&text[..], |rest, cell| {
            let quoted = format!("\"{}\"", cell.replace('"', "\"\""));
            Some(rest.split_once(&quoted)?.1)
        });
        rest.is_some()
    }
}

pub(super) struct Rows<'a> {
    text: Text<'a>,
    offset: usize,
    dialect: Dialect,
    meaning: Meaning,
    csv: csv_core::Reader,
}

impl<'a> Rows<'a> {
    pub fn new(text: Text<'a>, dialect: Dialect, meaning: Meaning) -> Self {
        let mut csv = ReaderBuilder::new();
        csv.delimiter(dialect.delimiter());
        Self {
            text,
            offset: 0,
            dialect,
            meaning,
            csv: csv.terminator(Terminator::Any(b'\n')).build(),
        }
    }

    /// Overwrites `row` with the next one, and returns whether there was one.
    pub fn next(&mut self, row: &mut Row) -> Result<bool, Error> {
        (row.line, row.width) = (self.text.line, 0);
        row.text.clear();
        let first_line = self.append_line(0, row)?;
        row.look = self.look_of(&row.text[..row.text.len() - 1]);
        let (mut bytes, mut lines, first_text) = (first_line, 1, row.text.len());
        let furthest = match row.look {
            Look::Comment if self.dialect == Dialect::Aligned => 0,
            Look::Comment => LONGEST_QUOTE_IN_COMMENT,
            _ => LONGEST_ROW,
        };
        let (mut fed, mut written) = (0, 0);
        let mut is_whole = matches!(row.look, Look::Empty(_));
        while !is_whole {
            let (result, read, wrote, ended) = self.csv.read_record(
                &row.text[fed..],
                &mut row.bytes[written..],
                &mut row.ends[row.width..],
            );
            (fed, written, row.width) = (fed + read, written + wrote, row.width + ended);
            match result {
                ReadRecordResult::Record | ReadRecordResult::End => is_whole = true,
                ReadRecordResult::OutputFull => {
                    row.bytes.resize(row.text.len().max(2 * written), 0)
                }
                ReadRecordResult::OutputEndsFull => {
                    row.ends.resize(row.width + row.width / 2 + 4, 0)
                }
                // The line has ended within quotes.
                ReadRecordResult::InputEmpty if bytes >= furthest => break,
                ReadRecordResult::InputEmpty => match self.append_line(bytes, row)? {
                    0 => break,
                    more => (bytes, lines) = (bytes + more, lines + 1),
                },
            }
        }
        if !is_whole || (lines > 1 && !row.is_well_quoted()) {
            self.csv.reset();
            row.text.truncate(first_text);
            (bytes, lines, row.width) = (first_line, 1, 0);
            if row.look != Look::Comment {
                row.look = Look::StrayQuote;
            }
        } else if lines > 1 {
            row.look = Look::Cells;
        }
        self.text.consume(bytes);
        self.text.line += lines;
        (row.start, self.offset) = (self.offset, self.offset.wrapping_add(bytes));
        row.end = self.offset;
        Ok(bytes > 0)
    }

    /// Appends the line that starts `ahead` bytes ahead, and returns how many bytes it takes there.
    fn append_line(&mut self, ahead: usize, row: &mut Row) -> Result<usize, Error> {
        let line = self.text.peek_line(ahead, LONGEST_ROW + 1)?;
        if line.len() > LONGEST_ROW {
            return Err(Error::RowTooLong { line: row.line });
        }
        (self.dialect).normalize(line.strip_suffix(b"\n").unwrap_or(line), &mut row.text);
        row.text.push(b'\n');
        Ok(line.len())
    }

    fn look_of(&self, line: &[u8]) -> Look {
        let is_separator = |byte: &u8| *byte == self.dialect.delimiter() || b",;|".contains(byte);
        let is_filler =
            |byte: &u8| is_separator(byte) || byte.is_ascii_whitespace() || *byte == 0x1a;
        match line.iter().all(is_filler) {
            true if line.iter().any(is_separator) => Look::Empty(Emptiness::Separators),
            true => Look::Empty(Emptiness::Blank),
            _ if starts_comment(line.trim_ascii_start(), self.meaning) => Look::Comment,
            _ if is_rule(line) => Look::Rule,
            _ if is_row_count(line) => Look::RowCount,
            _ => Look::Cells,
        }
    }
}
