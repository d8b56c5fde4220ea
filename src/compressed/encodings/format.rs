//! Which encoding a body has, and the statistics from which its size follows.

use super::runs::{BlockCounts, LongRuns, ShortRuns};
use super::table::Table;
use super::{Body, Codec, blocks, with_encoding};
use crate::Error;
use crate::arch::{Kernel, out_of_line};
use crate::bits::packed::LOAD_PADDING;
use crate::compressed::hints::Point;
use crate::error::require;

/// The encoding of a body. The numbers are part of the file format.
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

    /// The number of bytes past a body's last field that its queries may load.
    pub fn load_padding(self) -> usize {
        if self == Self::Blocks {
            blocks::LOAD_PADDING
        } else {
            LOAD_PADDING
        }
    }

    /// The format and the size of bits with these statistics, unless this encoding cannot hold them. An
    /// empty body has the default format and no bytes.
    #[inline(always)]
    pub fn encoded_size(self, stats: BitStats) -> Option<EncodedSize> {
        if stats.len == 0 {
            return (self == Self::default()).then(EncodedSize::default);
        }
        with_encoding!(self, |Type| Type::encoded_size(stats))
    }
}

/// An encoding and its three parameters. They are widths and shifts that follow from the counts, and are
/// stored so that no query has to work them out.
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

    /// The format of an unknown code has another code, which is how a reader detects it.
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

/// The statistics of a range of bits, which fix its size in every encoding.
#[derive(Clone, Copy, Default)]
pub struct BitStats {
    pub len: usize,
    pub ones: usize,
    pub runs: usize,
    /// The bytes that the codes of [`Blocks`](blocks::Blocks) would take.
    pub code_bytes: usize,
    /// The blocks that the two Runs encodings would take. Unlike the other counts these do not add up over
    /// neighbours, so they are left 0 until they are needed.
    pub run_blocks: BlockCounts,
}

impl BitStats {
    /// The statistics of the bits that follow `earlier`, which counts a prefix of these bits. A run or a
    /// block that crosses the cut counts on one side only.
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

/// The format that an encoding gives some bits, and the bytes that they then take.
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
    /// Verifies all that queries rely on, and gives the body's size in bytes. The caller has checked that
    /// `ones <= len`.
    pub fn check<K: Kernel>(self, kernel: K) -> Result<usize, Error> {
        let encoding = self.format.encoding;
        // The format must be the one that the builder would derive from the counts that the body states.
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
