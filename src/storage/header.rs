//! The 32 bytes that start a record.
//!
//! ```text
//! 0         8           12       16              24     28
//! | magic   | version   | kind   | record size   | 0    | CRC-32 of the bytes before |
//! ```

use super::buffer::ALIGNMENT;
use crate::error::require;
use crate::{Error, Kind};

/// As in PNG, the odd bytes expose a transfer that strips the top bit or converts line endings.
const MAGIC: [u8; 8] = *b"\x89PBITS\r\n";

/// A record has the earliest version that can hold it, so that earlier releases open all they can.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    One = 1,
    /// This version changed the fields of compressed bit vectors.
    Two = 2,
    /// This version changed the samples of `EliasFano`.
    Three = 3,
}

const LATEST: u32 = Version::Three as u32;

pub const HEADER_BYTES: usize = 32;
pub const CHECKSUM_BYTES: usize = 4;

/// The header has its own checksum, so that damage is not mistaken for truncation or a new version.
pub struct Header {
    pub version: Version,
    pub kind: Kind,
    /// The size of the whole record: header, fields and checksum.
    pub record_bytes: u64,
}

impl Header {
    pub fn to_bytes(&self) -> [u8; HEADER_BYTES] {
        let mut bytes = [0; HEADER_BYTES];
        bytes[..8].copy_from_slice(&MAGIC);
        bytes[8..12].copy_from_slice(&(self.version as u32).to_le_bytes());
        bytes[12..16].copy_from_slice(&(self.kind as u32).to_le_bytes());
        bytes[16..24].copy_from_slice(&self.record_bytes.to_le_bytes());
        let checksum = crc32fast::hash(&bytes[..HEADER_BYTES - CHECKSUM_BYTES]);
        bytes[HEADER_BYTES - CHECKSUM_BYTES..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        if bytes
            .iter()
            .zip(MAGIC)
            .any(|(&found, expected)| found != expected)
        {
            return Err(Error::Foreign);
        }
        let Some(header) = bytes.first_chunk::<HEADER_BYTES>() else {
            return Err(Error::Truncated {
                found: bytes.len() as u64,
                expected: HEADER_BYTES as u64,
            });
        };
        require(
            ends_with_checksum(header),
            "the header's checksum does not match",
        )?;
        let field = |offset: usize| u32::from_le_bytes(header.as_chunks().0[offset / 4]);
        if field(8) > LATEST {
            return Err(Error::NewerVersion {
                found: field(8),
                supported: LATEST,
            });
        }
        let record_bytes = u64::from_le_bytes(header.as_chunks().0[2]);
        let whole_lines = record_bytes > 0 && record_bytes.is_multiple_of(ALIGNMENT as u64);
        require(
            field(8) > 0 && field(24) == 0 && whole_lines,
            "the header is malformed",
        )?;
        Ok(Self {
            version: match field(8) {
                1 => Version::One,
                2 => Version::Two,
                _ => Version::Three,
            },
            kind: Kind::from_code(field(12))?,
            record_bytes,
        })
    }

    /// Fails unless `available` bytes can hold the record.
    pub fn must_fit(&self, available: u64) -> Result<(), Error> {
        let expected = self.record_bytes;
        if available >= expected {
            Ok(())
        } else {
            Err(Error::Truncated {
                found: available,
                expected,
            })
        }
    }

    /// Fails unless `available` bytes are the record and no more.
    pub fn must_fill(&self, available: u64) -> Result<(), Error> {
        self.must_fit(available)?;
        if available == self.record_bytes {
            Ok(())
        } else {
            Err(Error::TrailingBytes {
                end: self.record_bytes,
            })
        }
    }
}

/// Whether the last four bytes are the CRC-32 of those before them.
pub fn ends_with_checksum(bytes: &[u8]) -> bool {
    let split = bytes.split_last_chunk::<CHECKSUM_BYTES>();
    split.is_some_and(|(covered, &checksum)| {
        crc32fast::hash(covered) == u32::from_le_bytes(checksum)
    })
}

impl Kind {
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
            Self::EliasFano,
            Self::WaveletTree,
            Self::FmIndex,
            Self::Rapid,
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
