//! The third step: what a sequence of cells stands for, whether a list or a table gave it.

mod bit_writer;
pub(crate) mod number;
mod spelling;
mod value;

pub(crate) use bit_writer::BitWriter;
pub(crate) use value::{Meaning, Value, is_name, truth};

use crate::sink::Ones;
use crate::{Error, Note, Problem};
use spelling::Spelling;

/// Positions are held back in batches, so that a short file which is no position list says so
/// before one of its numbers is refused as too great.
const BATCH: usize = 1024;

/// Text without its quotes and blanks.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub line: u64,
    pub text: &'a [u8],
}

impl Cell<'_> {
    pub fn error(self, problem: Problem) -> Error {
        Error::text(self.line, self.text, problem)
    }
}

struct HeldRun {
    first: u64,
    last: u64,
    line: u64,
}

/// Turns cells into ones.
pub(crate) struct Interpreter<'a, 'b> {
    pub meaning: Meaning,
    ones: &'a mut Ones<'b>,
    bits: BitWriter,
    spelling: Spelling,
    batch: Vec<HeldRun>,
}

impl<'a, 'b> Interpreter<'a, 'b> {
    pub fn new(meaning: Meaning, ones: &'a mut Ones<'b>) -> Self {
        Self {
            meaning,
            ones,
            bits: BitWriter::default(),
            spelling: Spelling::default(),
            batch: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn parse(&self, cell: Cell<'_>) -> Result<Value, Error> {
        self.meaning
            .parse(cell.text)
            .map_err(|problem| match problem {
                _ if [&b".."[..], b"...", "\u{2026}".as_bytes()].contains(&cell.text) => {
                    cell.error(Problem::Abridged)
                }
                Problem::Word if truth(cell.text).is_some() => cell.error(Problem::Boolean),
                Problem::Missing if self.meaning == Meaning::Bits => {
                    cell.error(Problem::MissingBit)
                }
                _ => cell.error(problem),
            })
    }

    /// Takes the value that [`parse`](Self::parse) gave for the cell.
    #[inline]
    pub fn store(&mut self, cell: Cell<'_>, value: Value) -> Result<(), Error> {
        let on_line = |error: Error| error.on_line(cell.line);
        match value {
            Value::Position(number) => {
                self.spelling.number(cell, number)?;
                self.hold(number.value, number.value, cell.line)
            }
            Value::Range(first, last) => {
                self.spelling.number(cell, first)?;
                if last.value > first.value {
                    self.spelling.number(cell, last)?;
                }
                self.hold(first.value, last.value, cell.line)
            }
            Value::Bit(bit) => self.bits.push(bit, self.ones).map_err(on_line),
            Value::Digits(_) => (cell.text.iter().filter(|byte| byte.is_ascii_digit()))
                .try_for_each(|&digit| self.bits.push(digit == b'1', self.ones))
                .map_err(on_line),
        }
    }

    #[inline]
    fn hold(&mut self, first: u64, last: u64, line: u64) -> Result<(), Error> {
        self.batch.push(HeldRun { first, last, line });
        if self.batch.len() == BATCH {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.batch.drain(..).try_for_each(|run| {
            let inserted = self.ones.insert_run(run.first, run.last);
            inserted.map_err(|error| error.on_line(run.line))
        })
    }

    /// Fails if the numbers could mean something else. `are_set_apart` says that brackets or a
    /// table show where each starts and ends, so that `1101001` is one number.
    pub fn check_spelling(&self, are_set_apart: bool) -> Result<(), Error> {
        self.spelling
            .finish(are_set_apart || self.meaning == Meaning::Ranges)
    }

    pub fn finish(mut self, notes: impl Iterator<Item = Note>) -> Result<(), Error> {
        notes.for_each(|note| self.ones.note(note));
        self.flush()?;
        self.bits.finish(self.ones)
    }
}
