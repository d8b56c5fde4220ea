//! What the caller knows of an input, and the reading of it.

use std::convert::Infallible;
use std::fmt;
use std::io::Read;
use std::num::NonZeroUsize;
use std::str::FromStr;

use pareto_bits::BitVec;

use crate::sink::{Ones, PlainSink, Sink, SparseSink, Tally};
use crate::{Budget, Error, Format, Options, Reading, SparseBits, container};

/// What the input's cells or bytes stand for. NumPy arrays, Roaring bitmaps, saved indexes and
/// compressed files say what they are, and are recognised under every notation but
/// [`Raw`](Self::Raw).
///
/// ```
/// use pareto_bits_input::{Notation, Reader};
///
/// let mut reader = Reader::default();
/// reader.notation = Notation::Ranges;
/// assert!(reader.sparse(&b"10-12, 20"[..])?.bits.runs().eq([10..13, 20..21]));
/// # Ok::<(), pareto_bits_input::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// The positions of the ones, counted from 0.
    #[default]
    Positions,
    /// Positions, and ranges like `10-12` that include both ends.
    Ranges,
    /// `0` and `1`, or `false` and `true`, position 0 first.
    Bits,
    /// Bytes, least significant bit first.
    Raw,
    /// A serialized `sdsl::bit_vector`.
    Sdsl,
    /// A Roaring bitmap in the portable format, of 32-bit or 64-bit values.
    Roaring,
}

impl From<Format> for Notation {
    fn from(format: Format) -> Self {
        match format {
            Format::Positions => Self::Positions,
            Format::Bits => Self::Bits,
            Format::Raw => Self::Raw,
            Format::Sdsl => Self::Sdsl,
            Format::Roaring => Self::Roaring,
        }
    }
}

/// One column of a table.
///
/// ```
/// use pareto_bits_input::Column;
///
/// assert_eq!("row".parse(), Ok(Column::Name("row".into())));
/// assert!(matches!("2".parse(), Ok(Column::Number(_))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// By its name in the header; in another letter case, if no name agrees exactly.
    Name(String),
    /// By its place, counted from 1. A number past the last column is tried as a name.
    Number(NonZeroUsize),
}

impl FromStr for Column {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text
            .parse()
            .map_or_else(|_| Self::Name(text.into()), Self::Number))
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Number(number) => number.fmt(f),
        }
    }
}

/// Reads any input: [`Options`], with ranges and the choice of a column. The default reads
/// positions, of any length.
///
/// ```
/// let mut reader = pareto_bits_input::Reader::default();
/// reader.column = "row".parse().ok();
/// assert!(reader.sparse(&b"id;row\na;3\nb;17\n"[..])?.bits.ones().eq([3, 17]));
/// # Ok::<(), pareto_bits_input::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// What the input stands for.
    pub notation: Notation,
    /// The column to read. Without it, a table must have only one, beside any row numbers.
    pub column: Option<Column>,
    /// Whether the first row holds names. Without it, words are names and numbers are data.
    pub header: Option<bool>,
    /// The byte between the cells of a table. Without it, the first rows show which it is.
    pub delimiter: Option<u8>,
    /// The length in bits. Without it, the input's own length, or its last position plus one.
    pub len: Option<usize>,
    /// The size of the input in bytes, which lets an impossible length fail early.
    pub input_bytes: Option<u64>,
    /// The memory that the caller will need beside plain bits, in percent of their size.
    pub headroom_percent: u32,
}

impl From<Options> for Reader {
    fn from(options: Options) -> Self {
        Self {
            notation: options.format.into(),
            column: None,
            header: None,
            delimiter: None,
            len: options.len,
            input_bytes: options.input_bytes,
            headroom_percent: options.headroom_percent,
        }
    }
}

impl Reader {
    /// Reads plain bits, at the cost of [`read_plain`](crate::read_plain).
    pub fn plain(&self, mut input: impl Read) -> Result<Reading<BitVec>, Error> {
        let mut sink = PlainSink::new(Budget::of_this_machine(self.headroom_percent));
        let tally = self.fill(&mut input, &mut sink)?;
        let bits = sink.finish(tally.len)?;
        let notes = tally.notes(bits.count_ones());
        Ok(Reading { bits, notes })
    }

    /// Reads the ones into a packed set, at the cost of [`read_sparse`](crate::read_sparse).
    pub fn sparse(&self, mut input: impl Read) -> Result<Reading<SparseBits>, Error> {
        let mut sink = SparseSink::default();
        let tally = self.fill(&mut input, &mut sink)?;
        let bits = sink.finish(tally.len);
        let notes = tally.notes(bits.count_ones());
        Ok(Reading { bits, notes })
    }

    fn fill(&self, input: &mut dyn Read, sink: &mut dyn Sink) -> Result<Tally, Error> {
        let mut ones = Ones::new(sink, self.len)?;
        container::read(input, self, &mut ones)?;
        Ok(ones.finish())
    }
}
