//! Where readers put the ones that they find.

use crate::{Error, Note};

/// Storage for ones that arrive in any order.
pub(crate) trait Sink {
    type Bits;

    /// Fails if a vector of this length cannot be built. Takes no memory.
    fn admit(&self, len: u128) -> Result<(), Error>;
    /// Sets the bits of `word` in the word with this index.
    fn insert_word(&mut self, index: u64, word: u64) -> Result<(), Error>;
    /// The bits, and how many of them are ones.
    fn finish(self, len: usize) -> Result<(Self::Bits, u64), Error>;
}

/// A sink that keeps to the stated length, or finds the length if none was stated.
pub(crate) struct Bounded<S> {
    sink: S,
    stated_len: Option<u64>,
    len: u64,
    inserted: u64,
}

impl<S: Sink> Bounded<S> {
    pub fn new(sink: S, stated_len: Option<usize>) -> Result<Self, Error> {
        let mut bounded = Self {
            sink,
            stated_len: None,
            len: 0,
            inserted: 0,
        };
        if let Some(len) = stated_len {
            bounded.reach(len as u128)?;
            bounded.stated_len = Some(len as u64);
        }
        Ok(bounded)
    }

    pub fn stated_len(&self) -> Option<u64> {
        self.stated_len
    }

    /// Records that the input has at least this many bits. A stated length overrules it.
    pub fn reach(&mut self, len: u128) -> Result<(), Error> {
        if self.stated_len.is_none() && len > u128::from(self.len) {
            self.sink.admit(len)?;
            self.len = len as u64;
        }
        Ok(())
    }

    pub fn insert(&mut self, position: u64) -> Result<(), Error> {
        self.insert_word(position / 64, 1 << (position % 64))
    }

    pub fn insert_word(&mut self, index: u64, word: u64) -> Result<(), Error> {
        let Some(highest) = word.checked_ilog2() else {
            return Ok(());
        };
        let position = index * 64 + u64::from(highest);
        match self.stated_len {
            Some(len) if position >= len => {
                return Err(Error::PastLength {
                    line: None,
                    position,
                    len,
                });
            }
            _ => self.reach(u128::from(position) + 1)?,
        }
        self.inserted += u64::from(word.count_ones());
        self.sink.insert_word(index, word)
    }

    pub fn finish(self, notes: &mut Vec<Note>) -> Result<S::Bits, Error> {
        let (bits, ones) = self.sink.finish(self.len as usize)?;
        if self.inserted > ones {
            notes.push(Note::Repeats(self.inserted - ones));
        }
        if ones == 0 {
            notes.push(Note::NoOnes);
        }
        Ok(bits)
    }
}
