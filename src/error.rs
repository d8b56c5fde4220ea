use core::fmt;

use crate::Kind;

/// Why a structure could not be built, saved or opened. Queries never fail.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A position lies at or past the length.
    PositionOutOfRange {
        /// The offending position.
        position: usize,
        /// The length of the vector.
        len: usize,
    },
    /// A position does not exceed the one before it.
    PositionOutOfOrder {
        /// The offending position.
        position: usize,
        /// The position before it.
        previous: usize,
    },
    /// A value of a sorted sequence is below the one before it.
    ValueOutOfOrder {
        /// The index of the offending value, counted from 0.
        index: usize,
        /// The offending value.
        value: u64,
        /// The value before it.
        previous: u64,
    },
    /// The words given hold fewer bits than the length.
    TooFewWords {
        /// The number of words given.
        words: usize,
        /// The length asked for, in bits.
        len: usize,
    },
    /// The length exceeds what the structure can hold on this target.
    TooLong {
        /// The length asked for, in bits.
        len: u64,
        /// The greatest length allowed.
        max: usize,
    },
    /// The sample rate of an FM-index is 0 or too great.
    SampleRateOutOfRange {
        /// The rate asked for.
        rate: usize,
        /// The greatest rate allowed.
        max: usize,
    },
    /// The allocator refused the memory.
    OutOfMemory {
        /// The size of the request.
        bytes: u64,
    },
    /// The bytes do not start like a pareto-bits file.
    Foreign,
    /// The file was written in a later version of the format.
    NewerVersion {
        /// The version of the file.
        found: u32,
        /// The latest version that this release reads.
        supported: u32,
    },
    /// The file holds a kind of structure that a later release added.
    UnknownKind {
        /// The kind's number in the file.
        code: u32,
    },
    /// The file holds another structure than the one asked for.
    WrongKind {
        /// What the file holds.
        found: Kind,
        /// What was asked for.
        expected: Kind,
    },
    /// The file holds a wavelet matrix over another bit vector than the one asked for.
    WrongLevelKind {
        /// What the file's levels are.
        found: Kind,
        /// What was asked for.
        expected: Kind,
    },
    /// The file ends early.
    Truncated {
        /// The bytes that are there.
        found: u64,
        /// The bytes that should be there.
        expected: u64,
    },
    /// More bytes follow the one structure that was expected.
    TrailingBytes {
        /// The offset at which the structure ends.
        end: u64,
    },
    /// The checksum fails, or the contents contradict each other.
    #[non_exhaustive]
    Damaged {
        /// The check that failed. The wording may change.
        cause: &'static str,
    },
    /// The bytes cannot be queried in place, as their address is no multiple of 8.
    Misaligned,
    /// Reading or writing failed.
    #[cfg(feature = "std")]
    Io(std::io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PositionOutOfRange { position, len } => {
                write!(f, "position {position} is out of range for length {len}")
            }
            Self::PositionOutOfOrder { position, previous } => {
                write!(f, "position {position} follows {previous}, but positions must increase")
            }
            Self::ValueOutOfOrder { index, value, previous } => {
                write!(f, "value {value} at index {index} follows {previous}, but values must not decrease")
            }
            Self::TooFewWords { words, len } => {
                let needed = len.div_ceil(64);
                write!(f, "length {len} needs {needed} words, but {words} were given")
            }
            Self::TooLong { len, max } => write!(f, "length {len} exceeds the limit of {max} bits"),
            Self::SampleRateOutOfRange { rate, max } => {
                write!(f, "the sample rate {rate} is not between 1 and {max}")
            }
            Self::OutOfMemory { bytes } => write!(f, "cannot allocate {bytes} bytes"),
            Self::Foreign => f.write_str("not a pareto-bits file: the magic number is missing"),
            Self::NewerVersion { found, supported } => write!(
                f,
                "the file has the newer format version {found}; this release reads up to version {supported}"
            ),
            Self::UnknownKind { code } => {
                write!(f, "the file holds structure kind {code}, which needs a newer release")
            }
            Self::WrongKind { found, expected } => {
                write!(f, "the file holds the kind `{found}`, not `{expected}`")
            }
            Self::WrongLevelKind { found, expected } => {
                write!(f, "the file holds a wavelet matrix over `{found}` bit vectors, not `{expected}`")
            }
            Self::Truncated { found, expected } => {
                write!(f, "the file is truncated: it has {found} of {expected} bytes")
            }
            Self::TrailingBytes { end } => {
                write!(f, "more bytes follow the structure, which ends at byte {end}")
            }
            Self::Damaged { cause } => write!(f, "the file is damaged: {cause}"),
            Self::Misaligned => f.write_str(
                "the bytes must start at a multiple of 8 to be queried in place; `from_bytes` copies them instead",
            ),
            #[cfg(feature = "std")]
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}

/// Fails with [`Error::Damaged`] unless a stored structure meets `condition`.
pub(crate) fn require(condition: bool, cause: &'static str) -> Result<(), Error> {
    if condition {
        Ok(())
    } else {
        Err(Error::Damaged { cause })
    }
}
