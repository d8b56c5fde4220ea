//! One column of a table.

mod choice;
pub(super) mod dialect;
mod records;
mod total;

use super::lexer::{is_plain_comment, starts_comment};
use super::skipped::{Emptiness, Skipped};
use super::text::Text;
use super::top::misfit::{is_row_count, is_rule};
use crate::column::number::{self, trim};
use crate::column::{Cell, Interpreter, Meaning, Value};
use crate::{Error, Note, Problem};
use dialect::Dialect;
use records::Records;
use total::Total;

/// What becomes of a column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Ignored,
    /// Skipped unasked, as long as it counts the rows from this number.
    RowNumbers(u64),
    /// Skipped unasked, as long as it is empty: the rows start or end with a separator.
    Empty,
}

pub(super) struct Table {
    dialect: Dialect,
    uses: Vec<Use>,
    /// How many rows there can be before a column must be chosen, and the error that says so.
    most_rows: u64,
    refusal: Option<Error>,
}

impl Table {
    pub fn read(
        mut self,
        text: Text<'_>,
        column: &mut Interpreter<'_, '_>,
        skipped: &mut Skipped,
    ) -> Result<(), Error> {
        let mut records = Records::new(text, self.dialect);
        let (mut rows, mut total, mut total_row) = (0, Total::default(), None);
        while let Some(line) = records.advance()? {
            if self.holds_row(records.text(), line, column.meaning, skipped)? {
                records.split(line)?;
                if let Some(refusal) = self.refusal.take_if(|_| rows == self.most_rows) {
                    return Err(refusal);
                }
                let value = self.read_row(&records, line, rows, column, skipped)?;
                total_row = (total.is_stated_by(value, &records.cells) && rows > 0)
                    .then(|| Error::text(line, records.text(), Problem::TotalRow));
                rows += 1;
            }
        }
        total_row.map_or(Ok(()), Err)?;
        if self
            .uses
            .iter()
            .any(|how| matches!(how, Use::RowNumbers(_)))
        {
            skipped.note(Note::RowNumbers);
        }
        if self.most_rows == 1 {
            skipped.note(Note::RowAsList);
        }
        column.check_spelling(true)
    }

    /// Accounts for a line that is empty, a comment or part of a frame.
    fn holds_row(
        &self,
        text: &[u8],
        line: u64,
        meaning: Meaning,
        skipped: &mut Skipped,
    ) -> Result<bool, Error> {
        if let Some(emptiness) = self.emptiness(text) {
            skipped.empty_row(line, emptiness);
            return Ok(false);
        } else if self.is_comment(text, meaning) {
            skipped.comment(line, true);
            return Ok(false);
        }
        // Where rows have no separators, a blank line is a row too.
        if let Some(hole) = skipped.take_hole()
            && meaning == Meaning::Bits
            && (hole.emptiness > Emptiness::Blank || self.uses.len() == 1)
        {
            return Err(Error::empty_row(hole.line));
        }
        if is_row_count(text) {
            skipped.note(Note::RowCount(line));
            return Ok(false);
        }
        Ok(!(text.starts_with(b"+") && is_rule(text)))
    }

    /// Returns the number or the bit that it read.
    fn read_row(
        &self,
        records: &Records<'_>,
        line: u64,
        row: u64,
        column: &mut Interpreter<'_, '_>,
        skipped: &mut Skipped,
    ) -> Result<u64, Error> {
        let row_error = |problem| Error::text(line, records.text().trim_ascii(), problem);
        if records.cells.len() != self.uses.len() {
            return Err(row_error(Problem::RowWidth));
        }
        let mut value = 0;
        for (&how, text) in self.uses.iter().zip(&records.cells) {
            match how {
                Use::Read => value = read_cell(trim(text), line, column, skipped)?,
                Use::RowNumbers(first) if row_number(trim(text)) != Some(first + row) => {
                    return Err(row_error(Problem::NotRowNumbers));
                }
                Use::Empty if !trim(text).is_empty() => {
                    return Err(row_error(match self.refusal {
                        Some(_) => column.meaning.several_columns(),
                        None => Problem::RowWidth,
                    }));
                }
                Use::Ignored | Use::RowNumbers(_) | Use::Empty => {}
            }
        }
        Ok(value)
    }

    /// A line with quotes is a row like any other.
    fn emptiness(&self, text: &[u8]) -> Option<Emptiness> {
        let separator = self.dialect.separator;
        let is_blank = |byte: &u8| byte.is_ascii_whitespace() || *byte == 0x1a;
        text.iter()
            .all(|byte| *byte == separator || is_blank(byte))
            .then(|| {
                if text.contains(&separator) {
                    Emptiness::Separators
                } else {
                    Emptiness::Blank
                }
            })
    }

    fn is_comment(&self, text: &[u8], meaning: Meaning) -> bool {
        let text = text.trim_ascii_start();
        if !starts_comment(text, meaning) {
            return false;
        }
        let width = if text.contains(&b'"') {
            self.dialect.split(text).len()
        } else {
            text.split(|&byte| byte == self.dialect.separator).count()
        };
        is_plain_comment(text) || self.uses.len() == 1 || width != self.uses.len()
    }
}

fn row_number(text: &[u8]) -> Option<u64> {
    number::parse(text).ok().map(|number| number.value)
}

fn read_cell(
    text: &[u8],
    line: u64,
    column: &mut Interpreter<'_, '_>,
    skipped: &mut Skipped,
) -> Result<u64, Error> {
    if text.is_empty() {
        skipped.empty_cells += 1;
        return match column.meaning {
            Meaning::Bits => Err(Error::missing_bit(line)),
            Meaning::Positions | Meaning::Ranges => Ok(0),
        };
    }
    let cell = Cell { line, text };
    let value = column.parse(cell)?;
    let number = match value {
        Value::Position(number) | Value::Range(number, _) => number.value,
        Value::Bit(bit) => bit.into(),
        Value::Digits(1) => text.contains(&b'1').into(),
        // One row is one bit.
        Value::Digits(_) => return Err(cell.error(Problem::NotABit)),
    };
    column.store(cell, value).map(|()| number)
}
