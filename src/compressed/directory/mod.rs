//! The directory of a vector that has several regions.
//!
//! ```text
//! array    | row 0 | row 1 | end row x 3 | hints: positions, ones, zeros | body 0 | body 1 |
//!
//! bits     | body 0 ...... | tail of zeros ......... | body 1 ...... |
//!          0               6,400                     100,032         110,000
//!
//! row      start      ones before   body length   tail bit
//! 0        0          0             6,400         0
//! 1        100,032    3,000         9,968         0
//! end      110,000    3,100         0
//! ```
//!
//! A row also has its body's format and offset. For `rank1(105_000)`, the hints by position lead to row 1.
//! The position is 4,968 bits into that region and so within its body, and the answer is 3,000 plus the
//! body's rank at 4,968. `rank1(50_000)` falls into the tail of row 0, so the answer is the 3,000 of the
//! next row, and no body is read.

mod query;
mod write;

use super::encodings::format::Format;
use super::encodings::{Body, blocks};
use super::hints::{Axis, Hints, Point};
use crate::bits::packed::{Packed, low_mask};

/// The padding after the last body: the most bytes that any encoding's queries load past its fields.
pub const LOAD_PADDING: usize = blocks::LOAD_PADDING;

const ROW_WORDS: usize = 4;

/// A search compares this many rows after its hint at once. As many copies of the end row follow the last
/// region's, so that a window always exists.
const WINDOW: usize = 3;

/// Each table has at most this many hints for a region, and at least half as many, so that one window nearly
/// always finds the region.
const REGION_HINTS: usize = 3;

/// The last word of a row holds the tail's bit, then the body's offset in this many bits, and then its
/// format.
const OFFSET_BITS: u32 = 63 - Format::CODE_BITS;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Row {
    pub start: usize,
    pub ones_before: usize,
    pub body_len: usize,
    pub tail_bit: bool,
    /// The word of the array at which the body starts.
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

/// The number of regions and the shifts of the three tables of hints. With the vector's length and ones,
/// they say where every part of the directory lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DirectoryShape {
    pub regions: u32,
    pub shifts: [u8; 3],
}

impl DirectoryShape {
    /// The most words that a row can point into.
    pub const MAX_WORDS: u64 = 1 << OFFSET_BITS;

    /// It gives `None` if a directory cannot have so many regions.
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

/// A region's row, and the next row, which tells where the region ends.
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

    /// The number of words that the rows and the hints take.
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
