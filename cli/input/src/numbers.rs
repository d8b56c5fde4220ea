//! Numbers in the order given, each as soon as it arrives: the arguments of queries.

use std::io::Read;
use std::mem;

use crate::cells::lexer::{Kind, Lexer, Token};
use crate::cells::list::pair_error;
use crate::cells::text::Text;
use crate::column::Meaning;
use crate::column::number::{self, Number};
use crate::{Error, Problem, container};

/// Reads one whole number, such as `12`, `12.0` or `1e6`, in time linear in its text.
///
/// ```
/// assert_eq!(pareto_bits_input::parse_number("1e6"), Ok(1_000_000));
/// ```
pub fn parse_number(text: &str) -> Result<u64, Problem> {
    unambiguous(text.trim().as_bytes()).map(|number| number.value)
}

fn unambiguous(text: &[u8]) -> Result<Number, Problem> {
    match number::parse(text) {
        Ok(number) if number.decimals == Some(3) && number.could_lead_thousands() => {
            Err(Problem::ThousandsPoint)
        }
        Err(Problem::Word) => Err(Problem::NotDecimal),
        Err(Problem::LooksLikeBits) => Err(Problem::Overflow),
        other => other,
    }
}

/// The numbers in a text, in constant memory. It never waits for input beyond the end of a
/// number's line, so it suits a dialogue over a pipe.
///
/// ```
/// let numbers = pareto_bits_input::Numbers::new(&b"7 7\r\n2\r\n"[..])?;
/// assert_eq!(numbers.collect::<Result<Vec<_>, _>>()?, [7, 7, 2]);
/// # Ok::<(), pareto_bits_input::Error>(())
/// ```
pub struct Numbers<'a> {
    lexer: Lexer<'a>,
    token: Token,
    /// The token was read to judge the number before it, and is yet to be given.
    is_token_waiting: bool,
    /// A comma and nothing else would join the token to a number.
    follows_number: bool,
    is_in_brackets: bool,
}

impl<'a> Numbers<'a> {
    /// Reads the first few bytes of `input`, to find its compression and its encoding.
    pub fn new(input: impl Read + 'a) -> Result<Self, Error> {
        let text = Text::new(container::dialogue(input)?)?;
        Ok(Self {
            lexer: Lexer::new(text, Meaning::Positions),
            token: Token::default(),
            is_token_waiting: false,
            follows_number: false,
            is_in_brackets: false,
        })
    }

    /// Drops the rest of the line on which an error was, so that a dialogue can go on.
    ///
    /// ```
    /// let mut numbers = pareto_bits_input::Numbers::new(&b"1O 2\n3\n"[..])?;
    /// assert!(numbers.next().unwrap().is_err());
    /// numbers.skip_line()?;
    /// assert_eq!(numbers.next().transpose()?, Some(3));
    /// # Ok::<(), pareto_bits_input::Error>(())
    /// ```
    pub fn skip_line(&mut self) -> Result<(), Error> {
        (self.is_token_waiting, self.follows_number) = (false, false);
        if self.lexer.text.line == self.token.line {
            self.lexer.skip_line()?;
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<Option<u64>, Error> {
        loop {
            if !mem::take(&mut self.is_token_waiting) {
                self.lexer.next(&mut self.token)?;
            }
            let is_field = self.token.kind == Kind::Field;
            let follows_number = mem::replace(&mut self.follows_number, is_field);
            match self.token.kind {
                Kind::End => return Ok(None),
                Kind::Field => return self.field(follows_number).map(Some),
                Kind::Open | Kind::Close => self.is_in_brackets = self.token.kind == Kind::Open,
                Kind::LineEnd | Kind::Comment => {}
            }
        }
    }

    /// Holds a number back until it is clear that a comma after it starts another.
    fn field(&mut self, follows_number: bool) -> Result<u64, Error> {
        let number = unambiguous(&self.token.text).map_err(|problem| self.token.error(problem))?;
        let gap = self.token.gap;
        let is_listed =
            (self.is_in_brackets && !gap.quote) || (follows_number && gap.is_bare_comma());
        if is_listed || !number.bare || !self.lexer.text.peek(1)?.starts_with(b",") {
            return Ok(number.value);
        }
        self.lexer.next(&mut self.token)?;
        let is_rest = number::parse(&self.token.text).is_ok_and(|next| {
            (next.digits == 3 && number.could_lead_thousands())
                || (next.zero_padded && next.digits > number.digits)
        });
        if is_rest && self.token.gap.is_bare_comma() {
            return Err(pair_error(number.value, &self.token));
        }
        self.is_token_waiting = true;
        Ok(number.value)
    }
}

impl Iterator for Numbers<'_> {
    type Item = Result<u64, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
