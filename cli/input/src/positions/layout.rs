//! Tells one list from a table, and separators from the commas and spaces inside numbers.

use crate::error::printable;
use crate::lexer::{Gap, Token};
use crate::number::Number;
use crate::{Error, Note, Problem};

/// Full rows this wide that increase from first to last are a wrapped list. Narrower ones may
/// well be records, such as the starts and ends of intervals.
const NARROWEST_EVEN_WRAP: u64 = 5;
/// No position has more groups of three digits.
const MOST_THOUSANDS_GROUPS: u64 = 5;
const EXCERPT_BYTES: usize = 64;

/// What stands between two numbers of a row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    BareComma,
    Space,
    SpacedComma,
    Semicolon,
    Other,
}

impl Separator {
    fn of(gap: &Gap) -> Self {
        match gap.mark {
            Some(b',') if gap.space || gap.tab || gap.quote || gap.marks > 1 => Self::SpacedComma,
            Some(b',') => Self::BareComma,
            Some(b';') => Self::Semicolon,
            None if !gap.tab && !gap.quote => Self::Space,
            _ => Self::Other,
        }
    }

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// Whether everything that one separator joins could be single numbers.
#[derive(Default)]
struct Joined {
    seen: bool,
    parts: u64,
    not_thousands: bool,
    not_decimals: bool,
}

impl Joined {
    fn feed(&mut self, joined_to: Option<Number>, number: Number) {
        let Some(previous) = joined_to else {
            self.parts = 1;
            return;
        };
        self.seen = true;
        self.parts += 1;
        let leads = previous.bare && (self.parts > 2 || previous.could_lead_thousands());
        self.not_thousands |= !leads || number.digits != 3 || self.parts > MOST_THOUSANDS_GROUPS;
        self.not_decimals |= !previous.bare || !number.bare || self.parts > 2;
    }

    fn could_be_thousands(&self) -> bool {
        self.seen && !self.not_thousands
    }
}

#[derive(Clone, Default)]
struct Row {
    line: u64,
    text: Vec<u8>,
    width: u64,
    /// The empty cells before its first number.
    column: u64,
}

impl Row {
    fn error(&self, problem: Problem) -> Error {
        Error::text(self.line, &self.text, problem)
    }
}

#[derive(Default)]
pub(super) struct Layout {
    header_cells: u64,
    row: Row,
    first_wide_row: Option<Row>,
    first_column: Option<u64>,
    previous: Option<Number>,
    rows: u64,
    widest: u64,
    ragged: bool,
    unsorted: bool,
    /// The rows that end without a separator.
    closed_rows: u64,
    last_row_is_closed: bool,
    separators: u8,
    commas: Joined,
    spaces: Joined,
    joins_in_quotes: bool,
    joins_outside_quotes: bool,
}

impl Layout {
    pub fn new(header_cells: u64) -> Self {
        Self {
            header_cells,
            ..Self::default()
        }
    }

    /// Brackets say that all within is one list, unless quotes hold two numbers together.
    pub fn number_in_brackets(&mut self, token: &Token, number: Number) -> Result<(), Error> {
        let joined = token.gap.in_quotes && !token.gap.quote;
        let is_whole_list_quoted = self.previous.is_none() && joined;
        self.joins_in_quotes |= is_whole_list_quoted;
        match self.previous.replace(number) {
            Some(previous) if joined && !self.joins_in_quotes => Err(pair_error(previous, token)),
            _ => Ok(()),
        }
    }

    pub fn number(&mut self, token: &Token, number: Number) -> Result<(), Error> {
        let previous = self.previous.replace(number);
        self.unsorted |= previous.is_some_and(|previous| previous.value > number.value);
        let separator = (self.row.width > 0).then(|| Separator::of(&token.gap));
        let joined_by = |wanted| previous.filter(|_| separator == Some(wanted));
        self.commas.feed(joined_by(Separator::BareComma), number);
        self.spaces.feed(joined_by(Separator::Space), number);

        self.row.width += 1;
        if self.row.width == 1 {
            (self.row.line, self.row.column) = (token.line, token.gap.marks);
            self.row.text.clear();
        }
        if self.row.text.len() < EXCERPT_BYTES {
            token.gap.write_to(&mut self.row.text);
            self.row.text.extend(&token.text);
        }

        let (Some(separator), Some(previous)) = (separator, previous) else {
            return Ok(());
        };
        self.separators |= separator.bit();
        let in_quotes = token.gap.in_quotes && !token.gap.quote;
        let is_padded_group = number.zero_padded
            && number.digits == 3
            && previous.could_lead_thousands()
            && matches!(separator, Separator::BareComma | Separator::Space);
        if is_padded_group || (in_quotes && self.joins_outside_quotes) {
            return Err(pair_error(previous, token));
        }
        self.joins_in_quotes |= in_quotes;
        self.joins_outside_quotes |= !in_quotes;
        if self.joins_in_quotes && self.joins_outside_quotes {
            return Err(self.row.error(self.doubt().unwrap_or(Problem::Thousands)));
        }
        Ok(())
    }

    /// Ends the row, given the separators that trail it.
    pub fn end_row(&mut self, gap: &Gap) -> Result<(), Error> {
        if self.row.width == 0 {
            return Ok(());
        }
        if self.row.width > 1 && self.first_wide_row.is_none() {
            self.first_wide_row = Some(self.row.clone());
        }
        let width = std::mem::take(&mut self.row.width);
        if *self.first_column.get_or_insert(self.row.column) != self.row.column {
            return Err(self.row.error(Problem::Columns));
        }
        self.ragged |= self.rows > 0 && width != self.widest;
        self.widest = self.widest.max(width);
        self.rows += 1;
        let may_continue = self.closed_rows == 0;
        self.last_row_is_closed = gap.mark.is_none();
        self.closed_rows += u64::from(self.last_row_is_closed);
        match &self.first_wide_row {
            Some(row) if self.rows > 1 && self.unsorted && !may_continue && !self.is_medley() => {
                Err(row.error(self.doubt().unwrap_or(Problem::Columns)))
            }
            _ => Ok(()),
        }
    }

    pub fn finish(&self) -> Result<Option<Note>, Error> {
        let Some(row) = &self.first_wide_row else {
            return Ok(None);
        };
        if let Some(problem) = self.doubt() {
            Err(row.error(problem))
        } else if self.rows > 1 && self.is_wrapped_list() {
            Ok(Some(Note::Wrapped))
        } else if self.rows > 1 || self.header_cells == row.width {
            Err(row.error(Problem::Columns))
        } else {
            let resembles =
                |joined: &Joined| joined.could_be_thousands() && joined.parts == row.width;
            let resembles_number = resembles(&self.commas) || resembles(&self.spaces);
            Ok(resembles_number.then(|| Note::NotThousands(printable(&row.text))))
        }
    }

    /// Whether the commas or spaces so far could all lie inside numbers.
    fn doubt(&self) -> Option<Problem> {
        let kinds = self.separators.count_ones();
        let apart = kinds > 1 || self.rows > 1 || self.joins_in_quotes;
        let is_pair = self.rows == 1 && self.widest == 2;
        let sets_pairs_apart = kinds == 2 && self.separators & Separator::SpacedComma.bit() == 0;
        if (self.commas.could_be_thousands() && (apart || is_pair))
            || (self.spaces.could_be_thousands() && apart && kinds <= 2)
        {
            Some(Problem::Thousands)
        } else if self.commas.seen
            && !self.commas.not_decimals
            && (sets_pairs_apart || self.joins_in_quotes)
        {
            Some(Problem::DecimalComma)
        } else {
            None
        }
    }

    fn is_wrapped_list(&self) -> bool {
        // In a table either every row ends in a separator or none does.
        let continued = self.closed_rows == 1 && self.last_row_is_closed;
        let unlike_records = self.widest >= NARROWEST_EVEN_WRAP || (self.ragged && self.widest > 2);
        self.header_cells != self.widest
            && ((continued && self.widest > 2)
                || (!self.unsorted && unlike_records)
                || self.is_medley())
    }

    /// No table has three kinds of separator.
    fn is_medley(&self) -> bool {
        self.separators.count_ones() > 2
    }
}

/// The error for two numbers that may be one.
fn pair_error(first: Number, second: &Token) -> Error {
    let mut text = first.value.to_string().into_bytes();
    second.gap.write_to(&mut text);
    text.extend(&second.text);
    let is_group = second
        .text
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count()
        == 3;
    let problem = if is_group {
        Problem::Thousands
    } else {
        Problem::DecimalComma
    };
    Error::text(second.line, &text, problem)
}
