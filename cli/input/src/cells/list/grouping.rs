//! Tells the commas and spaces between numbers from those inside them.

use super::wrapping::{Rows, Separator};
use crate::cells::lexer::Token;
use crate::column::number::Number;
use crate::{Error, Problem};

/// No position has more groups of three digits.
const MOST_THOUSANDS_GROUPS: u64 = 5;

/// Whether everything that one separator joins could be single numbers.
#[derive(Default)]
struct Joined {
    seen: bool,
    parts: u64,
    not_thousands: bool,
    not_decimals: bool,
    /// Some part is not like the `00` of `17,00`.
    not_zero_decimals: bool,
}

impl Joined {
    #[inline]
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
        self.not_zero_decimals |= !number.zero_padded || number.value > 0;
    }

    fn could_be_thousands(&self) -> bool {
        self.seen && !self.not_thousands
    }
}

#[derive(Default)]
pub(super) struct Grouping {
    previous: Option<Number>,
    commas: Joined,
    spaces: Joined,
    joins_in_quotes: bool,
    joins_outside_quotes: bool,
}

impl Grouping {
    /// Brackets say that all within is one list, unless quotes hold two numbers together.
    pub fn add_in_brackets(&mut self, token: &Token, number: Number) -> Result<(), Error> {
        let joined = token.gap.is_within_quotes();
        let is_whole_list_quoted = self.previous.is_none() && joined;
        self.joins_in_quotes |= is_whole_list_quoted;
        match self.previous.replace(number) {
            Some(previous) if joined && !self.joins_in_quotes => {
                Err(pair_error(previous.value, token))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn add(
        &mut self,
        token: &Token,
        number: Number,
        separator: Option<Separator>,
        rows: &Rows,
    ) -> Result<(), Error> {
        let previous = self.previous.replace(number);
        let joined_by = |wanted| previous.filter(|_| separator == Some(wanted));
        self.commas.feed(joined_by(Separator::BareComma), number);
        self.spaces.feed(joined_by(Separator::Space), number);
        let (Some(separator), Some(previous)) = (separator, previous) else {
            return Ok(());
        };
        let in_quotes = token.gap.is_within_quotes();
        let is_group = number.digits == 3 && previous.could_lead_thousands();
        let belongs_to_previous = number.zero_padded
            && match separator {
                Separator::BareComma => is_group || number.digits > previous.digits,
                Separator::Space => is_group,
                _ => false,
            };
        if belongs_to_previous || (in_quotes && self.joins_outside_quotes) {
            return Err(pair_error(previous.value, token));
        }
        self.joins_in_quotes |= in_quotes;
        self.joins_outside_quotes |= !in_quotes;
        if self.joins_in_quotes && self.joins_outside_quotes {
            return Err(rows
                .row
                .error(self.doubt(rows).unwrap_or(Problem::Thousands)));
        }
        Ok(())
    }

    /// Whether the commas or spaces so far could all lie inside numbers.
    pub fn doubt(&self, rows: &Rows) -> Option<Problem> {
        let kinds = rows.kinds_of_separator();
        let apart = kinds > 1 || rows.count > 1 || self.joins_in_quotes;
        let is_pair = rows.count == 1 && rows.widest == 2;
        let sets_pairs_apart = kinds == 2 && !rows.uses(Separator::SpacedComma);
        if (self.commas.could_be_thousands() && (apart || is_pair))
            || (self.spaces.could_be_thousands() && apart && kinds <= 2)
        {
            Some(Problem::Thousands)
        } else if self.commas.seen
            && !self.commas.not_decimals
            && (sets_pairs_apart || self.joins_in_quotes || !self.commas.not_zero_decimals)
        {
            Some(Problem::DecimalComma)
        } else {
            None
        }
    }

    /// Whether the only row, of this width, resembles one number with thousands separators.
    pub fn resembles_number(&self, width: u64) -> bool {
        [&self.commas, &self.spaces]
            .iter()
            .any(|joined| joined.could_be_thousands() && joined.parts == width)
    }
}

/// The error for two numbers that may be one.
pub(crate) fn pair_error(first: u64, second: &Token) -> Error {
    let mut text = first.to_string().into_bytes();
    second.gap.write_to(&mut text);
    text.extend(&second.text);
    let digits = second.text.iter().take_while(|byte| byte.is_ascii_digit());
    let problem = match digits.count() {
        3 => Problem::Thousands,
        _ => Problem::DecimalComma,
    };
    Error::text(second.line, &text, problem)
}
