//! Walks down the first lines of a text, looking ahead before it passes one.

use super::line::Line;
use super::misfit::is_rule;
use crate::cells::lexer::is_plain_comment;
use crate::cells::skipped::{Emptiness, Skipped};
use crate::cells::table::dialect::{declared_separator, is_in_quotes_at_end};
use crate::cells::text::Text;
use crate::column::Meaning;
use crate::{Error, Reader};

/// How much of a line is looked at, and how far the next one is looked for.
const WINDOW_BYTES: usize = 1 << 16;

pub(super) struct Lookahead<'a, 'b> {
    text: &'a mut Text<'b>,
    pub meaning: Meaning,
    pub reader: &'a Reader,
    skipped: &'a mut Skipped,
    /// What a line like Excel's `sep=;` has declared.
    pub separator: Option<u8>,
    /// The last comment since the last title, preferring one that could be a row.
    pub comment: Option<Line>,
    /// A line is a row of a table: of any length, and with any quoted line ends.
    pub reads_whole_rows: bool,
}

/// A line with fields, and the next such line that is no rule.
pub(super) struct Pair {
    pub line: Line,
    pub next: Option<Line>,
}

impl<'a, 'b> Lookahead<'a, 'b> {
    pub fn new(
        text: &'a mut Text<'b>,
        meaning: Meaning,
        reader: &'a Reader,
        skipped: &'a mut Skipped,
    ) -> Self {
        Self {
            text,
            meaning,
            reader,
            skipped,
            separator: None,
            comment: None,
            reads_whole_rows: reader.column.is_some() || reader.header == Some(true),
        }
    }

    /// Passes comments and empty rows, and shows the line after them.
    pub fn peek(&mut self) -> Result<Option<Pair>, Error> {
        let mut follows_empty_row = false;
        while let Some(mut line) = self.line_at(0, self.text.line)? {
            if line.is_comment() {
                self.skipped.comment(line.number, true);
                self.pass(&line)?;
                let could_be_row = |comment: &Line| !is_plain_comment(&comment.text);
                if could_be_row(&line) || !self.comment.as_ref().is_some_and(could_be_row) {
                    self.comment = Some(line);
                }
            } else if line.is_empty() {
                self.skipped
                    .empty_row(line.number, Emptiness::of(&line.first.gap));
                self.pass(&line)?;
                follows_empty_row = true;
            } else if let Some(separator) = declared_separator(&line.text) {
                self.separator = Some(separator);
                self.skip(&line)?;
            } else {
                let next = self.line_after(&line)?;
                line.follows_empty_row = follows_empty_row;
                next.iter().for_each(|next| line.read_in_light_of(next));
                return Ok(Some(Pair { line, next }));
            }
        }
        Ok(None)
    }

    /// Passes the current line as a title or a header.
    pub fn skip(&mut self, line: &Line) -> Result<(), Error> {
        self.skipped.title(line.number, &line.text);
        self.comment = None;
        match line.text.trim_ascii_end() {
            // The bracket of `ones = [` belongs to the list.
            [title @ .., b'['] if !self.reads_whole_rows && !title.is_empty() => {
                self.text.consume(title.len());
                Ok(())
            }
            _ => self.pass(line),
        }
    }

    /// Passes the rule that Markdown and databases draw below a header.
    pub fn skip_rule(&mut self) -> Result<(), Error> {
        if is_rule(self.text.peek_line(0, WINDOW_BYTES)?.trim_ascii()) {
            self.text.skip_line()?;
        }
        Ok(())
    }

    fn pass(&mut self, line: &Line) -> Result<(), Error> {
        (0..lines_in(line)).try_for_each(|_| self.text.skip_line())
    }

    fn line_after(&mut self, line: &Line) -> Result<Option<Line>, Error> {
        let (mut offset, mut number) = (line.text.len() + 1, line.number + lines_in(line));
        let furthest = offset + WINDOW_BYTES;
        let (mut follows_empty_row, mut follows_rule) = (false, false);
        while !line.is_cut
            && offset < furthest
            && let Some(mut next) = self.line_at(offset, number)?
        {
            if next.words + next.values > 0 && !is_rule(&next.text) {
                (next.follows_empty_row, next.follows_rule) = (follows_empty_row, follows_rule);
                return Ok(Some(next));
            }
            follows_empty_row |= next.is_empty();
            follows_rule |= is_rule(&next.text);
            (offset, number) = (offset + next.text.len() + 1, number + lines_in(&next));
        }
        Ok(None)
    }

    fn line_at(&mut self, offset: usize, number: u64) -> Result<Option<Line>, Error> {
        if self.text.peek(offset + 1)?.len() <= offset {
            return Ok(None);
        }
        let most = if self.reads_whole_rows {
            usize::MAX
        } else {
            WINDOW_BYTES
        };
        let (meaning, is_row) = (self.meaning, self.reader.column.is_some());
        let line_of = |text: &[u8]| -> Result<Line, Error> {
            let whole = text.strip_suffix(b"\n");
            let mut line = Line::new(number, whole.unwrap_or(text), is_row, meaning)?;
            line.is_cut = whole.is_none() && text.len() == most;
            Ok(line)
        };
        let line = line_of(self.text.peek_line(offset, most)?)?;
        if self.reads_whole_rows && !line.is_comment() && is_in_quotes_at_end(&line.text, false) {
            let mut end = offset + self.text.peek_line(offset, most)?.len();
            while let rest @ [_, ..] = self.text.peek_line(end, WINDOW_BYTES)?
                && end - offset < WINDOW_BYTES
            {
                end += rest.len();
                if !is_in_quotes_at_end(rest, true) {
                    return line_of(&self.text.peek(end)?[offset..end]).map(Some);
                }
            }
        }
        Ok(Some(line))
    }
}

fn lines_in(line: &Line) -> u64 {
    line.text.split(|&byte| byte == b'\n').count() as u64
}
