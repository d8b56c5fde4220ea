//! An account of the lines that held no value.

use super::lexer::Gap;
use crate::Note;
use crate::error::printable;

/// An empty row, which may stand for a missing value. The later kinds do so more plainly.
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

#[derive(Clone, Copy)]
pub(super) struct Hole {
    pub line: u64,
    pub emptiness: Emptiness,
}

#[derive(Default)]
pub(super) struct Skipped {
    notes: Vec<Note>,
    comments: u64,
    first_comment_line: u64,
    empty_rows: u64,
    pub empty_cells: u64,
    /// The plainest empty row since the last title or value.
    hole: Option<Hole>,
    follows_comment: bool,
}

impl Skipped {
    pub fn note(&mut self, note: Note) {
        self.notes.push(note);
    }

    pub fn title(&mut self, line: u64, text: &[u8]) {
        self.take_hole();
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
            self.hole.take_if(|hole| hole.emptiness == Emptiness::Blank);
            self.follows_comment = true;
        }
    }

    pub fn empty_row(&mut self, line: u64, emptiness: Emptiness) {
        self.empty_rows += 1;
        let is_spacing = self.follows_comment && emptiness == Emptiness::Blank;
        if !is_spacing && self.hole.is_none_or(|hole| hole.emptiness < emptiness) {
            self.hole = Some(Hole { line, emptiness });
        }
    }

    /// To be called for every row of values, which judges the empty rows above it.
    #[inline]
    pub fn take_hole(&mut self) -> Option<Hole> {
        self.follows_comment = false;
        self.hole.take()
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
