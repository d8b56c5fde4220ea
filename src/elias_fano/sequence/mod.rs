//! An Elias-Fano sequence within packed words. `docs/elias-fano.md` describes its fields.
//!
//! A value is split into a bucket and a low part. The upper bits have a zero before each bucket and
//! after the last, and a one for each value. Arguments must be in range: that is the callers' check.
//!
//! A `try_` method gives up beside a long gap or in a crowded bucket. It calls nothing, so a query that
//! leaves those cases to another function saves few registers.

mod layout;
mod select;
mod write;

use core::hint::cold_path;

pub use self::layout::{Layout, Shape};
pub use self::write::{Order, SequenceWriter};
use crate::arch::{Kernel, out_of_line};
use crate::bits::Span;
use crate::bits::packed::{MAX_WIDTH, Packed, bit_width, low_mask};
use crate::query::{Stage, outgrows_cache};

/// The upper bits that one load is sure to hold.
const BITS_PER_LOAD: usize = MAX_WIDTH as usize;

/// A bucket of more values is too large for a binary search to stay within a few cache lines.
const LARGE_BUCKET: usize = 256;

/// For each width, a one at the start of each low part that a load holds.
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

/// A place between two values, or at either end.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    /// The values before it.
    pub index: usize,
    /// A position in the upper bits with that many ones before it.
    at: usize,
}

impl Cursor {
    /// Passes values of one bucket.
    #[inline(always)]
    fn skip(self, values: usize) -> Self {
        Self {
            index: self.index + values,
            at: self.at + values,
        }
    }
}

/// A cursor, with the upper bits from it on that its search has loaded anyway.
#[derive(Clone, Copy)]
pub struct Lookahead {
    pub cursor: Cursor,
    ahead: u64,
}

/// Reads values in order.
#[derive(Clone, Copy, Default)]
pub struct Decoder {
    /// The index of the next value.
    pub index: usize,
    /// The ones not yet passed among [`BITS_PER_LOAD`] upper bits from `start` on.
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

    #[inline(always)]
    fn upper_from(self, at: usize) -> u64 {
        self.packed.bits(self.layout.upper, at)
    }

    /// The low parts from number `index` on.
    #[inline(always)]
    fn lows_from(self, index: usize) -> u64 {
        self.packed
            .bits(self.layout.lows, index * self.layout.width as usize)
    }

    #[inline(always)]
    fn low(self, index: usize) -> u64 {
        self.lows_from(index) & low_mask(self.layout.width)
    }

    /// Value number `index`, whose one is at `at`.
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

    #[inline(always)]
    pub fn value_after<K: Kernel>(self, kernel: K, cursor: Cursor) -> u64 {
        let at = match self.select_from_next_sample(kernel, true, cursor.index) {
            Some(at) => at,
            None => self.select_next(kernel, true, cursor.index, cursor.at),
        };
        self.value(cursor.index, at)
    }

    /// The value after `cursor`, if it is among the upper bits that the cursor has seen.
    #[inline(always)]
    pub fn try_value_after(self, Lookahead { cursor, ahead }: Lookahead) -> Option<u64> {
        if ahead == 0 {
            return None;
        }
        Some(self.value(cursor.index, cursor.at + ahead.trailing_zeros() as usize))
    }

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

    /// The cursor at the start of the bucket that follows the zero at `zero`.
    #[inline(always)]
    fn bucket_start(bucket: usize, zero: usize) -> Cursor {
        Cursor {
            index: zero - bucket,
            at: zero + 1,
        }
    }

    /// Passes the values up to `value` from the start of its bucket, if one load holds their low parts.
    #[inline(always)]
    fn try_skip_in_bucket<K: Kernel>(
        self,
        kernel: K,
        start: Cursor,
        value: u64,
    ) -> Option<Lookahead> {
        let ahead = self.upper_from(start.at);
        let (width, size) = (self.layout.width, ahead.trailing_ones());
        // With no low bits, all that matters is that the load showed where the bucket ends.
        if (size * width).max(size) > MAX_WIDTH {
            return None;
        }
        // Subtracting `low + 1` from the first low part borrows if that is at most `low`. The borrow does
        // the same for the next, and the parts are sorted.
        let starts = LOW_PART_STARTS[width as usize % 64];
        let (lows, spread) = (
            self.lows_from(start.index),
            (value & low_mask(width)) * starts,
        );
        let unborrowed = (lows ^ spread ^ spread.wrapping_sub(lows)) >> width;
        let passed =
            size as usize - kernel.count_word(unborrowed & starts & low_mask(size * width));
        Some(Lookahead {
            cursor: start.skip(passed),
            ahead: ahead >> (passed % 64),
        })
    }

    #[inline(always)]
    pub fn try_after<K: Kernel>(self, kernel: K, value: u64) -> Option<Lookahead> {
        let bucket = self.bucket(value);
        if outgrows_cache(self.layout.bases[0]) {
            // The low parts then load while the upper bits do.
            self.prefetch_low(
                kernel,
                self.estimate_select(false, bucket).wrapping_sub(bucket),
            );
        }
        let zero = self.try_select(kernel, false, bucket)?;
        self.try_skip_in_bucket(kernel, Self::bucket_start(bucket, zero), value)
    }

    /// The cursor after the values that are at most `value`, which is at most the limit.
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

    /// How many of `size` low parts from number `first` on are at most `low`. There are some.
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
            // Within a cluster, values are often even. Then a guess saves most of the cache misses.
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
        passed.last_at_most(
            0,
            #[inline(always)]
            |passed| usize::from(is_beyond(passed)),
        )
    }

    /// Whether the value before `cursor` is `value`, given that `cursor` is [`after`](Self::after) it.
    #[inline(always)]
    pub fn ends_with(self, cursor: Cursor, value: u64) -> bool {
        let in_bucket = self.upper_from(cursor.at - 1) & 1 == 1;
        in_bucket
            & (self.low(cursor.index.saturating_sub(1)) == value & low_mask(self.layout.width))
    }

    #[inline(always)]
    pub fn decoder(self, cursor: Cursor) -> Decoder {
        Decoder {
            index: cursor.index,
            pending: self.upper_from(cursor.at) & low_mask(MAX_WIDTH),
            start: cursor.at,
        }
    }

    /// The next value, which exists. `seek` is [`before`](Self::before), and crosses a long gap.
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

    /// The next value, which exists.
    #[inline(always)]
    pub fn next<K: Kernel>(self, kernel: K, decoder: &mut Decoder) -> u64 {
        self.next_by(
            decoder,
            #[inline(always)]
            |index| out_of_line!(kernel, self.before(kernel, index)),
        )
    }

    /// Requests low part number `index`, which may be anything.
    #[inline(always)]
    fn prefetch_low<K: Kernel>(self, kernel: K, index: usize) {
        let at = index.wrapping_mul(self.layout.width as usize);
        self.packed
            .prefetch(kernel, self.layout.lows.wrapping_add(at / 8));
    }

    /// Requests the low parts around number `index`, which may be anything.
    #[inline(always)]
    fn prefetch_lows<K: Kernel>(self, kernel: K, index: usize) {
        let byte = self
            .layout
            .lows
            .wrapping_add(index.wrapping_mul(self.layout.width as usize) / 8);
        self.packed.prefetch(kernel, byte.wrapping_sub(12));
        self.packed.prefetch(kernel, byte.wrapping_add(20));
    }

    /// Requests what one stage of [`get`](Self::get) reads.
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

    /// Requests what one stage of [`after`](Self::after) reads.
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
