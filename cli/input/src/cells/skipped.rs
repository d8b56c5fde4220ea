//! An account of the lines that held no value, and the judgement of empty rows among bits.
//!
//! An empty row may stand for a missing bit, and skipping that would move every later one. So it is
//! an error, unless the text is *double-spaced*: exactly one empty row follows every row.

use std::mem;

use super::lexer::Gap;
use crate::error::printable;
use crate::{Error, Note};

/// How an empty row is written. The later kinds stand more plainly for a missing value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Emptiness {
    Blank,
    Separators,
    Quotes,
}

impl Emptiness {
    pub fn of(gap: &Gap) -> Self {
        if gap.marks > 0 {
            Self::Separators
        } else if gap.empty_quotes {
            Self::Quotes
        } else {
            Self::Blank
        }
    }
}

/// Empty rows that follow one another. The line and the emptiness are those of the plainest.
#[derive(Clone, Copy)]
pub(super) struct EmptyRows {
    pub line: u64,
    pub emptiness: Emptiness,
    count: u64,
}

#[derive(Default)]
pub(super) struct Skipped {
    notes: Vec<Note>,
    comments: u64,
    first_comment_line: u64,
    empty_rows: u64,
    pub empty_cells: u64,
    /// The empty rows since the last title or value.
    pending: Option<EmptyRows>,
    follows_comment: bool,
    /// The rows of bits so far, and one for any titles above them.
    spaced_rows: u64,
    is_unevenly_spaced: bool,
    /// The first empty row that stands for a missing bit, unless the text is double-spaced.
    missing_line: Option<u64>,
}

impl Skipped {
    pub fn note(&mut self, note: Note) {
        self.notes.push(note);
    }

    /// Adds a note unless there is one of its kind.
    pub fn note_once(&mut self, note: Note) {
        let is_alike = |other: &Note| mem::discriminant(other) == mem::discriminant(&note);
        if !self.notes.iter().any(is_alike) {
            self.note(note);
        }
    }

    pub fn title(&mut self, line: u64, text: &[u8]) {
        self.take_empty_rows();
        self.spaced_rows = 1;
        let text = printable(text.trim_ascii());
        self.note(Note::Header { line, text });
    }

    /// A blank line beside a comment is only there for the eye.
    pub fn comment(&mut self, line: u64, is_whole_line: bool) {
        if self.comments == 0 {
            self.first_comment_line = line;
        }
        self.comments += 1;
        if is_whole_line {
            self.pending
                .take_if(|rows| rows.emptiness == Emptiness::Blank);
            self.follows_comment = true;
        }
    }

    pub fn empty_row(&mut self, line: u64, emptiness: Emptiness) {
        self.empty_rows += 1;
        if self.follows_comment && emptiness == Emptiness::Blank {
            return;
        }
        let count = self.pending.map_or(0, |rows| rows.count) + 1;
        self.pending = Some(match self.pending {
            Some(rows) if rows.emptiness >= emptiness => EmptyRows { count, ..rows },
            _ => EmptyRows {
                line,
                emptiness,
                count,
            },
        });
    }

    /// Gives the empty rows above a row of values. It must be called for every such row.
    #[inline]
    pub fn take_empty_rows(&mut self) -> Option<EmptyRows> {
        self.follows_comment = false;
        self.pending.take()
    }

    /// Judges the empty rows above a row of bits, given whether they could stand for missing ones.
    #[inline]
    pub fn row_of_bits(
        &mut self,
        above: Option<EmptyRows>,
        could_be_bits: bool,
    ) -> Result<(), Error> {
        self.is_unevenly_spaced |= above.map_or(0, |rows| rows.count) != self.spaced_rows.min(1);
        self.spaced_rows += 1;
        let line = above.filter(|_| could_be_bits).map(|rows| rows.line);
        self.missing_line = self.missing_line.or(line);
        match self.missing_line {
            Some(line) if self.is_unevenly_spaced => Err(Error::empty_row(line)),
            _ => Ok(()),
        }
    }

    pub fn rule_out_double_spacing(&mut self) {
        self.is_unevenly_spaced = true;
    }

    /// Judges the empty rows at the end of the bits, of which only `""` stands for one.
    pub fn end_bits(&mut self) -> Result<(), Error> {
        let last = self.take_empty_rows();
        let quotes = last.filter(|rows| rows.emptiness == Emptiness::Quotes);
        let Some(line) = self.missing_line.or(quotes.map(|rows| rows.line)) else {
            return Ok(());
        };
        // Where the last row lacks its empty row, more rows are needed to show a pattern.
        let fewest_rows = if last.is_some() { 2 } else { 4 };
        let ends_unevenly = quotes.is_some_and(|rows| rows.count > 1);
        if self.is_unevenly_spaced || ends_unevenly || self.spaced_rows < fewest_rows {
            return Err(Error::empty_row(line));
        }
        self.note(Note::DoubleSpaced);
        Ok(())
    }

    pub fn into_notes(self) -> impl Iterator<Item = Note> {
        let comments = (self.comments > 0).then_some(Note::Comments {
            first_line: self.first_comment_line,
            count: self.comments,
        });
        let empty_rows = (self.empty_rows > 0).then_some(Note::EmptyRows(self.empty_rows));
        let empty_cells = (self.empty_cells > 0).then_some(Note::EmptyCells(self.empty_cells));
        self.notes
            .into_iter()
            .chain(comments)
            .chain(empty_rows)
            .chain(empty_cells)
    }
}
