//! A list: every field is a value, whatever separates them.
//!
//! [`Rows`], [`Grouping`] and [`Missing`] watch for signs that it could mean something else.

mod grouping;
mod missing;
mod wrapping;

pub(crate) use grouping::pair_error;

use super::lexer::{Gap, Kind, Lexer, Token};
use super::skipped::{Emptiness, Skipped};
use super::sniff::diagnose;
use super::text::Text;
use crate::column::number::Number;
use crate::column::{Interpreter, Meaning, Value};
use crate::error::printable;
use crate::{Error, Note, Problem};
use grouping::Grouping;
use missing::Missing;
use wrapping::{Row, Rows};

/// NumPy allows no array with more dimensions than this.
const DEEPEST_BRACKETS: usize = 64;
const LONGEST_FRAME: usize = 256;

/// What stands above a list.
#[derive(Default)]
pub(super) struct Header {
    /// The names in the header. Rows of this width are a table.
    pub width: u64,
    /// There is a header, or the user has spoken of one, so the text comes from a table.
    pub is_known: bool,
}

pub(super) fn read(
    text: Text<'_>,
    header: Header,
    column: &mut Interpreter<'_, '_>,
    skipped: &mut Skipped,
) -> Result<(), Error> {
    let meaning = column.meaning;
    let mut lexer = Lexer::new(text, meaning);
    let mut list = List {
        column,
        skipped,
        rows: Rows::new(header.width),
        grouping: Grouping::default(),
        missing: (meaning == Meaning::Bits).then(|| Missing::new(header.is_known)),
        open: Vec::new(),
        has_brackets: false,
        line_is_empty: true,
    };
    let mut token = Token::default();
    loop {
        lexer.next(&mut token)?;
        if let Err(error) = list.accept(&token) {
            return Err(frame_error(&token, &mut lexer.text).unwrap_or(error));
        } else if token.kind == Kind::End {
            return list.finish();
        }
    }
}

fn frame_error(token: &Token, text: &mut Text<'_>) -> Option<Error> {
    let line = [&token.text, text.peek_line(0, LONGEST_FRAME).ok()?].concat();
    let is_frame = !token.text.is_empty() && diagnose::is_frame(&line);
    is_frame.then(|| Error::text(token.line, line.trim_ascii(), Problem::Frame))
}

struct List<'a, 'b, 'c> {
    column: &'a mut Interpreter<'b, 'c>,
    skipped: &'a mut Skipped,
    rows: Rows,
    grouping: Grouping,
    /// Only a list of bits is watched for missing values.
    missing: Option<Missing>,
    /// The brackets that are open.
    open: Vec<Token>,
    has_brackets: bool,
    line_is_empty: bool,
}

impl List<'_, '_, '_> {
    #[inline]
    fn accept(&mut self, token: &Token) -> Result<(), Error> {
        let starts_line = std::mem::replace(&mut self.line_is_empty, token.kind == Kind::LineEnd);
        match token.kind {
            Kind::Field => return self.field(token, starts_line),
            Kind::Open => return self.open(token),
            Kind::Close => return self.close(token),
            Kind::Comment => self.skipped.comment(token.line, starts_line),
            Kind::LineEnd if starts_line => {
                self.skipped
                    .empty_row(token.line, Emptiness::of(&token.gap));
            }
            Kind::LineEnd | Kind::End => self.look_for_missing_bit(token, false)?,
        }
        if self.open.is_empty() {
            self.end_row(&token.gap)?;
        }
        Ok(())
    }

    /// Positions have one pair of brackets at most. Bits may have a pair for each row.
    fn open(&mut self, token: &Token) -> Result<(), Error> {
        let is_allowed = match self.column.meaning {
            _ if self.rows.row.width > 0 || self.open.len() == DEEPEST_BRACKETS => false,
            Meaning::Bits if self.has_brackets => true,
            _ => !self.has_brackets && self.rows.count == 0,
        };
        if !is_allowed {
            return Err(token.error(Problem::NotOneList));
        }
        self.skipped.take_empty_rows();
        self.open.push(token.clone());
        self.has_brackets = true;
        Ok(())
    }

    fn close(&mut self, token: &Token) -> Result<(), Error> {
        let pair = self.open.pop().map(|open| [open.text[0], token.text[0]]);
        if !matches!(pair, Some([b'[', b']'] | [b'(', b')'] | [b'{', b'}'])) {
            return Err(token.error(Problem::Unbalanced));
        }
        self.end_row(&Gap::default())
    }

    #[inline]
    fn field(&mut self, token: &Token, starts_line: bool) -> Result<(), Error> {
        let value = self.column.parse(token.cell())?;
        if self.has_brackets && self.open.is_empty() {
            return Err(token.error(Problem::NotOneList));
        } else if !starts_line {
            self.skipped.empty_cells += token.gap.marks.saturating_sub(1);
        }
        match value {
            Value::Position(number) => self.number(token, value, number)?,
            Value::Range(mut first, _) => {
                first.bare = false;
                self.number(token, value, first)?;
            }
            Value::Bit(_) if token.gap.continues => return Err(token.error(Problem::NotABit)),
            Value::Bit(_) | Value::Digits(_) => {
                self.rows.add(token, value);
                self.look_for_missing_bit(token, !starts_line && self.rows.row.width > 1)?;
            }
        }
        self.column.store(token.cell(), value)
    }

    #[inline]
    fn number(&mut self, token: &Token, value: Value, number: Number) -> Result<(), Error> {
        if self.has_brackets {
            return self.grouping.add_in_brackets(token, number);
        }
        let separator = self.rows.add(token, value);
        self.grouping.add(token, number, separator, &self.rows)
    }

    #[inline]
    fn look_for_missing_bit(&mut self, token: &Token, follows_bit: bool) -> Result<(), Error> {
        let Some(missing) = &mut self.missing else {
            return Ok(());
        };
        if token.kind == Kind::Field {
            missing.above_row = missing.above_row.or(self.skipped.take_empty_rows());
        }
        // Within brackets, what leads a line is indentation.
        let lead = if self.has_brackets {
            &Gap::default()
        } else {
            &self.rows.row.lead
        };
        let gap = &token.gap;
        if (gap.empty_quotes && gap.marks == 0)
            || (follows_bit && Missing::is_in(gap, lead, &self.rows))
        {
            return Err(Error::missing_bit(token.line));
        }
        Ok(())
    }

    #[inline]
    fn end_row(&mut self, trail: &Gap) -> Result<(), Error> {
        if let Some(missing) = &mut self.missing {
            missing.end_row(trail, &self.rows, self.skipped)?;
        }
        self.rows.end_row(trail);
        match self.rows.row_of_table_so_far() {
            Some(row) => Err(self.refusal(row)),
            None => Ok(()),
        }
    }

    fn refusal(&self, row: &Row) -> Error {
        // `Grouping` sees no bits, so their decimals are recognised here.
        let is_decimal_bit = self.missing.is_some() && row.text.get(1..4) == Some(b",00");
        let doubt = is_decimal_bit
            .then_some(Problem::DecimalComma)
            .or_else(|| self.grouping.doubt(&self.rows));
        row.error(doubt.unwrap_or(self.column.meaning.several_columns()))
    }

    fn finish(self) -> Result<(), Error> {
        if let Some(open) = self.open.first() {
            return Err(open.error(Problem::Unbalanced));
        }
        if self.missing.is_some() {
            self.skipped.end_bits()?;
        }
        self.column.check_spelling(self.has_brackets)?;
        let Some(row) = &self.rows.first_wide_row else {
            return Ok(());
        };
        if self.grouping.doubt(&self.rows).is_some() || !self.rows.are_one_list(self.column.meaning)
        {
            return Err(self.refusal(row));
        } else if self.rows.count > 1 && !self.rows.has_bit_string() {
            self.skipped.note(Note::Wrapped);
        } else if self.grouping.resembles_number(row.width) {
            self.skipped.note(Note::NotThousands(printable(&row.text)));
        }
        Ok(())
    }
}
