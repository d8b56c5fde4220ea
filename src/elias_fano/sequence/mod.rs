//! An Elias-Fano sequence within packed words, after Elias and Fano, with the searches of Vigna's
//! quasi-succinct indices.
//!
//! The lowest `width` bits of a value are its *low part*, and are stored as they are. The other bits are the
//! number of its *bucket*. The *upper bits* give the sizes of the buckets in unary: a zero before each
//! bucket and after the last, and a one for each value. With a width of 2:
//!
//! ```text
//! value        3     4  7       13 14 15       21                43
//! bucket       0     1  1        3  3  3        5                10
//! low part     3     0  3        1  2  3        1                 3
//! upper bits 0 1  0  1  1  0  0  1  1  1  0  0  1  0  0  0  0  0  1  0
//! position   0 1  2  3  4  5  6  7  8  9 10 11 12 13 14 15 16 17 18 19
//! ```
//!
//! To get value number 4, select one number 4 in the upper bits, at position 8. The `8 - 4` zeros before it
//! put it in bucket 3. With its low part, the value is `3 << 2 | 2 = 14`.
//!
//! To count the values of at most 14, select zero number 3, which opens that bucket, at position 6. It has
//! `6 - 3` ones before it, so three values lie in earlier buckets. Two of the bucket's low parts are at most
//! 2, which makes five.
//!
//! `select.rs` has those two selects, and `layout.rs` says where the parts lie. The callers check that
//! arguments are in range.
//!
//! A method whose name starts with `try_` is a fast path, which gives `None` beside a long gap or in a large
//! bucket. It calls no other function, so a query that leaves those cases to a function of their own has few
//! registers to save.

mod layout;
mod scan;
mod select;
mod write;

use core::hint::cold_path;

pub use self::layout::{Layout, Shape};
pub use self::write::{Order, SequenceWriter};
use crate::arch::{Kernel, out_of_line};
use crate::bits::Span;
use crate::bits::packed::{MAX_WIDTH, Packed, bit_width, low_mask};
use crate::query::{Stage, outgrows_cache};

/// One load, at any bit offset, is sure to hold this many upper bits.
const BITS_PER_LOAD: usize = MAX_WIDTH as usize;

/// A binary search in a bucket of more values than this would touch many cache lines, so an interpolation
/// narrows it first.
const LARGE_BUCKET: usize = 256;

/// For each width, a word with a one at the start of each low part that one load holds. Multiplying by it
/// repeats a low part in all those places.
static LOW_PART_STARTS: [u64; 64] = {
    let (mut starts, mut width) = ([0; 64], 1);
    while width <= BITS_PER_LOAD {
        let mut part = 0;
        while part < BITS_PER_LOAD / width {
            starts[width] |= 1 << (part * width);
            part += 1;
        }
        width += 1;
    }
    starts
};

#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    packed: Packed<'a>,
    layout: &'a Layout,
}

/// A cursor stands between two values, or at either end of the sequence.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    /// The number of values before the cursor.
    pub index: usize,
    /// A position in the upper bits that has `index` ones before it.
    at: usize,
}

impl Cursor {
    /// Moves past so many values, which must directly follow the cursor in one bucket.
    #[inline(always)]
    fn skip(self, values: usize) -> Self {
        Self {
            index: self.index + values,
            at: self.at + values,
        }
    }
}

/// A cursor with lookahead: the upper bits from the cursor on, which its search had to load anyway.
#[derive(Clone, Copy)]
pub struct Lookahead {
    pub cursor: Cursor,
    ahead: u64,
}

/// The state of decoding values one after another.
#[derive(Clone, Copy, Default)]
pub struct Decoder {
    /// The index of the next value.
    pub index: usize,
    /// The [`BITS_PER_LOAD`] upper bits from position `start` on, with the ones of the values already
    /// decoded cleared.
    pending: u64,
    start: usize,
}

impl<'a> Sequence<'a> {
    #[inline(always)]
    pub fn new(packed: Packed<'a>, layout: &'a Layout) -> Self {
        Self { packed, layout }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.layout.counts[1]
    }

    #[inline(always)]
    pub fn bucket(self, value: u64) -> usize {
        (value >> self.layout.width) as usize
    }

    /// At least [`BITS_PER_LOAD`] upper bits from position `at` on.
    #[inline(always)]
    fn upper_from(self, at: usize) -> u64 {
        self.packed.bits(self.layout.upper, at)
    }

    /// As many low parts from number `index` on as one load holds.
    #[inline(always)]
    fn lows_from(self, index: usize) -> u64 {
        self.packed
            .bits(self.layout.lows, index * self.layout.width as usize)
    }

    #[inline(always)]
    fn low(self, index: usize) -> u64 {
        self.lows_from(index) & low_mask(self.layout.width)
    }

    /// Value number `index`, given that its one is at position `at` of the upper bits.
    #[inline(always)]
    fn value(self, index: usize, at: usize) -> u64 {
        ((at - index - 1) as u64) << self.layout.width | self.low(index)
    }

    /// The cursor just before value number `index`.
    #[inline(always)]
    pub fn before<K: Kernel>(self, kernel: K, index: usize) -> Cursor {
        Cursor {
            index,
            at: self.select(kernel, true, index),
        }
    }

    #[inline(always)]
    pub fn get<K: Kernel>(self, kernel: K, index: usize) -> u64 {
        self.value(index, self.select(kernel, true, index))
    }

    #[inline(always)]
    pub fn try_get<K: Kernel>(self, kernel: K, index: usize) -> Option<u64> {
        let low = self.low(index);
        let at = self.try_select(kernel, true, index)?;
        Some(((at - index - 1) as u64) << self.layout.width | low)
    }

    /// The value that follows `cursor`, which must exist. It is the slow path of
    /// [`try_value_after`](Self::try_value_after), so a gap is likely to come first.
    #[inline(always)]
    pub fn value_after<K: Kernel>(self, kernel: K, cursor: Cursor) -> u64 {
        let at = match self.select_from_next_sample(kernel, true, cursor.index) {
            Some(at) => at,
            None => self.select_next(kernel, true, cursor.index, cursor.at),
        };
        self.value(cursor.index, at)
    }

    /// The value that follows the cursor, if its one is within the lookahead.
    #[inline(always)]
    pub fn try_value_after(self, Lookahead { cursor, ahead }: Lookahead) -> Option<u64> {
        if ahead == 0 {
            return None;
        }
        Some(self.value(cursor.index, cursor.at + ahead.trailing_zeros() as usize))
    }

    /// The value that precedes `cursor`, if its one is within the eight bytes that end there.
    #[inline(always)]
    pub fn try_value_before(self, cursor: Cursor) -> Option<u64> {
        let last = cursor.at - 1;
        let word = self
            .packed
            .try_word((self.layout.upper + last / 8).wrapping_sub(7))?;
        match word << (7 - last % 8) {
            0 => None,
            behind => Some(self.value(cursor.index - 1, last - behind.leading_zeros() as usize)),
        }
    }

    /// The cursor at the start of `bucket`, given the position of the zero that opens it.
    #[inline(always)]
    fn bucket_start(bucket: usize, zero: usize) -> Cursor {
        Cursor {
            index: zero - bucket,
            at: zero + 1,
        }
    }

    /// Moves from the start of the bucket of `value` past all that are at most `value`. It gives `None`
    /// unless one load holds all of the bucket's low parts.
    #[inline(always)]
    fn try_skip_in_bucket<K: Kernel>(
        self,
        kernel: K,
        start: Cursor,
        value: u64,
    ) -> Option<Lookahead> {
        let ahead = self.upper_from(start.at);
        let (width, size) = (self.layout.width, ahead.trailing_ones());
        // With a width of 0 the low parts always fit, but the load must still show where the bucket ends.
        if (size * width).max(size) > MAX_WIDTH {
            return None;
        }
        // One subtraction compares all low parts with that of `value`. Subtracting the packed parts from as
        // many copies of it borrows first at the first part that is greater. The parts are sorted, so every
        // later one borrows too. The XOR recovers the borrows, and their popcount is the number of greater
        // values.
        let starts = LOW_PART_STARTS[width as usize % 64];
        let (lows, spread) = (
            self.lows_from(start.index),
            (value & low_mask(width)) * starts,
        );
        let borrows = (lows ^ spread ^ spread.wrapping_sub(lows)) >> width;
        let passed = size as usize - kernel.count_word(borrows & starts & low_mask(size * width));
        Some(Lookahead {
            cursor: start.skip(passed),
            ahead: ahead >> (passed % 64),
        })
    }

    /// The fast path of [`after`](Self::after).
    #[inline(always)]
    pub fn try_after<K: Kernel>(self, kernel: K, value: u64) -> Option<Lookahead> {
        let bucket = self.bucket(value);
        if outgrows_cache(self.layout.bases[0]) {
            // Prefetching at an estimated index lets the low parts load while the upper bits do.
            self.prefetch_low(
                kernel,
                self.estimate_select(false, bucket).wrapping_sub(bucket),
            );
        }
        let zero = self.try_select(kernel, false, bucket)?;
        self.try_skip_in_bucket(kernel, Self::bucket_start(bucket, zero), value)
    }

    /// The cursor that follows all values of at most `value`, which must not exceed the sequence's limit.
    #[inline(always)]
    pub fn after<K: Kernel>(self, kernel: K, value: u64) -> Cursor {
        out_of_line!(kernel, self.search(kernel, value))
    }

    #[inline(always)]
    fn search<K: Kernel>(self, kernel: K, value: u64) -> Cursor {
        let (bucket, low) = (self.bucket(value), value & low_mask(self.layout.width));
        let start = Self::bucket_start(bucket, self.select(kernel, false, bucket));
        if let Some(Lookahead { cursor, .. }) = self.try_skip_in_bucket(kernel, start, value) {
            return cursor;
        }
        let size = self.select_next(kernel, false, bucket + 1, start.at) - start.at;
        start.skip(self.search_lows(start.index, size, low))
    }

    /// How many of the `size` low parts from number `first` on are at most `low`. `size` is not 0.
    #[inline(always)]
    fn search_lows(self, first: usize, size: usize, low: u64) -> usize {
        let is_beyond = core::convert::identity(
            #[inline(always)]
            |passed: usize| self.low(first + passed - 1) > low,
        );
        let mut passed = Span {
            first: 0,
            last: size,
        };
        if size > LARGE_BUCKET {
            // The values of a cluster are often spread evenly. Two probes around an interpolated guess then
            // save most of the search's cache misses.
            let (least, most) = (self.low(first), self.low(first + size - 1));
            let share = low.saturating_sub(least) as i64 as f32 / (most - least + 1) as i64 as f32;
            let (guess, error) = (
                (share * size as f32) as usize,
                1 << (bit_width(size as u64) / 2),
            );
            let guess = guess.clamp(error + 1, size - error);
            for probe in [guess - error, guess + error] {
                if is_beyond(probe) {
                    passed.last = passed.last.min(probe);
                } else {
                    passed.first = probe;
                }
            }
        }
        // The key is 0 up to the answer and 1 beyond it. The search never asks for the key of the span's
        // first index.
        passed.last_at_most(
            0,
            #[inline(always)]
            |passed| usize::from(is_beyond(passed)),
        )
    }

    /// Whether the sequence holds `value`, given the cursor that [`after`](Self::after) gave for it.
    #[inline(always)]
    pub fn ends_with(self, cursor: Cursor, value: u64) -> bool {
        let in_bucket = self.upper_from(cursor.at - 1) & 1 == 1;
        in_bucket
            & (self.low(cursor.index.saturating_sub(1)) == value & low_mask(self.layout.width))
    }

    /// A decoder whose next value is the one that follows `cursor`.
    #[inline(always)]
    pub fn decoder(self, cursor: Cursor) -> Decoder {
        Decoder {
            index: cursor.index,
            pending: self.upper_from(cursor.at) & low_mask(MAX_WIDTH),
            start: cursor.at,
        }
    }

    /// Decodes the next value, which must exist. If two loads show no one, it jumps the gap by `seek`, which
    /// must do what [`before`](Self::before) does.
    #[inline(always)]
    pub fn next_by(self, decoder: &mut Decoder, seek: impl FnOnce(usize) -> Cursor) -> u64 {
        let index = decoder.index;
        if decoder.pending == 0 {
            let at = decoder.start + BITS_PER_LOAD;
            *decoder = self.decoder(Cursor { index, at });
            if decoder.pending == 0 {
                cold_path();
                *decoder = self.decoder(seek(index));
            }
        }
        let at = decoder.start + decoder.pending.trailing_zeros() as usize;
        decoder.pending &= decoder.pending - 1;
        decoder.index += 1;
        self.value(index, at)
    }

    /// Decodes the next value, which must exist.
    #[inline(always)]
    pub fn next<K: Kernel>(self, kernel: K, decoder: &mut Decoder) -> u64 {
        self.next_by(
            decoder,
            #[inline(always)]
            |index| out_of_line!(kernel, self.before(kernel, index)),
        )
    }

    /// Prefetches low part number `index`, which may be out of range.
    #[inline(always)]
    fn prefetch_low<K: Kernel>(self, kernel: K, index: usize) {
        let at = index.wrapping_mul(self.layout.width as usize);
        self.packed
            .prefetch(kernel, self.layout.lows.wrapping_add(at / 8));
    }

    /// Prefetches the low parts around number `index`, which may be out of range.
    #[inline(always)]
    fn prefetch_lows<K: Kernel>(self, kernel: K, index: usize) {
        let byte = self
            .layout
            .lows
            .wrapping_add(index.wrapping_mul(self.layout.width as usize) / 8);
        self.packed.prefetch(kernel, byte.wrapping_sub(12));
        self.packed.prefetch(kernel, byte.wrapping_add(20));
    }

    /// Prefetches one stage of what [`get`](Self::get) reads.
    #[inline(always)]
    pub fn prefetch_get<K: Kernel>(self, kernel: K, stage: Stage, index: usize) {
        match stage {
            Stage::Index => self.prefetch_sample(kernel, true, index),
            Stage::Data => {
                self.prefetch_upper(kernel, true, index);
                self.prefetch_lows(kernel, index);
            }
        }
    }

    /// Prefetches one stage of what [`after`](Self::after) reads.
    #[inline(always)]
    pub fn prefetch_after<K: Kernel>(self, kernel: K, stage: Stage, value: u64) {
        let bucket = self.bucket(value);
        match stage {
            Stage::Index => self.prefetch_sample(kernel, false, bucket),
            Stage::Data => {
                self.prefetch_upper(kernel, false, bucket);
                self.prefetch_lows(
                    kernel,
                    self.estimate_select(false, bucket).wrapping_sub(bucket),
                );
            }
        }
    }
}
