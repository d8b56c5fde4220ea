//! Streaming readers that turn users' files into bit vectors.
//!
//! [`read_plain`] gives a [`BitVec`]. [`read_sparse`] gives the ones in packed form, for vectors
//! too long to hold as plain bits. Both read their input once, in time linear in its size and
//! in memory that follows the size of the result.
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

mod bit_text;
mod budget;
mod error;
mod gzip;
mod lexer;
mod memory;
mod note;
mod number;
mod numbers;
mod packed_bits;
mod plain;
mod positions;
mod problem;
mod roaring_file;
mod sink;
mod sparse;
mod text;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use pareto_bits::BitVec;

pub use budget::Budget;
pub use error::{ByteCount, Error};
pub use gzip::decompressed;
pub use note::Note;
pub use numbers::{Numbers, parse_number};
pub use problem::Problem;
pub use sparse::SparseBits;

use sink::{Bounded, Sink};

/// How the input is written.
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
    let budget = Budget::of_this_machine(options.headroom_percent);
    read_into(input, options, plain::PlainSink::new(budget))
}

/// Reads the ones into a packed set, in linear time. Memory is a small multiple of their
/// compressed size, whatever the length, the order and the number of repeats.
///
/// ```
/// let read = pareto_bits_input::read_sparse(&b"4000000000 7"[..], &Default::default()).unwrap();
/// assert!(read.bits.into_ones().eq([7, 4_000_000_000]));
/// ```
pub fn read_sparse(input: impl Read, options: &Options) -> Result<Reading<SparseBits>, Error> {
    read_into(input, options, sparse::SparseSink::default())
}

fn read_into<S: Sink>(
    mut input: impl Read,
    options: &Options,
    sink: S,
) -> Result<Reading<S::Bits>, Error> {
    let input: &mut dyn Read = &mut input;
    let mut sink = Bounded::new(sink, options.len)?;
    let mut notes = Vec::new();
    match options.format {
        Format::Positions => positions::read(input, &mut sink, &mut notes)?,
        Format::Bits => bit_text::read(input, &mut sink, &mut notes)?,
        Format::Raw => packed_bits::read_raw(input, options.input_bytes, &mut sink, &mut notes)?,
        Format::Sdsl => packed_bits::read_sdsl(input, options.input_bytes, &mut sink)?,
        Format::Roaring => roaring_file::read(input, &mut sink)?,
    }
    let bits = sink.finish(&mut notes)?;
    Ok(Reading { bits, notes })
}
