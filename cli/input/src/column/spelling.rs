//! Doubts about how numbers are spelled, which the rest of the file may settle.

use super::Cell;
use super::number::Number;
use crate::{Error, Problem};

/// A cell that is kept until the end of the file.
struct Suspect {
    line: u64,
    text: Vec<u8>,
}

impl From<Cell<'_>> for Suspect {
    fn from(cell: Cell<'_>) -> Self {
        Self {
            line: cell.line,
            text: cell.text.to_vec(),
        }
    }
}

impl Suspect {
    fn error(&self, problem: Problem) -> Error {
        Error::text(self.line, &self.text, problem)
    }
}

#[derive(Default)]
pub(super) struct Spelling {
    count: u64,
    /// The first numbers, for a message.
    opening: Vec<u8>,
    opening_line: u64,
    has_value_above_1: bool,
    has_digit_above_1: bool,
    /// The first number like `1101001`, as opposed to a round one like `1000000`.
    bit_string: Option<Suspect>,
    fewest_digits: Option<usize>,
    /// The widest number with a leading zero, and its width.
    padded: Option<(Suspect, usize)>,
    /// The first number like `70.000`.
    thousands_point: Option<Suspect>,
    /// Some number, like `1024.000`, shows that the point marks decimals.
    point_is_decimal: bool,
}

impl Spelling {
    pub fn number(&mut self, cell: Cell<'_>, number: Number) -> Result<(), Error> {
        if self.count == 0 {
            self.opening_line = cell.line;
            self.opening.extend(cell.text);
        } else if self.count < 32 {
            self.opening.push(b' ');
            self.opening.extend(cell.text);
        }
        self.count += 1;
        self.has_value_above_1 |= number.value > 1;

        if !self.has_digit_above_1 {
            self.has_digit_above_1 = cell.text.iter().any(|digit| (b'2'..=b'9').contains(digit));
            let ones = cell.text.iter().filter(|&&digit| digit == b'1').count();
            if number.bare && number.digits >= 4 && ones >= 3 {
                self.bit_string.get_or_insert_with(|| Suspect::from(cell));
            }
        }

        match number.decimals {
            Some(3) if number.could_lead_thousands() => {
                self.thousands_point
                    .get_or_insert_with(|| Suspect::from(cell));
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
            self.padded = Some((Suspect::from(cell), number.digits));
        }
        match &self.padded {
            Some((padded, width)) if fewest < *width => Err(padded.error(Problem::LeadingZero)),
            _ => Ok(()),
        }
    }

    /// Fails on a doubt that the file has not settled. `are_numbers` says that brackets, a table or the
    /// notation rule out strings of bits.
    pub fn finish(&self, are_numbers: bool) -> Result<(), Error> {
        if !self.has_value_above_1 && self.count > 2 {
            return Err(Error::text(
                self.opening_line,
                &self.opening,
                Problem::LooksLikeBits,
            ));
        }
        let padded = self.padded.as_ref().map(|(suspect, _)| suspect);
        if let Some(suspect) = padded.or(self.bit_string.as_ref().filter(|_| !are_numbers))
            && !self.has_digit_above_1
        {
            return Err(suspect.error(Problem::LooksLikeBits));
        }
        match &self.thousands_point {
            Some(suspect) if !self.point_is_decimal => Err(suspect.error(Problem::ThousandsPoint)),
            _ => Ok(()),
        }
    }
}
