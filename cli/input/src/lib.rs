//! Streaming readers that turn users' files into bit vectors.
//!
//! [`read_plain`] gives a [`BitVec`]. [`read_sparse`] gives the ones in packed form, for vectors
//! too long to hold as plain bits. Both read their input once, in time linear in its size and
//! in memory that follows the size of the result. A [`Reader`] also reads ranges, and one column
//! of a table.
//!
//! ```
//! use pareto_bits_input::{Options, read_plain};
//!
//! let saved = "position\r\n17\r\n3\r\n17\r\n";
//! let read = read_plain(saved.as_bytes(), &Options::default())?;
//! assert_eq!((read.bits.len(), read.bits.count_ones()), (18, 2));
//! assert_eq!(read.notes.len(), 2); // The header and the repeat were skipped.
//! # Ok::<(), pareto_bits_input::Error>(())
//! ```
//!
//! gzip is always unpacked. The feature `compression` adds xz, zstd and bzip2.
//!
//! The source follows the steps of a reading: `container` recognises the file by its first bytes,
//! `cells` splits text, `column` says what the cells stand for, and `sink` collects the ones.

mod cells;
mod column;
mod container;
mod error;
mod note;
mod numbers;
mod problem;
mod reader;
mod sink;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use pareto_bits::BitVec;

pub use container::decompressed;
pub use error::{ByteCount, Error};
pub use note::Note;
pub use numbers::{Numbers, parse_number};
pub use problem::Problem;
pub use reader::{Column, Notation, Reader};
pub use sink::{Budget, SparseBits, available_memory};

/// The opening of files, which `pbits` shares with the readers. Any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::cells::text::Text;
    pub use crate::container::Contents;
}

/// How the input is written. [`Notation`] has these and more.
///
/// ```
/// use pareto_bits_input::{Format, Options, read_plain};
///
/// let options = Options { format: Format::Bits, ..Options::default() };
/// assert_eq!(read_plain(&b"0110100"[..], &options).unwrap().bits.len(), 7);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Text that lists the positions of the ones, counted from 0.
    #[default]
    Positions,
    /// Text of `0` and `1`, position 0 first.
    Bits,
    /// Bytes, least significant bit first.
    Raw,
    /// A serialized `sdsl::bit_vector`.
    Sdsl,
    /// A Roaring bitmap in the portable format, of 32-bit or 64-bit values.
    Roaring,
}

/// What is known about the input beforehand. The default is a position list of any length.
///
/// ```
/// use pareto_bits_input::{Options, read_plain};
///
/// let options = Options { len: Some(100), ..Options::default() };
/// assert_eq!(read_plain(&b"3 17"[..], &options).unwrap().bits.len(), 100);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// How the input is written.
    pub format: Format,
    /// The length in bits. Without it, the input's own length, or its last position plus one.
    pub len: Option<usize>,
    /// The size of the input in bytes, which lets an impossible length fail before any reading.
    pub input_bytes: Option<u64>,
    /// The memory that the caller will need beside plain bits, in percent of their size.
    pub headroom_percent: u32,
}

/// The result of reading, with what the user should be told about it.
///
/// ```
/// let read = pareto_bits_input::read_plain(&b"5 5"[..], &Default::default()).unwrap();
/// assert_eq!(read.notes[0].to_string(), "skipped 1 repeated position");
/// ```
#[derive(Debug)]
pub struct Reading<B> {
    /// The bits that were read.
    pub bits: B,
    /// What was skipped or assumed.
    pub notes: Vec<Note>,
}

/// Reads a position list whose length is its last position plus one, and says on standard
/// error what was skipped. Costs as [`read_plain`] does.
///
/// ```no_run
/// let bits = pareto_bits_input::read_bits("ones.csv".as_ref())?;
/// # Ok::<(), pareto_bits_input::Error>(())
/// ```
pub fn read_bits(path: &Path) -> Result<BitVec, Error> {
    let read = read_plain(File::open(path)?, &Options::default())?;
    for note in &read.notes {
        eprintln!("{}: {note}", path.display());
    }
    Ok(read.bits)
}

/// Reads plain bits, in linear time and one bit of memory for each. A length beyond the
/// machine's [`Budget`] is [`Error::OutOfMemory`], before that memory is taken.
///
/// ```
/// let read = pareto_bits_input::read_plain(&b"[0, 9]"[..], &Default::default()).unwrap();
/// assert_eq!(read.bits.words(), [0b10_0000_0001]);
/// ```
pub fn read_plain(input: impl Read, options: &Options) -> Result<Reading<BitVec>, Error> {
    Reader::from(*options).plain(input)
}

/// Reads the ones into a packed set, in linear time. Memory is a small multiple of their
/// compressed size, whatever the length, the order and the number of repeats.
///
/// ```
/// let read = pareto_bits_input::read_sparse(&b"4000000000 7"[..], &Default::default()).unwrap();
/// assert!(read.bits.into_ones().eq([7, 4_000_000_000]));
/// ```
pub fn read_sparse(input: impl Read, options: &Options) -> Result<Reading<SparseBits>, Error> {
    Reader::from(*options).sparse(input)
}
