//! Where readers put the ones that they find.

mod budget;
mod memory;
mod plain;
mod sparse;

pub use budget::Budget;
pub use memory::available_memory;
pub(crate) use plain::PlainSink;
pub use sparse::SparseBits;
pub(crate) use sparse::SparseSink;

use crate::{Error, Note};

/// Storage for ones that arrive in any order, below a length that it has admitted.
pub(crate) trait Sink {
    /// Fails if a vector of this length cannot be built. It takes no memory.
    fn admit(&self, len: usize) -> Result<(), Error>;
    /// Sets the bits of `word` in the word with this index.
    fn insert_word(&mut self, index: u64, word: u64) -> Result<(), Error>;
    /// Sets the bits at `first..=last`, in a time that does not depend on their number.
    fn insert_run(&mut self, first: u64, last: u64) -> Result<(), Error>;
}

/// The ones of an input on their way to a sink, with what the user should be told about them.
/// It keeps to the stated length, or finds the length if none was stated.
pub(crate) struct Ones<'a> {
    sink: &'a mut dyn Sink,
    len_is_stated: bool,
    tally: Tally,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub len: usize,
    inserted: u128,
    notes: Vec<Note>,
}

impl<'a> Ones<'a> {
    pub fn new(sink: &'a mut dyn Sink, stated_len: Option<usize>) -> Result<Self, Error> {
        let len = stated_len.unwrap_or(0);
        sink.admit(len)?;
        Ok(Self {
            sink,
            len_is_stated: stated_len.is_some(),
            tally: Tally {
                len,
                ..Tally::default()
            },
        })
    }

    pub fn stated_len(&self) -> Option<u64> {
        self.len_is_stated.then_some(self.tally.len as u64)
    }

    pub fn note(&mut self, note: Note) {
        self.tally.notes.push(note);
    }

    /// Records that the input has at least this many bits. A stated length overrules it.
    pub fn reach(&mut self, len: u128) -> Result<(), Error> {
        if !self.len_is_stated && len > self.tally.len as u128 {
            let len = addressable(len)?;
            self.sink.admit(len)?;
            self.tally.len = len;
        }
        Ok(())
    }

    pub fn insert_word(&mut self, index: u64, word: u64) -> Result<(), Error> {
        let Some(highest) = word.checked_ilog2() else {
            return Ok(());
        };
        self.count(word.count_ones().into(), index * 64 + u64::from(highest))?;
        self.sink.insert_word(index, word)
    }

    #[inline]
    pub fn insert_run(&mut self, first: u64, last: u64) -> Result<(), Error> {
        self.count(u128::from(last - first) + 1, last)?;
        self.sink.insert_run(first, last)
    }

    #[inline]
    fn count(&mut self, ones: u128, last: u64) -> Result<(), Error> {
        self.tally.inserted += ones;
        if last < self.tally.len as u64 {
            return Ok(());
        }
        let needed = u128::from(last) + 1;
        addressable(needed)?;
        match self.stated_len() {
            Some(len) => Err(Error::PastLength {
                line: None,
                position: last,
                len,
            }),
            None => self.reach(needed),
        }
    }

    pub fn finish(self) -> Tally {
        self.tally
    }
}

/// No kind and no stated length helps beyond this, so no other error may advise one.
fn addressable(len: u128) -> Result<usize, Error> {
    usize::try_from(len).map_err(|_| Error::TooLong {
        line: None,
        len,
        max: usize::MAX,
    })
}

impl Tally {
    /// All the notes, given how many distinct ones there turned out to be.
    pub fn notes(mut self, ones: usize) -> Vec<Note> {
        let repeats = u64::try_from(self.inserted - ones as u128).unwrap_or(u64::MAX);
        self.notes
            .extend((repeats > 0).then_some(Note::Repeats(repeats)));
        self.notes.extend((ones == 0).then_some(Note::NoOnes));
        self.notes
    }
}
