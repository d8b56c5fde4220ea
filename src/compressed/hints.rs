//! Hints: a table, indexed by the high bits of a target, that narrows a search among sorted keys to a few of
//! them.
//!
//! The keys belong to regions, blocks or lines, and are their positions or the ones or zeros before them.
//! The search is for the last key that is at most the target. With a shift of 3:
//!
//! ```text
//! index     0   1   2   3
//! key       0   5   6  20
//!
//! target    0   8  16  24  32      every multiple of 2^3, and one past the total
//! hint      0   2   2   3   3      the last index whose key is at most that target
//! ```
//!
//! The target 21 lies between 16 and 24, whose hints are 2 and 3. So only those two keys are candidates, and
//! one comparison finds index 3.

use crate::arch::Kernel;
use crate::bits::packed::{FieldSink, MAX_WIDTH, Packed, bit_width, low_mask};
use crate::bits::{Span, occurrences};

/// What the keys of a search are: positions, or the occurrences of a bit before a position.
#[derive(Clone, Copy)]
pub enum Axis {
    Position,
    Occurrence(bool),
}

impl Axis {
    /// The axes, in the order in which their hints are stored.
    pub const ALL: [Self; 3] = [Self::Position, Self::Occurrence(true), Self::LAST];
    pub const LAST: Self = Self::Occurrence(false);
}

/// A position and the number of ones before it, which together give a key on every axis.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Point {
    pub position: usize,
    pub ones: usize,
}

impl Point {
    #[inline(always)]
    pub fn along(self, axis: Axis) -> usize {
        match axis {
            Axis::Position => self.position,
            Axis::Occurrence(bit) => occurrences(bit, self.ones, self.position),
        }
    }
}

/// Where a table of hints lies. Hint `t` is the last index whose key is at most `t << shift`, or 0 if there
/// is none.
#[derive(Clone, Copy)]
pub struct Hints {
    /// The table starts at bit `start`, counted from byte `byte` of the array.
    byte: usize,
    start: usize,
    count: usize,
    shift: u32,
    width: u32,
}

impl Hints {
    /// A table can point to fewer indexes than this, so that one load always holds two hints.
    pub const MAX_INDEXES: usize = 1 << (MAX_WIDTH / 2);

    /// The least shift for which `total >> shift` is at most `slots`.
    pub fn shift_for(total: usize, slots: usize) -> u8 {
        let slots = slots.max(1);
        let near = bit_width(total as u64).saturating_sub(bit_width(slots as u64));
        (near + u32::from(total >> near > slots)) as u8
    }

    /// The width of a hint, in bits, if there are so many indexes to point to.
    #[inline(always)]
    pub fn width_for(indexes: usize) -> u8 {
        bit_width(indexes as u64 - 1) as u8
    }

    pub fn shifts_for(end: Point, slots: usize) -> [u8; 3] {
        Axis::ALL.map(|axis| Self::shift_for(end.along(axis), slots))
    }

    /// One of the three tables for a vector that ends at `end`, which follow one another from `start`.
    #[inline(always)]
    pub fn along(axis: Axis, start: usize, end: Point, shifts: [u8; 3], width: u8) -> Self {
        let positions = Self::new(start, end.position, shifts[0], width);
        let ones = Self::new(positions.end(), end.ones, shifts[1], width);
        match axis {
            Axis::Position => positions,
            Axis::Occurrence(true) => ones,
            Axis::Occurrence(false) => Self::new(ones.end(), end.along(axis), shifts[2], width),
        }
    }

    /// The hints from bit `start` on, for targets below `total`.
    #[inline(always)]
    pub fn new(start: usize, total: usize, shift: u8, width: u8) -> Self {
        let shift = u32::from(shift) % usize::BITS;
        Self {
            byte: 0,
            start,
            count: (total >> shift) + 2,
            shift,
            width: width.into(),
        }
    }

    /// The same hints, with their start counted from `byte`. A query can add that offset without scaling it.
    #[inline(always)]
    pub fn after_bytes(self, byte: usize) -> Self {
        Self { byte, ..self }
    }

    /// The bit at which a hint starts, counted from `self.byte`.
    #[inline(always)]
    fn offset(self, hint: usize) -> usize {
        self.start + hint * self.width as usize
    }

    #[inline(always)]
    fn at(self, hint: usize) -> usize {
        8 * self.byte + self.offset(hint)
    }

    /// The bit of the array at which the table ends.
    #[inline(always)]
    pub fn end(self) -> usize {
        self.at(self.count)
    }

    /// The first candidate for `target`.
    #[inline(always)]
    pub fn first(self, packed: Packed<'_>, target: usize) -> usize {
        self.span(packed, target).first
    }

    /// The candidates for `target`. The last index whose key is at most `target` is among them.
    #[inline(always)]
    pub fn span(self, packed: Packed<'_>, target: usize) -> Span {
        let (both, mask) = (
            packed.bits(self.byte, self.offset(target >> self.shift)),
            low_mask(self.width),
        );
        Span {
            first: (both & mask) as usize,
            last: (both >> (self.width % 64) & mask) as usize,
        }
    }

    /// The share of `distance` by which `target` has moved from the target of its hint toward the next.
    #[inline(always)]
    pub fn interpolate(self, target: usize, distance: usize) -> usize {
        (target & !(usize::MAX << self.shift)).wrapping_mul(distance) >> self.shift
    }

    #[inline(always)]
    pub fn prefetch<K: Kernel>(self, kernel: K, packed: Packed<'_>, target: usize) {
        packed.prefetch(kernel, self.at(target >> self.shift) / 8);
    }

    /// Computes the hints. `key` is called for the indexes from 1 on, in order, and must not decrease
    /// or exceed the total.
    #[inline(always)]
    pub fn put(
        self,
        fields: &mut impl FieldSink,
        indexes: usize,
        mut key: impl FnMut(Packed<'_>, usize) -> usize,
    ) {
        let mut hint = 0;
        for index in 0..indexes {
            let end = if index + 1 < indexes {
                key(fields.packed(), index + 1).div_ceil(1 << self.shift)
            } else {
                self.count
            };
            while hint < end {
                fields.put(self.at(hint), self.width, index as u64);
                hint += 1;
            }
        }
    }
}
