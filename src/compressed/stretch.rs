//! Stretches: the form in which bits pass from the encodings to the operators, and into the builder.
//!
//! A *stretch* is one word of any bits, and then its *fill*: copies of that word's last bit, up to the word
//! of the next stretch. This is word-aligned run-length coding, as in the WAH code of Wu, Otoo and Shoshani,
//! except that a stretch states its place and not its length, so that a list of them can be searched. With
//! words of 4 bits, the first bit on the left:
//!
//! ```text
//! word index   0      1      2      3      4      5      6      7
//! bits         0100   0000   0000   0011   1111   1111   1010   0000
//! stretches    0: 0100              3: 0011              6: 1010
//! ```
//!
//! Word 5 lies in the stretch at 3, whose last bit is 1, so it is all ones.
//!
//! Only a word with a transition needs a stretch. So they are at most as many as the words, and at most twice
//! as many as the runs. A stretch whose word equals the fill before it is *redundant*.

use core::hint::{cold_path, select_unpredictable};
use core::ops::Range;

/// Stretches are decoded and handed on in batches of up to this many, which take 1 KiB.
pub const BATCH: usize = 64;

pub type Batch = [Stretch; BATCH];

pub const EMPTY_BATCH: Batch = [Stretch { index: 0, word: 0 }; BATCH];

#[derive(Clone, Copy, Default)]
pub struct Stretch {
    /// The index of the word in the vector.
    pub index: usize,
    /// Bits past the end of the vector are zeros.
    pub word: u64,
}

impl Stretch {
    /// The word that repeats after this one: all zeros or all ones.
    #[inline(always)]
    pub fn fill(self) -> u64 {
        (self.word.cast_signed() >> 63).cast_unsigned()
    }

    /// The number of ones in so many words of the fill.
    #[inline(always)]
    pub fn ones_in_fill(self, words: usize) -> usize {
        words << 6 & self.fill() as usize
    }

    /// A mask of the word's transitions, given the stretch before it.
    #[inline(always)]
    pub fn transitions(self, previous: Self) -> u64 {
        self.word ^ (self.word << 1 | previous.word >> 63)
    }
}

/// Turns ones, which must come in order, into a batch of stretches. Whether they fall into the same word is
/// unpredictable, so it never branches on that: it stores the last stretch anew each time.
pub struct StretchWriter<'a> {
    batch: &'a mut Batch,
    /// The number of stretches that can no longer change. The open one follows them in the batch.
    closed: usize,
    open: Stretch,
}

impl<'a> StretchWriter<'a> {
    /// With this many closed stretches the batch is full. Below it there is room for the four that one call
    /// may add, for the open one, and for one that marks the end.
    pub const FULL: usize = BATCH - 5;

    /// Starts with zeros from word `index` on.
    #[inline(always)]
    pub fn new(batch: &'a mut Batch, index: usize) -> Self {
        let open = Stretch { index, word: 0 };
        batch[0] = open;
        Self {
            batch,
            closed: 0,
            open,
        }
    }

    #[inline(always)]
    pub fn closed(&self) -> usize {
        self.closed
    }

    /// Lends the closed stretches to `take`, and then drops them.
    #[inline(always)]
    pub fn drain<R>(&mut self, take: impl FnOnce(&mut [Stretch]) -> R) -> R {
        let result = take(&mut self.batch[..self.closed]);
        (self.batch[0], self.closed) = (self.open, 0);
        result
    }

    /// Closes the open stretch, and opens this one.
    #[inline(always)]
    pub fn push(&mut self, stretch: Stretch) {
        (self.closed, self.open) = (self.closed + 1, stretch);
        self.batch[self.closed % BATCH] = stretch;
    }

    /// Flips `bits` in word `index`. If that lies past the open word, it is opened first, as `fill`.
    #[inline(always)]
    fn flip(&mut self, index: usize, fill: u64, bits: u64) {
        let is_new = index != self.open.index;
        let word = select_unpredictable(is_new, fill, self.open.word) ^ bits;
        self.closed += usize::from(is_new);
        self.open = Stretch { index, word };
        self.batch[self.closed % BATCH] = self.open;
    }

    #[inline(always)]
    pub fn set_one(&mut self, position: usize) {
        self.flip(position / 64, 0, 1 << (position % 64));
        if position % 64 == 63 {
            cold_path();
            self.flip(position / 64 + 1, 0, 0);
        }
    }

    /// Sets a range of ones, which may be empty.
    #[inline(always)]
    pub fn set_run(&mut self, Range { start, end }: Range<usize>) {
        self.flip(start / 64, 0, u64::MAX << (start % 64));
        self.flip(end / 64, u64::MAX, u64::MAX << (end % 64));
    }

    /// Sets the ones of `bits` from position `start` on.
    #[inline(always)]
    pub fn set_bits(&mut self, start: usize, bits: u64) {
        self.set_word(start / 64, bits << (start % 64));
        if !start.is_multiple_of(64) {
            // This builder cuts regions between words, but a file need not.
            cold_path();
            match bits >> (64 - start % 64) {
                0 => {}
                rest => self.set_word(start / 64 + 1, rest),
            }
        }
    }

    #[inline(always)]
    fn set_word(&mut self, index: usize, word: u64) {
        self.flip(index, 0, word);
        // If the word ends with a one, a word of zeros must stop its fill.
        self.flip(self.open.index + (self.open.word >> 63) as usize, 0, 0);
    }
}
