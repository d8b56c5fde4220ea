//! Reads one column of a table whose layout is known.

use super::lexer::is_plain_comment;
use super::rows::{Dialect, Look, Row, Rows};
use super::skipped::{Emptiness, Skipped};
use super::text::Text;
use crate::column::number;
use crate::column::{Cell, Interpreter, Meaning, Value};
use crate::{Error, Note, Problem};

/// A spreadsheet's last row may have one of these, and the sum of the rows above it.
#[rustfmt::skip]
const TOTAL_LABELS: [&str; 9] = ["total", "totals", "grand total", "sum", "all", "gesamt", "summe", "totaal", "totale"];

/// What becomes of a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Read,
    Ignored,
    /// The column is skipped unasked, as long as it counts the rows from this number.
    RowNumbers(u8),
    /// The column is skipped unasked, as long as it is empty: rows start or end with a delimiter.
    Empty,
}

pub(super) struct Table {
    pub dialect: Dialect,
    pub uses: Vec<Use>,
    /// It is `None` if the user chose the column.
    pub unchosen: Option<Unchosen>,
}

/// A table is read without `--column` only as long as there is no choice to make.
pub(super) struct Unchosen {
    pub most_rows: u64,
    /// The error that asks for a column.
    pub refusal: Error,
}

impl Table {
    pub fn read(
        mut self,
        text: Text<'_>,
        column: &mut Interpreter<'_, '_>,
        skipped: &mut Skipped,
    ) -> Result<(), Error> {
        let (mut rows, mut row) = (
            Rows::new(text, self.dialect, column.meaning),
            Row::default(),
        );
        let (mut count, mut sum, mut total_row) = (0, 0u64, None);
        while rows.next(&mut row)? {
            if !self.is_data(&row, column.meaning, skipped)? {
                continue;
            }
            if let Some(unchosen) = self
                .unchosen
                .take_if(|unchosen| count == unchosen.most_rows)
            {
                return Err(unchosen.refusal);
            }
            let value = self.read_row(&row, count, column, skipped)?;
            let is_total = count > 0 && value == sum && row.cells().any(is_total_label);
            total_row = is_total.then(|| row.error(Problem::TotalRow));
            (count, sum) = (count + 1, sum.saturating_add(value));
        }
        total_row.map_or(Ok(()), Err)?;
        if column.meaning == Meaning::Bits {
            skipped.end_bits()?;
        }
        if (self.uses.iter()).any(|how| matches!(how, Use::RowNumbers(_))) {
            skipped.note(Note::RowNumbers);
        }
        if self
            .unchosen
            .is_some_and(|unchosen| unchosen.most_rows == 1)
        {
            skipped.note(Note::RowAsList);
        }
        column.check_spelling(true)
    }

    /// Accounts for a row that is empty, a comment or part of a frame.
    fn is_data(&self, row: &Row, meaning: Meaning, skipped: &mut Skipped) -> Result<bool, Error> {
        match row.look {
            Look::Empty(emptiness) => skipped.empty_row(row.line, emptiness),
            Look::Comment if !self.fits_comment(row, meaning) => skipped.comment(row.line, true),
            Look::StrayQuote => return Err(row.error(Problem::StrayQuote)),
            // Other rules could be cells that stand for missing values.
            Look::Rule if row.text[0] == b'+' || !row.text.is_ascii() => {}
            Look::RowCount => {
                skipped.note(Note::RowCount(row.line));
                skipped.rule_out_double_spacing();
                self.judge_gap(meaning, skipped)?;
            }
            Look::Cells | Look::Comment | Look::Rule => {
                if is_plain_comment(&row.text) {
                    skipped.note_once(Note::CommentAsRow(row.line));
                }
                return self.judge_gap(meaning, skipped).map(|()| true);
            }
        }
        Ok(false)
    }

    /// Whether a row that starts as a comment does is a row of this table, as CSV would have it. With
    /// a space after its `#`, it must also have no word where the value belongs.
    pub fn fits_comment(&self, row: &Row, meaning: Meaning) -> bool {
        let index = self.uses.iter().position(|&how| how == Use::Read);
        let has_value = index.is_some_and(|index| index > 0 && !meaning.is_word(row.cell(index)));
        let is_row = if is_plain_comment(row.text.trim_ascii_start()) {
            has_value && self.dialect != Dialect::Aligned && self.unchosen.is_none()
        } else {
            row.width > 1
        };
        is_row && row.width == self.uses.len()
    }

    /// Where rows have no delimiters, a blank line is a row too.
    fn judge_gap(&self, meaning: Meaning, skipped: &mut Skipped) -> Result<(), Error> {
        let above = skipped.take_empty_rows();
        if meaning != Meaning::Bits {
            return Ok(());
        }
        let could_be_row = |emptiness| emptiness > Emptiness::Blank || self.uses.len() == 1;
        skipped.row_of_bits(
            above,
            above.is_some_and(|above| could_be_row(above.emptiness)),
        )
    }

    /// Returns the number or the bit that it read. `count` rows precede this one.
    fn read_row(
        &self,
        row: &Row,
        count: u64,
        column: &mut Interpreter<'_, '_>,
        skipped: &mut Skipped,
    ) -> Result<u64, Error> {
        if row.width != self.uses.len() {
            return Err(row.error(Problem::RowWidth));
        }
        let mut value = 0;
        for (index, &how) in self.uses.iter().enumerate() {
            let text = || row.cell(index);
            match how {
                Use::Read => value = read_cell(text(), row.line, column, skipped)?,
                Use::RowNumbers(first)
                    if whole_number(text()) != Some(u64::from(first) + count) =>
                {
                    return Err(row.error(Problem::NotRowNumbers));
                }
                Use::Empty if !text().is_empty() => {
                    return Err(row.error(match self.unchosen {
                        Some(_) => column.meaning.several_columns(),
                        None => Problem::RowWidth,
                    }));
                }
                Use::Ignored | Use::RowNumbers(_) | Use::Empty => {}
            }
        }
        Ok(value)
    }
}

pub(super) fn whole_number(text: &[u8]) -> Option<u64> {
    number::parse(text).ok().map(|number| number.value)
}

fn is_total_label(cell: &[u8]) -> bool {
    let cell = cell.strip_suffix(b":").unwrap_or(cell).trim_ascii_end();
    (TOTAL_LABELS.iter()).any(|label| label.as_bytes().eq_ignore_ascii_case(cell))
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
