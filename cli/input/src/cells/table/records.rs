//! The rows of a table, split by the `csv` crate.
//!
//! That crate skips blank lines unseen, and lets a stray quote swallow rows. It is therefore
//! handed one line at a time, so that every line is accounted for.

use std::io::{self, Read};

use csv::ByteRecord;

use super::dialect::Dialect;
use crate::cells::text::Text;
use crate::{Error, Problem};

/// A quote that is still open after this much is never going to close.
const LONGEST_QUOTED_ROW: usize = 1 << 26;

pub(super) struct Records<'a> {
    csv: csv::Reader<Feed<'a>>,
    pub cells: ByteRecord,
}

struct Feed<'a> {
    text: Text<'a>,
    dialect: Dialect,
    /// The lines of the current row, of which the first `served` bytes have been read.
    row: Vec<u8>,
    served: usize,
    ran_out: bool,
}

impl<'a> Records<'a> {
    pub fn new(text: Text<'a>, dialect: Dialect) -> Self {
        let feed = Feed {
            text,
            dialect,
            row: Vec::new(),
            served: 0,
            ran_out: false,
        };
        Self {
            csv: dialect.reader(feed),
            cells: ByteRecord::new(),
        }
    }

    /// Moves to the next line, whether or not the last was split, and gives its number.
    pub fn advance(&mut self) -> Result<Option<u64>, Error> {
        let feed = self.csv.get_mut();
        let number = feed.text.line;
        feed.row.clear();
        feed.served = 0;
        Ok(feed.load_line()?.then_some(number))
    }

    /// The current row, without its line end.
    pub fn text(&self) -> &[u8] {
        let row = &self.csv.get_ref().row;
        &row[..row.len() - 1]
    }

    /// Splits the current line, which is not empty, and any more that its quotes take in.
    pub fn split(&mut self, line: u64) -> Result<(), Error> {
        self.csv
            .read_byte_record(&mut self.cells)
            .map_err(|error| match error.into_kind() {
                csv::ErrorKind::Io(error) => Error::from(error),
                other => Error::Malformed(format!("is no table: {other:?}")),
            })?;
        let feed = self.csv.get_ref();
        if feed.ran_out || (feed.text.line > line + 1 && !self.is_well_quoted()) {
            return Err(Error::text(line, self.text(), Problem::StrayQuote));
        }
        Ok(())
    }

    /// Whether the cells with line ends in them end at their closing quotes.
    fn is_well_quoted(&self) -> bool {
        let row = String::from_utf8_lossy(self.text());
        let mut rest = &row[..];
        self.cells
            .iter()
            .filter(|cell| cell.contains(&b'\n'))
            .all(|cell| {
                let quoted = format!("\"{}\"", String::from_utf8_lossy(cell).replace('"', "\"\""));
                rest.split_once(&quoted)
                    .map(|(_, after)| rest = after)
                    .is_some()
            })
    }
}

impl Feed<'_> {
    /// Whether there was one.
    fn load_line(&mut self) -> Result<bool, Error> {
        let line = self.text.peek_line(0, usize::MAX)?;
        let bytes = line.len();
        if bytes > 0 {
            self.dialect
                .prepare(line.strip_suffix(b"\n").unwrap_or(line), &mut self.row);
            self.row.push(b'\n');
            self.text.consume(bytes);
            self.text.line += 1;
        }
        Ok(bytes > 0)
    }
}

impl Read for Feed<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.served == self.row.len() {
            self.ran_out = self.row.len() > LONGEST_QUOTED_ROW
                || !self.load_line().map_err(io::Error::other)?;
        }
        let read = (&self.row[self.served..]).read(out)?;
        self.served += read;
        Ok(read)
    }
}
