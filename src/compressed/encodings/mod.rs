//! The ways to store a body, and the traits that all of them implement.
//!
//! | Module | Stores | Suits |
//! |---|---|---|
//! | `table` | The start and the rank of each run | A few runs |
//! | `positions` | The positions of the rarer bit, by Elias-Fano | Sparse or nearly full bits |
//! | `runs` | Blocks of up to 32 runs, with ranks of one byte or of two | Many runs |
//! | `blocks` | A short code for each 256 bits | Bits whose character changes often |
//! | `plain` | The bits themselves | Noise |
//!
//! `one_run` is no encoding of a body, but answers the same queries for a vector that has no array.

pub mod blocks;
pub mod format;
pub mod one_run;
pub mod plain;
pub mod positions;
pub mod runs;
pub mod table;

use core::hint::cold_path;
use core::ops::{ControlFlow, Range};

use self::format::{BitStats, EncodedSize, Format};
use super::build::Stretches;
use super::hints::Point;
use super::stretch::Stretch;
use crate::Error;
use crate::arch::{Kernel, out_of_line};
use crate::bits::packed::{FieldWriter, Packed};
use crate::bits::{Chunk, occurrences};
use crate::query::Stage;

/// A range of bits in one encoding. Its positions and ranks count from its own start.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    pub format: Format,
    pub len: usize,
    pub ones: usize,
    /// The array from the body's first word on. It goes on past the body's end.
    pub packed: Packed<'a>,
}

impl Body<'_> {
    /// A body that has no array yet. A writer uses it to compute where the fields go.
    #[inline]
    fn unwritten(BitStats { len, ones, .. }: BitStats, size: EncodedSize) -> Self {
        Self {
            format: size.format,
            len,
            ones,
            packed: Packed(&[]),
        }
    }

    /// As much of `out` as the whole words from index `first` on can fill.
    #[inline(always)]
    fn whole_words<'s>(&self, first: usize, out: &'s mut [Stretch]) -> &'s mut [Stretch] {
        let count = (self.len / 64 - first).min(out.len());
        &mut out[..count]
    }

    #[inline(always)]
    pub fn count(&self, bit: bool) -> usize {
        occurrences(bit, self.ones, self.len)
    }

    #[inline(always)]
    pub fn end(&self) -> Point {
        Point {
            position: self.len,
            ones: self.ones,
        }
    }
}

/// What [`Encoded::scan`] decodes at a time. All bits between one part and the next are zeros.
pub enum Part {
    /// A single one, which is cheaper to take than a range.
    One(usize),
    /// A range of ones. It may be empty, and may touch the ones of another part.
    Ones(Range<usize>),
    /// Up to 64 bits of any kind, from position `start` on.
    Mixed { start: usize, chunk: Chunk },
}

impl Part {
    /// The bits of `word` whose positions are in `from..len`, given that its first bit is at position
    /// `start`.
    #[inline(always)]
    fn of_word(word: u64, start: usize, from: usize, len: usize) -> Self {
        let skipped = from.saturating_sub(start);
        let chunk = Chunk {
            bits: word >> skipped,
            len: (len - start).min(64) - skipped,
        };
        Self::Mixed {
            start: start + skipped,
            chunk,
        }
    }

    #[inline(always)]
    pub fn shifted(self, by: usize) -> Self {
        match self {
            Self::One(position) => Self::One(position + by),
            Self::Ones(run) => Self::Ones(run.start + by..run.end + by),
            Self::Mixed { start, chunk } => Self::Mixed {
                start: start + by,
                chunk,
            },
        }
    }
}

/// The queries of an encoding. The caller ensures that every position and occurrence that it passes exists.
pub trait Encoded: Copy {
    /// Whether the `try_` methods ever give `None`. If they do not, no function is compiled for the slow
    /// path.
    const HAS_SLOW_PATH: bool = false;

    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize;

    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool;

    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize;

    /// The fast path of a rank. It gives `None` in rare cases, which the caller then passes to
    /// [`rank`](Self::rank) in a function of its own.
    #[inline(always)]
    fn try_rank<K: Kernel>(self, kernel: K, i: usize) -> Option<usize> {
        Some(self.rank(kernel, i))
    }

    /// The fast path of a select, like [`try_rank`](Self::try_rank).
    #[inline(always)]
    fn try_select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        Some(self.select(kernel, bit, j))
    }

    /// Gives `visit` the parts from position `from` on, in order, until it breaks.
    fn scan<K: Kernel>(
        self,
        kernel: K,
        from: usize,
        visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()>;

    /// The fast path of a scan where nearly every word has a transition. It decodes whole words from index
    /// `first` on into the words of `out`, and counts them. It gives 0 where the bits are not so dense.
    #[inline(always)]
    fn dense_words<K: Kernel>(self, _kernel: K, _first: usize, _out: &mut [Stretch]) -> usize {
        0
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(self, _kernel: K, _stage: Stage, _i: usize) {}

    #[inline(always)]
    fn prefetch_select<K: Kernel>(self, _kernel: K, _stage: Stage, _bit: bool, _j: usize) {}
}

/// What the builder and the file reader need of an encoding. With [`Encoded`], this is all that
/// [`with_encoding!`] can call.
pub trait Codec<'a>: Encoded {
    /// The format and the size of bits with these statistics, unless this encoding cannot hold them.
    /// There is at least one bit.
    fn encoded_size(stats: BitStats) -> Option<EncodedSize>;

    /// Views a body that has this encoding.
    fn of(body: Body<'a>) -> Self;

    /// Encodes `bits` into zeroed words, given their exact statistics and the result of [`Self::encoded_size`].
    fn write<K: Kernel>(
        kernel: K,
        stats: BitStats,
        size: EncodedSize,
        bits: Stretches<'_, '_>,
        fields: &mut FieldWriter<'_>,
    );

    /// Verifies all that queries rely on, and gives the body's size in bytes. The caller has verified
    /// that the format suits the counts, and that the array holds the size that [`Self::encoded_size`] states.
    fn check<K: Kernel>(self, kernel: K) -> Result<usize, Error>;
}

// The functions below compile each query of each encoding out of line, so that a short one does not save
// registers for a long one. They call `encoded` only inside, so that just a pointer is passed.

#[inline(always)]
pub fn rank<K: Kernel, E: Encoded>(kernel: K, encoded: impl Fn() -> E + Copy, i: usize) -> usize {
    if const { !E::HAS_SLOW_PATH } {
        return out_of_line!(kernel, encoded().rank(kernel, i));
    }
    out_of_line!(
        kernel,
        match encoded().try_rank(kernel, i) {
            Some(rank) => rank,
            None => {
                cold_path();
                out_of_line!(kernel, encoded().rank(kernel, i))
            }
        }
    )
}

#[inline(always)]
pub fn get<K: Kernel, E: Encoded>(kernel: K, encoded: impl Fn() -> E, i: usize) -> bool {
    out_of_line!(kernel, encoded().get(kernel, i))
}

#[inline(always)]
pub fn select<K: Kernel, E: Encoded>(
    kernel: K,
    encoded: impl Fn() -> E + Copy,
    bit: bool,
    j: usize,
) -> usize {
    // With the bit fixed in each function, no encoding tests it on the way.
    if bit {
        select_bit::<K, E, true>(kernel, encoded, j)
    } else {
        select_bit::<K, E, false>(kernel, encoded, j)
    }
}

#[inline(always)]
pub fn select_bit<K: Kernel, E: Encoded, const BIT: bool>(
    kernel: K,
    encoded: impl Fn() -> E + Copy,
    j: usize,
) -> usize {
    if const { !E::HAS_SLOW_PATH } {
        return out_of_line!(kernel, encoded().select(kernel, BIT, j));
    }
    out_of_line!(
        kernel,
        match encoded().try_select(kernel, BIT, j) {
            Some(position) => position,
            None => out_of_line!(kernel, encoded().select(kernel, BIT, j)),
        }
    )
}

/// Evaluates `$result` with `$type` naming the [`Codec`] of an encoding.
#[rustfmt::skip]
macro_rules! with_encoding {
    ($encoding:expr, |$type:ident| $result:expr) => {{
        use $crate::compressed::encodings::{self as all, format::Encoding};
        match $encoding {
            Encoding::Table => { use all::table::Table as $type; $result }
            Encoding::Positions => { use all::positions::Positions as $type; $result }
            Encoding::ShortRuns => { use all::runs::ShortRuns as $type; $result }
            Encoding::LongRuns => { use all::runs::LongRuns as $type; $result }
            Encoding::Blocks => { use all::blocks::Blocks as $type; $result }
            Encoding::Plain => { use all::plain::Plain as $type; $result }
        }
    }};
}
pub(crate) use with_encoding;
