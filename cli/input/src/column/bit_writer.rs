//! Gathers bits that come one at a time into words.

use std::mem;

use crate::Error;
use crate::sink::Ones;

#[derive(Default)]
pub(crate) struct BitWriter {
    len: u64,
    word: u64,
}

impl BitWriter {
    #[inline]
    pub fn push(&mut self, bit: bool, ones: &mut Ones<'_>) -> Result<(), Error> {
        self.word |= u64::from(bit) << (self.len % 64);
        self.len += 1;
        if self.len.is_multiple_of(64) {
            self.finish(ones)?;
        }
        Ok(())
    }

    /// Stores the word that holds the last bit.
    pub fn finish(&mut self, ones: &mut Ones<'_>) -> Result<(), Error> {
        ones.reach(self.len.into())?;
        ones.insert_word(self.len.saturating_sub(1) / 64, mem::take(&mut self.word))
    }
}
