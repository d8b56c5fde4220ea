//! Which encoding a stretch of bits has, and how large that makes it.

use super::runs::{BlockCounts, LongRuns, ShortRuns};
use super::table::Table;
use super::{Body, Codec, blocks, with_encoding};
use crate::Error;
use crate::arch::{Kernel, out_of_line};
use crate::bits::packed::LOAD_PADDING;
use crate::compressed::hints::Point;
use crate::error::require;

/// The numbers are part of the file format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Table = 0,
    Positions = 1,
    ShortRuns = 2,
    LongRuns = 3,
    Blocks = 4,
    Plain = 5,
}

impl Encoding {
    pub const ALL: [Self; 6] = [
        Self::Table,
        Self::Positions,
        Self::ShortRuns,
        Self::LongRuns,
        Self::Blocks,
        Self::Plain,
    ];

    /// The bytes past its fields that a query may load.
    pub fn load_padding(self) -> usize {
        if self == Self::Blocks {
            blocks::LOAD_PADDING
        } else {
            LOAD_PADDING
        }
    }

    /// How bits with these counts are stored in this encoding, if they can be. No bits take no bytes,
    /// in the default format.
    #[inline]
    pub fn encoded_size(self, stats: BitStats) -> Option<EncodedSize> {
        if stats.len == 0 {
            return (self == Self::default()).then(EncodedSize::default);
        }
        with_encoding!(self, |Type| Type::encoded_size(stats))
    }
}

/// An encoding, with the widths and shifts that follow from the counts, so that no query works them out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Format {
    pub encoding: Encoding,
    pub parameters: [u8; 3],
}

impl Format {
    pub const CODE_BITS: u32 = 27;

    pub fn code(self) -> u32 {
        let [a, b, c] = self.parameters;
        u32::from_le_bytes([a, b, c, self.encoding as u8])
    }

    /// An unknown code gives a format whose own code differs.
    #[inline(always)]
    pub fn from_code(code: u32) -> Self {
        let [a, b, c, encoding] = code.to_le_bytes();
        let encoding = match encoding {
            0 => Encoding::Table,
            1 => Encoding::Positions,
            2 => Encoding::ShortRuns,
            3 => Encoding::LongRuns,
            4 => Encoding::Blocks,
            _ => Encoding::Plain,
        };
        Self {
            encoding,
            parameters: [a, b, c],
        }
    }
}

/// The counts that fix the size of every encoding.
#[derive(Clone, Copy, Default)]
pub struct BitStats {
    pub len: usize,
    pub ones: usize,
    pub runs: usize,
    /// What the codes of [`Blocks`](blocks::Blocks) take.
    pub code_bytes: usize,
    /// These do not add up, so they are counted apart.
    pub run_blocks: BlockCounts,
}

impl BitStats {
    /// The counts of the bits that follow `earlier`, a prefix. A run or a block that crosses either
    /// end counts on one side only.
    #[inline(always)]
    pub fn since(self, earlier: Self) -> Self {
        Self {
            len: self.len - earlier.len,
            ones: self.ones - earlier.ones,
            runs: self.runs - earlier.runs,
            code_bytes: self.code_bytes - earlier.code_bytes,
            run_blocks: BlockCounts::default(),
        }
    }

    #[inline(always)]
    pub fn end(self) -> Point {
        Point {
            position: self.len,
            ones: self.ones,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct EncodedSize {
    pub format: Format,
    pub bytes: usize,
}

impl EncodedSize {
    #[inline]
    pub fn new(encoding: Encoding, parameters: [u8; 3], bytes: usize) -> Self {
        Self {
            format: Format {
                encoding,
                parameters,
            },
            bytes,
        }
    }
}

impl Body<'_> {
    /// Verifies all that queries rely on, given `ones <= len`, and gives the bytes that it takes.
    pub fn check<K: Kernel>(self, kernel: K) -> Result<usize, Error> {
        let encoding = self.format.encoding;
        let stated = match encoding {
            Encoding::Table => Some((Table::of(self).runs(), BlockCounts::default())),
            Encoding::ShortRuns => ShortRuns::stated(self),
            Encoding::LongRuns => LongRuns::stated(self),
            Encoding::Positions | Encoding::Blocks | Encoding::Plain => None,
        };
        let (runs, run_blocks) = stated.unwrap_or_default();
        let stats = BitStats {
            len: self.len,
            ones: self.ones,
            runs,
            code_bytes: 0,
            run_blocks,
        };
        let Some(EncodedSize { bytes, .. }) = encoding
            .encoded_size(stats)
            .filter(|size| size.format == self.format)
        else {
            return Err(Error::Damaged {
                cause: "an encoding does not suit its counts",
            });
        };
        if self.len == 0 {
            return Ok(0);
        }
        require(
            bytes + encoding.load_padding() <= size_of_val(self.packed.0),
            "encoded bits run past the end of their array",
        )?;
        with_encoding!(encoding, |Type| out_of_line!(
            kernel,
            Type::of(self).check(kernel)
        ))
    }
}
