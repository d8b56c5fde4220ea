//! A vector of several regions. Each is an encoded body, and then a tail of equal bits.
//!
//! The rows come first, then hints from positions, ones and zeros to rows, and then the bodies.

mod query;
mod write;

use super::encodings::format::Format;
use super::encodings::{Body, blocks};
use super::hints::{Axis, Hints, Point};
use crate::bits::packed::{Packed, low_mask};

/// The most that any encoding's queries load past its fields.
pub const LOAD_PADDING: usize = blocks::LOAD_PADDING;

const ROW_WORDS: usize = 4;

/// The rows after its hint that a search compares at once. As many, all alike, follow the last region's.
const WINDOW: usize = 3;

/// At most this many hints of each kind for a region, and at least half as many, so that a window is
/// nearly always enough.
const REGION_HINTS: usize = 3;

const OFFSET_BITS: u32 = 63 - Format::CODE_BITS;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Row {
    pub start: usize,
    pub ones_before: usize,
    pub body_len: usize,
    pub tail_bit: bool,
    /// The first word of the body.
    pub offset: usize,
    pub format: Format,
}

impl Row {
    #[inline(always)]
    fn from_words(words: &[u64; ROW_WORDS]) -> Self {
        Self {
            start: words[0] as usize,
            ones_before: words[1] as usize,
            body_len: words[2] as usize,
            tail_bit: words[3] & 1 == 1,
            offset: (words[3] >> 1 & low_mask(OFFSET_BITS)) as usize,
            format: Format::from_code((words[3] >> (1 + OFFSET_BITS)) as u32),
        }
    }

    fn to_words(self) -> [u64; ROW_WORDS] {
        let place = u64::from(self.format.code()) << OFFSET_BITS | self.offset as u64;
        [
            self.start as u64,
            self.ones_before as u64,
            self.body_len as u64,
            place << 1 | u64::from(self.tail_bit),
        ]
    }

    #[inline(always)]
    fn key(self, axis: Axis) -> usize {
        Point {
            position: self.start,
            ones: self.ones_before,
        }
        .along(axis)
    }
}

/// With the vector's length and ones, all that layout the rows and the hints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DirectoryShape {
    pub regions: u32,
    pub shifts: [u8; 3],
}

impl DirectoryShape {
    /// The most words that a row can point into.
    pub const MAX_WORDS: u64 = 1 << OFFSET_BITS;

    pub fn new(regions: usize, len: usize, ones: usize) -> Option<Self> {
        (1..Hints::MAX_INDEXES.min(Packed::MAX_BYTES / 64))
            .contains(&regions)
            .then(|| Self {
                regions: regions as u32,
                shifts: Hints::shifts_for(
                    Point {
                        position: len,
                        ones,
                    },
                    REGION_HINTS * regions,
                ),
            })
    }
}

#[derive(Clone, Copy)]
pub struct Directory<'a> {
    pub shape: DirectoryShape,
    pub len: usize,
    pub ones: usize,
    pub packed: Packed<'a>,
}

#[inline(always)]
fn row_at(packed: Packed<'_>, index: usize) -> Row {
    Row::from_words(&packed.0.as_chunks().0[index])
}

/// A row and the next.
#[derive(Clone, Copy)]
struct Region {
    row: Row,
    next: Row,
}

impl Region {
    #[inline(always)]
    fn tail_ones(self) -> usize {
        usize::from(self.row.tail_bit) * (self.next.start - self.row.start - self.row.body_len)
    }

    #[inline(always)]
    fn body_ones(self) -> usize {
        self.next.ones_before - self.row.ones_before - self.tail_ones()
    }
}

impl<'a> Directory<'a> {
    #[inline(always)]
    fn regions(self) -> usize {
        self.shape.regions as usize
    }

    #[inline(always)]
    fn hints(self, axis: Axis) -> Hints {
        let (start, end) = (
            64 * ROW_WORDS * (self.regions() + WINDOW),
            Point {
                position: self.len,
                ones: self.ones,
            },
        );
        Hints::along(
            axis,
            start,
            end,
            self.shape.shifts,
            Hints::width_for(self.regions()),
        )
    }

    /// The words of the rows and the hints.
    pub fn words(self) -> usize {
        self.hints(Axis::LAST).end().div_ceil(64)
    }

    #[inline(always)]
    fn region(self, index: usize) -> Region {
        let rows = &self.packed.0.as_chunks().0[index..index + 2];
        Region {
            row: Row::from_words(&rows[0]),
            next: Row::from_words(&rows[1]),
        }
    }

    #[inline(always)]
    fn body(self, region: Region) -> Body<'a> {
        Body {
            format: region.row.format,
            len: region.row.body_len,
            ones: region.body_ones(),
            packed: Packed(&self.packed.0[region.row.offset..]),
        }
    }

    #[cfg(test)]
    pub fn rows(self) -> impl Iterator<Item = Row> {
        (0..self.regions()).map(move |index| row_at(self.packed, index))
    }
}
