//! [`CompressedBitVec`]: bits in whichever of six encodings suits them. `docs/compressed.md` has the exact
//! layout, and the reasons for the constants.
//!
//! These words have one meaning throughout the module:
//!
//! | Word | Meaning |
//! |---|---|
//! | run | A maximal range of ones |
//! | transition | A bit that differs from the one before it |
//! | body | A range of bits in one encoding |
//! | tail | Equal bits that follow a body, and take no space |
//! | region | A body and its tail |
//! | stretch | A word, and the copies of its last bit that follow it: see `stretch.rs` |
//! | directory | The table of the regions, with one row for each |
//! | hints | A table that narrows a search by position or by rank: see `hints.rs` |
//!
//! A vector has one of three shapes:
//!
//! ```text
//! one run        no array: `first_one` and `ones` describe it
//! single body    | body | padding |
//! regions        | rows | hints | body 0 | body 1 | ... | padding |
//! ```
//!
//! `query.rs` checks a query's argument and branches on the shape. With regions, `directory/` then finds the
//! region, and asks its body with an argument that counts from the region's start. `encodings/` answers
//! within a body, and each of its modules walks through a query. `build/` chooses the regions and their
//! encodings, `combine/` has the operators, and `format_1/` converts the files of the first release.

/// Evaluates `$result` with `$encoded` bound to a closure that gives the vector's `Encoded`, whatever its
/// shape. The `@words` form is for a caller that has already ruled out a single run.
macro_rules! with_root {
    ($bits:ident, |$encoded:ident| $result:expr) => {
        if $bits.is_one_run() {
            with_root!(@bind $encoded = $bits.one_run(), $result)
        } else {
            with_root!(@words $bits, |$encoded| $result)
        }
    };
    (@words $bits:ident, |$encoded:ident| $result:expr) => {
        if $bits.root.regions > 0 {
            with_root!(@bind $encoded = $bits.directory(), $result)
        } else {
            $crate::compressed::encodings::with_encoding!($bits.root.format.encoding, |Type| {
                with_root!(@bind $encoded = Type::of($bits.single_body()), $result)
            })
        }
    };
    (@bind $encoded:ident = $value:expr, $result:expr) => {{
        // A closure can take an attribute only as an argument.
        let $encoded = core::convert::identity(#[inline(always)] move || $value);
        $result
    }};
}

mod build;
mod combine;
mod directory;
mod encodings;
mod format_1;
mod hints;
mod list;
mod query;
mod stored;
mod stretch;

use core::ops::Range;

use self::build::{Source, collect};
use self::directory::{Directory, DirectoryShape};
use self::encodings::Body;
use self::encodings::format::Format;
use self::encodings::one_run::OneRun;
use crate::arch::Kernel;
use crate::bits::packed::Packed;
use crate::query::{Build, KernelQueries, bit_vector, dispatched_queries, to_bit_vec};
use crate::storage::Buffer;
use crate::{BitVec, Component, Error, RankSelect, Space};

/// Bits in little space, whether they are sparse, nearly full, clustered or mixed.
///
/// - **Space**: a struct of 72 bytes, and the least of about `2.6 + log2(len / count)` bits for each
///   occurrence of the rarer bit, and 3 to 5 bytes for each run. One run needs no heap. Never more than
///   1.05 bits per bit plus 300 bytes.
/// - **Layout**: one array, in the encoding that suits the bits: Elias-Fano positions of the rarer bit,
///   runs, short codes for blocks of 256 bits, or plain bits. Where their character changes, each
///   region has its own.
/// - **Cost**: a query looks up a table and reads a cache line or two; with several regions, twice.
///   Selecting the commoner bit of sparse bits takes a few ranks. Every query is logarithmic at
///   worst.
///
/// ```
/// use pareto_bits::{BitVec, CompressedBitVec, RankSelect};
///
/// let plain = BitVec::from_positions((0..1_000_000).step_by(1000), 1_000_000)?;
/// let bits = CompressedBitVec::from(plain);
/// assert_eq!((bits.rank1(2500), bits.select1(3), bits.select0(0)), (3, Some(3000), Some(1)));
/// assert!(bits.space().total_bytes() < 2000);
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct CompressedBitVec {
    len: usize,
    ones: usize,
    /// The position of the first one, or the length if there is none. A rank up to here is 0 without a read
    /// of the array.
    first_one: usize,
    root: Root,
    /// The array is empty if the vector has at most one run.
    words: Buffer<u64>,
}

/// Says whether the array holds a single body or regions, and how to read it.
#[derive(Clone, Copy, Default)]
struct Root {
    /// The format of the single body. With regions, only its parameters are used: they are the shifts of the
    /// directory's hints.
    format: Format,
    /// The number of regions, or 0 for a single body.
    regions: u32,
}

impl Root {
    fn single_body(format: Format) -> Self {
        Self { format, regions: 0 }
    }

    fn regions(DirectoryShape { regions, shifts }: DirectoryShape) -> Self {
        Self {
            format: Format {
                parameters: shifts,
                ..Format::default()
            },
            regions,
        }
    }
}

bit_vector!(CompressedBitVec);

impl TryFrom<CompressedBitVec> for BitVec {
    type Error = Error;

    fn try_from(bits: CompressedBitVec) -> Result<Self, Error> {
        to_bit_vec(&bits)
    }
}

impl CompressedBitVec {
    /// Builds a vector of `len` bits from the positions of its ones, which must increase strictly. For
    /// positions in any order or with repeats, convert the result of [`BitVec::from_positions`].
    ///
    /// The positions are read once, and the plain bits are never made: time is linear in the number of
    /// positions, memory peaks at no more than 5 times the result plus 1 MiB, and `len` may be any `usize`.
    ///
    /// # Errors
    /// [`Error::PositionOutOfRange`] or [`Error::PositionOutOfOrder`], with the first such position.
    /// [`Error::OutOfMemory`] if any allocation fails.
    ///
    /// ```
    /// use pareto_bits::{CompressedBitVec, RankSelect};
    ///
    /// let bits = CompressedBitVec::from_positions([7, usize::MAX / 2], usize::MAX)?;
    /// assert_eq!(bits.select1(1), Some(usize::MAX / 2));
    /// assert!(size_of_val(&bits) + bits.space().total_bytes() < 128);
    /// assert!(CompressedBitVec::from_positions([7, 7], 10).is_err());
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn from_positions(
        ones: impl IntoIterator<Item = usize>,
        len: usize,
    ) -> Result<Self, Error> {
        collect(len, |collector| {
            let mut ones = ones.into_iter();
            let (mut next, mut least) = (ones.next(), 0);
            while let Some(position) = next {
                if !(least..len).contains(&position) {
                    return Err(misplaced(position, least, len));
                }
                collector.set_one(position)?;
                (next, least) = (ones.next(), position + 1);
                // A run that reaches the end of a word may be long, so its rest is only counted.
                if least.is_multiple_of(64) {
                    while next == Some(least) && least < len {
                        (next, least) = (ones.next(), least + 1);
                    }
                    collector.set_run(position + 1..least)?;
                }
            }
            Ok(())
        })
    }

    /// Builds a vector of `len` bits from ranges of ones, which must be in order and must not overlap.
    ///
    /// Ranges may touch, and empty ones are ignored. Time is linear in the number of ranges, however
    /// long they are. All else, and the result, is as for [`from_positions`](Self::from_positions).
    ///
    /// # Errors
    /// Those that `from_positions` would give for the same ones.
    ///
    /// ```
    /// use pareto_bits::{CompressedBitVec, RankSelect};
    ///
    /// let bits = CompressedBitVec::from_ranges([2..5, 5..6, 100..1 << 30], usize::MAX)?;
    /// assert!(bits.runs().eq([2..6, 100..1 << 30]));
    /// assert!(CompressedBitVec::from_ranges([2..5, 4..6], 10).is_err());
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn from_ranges(
        ranges: impl IntoIterator<Item = Range<usize>>,
        len: usize,
    ) -> Result<Self, Error> {
        collect(len, |collector| {
            let mut least = 0;
            for range in ranges.into_iter().filter(|range| !range.is_empty()) {
                if !(least..len).contains(&range.start) {
                    return Err(misplaced(range.start, least, len));
                }
                if range.end > len {
                    return Err(misplaced(len, least, len));
                }
                least = range.end;
                collector.set_run(range)?;
            }
            Ok(())
        })
    }

    /// The vector whose ones are consecutive from `first_one` on. Without ones, that must be `len`.
    #[inline]
    fn of_one_run(first_one: usize, ones: usize, len: usize) -> Self {
        Self {
            len,
            ones,
            first_one,
            root: Root::default(),
            words: alloc::vec::Vec::new().into(),
        }
    }

    #[inline(always)]
    fn is_one_run(&self) -> bool {
        self.words.is_empty()
    }

    #[inline(always)]
    fn one_run(&self) -> OneRun {
        OneRun {
            start: self.first_one,
            ones: self.ones,
        }
    }

    #[inline(always)]
    fn single_body(&self) -> Body<'_> {
        Body {
            format: self.root.format,
            len: self.len,
            ones: self.ones,
            packed: Packed(&self.words),
        }
    }

    #[inline(always)]
    fn directory(&self) -> Directory<'_> {
        let shape = DirectoryShape {
            regions: self.root.regions,
            shifts: self.root.format.parameters,
        };
        Directory {
            shape,
            len: self.len,
            ones: self.ones,
            packed: Packed(&self.words),
        }
    }
}

/// The error for a one whose position is outside `least..len`.
fn misplaced(position: usize, least: usize, len: usize) -> Error {
    if position >= len {
        Error::PositionOutOfRange { position, len }
    } else {
        Error::PositionOutOfOrder {
            position,
            previous: least - 1,
        }
    }
}

impl Build for CompressedBitVec {
    #[inline(always)]
    fn build_on<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        build::build(kernel, &Source::words(bits.words()), bits.len())
    }
}

impl RankSelect for CompressedBitVec {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.ones
    }

    fn space(&self) -> Space {
        let directory = if self.root.regions > 0 {
            self.directory().words()
        } else {
            0
        };
        Space::default()
            .with(Component::Regions, 8 * directory)
            .with(Component::Encoded, 8 * (self.words.len() - directory))
            .with(Component::Padding, self.words.spare_bytes())
    }

    dispatched_queries!();
}

#[cfg(test)]
mod tests;
