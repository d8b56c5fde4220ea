//! The table of regions: where each starts, and how it is encoded.

use crate::bits::{Span, occurrences};
use crate::storage::Buffer;

/// The numbers are part of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Constant = 0,
    Plain = 1,
    Ones = 2,
    Zeros = 3,
    Runs = 4,
    Table = 5,
    Blocks = 6,
}

impl Encoding {
    /// How many Elias-Fano sequences it has.
    pub fn sequences(self) -> usize {
        match self {
            Self::Ones | Self::Zeros => 1,
            Self::Runs => 2,
            _ => 0,
        }
    }
}

/// An encoding, with the widths of the low parts of its Elias-Fano sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub encoding: Encoding,
    pub widths: [u8; 2],
}

impl Format {
    pub const fn of(encoding: Encoding) -> Self {
        Self {
            encoding,
            widths: [0; 2],
        }
    }

    /// Whether the one sequence of `Ones` or `Zeros` has samples, which takes the place of a second width.
    #[inline(always)]
    pub fn is_sampled(self) -> bool {
        self.widths[1] != 0
    }

    pub fn code(self) -> u64 {
        self.encoding as u64 | u64::from(self.widths[0]) << 8 | u64::from(self.widths[1]) << 16
    }

    /// An unknown code gives a format whose own code differs.
    #[inline(always)]
    fn from_code(code: u64) -> Self {
        let encoding = match code as u8 {
            1 => Encoding::Plain,
            2 => Encoding::Ones,
            3 => Encoding::Zeros,
            4 => Encoding::Runs,
            5 => Encoding::Table,
            6 => Encoding::Blocks,

            _ => Encoding::Constant,
        };
        Self {
            encoding,
            widths: [(code >> 8) as u8, (code >> 16) as u8],
        }
    }
}

pub const RECORD_WORDS: usize = 5;

/// An offset into the dense bits is at most 2^39, which leaves 24 bits of its word for the format.
const FORMAT_SHIFT: u32 = 40;

/// How much of everything precedes a region. One more record follows the last region.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Record {
    pub start: u64,
    pub ones: u64,
    pub dense_bits: u64,
    pub format: u64,
    pub dense_ones: u64,
    pub packed_bytes: u64,
}

impl Record {
    #[inline(always)]
    pub fn from_words(words: &[u64; RECORD_WORDS]) -> Self {
        Self {
            start: words[0],
            ones: words[1],
            dense_bits: words[2] % (1 << FORMAT_SHIFT),
            format: words[2] >> FORMAT_SHIFT,
            dense_ones: words[3],
            packed_bytes: words[4],
        }
    }

    pub fn to_words(self) -> [u64; RECORD_WORDS] {
        [
            self.start,
            self.ones,
            self.dense_bits | self.format << FORMAT_SHIFT,
            self.dense_ones,
            self.packed_bytes,
        ]
    }
}

/// A stretch of the vector with one encoding, and its share of the two arrays.
#[derive(Clone, Copy)]
pub struct Region {
    pub format: Format,
    pub start: usize,
    pub len: usize,
    pub ones_before: usize,
    pub ones: usize,
    pub dense_start: usize,
    pub dense_len: usize,
    pub dense_ones_before: usize,
    pub dense_ones: usize,
    pub packed_start: usize,
    pub packed_len: usize,
}

impl Region {
    #[inline(always)]
    pub fn between(this: Record, next: Record) -> Self {
        Self {
            format: Format::from_code(this.format),
            start: this.start as usize,
            len: next.start.wrapping_sub(this.start) as usize,
            ones_before: this.ones as usize,
            ones: next.ones.wrapping_sub(this.ones) as usize,
            dense_start: this.dense_bits as usize,
            dense_len: next.dense_bits.wrapping_sub(this.dense_bits) as usize,
            dense_ones_before: this.dense_ones as usize,
            dense_ones: next.dense_ones.wrapping_sub(this.dense_ones) as usize,
            packed_start: this.packed_bytes as usize,
            packed_len: next.packed_bytes.wrapping_sub(this.packed_bytes) as usize,
        }
    }

    #[inline(always)]
    pub fn count(&self, bit: bool) -> usize {
        occurrences(bit, self.ones, self.len)
    }

    #[inline(always)]
    pub fn origin(&self) -> Origin {
        Origin {
            position: self.start,
            ones: self.ones_before,
        }
    }
}

/// Where a region starts, and the ones before that.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub position: usize,
    pub ones: usize,
}

impl Origin {
    /// The occurrences of `bit` in earlier regions.
    #[inline(always)]
    pub fn before(self, bit: bool) -> usize {
        occurrences(bit, self.ones, self.position)
    }
}

#[derive(Clone)]
pub struct Regions {
    pub words: Buffer<u64>,
}

impl Regions {
    #[inline(always)]
    pub fn records(&self) -> &[[u64; RECORD_WORDS]] {
        self.words.as_chunks().0
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.records().len() - 1
    }

    #[inline(always)]
    pub fn record(&self, index: usize) -> Record {
        Record::from_words(&self.records()[index])
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Region {
        Region::between(self.record(index), self.record(index + 1))
    }

    /// The region of a position that exists.
    #[inline(always)]
    pub fn at(&self, i: usize) -> Region {
        self.last_at_most(i, |record| record.start as usize)
    }

    /// The region of an occurrence that exists.
    #[inline(always)]
    pub fn holding(&self, bit: bool, j: usize) -> Region {
        self.last_at_most(j, |record| {
            occurrences(bit, record.ones as usize, record.start as usize)
        })
    }

    #[inline(always)]
    fn last_at_most(&self, target: usize, key: impl Fn(Record) -> usize) -> Region {
        let all = Span {
            first: 0,
            last: self.count() - 1,
        };
        self.get(all.last_at_most(target, |index| key(self.record(index))))
    }
}
