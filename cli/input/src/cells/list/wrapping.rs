//! Tells a list that is wrapped over several rows from a table that has no header.

use crate::cells::lexer::{Gap, Token};
use crate::column::{Meaning, Value};
use crate::{Error, Problem};

/// Full rows this wide can be a wrapped list. Narrower ones may well be records, such as the
/// starts and ends of intervals.
const NARROWEST_EVEN_WRAP: u64 = 5;
/// Below a header of several words, full rows of two or three bits are a table's.
const NARROWEST_WRAP_OF_BITS: u64 = 4;
const EXCERPT_BYTES: usize = 64;

/// What stands between two values of a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    BareComma,
    Space,
    SpacedComma,
    Semicolon,
    Other,
}

impl Separator {
    fn of(gap: &Gap) -> Self {
        match gap.mark {
            Some(b',') if gap.is_bare_comma() => Self::BareComma,
            Some(b',') => Self::SpacedComma,
            Some(b';') => Self::Semicolon,
            None if gap.tabs == 0 && !gap.quote => Self::Space,
            _ => Self::Other,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Row {
    line: u64,
    pub text: Vec<u8>,
    pub width: u64,
    /// What stands before its first value.
    pub lead: Gap,
}

impl Row {
    pub fn error(&self, problem: Problem) -> Error {
        Error::text(self.line, &self.text, problem)
    }
}

/// What the values say about their layout.
#[derive(Default)]
struct Signs {
    /// The end of the last position or range.
    last: u64,
    unsorted: bool,
    has_range: bool,
    /// There are bits like `0110`, which no cell of a table is.
    has_bit_string: bool,
    /// There are bits like `True` or `1.0`, which come from tables.
    has_spelled_bit: bool,
    /// There are zeros after a comma, like the decimals of `1,00`.
    has_decimals: bool,
    /// A 1 follows a comma, so the commas are no decimal ones.
    has_one_after_comma: bool,
}

#[derive(Default)]
pub(super) struct Rows {
    header_cells: u64,
    pub row: Row,
    pub first_wide_row: Option<Row>,
    first_column: Option<u64>,
    /// The first row that starts in another column than the rows above it.
    shifted_row: Option<Row>,
    pub count: u64,
    pub widest: u64,
    ragged: bool,
    /// The rows that end without a separator.
    closed_rows: u64,
    last_row_is_closed: bool,
    separators: u8,
    signs: Signs,
}

impl Rows {
    pub fn new(header_cells: u64) -> Self {
        Self {
            header_cells,
            ..Self::default()
        }
    }

    /// Returns what joins the value to the one before it in its row.
    #[inline(always)]
    pub fn add(&mut self, token: &Token, value: Value) -> Option<Separator> {
        let separator = (self.row.width > 0).then(|| Separator::of(&token.gap));
        self.separators |= separator.map_or(0, |separator| 1 << separator as u8);
        self.row.width += 1;
        if self.row.width == 1 {
            (self.row.line, self.row.lead) = (token.line, token.gap);
            self.row.text.clear();
        }
        if self.row.text.len() < EXCERPT_BYTES {
            token.gap.write_to(&mut self.row.text);
            self.row.text.extend(&token.text);
        }
        let signs = &mut self.signs;
        let mut follow = |first: u64, last: u64| {
            signs.unsorted |= std::mem::replace(&mut signs.last, last) > first;
        };
        match value {
            Value::Position(number) => follow(number.value, number.value),
            Value::Range(first, last) => {
                follow(first.value, last.value);
                signs.has_range = true;
            }
            Value::Bit(_) => signs.has_spelled_bit = true,
            Value::Digits(2..)
                if separator == Some(Separator::BareComma) && !token.text.contains(&b'1') =>
            {
                signs.has_decimals = true;
            }
            Value::Digits(2..) => signs.has_bit_string = true,
            Value::Digits(_) => {
                signs.has_one_after_comma |=
                    separator == Some(Separator::BareComma) && token.text == b"1"
            }
        }
        separator
    }

    /// Ends the row, given the separators that trail it.
    #[inline]
    pub fn end_row(&mut self, gap: &Gap) {
        if self.row.width == 0 {
            return;
        }
        if self.row.width > 1 && self.first_wide_row.is_none() {
            self.first_wide_row = Some(self.row.clone());
        }
        if *self.first_column.get_or_insert(self.row.lead.marks) != self.row.lead.marks {
            self.shifted_row.get_or_insert_with(|| self.row.clone());
        }
        let width = std::mem::take(&mut self.row.width);
        self.ragged |= self.count > 0 && width != self.widest;
        self.widest = self.widest.max(width);
        self.count += 1;
        self.last_row_is_closed = gap.mark.is_none();
        self.closed_rows += u64::from(self.last_row_is_closed);
    }

    pub fn kinds_of_separator(&self) -> u32 {
        self.separators.count_ones()
    }

    pub fn uses(&self, separator: Separator) -> bool {
        self.separators & 1 << separator as u8 != 0
    }

    pub fn has_spelled_bit(&self) -> bool {
        self.signs.has_spelled_bit
    }

    pub fn has_bit_string(&self) -> bool {
        self.signs.has_bit_string
    }

    /// A row that shows the rows so far to be a table, whatever follows.
    #[inline]
    pub fn row_of_table_so_far(&self) -> Option<&Row> {
        let may_continue = self.closed_rows == u64::from(self.last_row_is_closed);
        let is_table =
            self.count > 1 && self.signs.unsorted && !may_continue && !self.mixes_separators();
        let shifted = self.shifted_row.as_ref().filter(|_| !self.has_bit_string());
        shifted.or(self.first_wide_row.as_ref().filter(|_| is_table))
    }

    /// Whether all the rows, of which some have several values, are one list.
    pub fn are_one_list(&self, meaning: Meaning) -> bool {
        if self.signs.has_bit_string || (self.count == 1 && meaning == Meaning::Bits) {
            return true;
        }
        // In a table either every row ends in a separator or none does.
        let continued = self.closed_rows == 1 && self.last_row_is_closed && self.widest > 2;
        let is_ragged = self.ragged && self.widest > 2;
        let unlike_records = if meaning == Meaning::Bits {
            let could_be_decimals =
                self.uses(Separator::BareComma) && !self.signs.has_one_after_comma;
            let is_bare = match self.header_cells {
                0 => !self.signs.has_decimals,
                words => words == 1 && !could_be_decimals,
            };
            let is_wide = self.widest >= NARROWEST_WRAP_OF_BITS;
            !self.signs.has_spelled_bit && (is_bare || is_ragged || is_wide)
        } else {
            let is_wide = self.widest >= NARROWEST_EVEN_WRAP;
            !self.signs.unsorted && (is_ragged || is_wide || self.signs.has_range)
        };
        self.header_cells != self.widest
            && (self.count == 1 || continued || unlike_records || self.mixes_separators())
    }

    /// Whether there are three kinds of separator, which no table has.
    fn mixes_separators(&self) -> bool {
        self.kinds_of_separator() > 2
    }
}
