//! Position lists, as people save them.
//!
//! [`preamble`] skips what stands above the data. Every number then goes to the sink, while
//! [`layout`] and [`spelling`] watch for signs that the file could mean something else.

mod layout;
mod preamble;
mod spelling;

use std::io::Read;

use crate::lexer::{Kind, Lexer, Token};
use crate::sink::{Bounded, Sink};
use crate::{Error, Note, Problem, number};
use layout::Layout;
use spelling::Spelling;

/// Positions are held back in batches, so that a short file which is no position list says so
/// before one of its numbers is refused as too great.
const BATCH: usize = 1024;

pub(crate) fn read(
    input: &mut dyn Read,
    sink: &mut Bounded<impl Sink>,
    notes: &mut Vec<Note>,
) -> Result<(), Error> {
    let mut lexer = Lexer::new(input)?;
    let mut skipped = Skipped::default();
    let may_be_empty = sink.stated_len().is_some();
    let start = preamble::skip(&mut lexer, may_be_empty, &mut skipped, notes)?;
    let mut list = List {
        sink,
        skipped,
        brackets: Brackets::None,
        layout: Layout::new(start.header_cells),
        spelling: Spelling::default(),
        batch: Vec::with_capacity(BATCH),
        line_is_empty: true,
    };
    for token in &start.tokens {
        list.accept(token)?;
    }
    let mut token = Token::default();
    loop {
        lexer.next(&mut token)?;
        list.accept(&token)?;
        if token.kind == Kind::End {
            return list.finish(notes);
        }
    }
}

#[derive(Default)]
struct Skipped {
    empty_rows: u64,
    empty_cells: u64,
    comments: u64,
    first_comment_line: Option<u64>,
}

impl Skipped {
    fn comment(&mut self, line: u64) {
        self.comments += 1;
        self.first_comment_line.get_or_insert(line);
    }

    fn report(&self, notes: &mut Vec<Note>) {
        let count = self.comments;
        notes.extend(
            self.first_comment_line
                .map(|first_line| Note::Comments { first_line, count }),
        );
        notes.extend((self.empty_rows > 0).then_some(Note::EmptyRows(self.empty_rows)));
        notes.extend((self.empty_cells > 0).then_some(Note::EmptyCells(self.empty_cells)));
    }
}

enum Brackets {
    None,
    Open(Token),
    Closed,
}

struct Entry {
    position: u64,
    line: u64,
}

struct List<'a, S> {
    sink: &'a mut Bounded<S>,
    skipped: Skipped,
    brackets: Brackets,
    layout: Layout,
    spelling: Spelling,
    batch: Vec<Entry>,
    line_is_empty: bool,
}

impl<S: Sink> List<'_, S> {
    fn accept(&mut self, token: &Token) -> Result<(), Error> {
        let was_empty = std::mem::replace(&mut self.line_is_empty, token.kind == Kind::LineEnd);
        match (token.kind, &self.brackets) {
            (Kind::Field, _) => {
                if !was_empty {
                    self.skipped.empty_cells += token.gap.marks.saturating_sub(1);
                }
                self.field(token)?;
            }
            (Kind::Open, Brackets::None) if self.spelling.count() == 0 => {
                self.brackets = Brackets::Open(token.clone());
            }
            (Kind::Open, _) => return Err(token.error(Problem::NotOneList)),
            (Kind::Close, Brackets::Open(open))
                if matches!(
                    [open.text[0], token.text[0]],
                    [b'[', b']'] | [b'(', b')'] | [b'{', b'}']
                ) =>
            {
                self.brackets = Brackets::Closed;
            }
            (Kind::Close, _) => return Err(token.error(Problem::Unbalanced)),
            (Kind::Comment, _) => {
                self.skipped.comment(token.line);
                self.layout.end_row(&token.gap)?;
            }
            (Kind::LineEnd | Kind::End, _) => {
                self.skipped.empty_rows += u64::from(was_empty && token.kind == Kind::LineEnd);
                self.layout.end_row(&token.gap)?;
            }
        }
        Ok(())
    }

    fn field(&mut self, token: &Token) -> Result<(), Error> {
        let number = number::parse(&token.text).map_err(|problem| token.error(problem))?;
        match self.brackets {
            Brackets::None => self.layout.number(token, number)?,
            Brackets::Open(_) => self.layout.number_in_brackets(token, number)?,
            Brackets::Closed => return Err(token.error(Problem::NotOneList)),
        }
        self.spelling.number(token, number)?;
        self.batch.push(Entry {
            position: number.value,
            line: token.line,
        });
        if self.batch.len() == BATCH {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        for entry in self.batch.drain(..) {
            self.sink
                .insert(entry.position)
                .map_err(|error| error.on_line(entry.line))?;
        }
        Ok(())
    }

    fn finish(mut self, notes: &mut Vec<Note>) -> Result<(), Error> {
        if let Brackets::Open(open) = &self.brackets {
            return Err(open.error(Problem::Unbalanced));
        }
        self.spelling
            .finish(matches!(self.brackets, Brackets::Closed))?;
        notes.extend(self.layout.finish()?);
        self.skipped.report(notes);
        self.flush()
    }
}
