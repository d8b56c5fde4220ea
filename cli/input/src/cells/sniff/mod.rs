//! Decides the layout of a text from its first lines. Every guess about titles, headers and
//! delimiters is made here, before anything is parsed.
//!
//! ```text
//! sep=;                 a declared delimiter  ┐
//! Census 2024           a title               │ the top
//! # by county           a comment             │
//! name;row              the header            ┘
//! Kent;3                                      ┐ the body
//! Essex;17                                    ┘
//! ```
//!
//! With `--column` the body is a table, and [`columns`] finds its dialect and its header. Without it,
//! [`titles`] finds where the body starts, which is then a list unless [`unchosen`] finds a table.

mod candidate;
mod columns;
pub(super) mod diagnose;
mod header;
mod line;
mod sample;
mod titles;
mod unchosen;

use super::lexer::{Kind, starts_comment};
use super::list::Header;
use super::rows::LONGEST_ROW;
use super::skipped::{Emptiness, Skipped};
use super::table::Table;
use super::text::Text;
use crate::column::Meaning;
use crate::{Error, Note, Reader};
use line::Line;

/// The head has this many bytes, and goes on until it has some lines that are no comments.
const HEAD_BYTES: usize = 1 << 20;
const FEWEST_LINES: usize = 3;
const MOST_COMMENT_BYTES: usize = 1 << 24;
/// A list may be one line of any length, of which this much is looked at.
const LONGEST_LINE_OF_LIST: usize = 1 << 16;
/// A file with more lines of text than this above its data has no data.
const MOST_TITLES: usize = 64;

/// The first lines of a text, and what the user has said about it.
pub(super) struct Head<'a> {
    bytes: &'a [u8],
    /// The text has no more bytes.
    is_whole: bool,
    /// The last line goes on beyond `bytes`.
    is_cut: bool,
    /// The offset after a line like Excel's `sep=;`, or else 0.
    start: usize,
    /// The delimiter that the user or that line has declared.
    delimiter: Option<u8>,
    meaning: Meaning,
    reader: &'a Reader,
}

pub(super) struct Layout {
    /// The offsets at which any header starts, and the body.
    header: Option<usize>,
    pub start: usize,
    pub body: Body,
    /// What was assumed.
    pub notes: Vec<Note>,
}

pub(super) enum Body {
    List(Header),
    Table(Table),
}

impl<'a> Head<'a> {
    /// Looks ahead in `text`, and consumes nothing.
    pub fn peek(
        text: &'a mut Text<'_>,
        meaning: Meaning,
        reader: &'a Reader,
    ) -> Result<Self, Error> {
        let has_rows = reader.column.is_some() || reader.header == Some(true);
        let longest = if has_rows {
            LONGEST_ROW + 1
        } else {
            LONGEST_LINE_OF_LIST
        };
        let (mut len, mut lines, mut comment_bytes, mut is_cut) = (0, 0, 0, false);
        let (mut start, mut declared, mut is_past_titles) = (0, None, false);
        while !is_cut
            && (len < HEAD_BYTES || lines < FEWEST_LINES && comment_bytes < MOST_COMMENT_BYTES)
            && let whole @ [_, ..] = text.peek_line(len, longest)?
        {
            let line = whole.trim_ascii_start();
            let is_comment = starts_comment(line, meaning);
            let mut bytes = whole.len();
            is_cut = bytes == longest && !whole.ends_with(b"\n");
            if let Some(delimiter) = declared_delimiter(line).filter(|_| !is_past_titles) {
                (start, declared) = (len + bytes, Some(delimiter));
            } else if is_comment && is_cut && !has_rows {
                bytes = text.peek_line(len, MOST_COMMENT_BYTES)?.len();
                is_cut = bytes == MOST_COMMENT_BYTES;
                comment_bytes += bytes;
            } else if is_comment || line.is_empty() {
                comment_bytes += bytes;
            } else {
                lines += 1;
                // Only titles may precede the declaration.
                is_past_titles = is_past_titles || lines > 2 || line.iter().any(u8::is_ascii_digit);
            }
            len += bytes;
        }
        Ok(Self {
            is_whole: text.peek(len + 1)?.len() == len,
            bytes: &text.peek(len)?[..len],
            is_cut,
            start,
            delimiter: reader.delimiter.or(declared),
            meaning,
            reader,
        })
    }

    pub fn sniff(&self) -> Result<Layout, Error> {
        match &self.reader.column {
            Some(column) => columns::with_column(self, column),
            None => titles::without_column(self),
        }
    }

    /// The line that has this offset, counted from 1.
    pub fn line_at(&self, offset: usize) -> u64 {
        1 + self.bytes[..offset]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count() as u64
    }

    /// The lines from one offset up to another.
    fn lines(&self, start: usize, end: usize) -> impl Iterator<Item = Line<'a>> {
        let texts = self.bytes[start..end].split_inclusive(|&byte| byte == b'\n');
        (self.line_at(start)..)
            .zip(texts)
            .scan(start, |offset, (number, text)| {
                let mut line = Line::new(number, *offset, text, self.meaning);
                *offset += text.len();
                line.is_cut = self.is_cut && *offset == self.bytes.len();
                Some(line)
            })
    }
}

/// The `;` of Excel's `sep=;`.
fn declared_delimiter(line: &[u8]) -> Option<u8> {
    match line.strip_suffix(b"\n").unwrap_or(line) {
        [b's', b'e', b'p', b'=', delimiter] | [b'"', b's', b'e', b'p', b'=', delimiter, b'"'] => {
            Some(*delimiter)
        }
        _ => None,
    }
}

impl Layout {
    /// Records each line above the body as skipped.
    pub fn account_for_top(&self, head: &Head<'_>, skipped: &mut Skipped) {
        for line in head.lines(0, self.start) {
            let is_header = self.header == Some(line.start);
            match line.first.kind {
                Kind::Comment => skipped.comment(line.number, true),
                Kind::End if !is_header => {
                    skipped.empty_row(line.number, Emptiness::of(&line.first.gap))
                }
                _ => skipped.title(line.number, line.text),
            }
            // The rest is more of the header, or the rule below it.
            if is_header {
                break;
            }
        }
    }
}
