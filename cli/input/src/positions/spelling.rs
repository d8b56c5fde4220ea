//! Doubts about how numbers are spelled, which the rest of the file may settle.

use crate::lexer::Token;
use crate::number::Number;
use crate::{Error, Problem};

#[derive(Default)]
pub(super) struct Spelling {
    count: u64,
    /// The first numbers, for a message.
    opening: Vec<u8>,
    opening_line: u64,
    has_value_above_1: bool,
    has_digit_above_1: bool,
    /// The first number like `1101001`, as opposed to a round one like `1000000`.
    bit_string: Option<Token>,
    fewest_digits: Option<usize>,
    /// The widest number with a leading zero, and its width.
    padded: Option<(Token, usize)>,
    /// The first number like `70.000`.
    thousands_point: Option<Token>,
    /// Some number, like `1024.000`, shows that the point marks decimals.
    point_is_decimal: bool,
}

impl Spelling {
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn number(&mut self, token: &Token, number: Number) -> Result<(), Error> {
        if self.count == 0 {
            self.opening_line = token.line;
            self.opening.extend(&token.text);
        } else if self.count < 32 {
            self.opening.push(b' ');
            self.opening.extend(&token.text);
        }
        self.count += 1;
        self.has_value_above_1 |= number.value > 1;

        if !self.has_digit_above_1 {
            self.has_digit_above_1 = token.text.iter().any(|digit| (b'2'..=b'9').contains(digit));
            let ones = token.text.iter().filter(|&&digit| digit == b'1').count();
            if number.bare && number.digits >= 4 && ones >= 3 {
                self.bit_string.get_or_insert_with(|| token.clone());
            }
        }

        match number.decimals {
            Some(3) if number.could_lead_thousands() => {
                self.thousands_point.get_or_insert_with(|| token.clone());
            }
            Some(3) => self.point_is_decimal = true,
            _ => {}
        }

        // Zeros that pad every number to one width, as `seq -w` writes, leave no doubt.
        let fewest = self
            .fewest_digits
            .map_or(number.digits, |fewest| fewest.min(number.digits));
        self.fewest_digits = Some(fewest);
        if number.zero_padded
            && self
                .padded
                .as_ref()
                .is_none_or(|(_, width)| number.digits > *width)
        {
            self.padded = Some((token.clone(), number.digits));
        }
        match &self.padded {
            Some((padded, width)) if fewest < *width => Err(padded.error(Problem::LeadingZero)),
            _ => Ok(()),
        }
    }

    pub fn finish(&self, in_brackets: bool) -> Result<(), Error> {
        if !self.has_value_above_1 && self.count > 2 {
            return Err(Error::text(
                self.opening_line,
                &self.opening,
                Problem::LooksLikeBits,
            ));
        }
        let padded = self.padded.as_ref().map(|(token, _)| token);
        if let Some(token) = padded.or(self.bit_string.as_ref().filter(|_| !in_brackets))
            && !self.has_digit_above_1
        {
            return Err(token.error(Problem::LooksLikeBits));
        }
        match &self.thousands_point {
            Some(token) if !self.point_is_decimal => Err(token.error(Problem::ThousandsPoint)),
            _ => Ok(()),
        }
    }
}
