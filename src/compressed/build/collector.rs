//! Keeping bits that can be read only once, such as those of an iterator or an operator, for the several
//! passes of a build.
//!
//! Plain bits could be far too large, so they are kept as [`Stretch`]es, none of them redundant. Those pass
//! through three stores, and most vectors never reach the last:
//!
//! ```text
//! ones -> a batch on the stack -> a list of up to 256 KiB -> tokens in a bit queue
//! ```
//!
//! The tokens take at most about three times the size of the finished vector:
//!
//! ```text
//! up to 4 transitions    | words skipped: gamma code | their count: 3 bits | offset: 6 bits | ... |
//! any other word         | words skipped: gamma code | 0: 3 bits           | the word: 64 bits    |
//! ```
//!
//! A word with ones at `3..40` that directly follows another takes 16 bits: 1 for the gamma code of 0, 3 for
//! the count, and the offsets 3 and 40.

use alloc::vec::Vec;
use core::hint::cold_path;
use core::ops::Range;

use super::source::Source;
use crate::arch::dispatch;
use crate::bits::packed::low_mask;
use crate::bits::queue::{BitQueue, BitReader};
use crate::compressed::stretch::{BATCH, EMPTY_BATCH, Stretch, StretchWriter};
use crate::storage::memory;
use crate::{CompressedBitVec, Error};

/// The list holds this many stretches, which are enough for any million bits.
const MOST_LISTED: usize = 1 << 14;

const COUNT_BITS: u32 = 3;
const OFFSET_BITS: u32 = 6;
const MOST_OFFSETS: u32 = 4;

/// Builds the vector of `len` bits whose ones `give` passes to the collector.
#[inline(always)]
pub fn collect(
    len: usize,
    give: impl FnOnce(&mut Collector<'_>) -> Result<(), Error>,
) -> Result<CompressedBitVec, Error> {
    let (mut batch, mut store) = (EMPTY_BATCH, Store::default());
    let mut collector = Collector {
        writer: StretchWriter::new(&mut batch, 0),
        store: &mut store,
    };
    give(&mut collector)?;
    let count = collector.writer.closed() + 1;
    store.build(&mut batch[..count], len)
}

/// Takes ones in increasing order. It only borrows its arrays, so that its own fields can stay in registers.
pub struct Collector<'a> {
    writer: StretchWriter<'a>,
    store: &'a mut Store,
}

impl Collector<'_> {
    #[inline(always)]
    pub fn set_one(&mut self, position: usize) -> Result<(), Error> {
        self.writer.set_one(position);
        self.make_room()
    }

    #[inline(always)]
    pub fn set_run(&mut self, run: Range<usize>) -> Result<(), Error> {
        self.writer.set_run(run);
        self.make_room()
    }

    /// Sets the ones of `bits` from position `start` on.
    #[inline(always)]
    pub fn set_bits(&mut self, start: usize, bits: u64) -> Result<(), Error> {
        self.writer.set_bits(start, bits);
        self.make_room()
    }

    /// Appends a stretch, which may be redundant.
    #[inline(always)]
    pub fn push(&mut self, stretch: Stretch) -> Result<(), Error> {
        self.writer.push(stretch);
        self.make_room()
    }

    #[inline(always)]
    fn make_room(&mut self) -> Result<(), Error> {
        if self.writer.closed() < StretchWriter::FULL {
            return Ok(());
        }
        cold_path();
        let store = &mut *self.store;
        self.writer.drain(|batch| store.append(batch))
    }
}

/// The stretches that have left the batch: first the tokens, and then the list.
#[derive(Default)]
struct Store {
    tokens: Tokens,
    listed: Vec<Stretch>,
    /// The fill of the last stretch.
    fill: u64,
}

impl Store {
    /// Moves the stretches that are not redundant to the front, and gives them.
    #[inline(always)]
    fn without_redundant<'a>(&mut self, batch: &'a mut [Stretch]) -> &'a [Stretch] {
        let (mut kept, mut fill) = (0, self.fill);
        for slot in 0..batch.len() {
            let stretch = batch[slot];
            batch[kept] = stretch;
            kept += usize::from(stretch.word != fill);
            fill = stretch.fill();
        }
        self.fill = fill;
        &batch[..kept]
    }

    #[inline(never)]
    fn append(&mut self, batch: &mut [Stretch]) -> Result<(), Error> {
        let batch = self.without_redundant(batch);
        if self.listed.len() + batch.len() > MOST_LISTED {
            self.tokens.extend(&self.listed)?;
            self.listed.clear();
        }
        if self.listed.len() + batch.len() > self.listed.capacity() {
            let capacity = (4 * self.listed.capacity()).max(4 * BATCH);
            memory::reserve(&mut self.listed, capacity)?;
        }
        self.listed.extend_from_slice(batch);
        Ok(())
    }

    /// Builds the vector, given the last stretches.
    #[inline(never)]
    fn build(&mut self, batch: &mut [Stretch], len: usize) -> Result<CompressedBitVec, Error> {
        let listed = if self.listed.capacity() == 0 {
            self.without_redundant(batch)
        } else {
            self.append(batch)?;
            &self.listed
        };
        let source = &Source::collected(self.tokens.reader(), listed);
        dispatch!(|kernel| super::build(kernel, source, len))
    }
}

#[derive(Default)]
struct Tokens {
    queue: BitQueue,
    count: usize,
    last: Stretch,
}

impl Tokens {
    fn extend(&mut self, stretches: &[Stretch]) -> Result<(), Error> {
        for &stretch in stretches {
            let skipped = stretch.index - self.last.index - usize::from(self.count > 0);
            self.queue.push_gamma(skipped as u64)?;
            let (mut rest, mut count, mut offsets) = (stretch.transitions(self.last), 0, 0);
            for k in 0..MOST_OFFSETS {
                offsets |= u64::from(rest.trailing_zeros() % 64) << (k * OFFSET_BITS);
                count += u32::from(rest != 0);
                rest &= rest.wrapping_sub(1);
            }
            if rest == 0 {
                let token = offsets << COUNT_BITS | u64::from(count);
                self.queue.push(token, COUNT_BITS + count * OFFSET_BITS)?;
            } else {
                self.queue.push(0, COUNT_BITS)?;
                self.queue.push(stretch.word, 64)?;
            }
            (self.count, self.last) = (self.count + 1, stretch);
        }
        Ok(())
    }

    /// It gives `None` if there are no tokens.
    fn reader(&self) -> Option<TokenReader<'_>> {
        (self.count > 0).then(|| {
            let mut bits = self.queue.reader();
            TokenReader {
                index: bits.read_gamma() as usize,
                bits,
                left: self.count,
                fill: 0,
            }
        })
    }
}

/// Decodes tokens back into stretches.
#[derive(Clone)]
pub struct TokenReader<'a> {
    bits: BitReader<'a>,
    left: usize,
    /// The index of the next stretch, whose gamma code has been read, and the fill before it.
    index: usize,
    fill: u64,
}

impl TokenReader<'_> {
    /// Decodes as many stretches before word `end` as `out` holds, and counts them.
    #[inline(always)]
    pub fn read(&mut self, end: usize, out: &mut [Stretch]) -> usize {
        // A copy can stay in registers.
        let (mut reader, mut count) = (self.clone(), 0);
        while count < out.len() && reader.left > 0 && reader.index < end {
            out[count] = reader.next();
            count += 1;
        }
        *self = reader;
        count
    }

    #[inline(always)]
    fn next(&mut self) -> Stretch {
        let token = self.bits.peek();
        let count = (token & low_mask(COUNT_BITS)) as u32;
        self.bits.skip(COUNT_BITS + count * OFFSET_BITS);
        let mut word = self.fill;
        if count == 0 {
            word = self.bits.peek();
            self.bits.skip(64);
        } else {
            for k in 0..MOST_OFFSETS {
                let offset = token >> (COUNT_BITS + k * OFFSET_BITS) & low_mask(OFFSET_BITS);
                word ^= u64::from(k < count).wrapping_neg() << offset;
            }
        }
        let index = self.index;
        let stretch = Stretch { index, word };
        (self.left, self.fill) = (self.left - 1, stretch.fill());
        if self.left > 0 {
            self.index += 1 + self.bits.read_gamma() as usize;
        }
        stretch
    }
}
