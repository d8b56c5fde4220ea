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
//! To get value number 4, take `select1(4)` in the upper bits, which is 8. That one has `8 - 4` zeros before
//! it. The first zero opens bucket 0, so the fourth opens bucket 3. With its low part, the value is `3 << 2 | 2 = 14`.
//!
//! To count the values of at most 14, take `select0(3)`, which is 6. That zero opens bucket 3, and has
//! `6 - 3` ones before it, so three values lie in earlier buckets. Two of the bucket's low parts are at most
//! 2, which makes five.
//!
//! The successor of 16 is the value after all values of at most 15. That search ends with index 6, at
//! position 10. The next one is at 12, so the value is `(12 - 6 - 1) << 2 | 1 = 21`.
//!
//! `select.rs` has those two selects, and `layout.rs` says where the parts lie in each of the two forms. The
//! callers check that arguments are in range. Every read is checked too, except in `unchecked.rs`, which has
//! shorter fast paths for the padded form.
//!
//! A method whose name starts with `try_` is a fast path, which gives `None` if the wanted bit is not near its
//! sample, or if a bucket has too many low parts. Once inlined it makes no call, so a query that leaves those cases to a function of their own has few
//! registers to save.

mod layout;
mod scan;
mod select;
mod unchecked;
mod write;

use core::hint::cold_path;

pub use self::layout::{Compact, Form, Layout, Padded, Shape};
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

/// A search compares the low parts of this many loads, and then bisects the bucket.
const NEAR_LOADS: usize = 3;

/// The low parts that one load is sure to hold.
#[derive(Clone, Copy)]
struct LowParts {
    /// Their number. With a width of 0 it is that of the upper bits in a load, which must show their ones.
    count: u32,
    /// A one at the start of each. Multiplying by it repeats a low part in all those places.
    starts: u64,
}

/// The [`LowParts`] for each width.
static LOW_PARTS: [LowParts; 64] = {
    let (count, starts) = (MAX_WIDTH, 0);
    let (mut all, mut width) = ([LowParts { count, starts }; 64], 1);
    while width <= MAX_WIDTH {
        let (count, mut starts, mut part) = (MAX_WIDTH / width, 0, 0);
        while part < count {
            starts |= 1 << (part * width);
            part += 1;
        }
        all[width as usize] = LowParts { count, starts };
        width += 1;
    }
    all
};

#[derive(Clone, Copy)]
pub struct Sequence<'a, F = Compact> {
    packed: Packed<'a>,
    layout: &'a Layout<F>,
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

impl<'a, F: Form> Sequence<'a, F> {
    #[inline(always)]
    pub fn new(packed: Packed<'a>, layout: &'a Layout<F>) -> Self {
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
        self.value_of(index, at, self.lows_from(index))
    }

    /// Like [`value`](Self::value), given the low parts from that value's on.
    #[inline(always)]
    fn value_of(self, index: usize, at: usize, lows: u64) -> u64 {
        ((at - index - 1) as u64) << self.layout.width | lows & low_mask(self.layout.width)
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
        let lows = self.lows_from(index);
        let at = self.try_select(kernel, true, index)?;
        Some(self.value_of(index, at, lows))
    }

    /// The index and the value of the first value above `value`, which must be below the last.
    #[inline(always)]
    pub fn first_above<K: Kernel>(self, kernel: K, value: u64) -> (usize, u64) {
        let Cursor { index, at } = self.search(kernel, value);
        let at = match self.upper_from(at) {
            0 => self.select(kernel, true, index),
            ahead => at + ahead.trailing_zeros() as usize,
        };
        (index, self.value(index, at))
    }

    /// The value that precedes `cursor`, which must exist, if its one is within the eight bytes that end
    /// there.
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
    /// if those fill [`NEAR_LOADS`] loads of low parts.
    #[inline(always)]
    fn try_skip_in_bucket<K: Kernel>(
        self,
        kernel: K,
        start: Cursor,
        value: u64,
    ) -> Option<Lookahead> {
        let from = core::convert::identity(
            #[inline(always)]
            |cursor: Cursor| {
                let (ahead, lows) = (self.upper_from(cursor.at), self.lows_from(cursor.index));
                self.try_skip_lows(kernel, Lookahead { cursor, ahead }, lows, value)
            },
        );
        if let Some(found) = from(start) {
            return Some(found);
        }
        cold_path();
        for loads in 1..NEAR_LOADS {
            if let Some(found) = from(start.skip(loads * self.low_parts().count as usize)) {
                return Some(found);
            }
        }
        None
    }

    #[inline(always)]
    fn low_parts(self) -> LowParts {
        LOW_PARTS[self.layout.width as usize % 64]
    }

    /// Moves a cursor in the bucket of `value` past the values that are at most `value`, given one load of
    /// low parts from the cursor on. It gives `None` if it would pass all of those, as more may follow.
    #[inline(always)]
    fn try_skip_lows<K: Kernel>(
        self,
        kernel: K,
        Lookahead { cursor, ahead }: Lookahead,
        lows: u64,
        value: u64,
    ) -> Option<Lookahead> {
        let (width, LowParts { count, starts }) = (self.layout.width, self.low_parts());
        let size = ahead.trailing_ones().min(count);
        // One subtraction compares all low parts with that of `value`. Subtracting the packed parts from as
        // many copies of it borrows first at the first part that is greater. The parts are sorted, so every
        // later one borrows too. The XOR recovers the borrows, and their popcount is the number of greater
        // values.
        let spread = (value & low_mask(width)) * starts;
        let borrows = (lows ^ spread ^ spread.wrapping_sub(lows)) >> width;
        let passed = size as usize - kernel.count_word(borrows & starts & low_mask(size * width));
        if passed == count as usize {
            return None;
        }
        Some(Lookahead {
            cursor: cursor.skip(passed),
            ahead: ahead >> (passed % 64),
        })
    }

    /// The fast path of [`after`](Self::after).
    #[inline(always)]
    pub fn try_after<K: Kernel>(self, kernel: K, value: u64) -> Option<Lookahead> {
        let bucket = self.bucket(value);
        let window = self.nearer_window(false, bucket);
        // The bases come last, so their offset is about the size of the sequence.
        // The first test follows from the second. It spares a short sequence the computing of its size.
        if self.layout.has_bases() && outgrows_cache(self.layout.bases[0]) {
            // Prefetching at an estimated index lets the low parts load while the upper bits do.
            self.prefetch_low(kernel, window.estimate().wrapping_sub(bucket));
        }
        let zero = self.try_select_in(kernel, false, window)?;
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
        // The key is 0 up to the answer and 1 beyond it. The search never asks for the key of 0, since a
        // span that starts at 0 has at least two indexes.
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
                self.prefetch_window(kernel, self.nearer_window(true, index));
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
                let window = self.nearer_window(false, bucket);
                self.prefetch_window(kernel, window);
                self.prefetch_lows(kernel, window.estimate().wrapping_sub(bucket));
            }
        }
    }
}
