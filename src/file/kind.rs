use core::fmt;

use super::header::Header;
use crate::Error;

/// The structure that a file holds.
///
/// ```
/// use pareto_bits::{DenseBitVec, Kind, Persist};
///
/// assert_eq!(DenseBitVec::KIND, Kind::Dense);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A [`BlockBitVec`](crate::BlockBitVec).
    Block = 1,
    /// A [`FastBitVec`](crate::FastBitVec).
    Fast = 2,
    /// An [`RrrBitVec`](crate::RrrBitVec).
    Rrr = 3,
    /// A [`DenseBitVec`](crate::DenseBitVec).
    Dense = 4,
    /// A [`CompressedBitVec`](crate::CompressedBitVec).
    Compressed = 5,
    /// A [`WaveletMatrix`](crate::WaveletMatrix), over any bit vector.
    Wavelet = 6,
}

impl Kind {
    /// The name in lower case, as `Display` writes it. Constant time.
    ///
    /// ```
    /// assert_eq!(pareto_bits::Kind::Rrr.name(), "rrr");
    /// ```
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Block => "block",
            Self::Fast => "fast",
            Self::Rrr => "rrr",
            Self::Dense => "dense",
            Self::Compressed => "compressed",
            Self::Wavelet => "wavelet",
        }
    }

    /// The kind of the structure at the start of `bytes`. Constant time: it checks only the header.
    ///
    /// # Errors
    /// If the header is foreign, truncated, damaged or newer.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, FastBitVec, Kind, Persist};
    /// let bytes = FastBitVec::from(BitVec::new()).to_bytes();
    /// assert_eq!(Kind::of_bytes(&bytes)?, Kind::Fast);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn of_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Header::parse(bytes)?.kind)
    }

    /// The kind of the structure in a file. Constant time: it reads only the header.
    ///
    /// # Errors
    /// If the file cannot be read, or its header is foreign, truncated, damaged or newer.
    ///
    /// ```
    /// # use pareto_bits::{Error, Kind};
    /// assert!(matches!(Kind::of_file("Cargo.toml"), Err(Error::Foreign)));
    /// ```
    #[cfg(feature = "std")]
    pub fn of_file(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        Self::of_bytes(&super::disk::read_header(&mut std::fs::File::open(path)?)?)
    }

    pub(crate) fn from_code(code: u32) -> Result<Self, Error> {
        let all = [
            Self::Block,
            Self::Fast,
            Self::Rrr,
            Self::Dense,
            Self::Compressed,
            Self::Wavelet,
        ];
        all.into_iter()
            .find(|&kind| kind as u32 == code)
            .ok_or(Error::UnknownKind { code })
    }

    pub(crate) fn must_be(self, expected: Self) -> Result<(), Error> {
        if self == expected {
            Ok(())
        } else {
            Err(Error::WrongKind {
                found: self,
                expected,
            })
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
