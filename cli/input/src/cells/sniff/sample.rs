//! The dialects that a text could have, and its first rows as each of them reads them.

use std::mem;

use super::{Head, MOST_TITLES};
use crate::Error;
use crate::cells::rows::Dialect::{self, Aligned, Delimited, Framed};
use crate::cells::rows::{Look, Row, Rows, inside_frame, is_rule};
use crate::cells::text::Text;
use crate::column::Meaning;

/// The rarer delimiters come first, since cells between them may hold the commoner ones. The first is
/// tried even where it does not occur, and so also serves a table of one column.
#[rustfmt::skip]
const DIALECTS: [Dialect; 6] = [Delimited(b'\t'), Delimited(b';'), Delimited(b'|'), Delimited(b','), Aligned, Delimited(b' ')];
const MOST_ROWS: usize = MOST_TITLES + 32;

/// A row that is neither empty nor part of a frame.
#[derive(Clone)]
pub(super) struct Sampled {
    pub row: Row,
    /// The cells that are not empty, and those of them that are words.
    pub filled: usize,
    pub words: usize,
    /// An empty row or a comment stands above it.
    pub is_set_apart: bool,
    /// The offset after the row, and after any rule that is drawn directly below it.
    pub end: usize,
}

impl Sampled {
    pub fn new(row: Row, is_set_apart: bool, meaning: Meaning) -> Self {
        Self {
            filled: row.cells().filter(|cell| !cell.is_empty()).count(),
            words: row.cells().filter(|cell| meaning.is_word(cell)).count(),
            is_set_apart,
            end: row.end,
            row,
        }
    }

    pub fn is_comment(&self) -> bool {
        self.row.look == Look::Comment
    }

    pub fn is_only_words(&self) -> bool {
        self.words == self.filled && self.row.look != Look::StrayQuote
    }
}

impl Head<'_> {
    /// The dialects that the text from `start` on could have, in the order of preference.
    pub(super) fn dialects(&self, start: usize) -> Vec<Dialect> {
        let bytes = &self.bytes[start..];
        let lines = || {
            bytes
                .split(|&byte| byte == b'\n')
                .filter(|line| !line.starts_with(b"#"))
                .take(MOST_ROWS)
        };
        let is_inside = |line: &[u8]| inside_frame(line).is_some();
        let is_outside = |line: &[u8]| line.contains(&b'|') && !is_inside(line) && !is_rule(line);
        let is_framed = lines().any(is_inside) && !lines().any(is_outside);
        let framed = |dialect| {
            if dialect == Delimited(b'|') {
                Framed
            } else {
                dialect
            }
        };
        let all: &[Dialect] = match self.delimiter {
            Some(b' ') => &[Delimited(b' '), Aligned],
            Some(b'|') if is_framed && lines().any(is_rule) => &[Framed],
            Some(delimiter) => &[Delimited(delimiter)],
            None if is_framed => &DIALECTS.map(framed),
            None => &DIALECTS,
        };
        let is_tried = |dialect: &Dialect| {
            [all[0], Framed].contains(dialect) || bytes.contains(&dialect.delimiter())
        };
        all.iter().copied().filter(is_tried).collect()
    }

    /// The first rows from `start` on. Of a long run of comments, the first few and the last are kept.
    pub(super) fn sample(&self, start: usize, dialect: Dialect) -> Result<Vec<Sampled>, Error> {
        let text = Text::of_decoded(&self.bytes[start..], self.line_at(start));
        let (mut rows, mut row) = (Rows::new(text, dialect, self.meaning), Row::default());
        let (mut sample, mut count, mut is_set_apart) = (Vec::<Sampled>::new(), 0, false);
        // A first line of `""` is a header without names, if one is expected or a bit could be missing.
        let keeps_quotes = self.reader.header.unwrap_or(self.meaning == Meaning::Bits);
        while count < MOST_ROWS && rows.next(&mut row)? {
            (row.start, row.end) = (start + row.start, start + row.end);
            let is_empty = row.cells().all(<[u8]>::is_empty) && !(keeps_quotes && row.line == 1);
            match (row.look, sample.last_mut()) {
                (Look::Empty(_), _) => is_set_apart = true,
                (Look::Cells, _) if is_empty => is_set_apart = true,
                (Look::Rule, Some(above)) if above.row.end == row.start => above.end = row.end,
                (Look::Rule | Look::RowCount, _) => {}
                (look, _) => {
                    if look == Look::Comment && sample.len() > 2 * MOST_ROWS {
                        sample.pop_if(|last| last.is_comment());
                    }
                    count += usize::from(look != Look::Comment);
                    let is_set_apart = mem::replace(&mut is_set_apart, look == Look::Comment);
                    sample.push(Sampled::new(
                        mem::take(&mut row),
                        is_set_apart,
                        self.meaning,
                    ));
                }
            }
        }
        Ok(sample)
    }
}
