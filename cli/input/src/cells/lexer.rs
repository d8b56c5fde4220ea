//! Splits a list into fields, brackets, comments and line ends, in constant memory.

use super::text::Text;
use crate::column::number::{LONGEST_FIELD, is_spreadsheet_error, trim};
use crate::column::{Cell, Meaning};
use crate::{Error, Problem};

/// Old DOS programs end a text file with this.
const END_OF_FILE_MARK: u8 = 0x1a;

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
    pub tabs: u64,
    pub space: bool,
    pub quote: bool,
    /// The gap holds `""`.
    pub empty_quotes: bool,
    /// The token starts between double quotes.
    pub in_quotes: bool,
    /// There is no gap: the token is the rest of a long field.
    pub continues: bool,
}

impl Gap {
    /// Whether the token shares its quotes with the one before it.
    pub fn is_within_quotes(&self) -> bool {
        self.in_quotes && !self.quote
    }

    pub fn is_bare_comma(&self) -> bool {
        (self.mark, self.marks, self.tabs) == (Some(b','), 1, 0) && !self.space && !self.quote
    }

    /// Appends the gap roughly as it was written, for messages.
    pub fn write_to(&self, text: &mut Vec<u8>) {
        text.extend(self.mark);
        if self.tabs > 0 || self.space {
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
    pub fn cell(&self) -> Cell<'_> {
        Cell {
            line: self.line,
            text: &self.text,
        }
    }

    pub fn error(&self, problem: Problem) -> Error {
        self.cell().error(problem)
    }
}

pub(crate) struct Lexer<'a> {
    pub text: Text<'a>,
    meaning: Meaning,
    in_quotes: bool,
    in_long_field: bool,
}

fn is_in_field(byte: u8) -> bool {
    byte.is_ascii_digit() || (byte > b' ' && !b",;|\"[](){}".contains(&byte))
}

/// Whether a field starts a comment or a code fence. `#3` may be meant as a position.
pub(super) fn starts_comment(field: &[u8], meaning: Meaning) -> bool {
    match field {
        [b'#', b'0'..=b'9', ..] => meaning == Meaning::Bits,
        [b'#', ..] => !is_spreadsheet_error(field),
        [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
        _ => false,
    }
}

/// Whether a space follows the mark of a comment, as it seldom does in a cell like `#ff0000`.
pub(super) fn is_plain_comment(line: &[u8]) -> bool {
    line.starts_with(b"# ") || line.starts_with(b"// ")
}

impl<'a> Lexer<'a> {
    pub fn new(text: Text<'a>, meaning: Meaning) -> Self {
        Self {
            text,
            meaning,
            in_quotes: false,
            in_long_field: false,
        }
    }

    /// Overwrites `token` with the next one. It never reads past the end of a line.
    pub fn next(&mut self, token: &mut Token) -> Result<(), Error> {
        token.gap = Gap::default();
        token.line = self.text.line;
        token.text.clear();
        let mut previous = None;
        token.kind = loop {
            let Some(&byte) = self.text.peek(1)?.first() else {
                break Kind::End;
            };
            let was_in_long_field = std::mem::take(&mut self.in_long_field);
            if is_in_field(byte) {
                (token.gap.in_quotes, token.gap.continues) = (self.in_quotes, was_in_long_field);
                match self.field(token)? {
                    Some(kind) => break kind,
                    None => continue,
                }
            }
            self.text.consume(1);
            match byte {
                b'\n' => {
                    self.text.line += 1;
                    self.in_quotes = false;
                    break Kind::LineEnd;
                }
                b',' | b';' | b'|' => {
                    token.gap.mark = Some(byte);
                    token.gap.marks += 1;
                }
                b'\t' => token.gap.tabs += 1,
                b' ' | b'\x0c' | END_OF_FILE_MARK => token.gap.space = true,
                b'"' => {
                    token.gap.empty_quotes |= self.in_quotes && previous == Some(b'"');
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
            previous = Some(byte);
        };
        Ok(())
    }

    /// Drops what is left of the line of the last token.
    pub fn skip_line(&mut self) -> Result<(), Error> {
        (self.in_quotes, self.in_long_field) = (false, false);
        self.text.skip_line()
    }

    /// Reads a field or a comment. It gives `None` for a field that held only quotes and blanks.
    #[inline]
    fn field(&mut self, token: &mut Token) -> Result<Option<Kind>, Error> {
        let text = &mut token.text;
        self.take_while(|byte| byte.is_ascii_digit(), text)?;
        let next = self.text.peek(1)?.first().copied();
        if self.meaning == Meaning::Ranges && next == Some(b' ') {
            self.join_spaced_range(text)?;
        }
        if !next.is_some_and(is_in_field) {
            return Ok(Some(Kind::Field));
        }
        // Among bits, a comment needs no blank before it.
        let ends_at_hash =
            self.meaning == Meaning::Bits && (next != Some(b'#') || !text.is_empty());
        self.take_while(
            |byte| is_in_field(byte) && !(ends_at_hash && byte == b'#'),
            text,
        )?;
        // A field that was cut must stay too long to be a number.
        self.in_long_field = text.len() >= LONGEST_FIELD;
        if !self.in_long_field {
            let trimmed = trim(text);
            if trimmed.len() < text.len() {
                *text = trimmed.to_vec();
            }
        }
        if !starts_comment(text, self.meaning) {
            return Ok((!text.is_empty()).then_some(Kind::Field));
        }
        loop {
            text.clear();
            self.take_while(|byte| !matches!(byte, b'\n' | 0), text)?;
            if text.len() < LONGEST_FIELD {
                return Ok(Some(Kind::Comment));
            }
        }
    }

    /// Reads the rest of `10 - 12`, which is one field.
    fn join_spaced_range(&mut self, text: &mut Vec<u8>) -> Result<(), Error> {
        for dash in [" - ", " \u{2013} "] {
            if self.text.peek(dash.len())?.starts_with(dash.as_bytes()) {
                self.text.consume(dash.len());
                text.push(b'-');
                return self.take_while(is_in_field, text);
            }
        }
        Ok(())
    }

    /// Stops early if `text` reaches [`LONGEST_FIELD`].
    #[inline]
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool, text: &mut Vec<u8>) -> Result<(), Error> {
        loop {
            let ahead = self.text.peek(1)?;
            let room = LONGEST_FIELD.saturating_sub(text.len());
            let taken = ahead
                .iter()
                .take(room)
                .take_while(|&&byte| wanted(byte))
                .count();
            let is_done = taken < ahead.len() || ahead.is_empty();
            text.extend_from_slice(&ahead[..taken]);
            self.text.consume(taken);
            if is_done {
                return Ok(());
            }
        }
    }
}
