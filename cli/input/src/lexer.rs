//! Splits text into fields, brackets, comments and line ends, in constant memory.

use std::io::{BufRead, ErrorKind, Read};

use crate::number::{is_spreadsheet_error, trim};
use crate::text::{self, Text};
use crate::{Error, Problem};

/// A longer field is cut here, and is then no number.
pub(crate) const LONGEST_FIELD: usize = 128;
/// Old DOS programs end a text file with this.
pub(crate) const END_OF_FILE_MARK: u8 = 0x1a;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    Field,
    Open,
    Close,
    Comment,
    LineEnd,
    #[default]
    End,
}

/// What stands between a token and the one before it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Gap {
    /// The last comma, semicolon or bar.
    pub mark: Option<u8>,
    /// How many of those there are.
    pub marks: u64,
    pub tab: bool,
    pub space: bool,
    pub quote: bool,
    /// The token starts between double quotes.
    pub in_quotes: bool,
}

impl Gap {
    pub fn splits_cells(&self) -> bool {
        self.mark.is_some() || self.tab
    }

    /// Appends the gap roughly as it was written, for messages.
    pub fn write_to(&self, text: &mut Vec<u8>) {
        text.extend(self.mark);
        if self.tab || self.space {
            text.push(b' ');
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Token {
    pub kind: Kind,
    pub line: u64,
    pub gap: Gap,
    pub text: Vec<u8>,
}

impl Token {
    pub fn error(&self, problem: Problem) -> Error {
        Error::text(self.line, &self.text, problem)
    }
}

pub(crate) struct Lexer<'a> {
    text: Text<'a>,
    line: u64,
    in_quotes: bool,
    after_return: bool,
    ended: bool,
}

fn is_in_field(byte: u8) -> bool {
    byte.is_ascii_digit() || (byte > b' ' && !b",;|\"[](){}".contains(&byte))
}

impl<'a> Lexer<'a> {
    pub fn new(input: impl Read + 'a) -> Result<Self, Error> {
        let text = text::decode(input)?;
        Ok(Self {
            text,
            line: 1,
            in_quotes: false,
            after_return: false,
            ended: false,
        })
    }

    /// Overwrites `token` with the next one. Never reads past the end of a line.
    pub fn next(&mut self, token: &mut Token) -> Result<(), Error> {
        token.gap = Gap::default();
        token.line = self.line;
        token.text.clear();
        token.kind = loop {
            let Some(&byte) = self.buffered()?.first() else {
                break Kind::End;
            };
            let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
            if is_in_field(byte) {
                token.gap.in_quotes = self.in_quotes;
                match self.field(token)? {
                    Some(kind) => break kind,
                    None => continue,
                }
            }
            self.text.consume(1);
            match byte {
                b'\n' if after_return => {}
                b'\n' | b'\r' => {
                    self.line += 1;
                    self.in_quotes = false;
                    break Kind::LineEnd;
                }
                b',' | b';' | b'|' => {
                    token.gap.mark = Some(byte);
                    token.gap.marks += 1;
                }
                b'\t' => token.gap.tab = true,
                b' ' | b'\x0c' | END_OF_FILE_MARK => token.gap.space = true,
                b'"' => {
                    self.in_quotes = !self.in_quotes;
                    token.gap.quote = true;
                }
                _ => {
                    token.text.push(byte);
                    match byte {
                        b'[' | b'(' | b'{' => break Kind::Open,
                        b']' | b')' | b'}' => break Kind::Close,
                        _ => return Err(token.error(Problem::Binary)),
                    }
                }
            }
        };
        Ok(())
    }

    /// Reads a field or a comment; `None` if it held only quotes and blanks.
    fn field(&mut self, token: &mut Token) -> Result<Option<Kind>, Error> {
        self.take_while(is_in_field, &mut token.text)?;
        if token.text.iter().all(u8::is_ascii_digit) {
            return Ok(Some(Kind::Field));
        }
        trim(&mut token.text);
        let is_comment = match token.text[..] {
            [] => return Ok(None),
            [b'#', b'0'..=b'9', ..] => false,
            [b'#', ..] => !is_spreadsheet_error(&token.text),
            [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
            _ => false,
        };
        if !is_comment {
            return Ok(Some(Kind::Field));
        }
        self.take_while(|byte| !matches!(byte, b'\n' | b'\r' | 0), &mut token.text)?;
        Ok(Some(Kind::Comment))
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool, text: &mut Vec<u8>) -> Result<(), Error> {
        loop {
            let buffer = self.buffered()?;
            let taken = buffer.iter().take_while(|&&byte| wanted(byte)).count();
            let done = taken < buffer.len() || buffer.is_empty();
            text.extend_from_slice(&buffer[..taken.min(LONGEST_FIELD - text.len())]);
            self.text.consume(taken);
            if done {
                return Ok(());
            }
        }
    }

    #[inline]
    fn buffered(&mut self) -> Result<&[u8], Error> {
        while self.text.buffer().is_empty() && !self.ended {
            match self.text.fill_buf() {
                Ok(bytes) => self.ended = bytes.is_empty(),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(self.text.buffer())
    }
}
