//! An increasing sequence in Elias-Fano form.
//!
//! The low bits of each value are a packed field. The rest of it names a bucket, and the dense array
//! holds, for each bucket, a zero and then a one for each of its values. A last zero ends it.

use super::{Arrays, Extent, out_of_line};
use crate::Error;
use crate::arch::Kernel;
use crate::compressed::packed::{self, FieldWriter, MAX_WIDTH, low_mask};
use crate::compressed::region::Region;
use crate::error::require;
use crate::layout::Layout;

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

/// What fixes the size of a sequence.
#[derive(Clone, Copy)]
pub struct Shape {
    pub count: usize,
    /// No value is greater.
    pub limit: usize,
    /// The bits in a low part: from 1 to [`MAX_WIDTH`].
    pub width: u32,
}

impl Shape {
    /// The smallest shape: it has from one to two buckets for each value.
    pub fn fitting(count: usize, limit: usize) -> Self {
        let (values, range) = (count.max(1) as u64, limit.max(1) as u64);
        let rough = range.ilog2().saturating_sub(values.ilog2());
        let width = rough.saturating_sub(u32::from(range >> rough < values));
        Self {
            count,
            limit,
            width: width.clamp(1, MAX_WIDTH),
        }
    }

    #[inline(always)]
    fn zeros(self) -> u64 {
        (self.limit as u64 >> self.width) + 2
    }

    pub fn extent(self) -> Extent {
        let count = self.count as u64;
        Extent {
            dense_bits: count.saturating_add(self.zeros()),
            dense_ones: count,
            packed_bytes: count.saturating_mul(self.width.into()).div_ceil(8),
        }
    }

    pub fn check(self) -> Result<Extent, Error> {
        require(
            (1..=MAX_WIDTH).contains(&self.width),
            "a sequence's width is out of range",
        )?;
        Ok(self.extent())
    }
}

#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    arrays: &'a Arrays,
    pub shape: Shape,
    dense_start: usize,
    ones_before: usize,
    /// The bit at which the low parts start.
    packed_start: u64,
}

/// A place between two values.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// The values before it.
    pub index: usize,
    /// A position in the dense array with just the ones of those values before it.
    at: usize,
}

impl<'a> Sequence<'a> {
    /// The first sequence of a region.
    #[inline(always)]
    pub fn first(arrays: &'a Arrays, region: &Region, shape: Shape) -> Self {
        Self {
            arrays,
            shape,
            dense_start: region.dense_start,
            ones_before: region.dense_ones_before,
            packed_start: region.packed_start as u64 * 8,
        }
    }

    /// The sequence that is stored after this one.
    #[inline(always)]
    pub fn followed_by(self, shape: Shape) -> Self {
        let count = self.shape.count;
        Self {
            arrays: self.arrays,
            shape,
            dense_start: self.dense_start + count + self.shape.zeros() as usize,
            ones_before: self.ones_before + count,
            packed_start: self.low_at(count).next_multiple_of(8),
        }
    }

    #[inline(always)]
    fn low_at(self, index: usize) -> u64 {
        self.packed_start + index as u64 * u64::from(self.shape.width)
    }

    #[inline(always)]
    fn low(self, index: usize) -> u64 {
        packed::field(&self.arrays.packed, self.low_at(index), self.shape.width)
    }

    /// The value whose one lies at `at`.
    #[inline(always)]
    fn value_at(self, index: usize, at: usize) -> usize {
        let bucket = (at - self.dense_start - 1 - index) as u64;
        (bucket << self.shape.width | self.low(index)) as usize
    }

    /// The position in the dense array of the one of value `j`, or of the zero of bucket `j`.
    #[inline(always)]
    fn mark<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        let before = if bit {
            self.ones_before
        } else {
            self.dense_start - self.ones_before
        };
        self.arrays
            .dense
            .select(kernel, bit, before + j)
            .unwrap_or(0)
    }

    /// [`Self::mark`], for when the word at hand does not hold it.
    #[inline(always)]
    fn distant_mark<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        let before = if bit {
            self.ones_before
        } else {
            self.dense_start - self.ones_before
        };
        let (dense, j) = (&self.arrays.dense, before + j);
        out_of_line!(kernel, dense.select(kernel, bit, j).unwrap_or(0))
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
            at: self.dense_start,
        }
    }

    /// The 64 dense bits from `at` on.
    #[inline(always)]
    fn bits_from(self, at: usize) -> u64 {
        let words = self.arrays.dense.words();
        match words.get(at / 64..at / 64 + 2) {
            Some(pair) => ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (at % 64)) as u64,
            None => words.get(at / 64).map_or(0, |word| word >> (at % 64)),
        }
    }

    /// Where the one of the value after the cursor lies.
    #[inline(always)]
    fn next_mark<K: Kernel>(self, kernel: K, cursor: Cursor) -> usize {
        match self.bits_from(cursor.at) {
            0 => self.distant_mark(kernel, true, cursor.index),
            near => cursor.at + near.trailing_zeros() as usize,
        }
    }

    /// Whether `value` is the next one, given that the cursor is in its bucket.
    #[inline(always)]
    pub fn is_next(self, cursor: Cursor, value: usize) -> bool {
        (self.bits_from(cursor.at) & 1 == 1)
            & (self.low(cursor.index) == value as u64 & low_mask(self.shape.width))
    }

    /// The value after the cursor, which moves past it.
    #[inline(always)]
    pub fn next<K: Kernel>(self, kernel: K, cursor: &mut Cursor) -> Option<usize> {
        let index = cursor.index;
        if index == self.shape.count {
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
        let before = match cursor.at.checked_sub(64) {
            Some(from) => self.bits_from(from),
            None => self.bits_from(0) << (64 - cursor.at),
        };
        let at = match before {
            0 => self.distant_mark(kernel, true, index),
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
        let width = self.shape.width;
        let (bucket, low) = (
            (target as u64 >> width) as usize,
            target as u64 & low_mask(width),
        );
        let at = self.mark(kernel, false, bucket) + 1;
        let index = at - self.dense_start - 1 - bucket;
        let size = self.bits_from(at).trailing_ones();
        let passed = if size * width <= MAX_WIDTH {
            let fields = packed::read(&self.arrays.packed, self.low_at(index));
            let starts = FIELD_STARTS[width as usize % 64];
            let (tops, targets) = (starts << (width - 1), low.wrapping_mul(starts));
            let passed = if inclusive {
                at_least(targets, fields, tops)
            } else {
                !at_least(fields, targets, tops)
            };
            (passed & tops & low_mask(size * width)).count_ones() as usize
        } else {
            let size = if size < 64 {
                size as usize
            } else {
                self.distant_mark(kernel, false, bucket + 1) - at
            };
            self.lows_below(index, size, low + u64::from(inclusive))
        };
        Cursor {
            index: index + passed,
            at: at + passed,
        }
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

    /// Fails unless the values increase strictly and keep to the limit. The extent must be right.
    pub fn check<K: Kernel>(self, kernel: K) -> Result<(), Error> {
        const CAUSE: &str = "a sequence is out of order or out of range";
        let dense = &self.arrays.dense;
        let end = self.dense_start + self.shape.extent().dense_bits as usize;
        require(
            dense.rank(kernel, end) == self.ones_before + self.shape.count,
            CAUSE,
        )?;
        let (mut cursor, mut least) = (self.start(), 0);
        while cursor.index < self.shape.count {
            let index = cursor.index;
            let at = self.next_mark(kernel, cursor);
            let zeros = (at - self.dense_start - index) as u64;
            require((1..self.shape.zeros()).contains(&zeros), CAUSE)?;
            let value = u128::from((zeros - 1) << self.shape.width | self.low(index));
            require((least..=self.shape.limit as u128).contains(&value), CAUSE)?;
            (cursor, least) = (
                Cursor {
                    index: index + 1,
                    at: at + 1,
                },
                value + 1,
            );
        }
        Ok(())
    }
}

/// Compares all fields of two words at once: the top bit of each says whether `a`'s is at least `b`'s.
#[inline(always)]
fn at_least(a: u64, b: u64, tops: u64) -> u64 {
    let rest_at_least = (a | tops).wrapping_sub(b & !tops);
    (a & !b) | (!(a ^ b) & rest_at_least)
}

/// Writes the values of a sequence, in order.
pub struct SequenceWriter<'a> {
    lows: FieldWriter<'a>,
    width: u32,
    /// Where the one of the next value would lie if it were in bucket 0.
    at: usize,
}

impl<'a> SequenceWriter<'a> {
    pub fn new(shape: Shape, dense_start: usize, packed: &'a mut [u8]) -> Self {
        Self {
            lows: FieldWriter::new(packed),
            width: shape.width,
            at: dense_start + 1,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, dense: &mut [u64], value: usize) {
        let at = self.at + (value as u64 >> self.width) as usize;
        dense[at / 64] |= 1 << (at % 64);
        self.lows
            .push(value as u64 & low_mask(self.width), self.width);
        self.at += 1;
    }
}
