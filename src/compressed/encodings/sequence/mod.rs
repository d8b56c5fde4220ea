//! An increasing sequence in Elias-Fano form.
//!
//! The low bits of each value are a packed field. The rest of it names a bucket, and the dense array
//! holds, for each bucket, a zero and then a one for each of its values. A last zero ends it.

mod check;
mod prefetch;

use super::marks::Marks;
use super::placement::Placement;
use super::{Arrays, out_of_line};
use crate::arch::Kernel;
use crate::bits::packed::{self, MAX_WIDTH, low_mask};

/// For each width, a word with the lowest bit of every field set.
static FIELD_STARTS: [u64; 64] = {
    let mut table = [0; 64];
    let mut width = 1;
    while width < 64 {
        let mut at = 0;
        while at < 64 {
            table[width] |= 1 << at;
            at += width;
        }
        width += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    arrays: &'a Arrays,
    place: &'a Placement,
}

/// A place between two values.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// The values before it.
    pub index: usize,
    /// A position in the dense array with just the ones of those values before it.
    at: usize,
}

impl Cursor {
    /// Moves over values of one bucket.
    #[inline(always)]
    fn past(self, values: usize) -> Self {
        Self {
            index: self.index + values,
            at: self.at + values,
        }
    }
}

impl<'a> Sequence<'a> {
    #[inline(always)]
    pub fn new(arrays: &'a Arrays, place: &'a Placement) -> Self {
        Self { arrays, place }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.place.shape.count
    }

    #[inline(always)]
    fn low_at(self, index: usize) -> u64 {
        self.place.lows + index as u64 * u64::from(self.place.shape.width)
    }

    #[inline(always)]
    fn low(self, index: usize) -> u64 {
        packed::field(
            &self.arrays.packed,
            self.low_at(index),
            self.place.shape.width,
        )
    }

    /// The value whose one lies at `at`.
    #[inline(always)]
    fn value_at(self, index: usize, at: usize) -> usize {
        let bucket = (at - self.place.dense_start - 1 - index) as u64;
        (bucket << self.place.shape.width | self.low(index)) as usize
    }

    #[inline(always)]
    fn marks(self, bit: bool) -> Marks<'a> {
        self.place.marks(&self.arrays.dense, bit)
    }

    /// The position in the dense array of the one of value `j`, or of the zero of bucket `j`.
    #[inline(always)]
    fn mark<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        match self.marks(bit).near_sample(
            kernel,
            &self.arrays.packed,
            self.place.samples[usize::from(bit)],
            j,
        ) {
            Some(at) => at,
            None => self.marks(bit).select(kernel, j),
        }
    }

    /// Value number `index`, and the cursor after it.
    #[inline(always)]
    pub fn get<K: Kernel>(self, kernel: K, index: usize) -> (usize, Cursor) {
        let at = self.mark(kernel, true, index);
        (
            self.value_at(index, at),
            Cursor {
                index: index + 1,
                at: at + 1,
            },
        )
    }

    #[inline(always)]
    pub fn start(self) -> Cursor {
        Cursor {
            index: 0,
            at: self.place.dense_start,
        }
    }

    /// The next [`MAX_WIDTH`] dense bits or more from `at` on, and then zeros.
    #[inline(always)]
    fn bits_from(self, at: usize) -> u64 {
        packed::bits_from(self.arrays.dense.words(), at)
    }

    /// Where the one of the value after the cursor lies.
    #[inline(always)]
    fn next_mark<K: Kernel>(self, kernel: K, cursor: Cursor) -> usize {
        match self.bits_from(cursor.at) {
            0 => self.marks(true).select(kernel, cursor.index),
            near => cursor.at + near.trailing_zeros() as usize,
        }
    }

    /// Whether `value` is the next one, given that the cursor is in its bucket.
    #[inline(always)]
    pub fn is_next(self, cursor: Cursor, value: usize) -> bool {
        (self.bits_from(cursor.at) & 1 == 1)
            & (self.low(cursor.index) == value as u64 & low_mask(self.place.shape.width))
    }

    /// The value after the cursor, which moves past it.
    #[inline(always)]
    pub fn next<K: Kernel>(self, kernel: K, cursor: &mut Cursor) -> Option<usize> {
        let index = cursor.index;
        if index == self.len() {
            return None;
        }
        let at = self.next_mark(kernel, *cursor);
        *cursor = Cursor {
            index: index + 1,
            at: at + 1,
        };
        Some(self.value_at(index, at))
    }

    /// The value before the cursor, which moves back over it.
    #[inline(always)]
    pub fn back<K: Kernel>(self, kernel: K, cursor: &mut Cursor) -> Option<usize> {
        let index = cursor.index.checked_sub(1)?;
        let before = match cursor.at.checked_sub(MAX_WIDTH as usize) {
            Some(from) => self.bits_from(from) << (64 - MAX_WIDTH),
            None => self.bits_from(0) << (64 - cursor.at),
        };
        let at = match before {
            0 => self.marks(true).select(kernel, index),
            near => cursor.at - 1 - near.leading_zeros() as usize,
        };
        *cursor = Cursor { index, at };
        Some(self.value_at(index, at))
    }

    /// The value before the cursor.
    #[inline(always)]
    pub fn previous<K: Kernel>(self, kernel: K, mut cursor: Cursor) -> Option<usize> {
        self.back(kernel, &mut cursor)
    }

    /// The cursor after all values below `target`; with `inclusive`, after one equal to it too.
    /// The target is at most the limit.
    #[inline(always)]
    pub fn seek<K: Kernel>(self, kernel: K, target: usize, inclusive: bool) -> Cursor {
        match self.seek_quickly(kernel, target, inclusive) {
            Some(cursor) => cursor,
            None => out_of_line!(kernel, self.seek_anywhere(kernel, target, inclusive)),
        }
    }

    /// The bucket of a value, and its low part.
    #[inline(always)]
    fn split(self, value: usize) -> (usize, u64) {
        let width = self.place.shape.width;
        (
            (value as u64 >> width) as usize,
            value as u64 & low_mask(width),
        )
    }

    /// The cursor after the zero of a bucket.
    #[inline(always)]
    fn bucket_start(self, bucket: usize, zero_at: usize) -> Cursor {
        Cursor {
            index: zero_at - self.place.dense_start - bucket,
            at: zero_at + 1,
        }
    }

    /// The common case of [`Self::seek`]: a sample is near, and one load holds the whole bucket.
    #[inline(always)]
    fn seek_quickly<K: Kernel>(self, kernel: K, target: usize, inclusive: bool) -> Option<Cursor> {
        let (bucket, low) = self.split(target);
        let zero_at = self.marks(false).near_sample(
            kernel,
            &self.arrays.packed,
            self.place.samples[0],
            bucket,
        )?;
        self.pass_at_once(self.bucket_start(bucket, zero_at), low, inclusive)
    }

    #[inline(always)]
    fn pass_at_once(self, start: Cursor, low: u64, inclusive: bool) -> Option<Cursor> {
        let width = self.place.shape.width;
        let bits = self.bits_from(start.at).trailing_ones() * width;
        if bits > MAX_WIDTH {
            return None;
        }
        let fields = packed::read(&self.arrays.packed, self.low_at(start.index));
        let starts = FIELD_STARTS[width as usize % 64];
        let (tops, targets) = (starts << (width - 1), low.wrapping_mul(starts));
        let passed = if inclusive {
            at_least(targets, fields, tops)
        } else {
            !at_least(fields, targets, tops)
        };
        Some(start.past((passed & tops & low_mask(bits)).count_ones() as usize))
    }

    #[inline(always)]
    fn seek_anywhere<K: Kernel>(self, kernel: K, target: usize, inclusive: bool) -> Cursor {
        let (bucket, low) = self.split(target);
        let start = self.bucket_start(bucket, self.mark(kernel, false, bucket));
        if let Some(cursor) = self.pass_at_once(start, low, inclusive) {
            return cursor;
        }
        let size = match self.bits_from(start.at).trailing_ones() {
            size @ ..MAX_WIDTH => size as usize,
            _ => self.marks(false).select(kernel, bucket + 1) - start.at,
        };
        start.past(self.lows_below(start.index, size, low + u64::from(inclusive)))
    }

    /// How many of the `size` low parts from `first` on are below `bound`.
    #[inline(always)]
    fn lows_below(self, first: usize, size: usize, bound: u64) -> usize {
        let (mut passed, mut left) = (0, size);
        while left > 0 {
            let half = left.div_ceil(2);
            let below = self.low(first + passed + half - 1) < bound;
            passed = core::hint::select_unpredictable(below, passed + half, passed);
            left -= half;
        }
        passed
    }
}

/// Compares all fields of two words at once: the top bit of each says whether `a`'s is at least `b`'s.
#[inline(always)]
fn at_least(a: u64, b: u64, tops: u64) -> u64 {
    let rest_at_least = (a | tops).wrapping_sub(b & !tops);
    (a & !b) | (!(a ^ b) & rest_at_least)
}
