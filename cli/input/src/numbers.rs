//! Numbers in the order given, each as soon as it arrives: the arguments of queries.

use std::io::Read;

use crate::lexer::{Kind, Lexer, Token};
use crate::number::{self, Number};
use crate::{Error, Problem};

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
    /// The line's first number, while it is the only one.
    first: Option<Number>,
    at_line_start: bool,
}

impl<'a> Numbers<'a> {
    /// Reads the first few bytes of `input`, to find its encoding.
    pub fn new(input: impl Read + 'a) -> Result<Self, Error> {
        let lexer = Lexer::new(input)?;
        Ok(Self {
            lexer,
            token: Token::default(),
            first: None,
            at_line_start: true,
        })
    }

    fn advance(&mut self) -> Result<Option<u64>, Error> {
        loop {
            self.lexer.next(&mut self.token)?;
            match self.token.kind {
                Kind::End => return Ok(None),
                Kind::LineEnd => (self.first, self.at_line_start) = (None, true),
                Kind::Open | Kind::Close => (self.first, self.at_line_start) = (None, false),
                Kind::Comment => {}
                Kind::Field => return self.field().map(Some),
            }
        }
    }

    fn field(&mut self) -> Result<u64, Error> {
        let Token {
            gap, text, line, ..
        } = &self.token;
        let number = unambiguous(text).map_err(|problem| self.token.error(problem))?;
        if let Some(first) = self.first.filter(Number::could_lead_thousands)
            && (gap.mark, gap.space, number.digits) == (Some(b','), false, 3)
        {
            let both = format!("{},{:03}", first.value, number.value);
            return Err(Error::text(*line, both.as_bytes(), Problem::Thousands));
        }
        self.first = std::mem::take(&mut self.at_line_start).then_some(number);
        Ok(number.value)
    }
}

impl Iterator for Numbers<'_> {
    type Item = Result<u64, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
