//! Building a compressed vector: choosing regions and encodings, and writing them.
//!
//! The size of every encoding follows from a few counts of its bits, the [`BitStats`]. So the builder can
//! compare encodings without encoding anything. Finding the best cuts exactly would be too slow, so it
//! merges small pieces greedily, from the bottom up. It reads the input, a [`Source`], in up to three main
//! passes:
//!
//! ```text
//! input        | noise .......... | zeros ................. | sparse ones ...... |
//! 1 partition  |  |  |  |  |  |                             |  |  |  |  |  |  |  |   cut into pieces
//!              | body             | tail                    | body               |   merge neighbours
//! 2 plan       | Plain            | no bytes                | Positions          |   choose exactly
//! 3 write      | rows | hints | body 0 | body 1 |                                    one allocation
//! ```
//!
//! 1. `partition.rs` cuts the bits into pieces and merges them into regions, by estimated costs. It also
//!    counts the whole vector.
//! 2. [`build`] counts the body of each region again, now exactly, and `cost.rs` chooses its encoding. The
//!    result is a [`Plan`].
//! 3. [`Plan::write`] allocates the array at its final size, and has each encoding write its body.
//!
//! There are two shortcuts. A vector of at most one run needs no array. And if one encoding for all bits
//! costs little more than the regions would, the vector becomes a single body, which is faster to query.
//! That is tested after pass 1 against the estimate, and after pass 2 against the exact cost. A short input
//! is tested before pass 1 too, since a small enough single body beats any regions.
//!
//! A refused allocation gives `Error::OutOfMemory`. What one pass leaves for the next is kept in gamma codes, so that it stays
//! small beside the result.

mod collector;
mod cost;
mod partition;
mod source;

pub use self::collector::{Collector, collect};
pub use self::cost::{Choice, StatsCounter, choose};
use self::partition::{Partition, REGION_COST};
pub use self::source::{Source, Stretches, WordOfRuns};
use super::directory::{self, Directory, DirectoryShape, Row};
use super::encodings::format::{BitStats, EncodedSize, Encoding};
use super::encodings::runs::BlockCounts;
use super::encodings::{Codec, with_encoding};
use super::{CompressedBitVec, Root};
use crate::Error;
use crate::arch::{Kernel, out_of_line};
use crate::bits::packed::{FieldWriter, Packed};
use crate::bits::queue::BitQueue;
use crate::storage::{Buffer, memory};

/// A single body needs no search for the region, and has no unpredictable branch on the encoding. So it is
/// preferred even if it costs more than regions would, by up to an eighth plus 512 bytes.
const SINGLE_BODY_DIVISOR: u64 = 8;
const SINGLE_BODY_BYTES: u64 = 512;

/// The error for bits whose encoding would be too large for this target to address.
const TOO_LARGE: Error = Error::OutOfMemory {
    bytes: Packed::MAX_BYTES as u64,
};

/// Builds the vector of the `len` bits in `source`.
pub fn build<K: Kernel>(
    kernel: K,
    source: &Source<'_>,
    len: usize,
) -> Result<CompressedBitVec, Error> {
    // A short input is first tried as a single body. If that is small it would be preferred to any regions,
    // so there is no need to look for them.
    if source.is_short() {
        let whole = out_of_line!(
            kernel,
            StatsCounter::measure(kernel, source.clone().take(len), len)
        );
        if whole.runs <= 1 {
            return Ok(without_array(source, whole));
        }
        let is_small = |single_body: &Choice| single_body.cost <= SINGLE_BODY_BYTES + REGION_COST;
        if let Some(single_body) = choose(kernel, source, whole).filter(is_small) {
            return write_single_body(kernel, source, single_body);
        }
    }
    let Partition {
        whole,
        regions,
        lens,
        cost,
    } = out_of_line!(kernel, Partition::of(kernel, source.clone().take(len), len))?;
    if whole.runs <= 1 {
        return Ok(without_array(source, whole));
    }
    let single_body = choose(kernel, source, whole);
    let is_preferred = |single_body: &Choice, regions_cost: u64| {
        let allowance = regions_cost / SINGLE_BODY_DIVISOR + SINGLE_BODY_BYTES;
        single_body.cost <= regions_cost.saturating_add(allowance)
    };
    if let Some(single_body) = single_body.filter(|single_body| is_preferred(single_body, cost)) {
        return write_single_body(kernel, source, single_body);
    }
    // The counts of pass 1 are inexact where a run or a block crosses a cut, so each body is counted again
    // by itself.
    let (mut plan, mut rest, mut reader) = (Plan::default(), source.clone(), lens.reader());
    for _ in 0..regions {
        let (body_len, tail_len) = (reader.read_gamma() as usize, reader.read_gamma() as usize);
        let start = rest.clone();
        let bits = rest.take(body_len);
        let body = out_of_line!(kernel, StatsCounter::measure(kernel, bits, body_len));
        plan.push(choose(kernel, &start, body).ok_or(TOO_LARGE)?, tail_len)?;
        rest.skip_tail(kernel, tail_len);
    }
    drop(lens);
    // The regions may cost more than was estimated, so the single body is considered again.
    match single_body.filter(|single_body| is_preferred(single_body, plan.cost)) {
        Some(single_body) => write_single_body(kernel, source, single_body),
        None => plan.write(kernel, source, whole),
    }
}

/// Puts the struct together around its finished array.
fn assemble(
    source: &Source<'_>,
    BitStats { len, ones, .. }: BitStats,
    root: Root,
    words: Buffer<u64>,
) -> CompressedBitVec {
    CompressedBitVec {
        len,
        ones,
        first_one: source.first_one().unwrap_or(len),
        root,
        words,
    }
}

/// The vector of bits that have at most one run.
fn without_array(source: &Source<'_>, BitStats { len, ones, .. }: BitStats) -> CompressedBitVec {
    CompressedBitVec::of_one_run(source.first_one().unwrap_or(len), ones, len)
}

/// Encodes the next `stats.len` bits of `source` at the start of `words`, which are zeros.
fn write_body<K: Kernel>(
    kernel: K,
    source: &mut Source<'_>,
    stats: BitStats,
    size: EncodedSize,
    words: &mut [u64],
) {
    if stats.len > 0 {
        with_encoding!(size.format.encoding, |Type| out_of_line!(
            kernel,
            Type::write(
                kernel,
                stats,
                size,
                source.take(stats.len),
                &mut FieldWriter(words)
            )
        ));
    }
}

/// Builds a vector that has one encoding for all of its bits.
pub fn write_single_body<K: Kernel>(
    kernel: K,
    source: &Source<'_>,
    Choice { stats, size, .. }: Choice,
) -> Result<CompressedBitVec, Error> {
    let len = (size.bytes + size.format.encoding.load_padding()).div_ceil(8);
    // Only the Plain encoding gains from starting on a cache line.
    let aligned = size.format.encoding == Encoding::Plain;
    let mut words = memory::zeroed(
        len as u64,
        len + usize::from(aligned) * Buffer::<u64>::SLACK,
    )?;
    write_body(kernel, &mut source.clone(), stats, size, &mut words);
    let words = if aligned {
        Buffer::aligned(words)
    } else {
        words.into()
    };
    Ok(assemble(
        source,
        stats,
        Root::single_body(size.format),
        words,
    ))
}

/// The regions, each with its encoding and its exact size, before anything is written.
#[derive(Default)]
pub struct Plan {
    regions: usize,
    /// For each region, eight gamma codes: the statistics of its body, its encoding and the length of its
    /// tail.
    numbers: BitQueue,
    /// The words that all bodies take together.
    words: usize,
    /// The cost of all bodies, plus [`REGION_COST`] for each.
    cost: u64,
}

impl Plan {
    /// Appends a region, given the choice for its body and the length of its tail in bits.
    pub fn push(
        &mut self,
        Choice {
            stats: body,
            size,
            cost,
        }: Choice,
        tail_len: usize,
    ) -> Result<(), Error> {
        let (encoding, [short, long]) = (size.format.encoding as usize, body.run_blocks.0);
        for number in [
            body.len,
            body.ones,
            body.runs,
            body.code_bytes,
            short,
            long,
            encoding,
            tail_len,
        ] {
            self.numbers.push_gamma(number as u64)?;
        }
        self.regions += 1;
        self.cost = self.cost.saturating_add(cost + REGION_COST);
        self.words = self.words.saturating_add(size.bytes.div_ceil(8));
        Ok(())
    }

    /// Allocates the array, and writes the directory and the bodies. `whole` counts all of `source`.
    pub fn write<K: Kernel>(
        &self,
        kernel: K,
        source: &Source<'_>,
        whole: BitStats,
    ) -> Result<CompressedBitVec, Error> {
        let BitStats { len, ones, .. } = whole;
        let shape = DirectoryShape::new(self.regions, len, ones).ok_or(TOO_LARGE)?;
        // The directory has no array yet. Here it only computes where its parts go.
        let directory = Directory {
            shape,
            len,
            ones,
            packed: Packed(&[]),
        };
        let end = directory.words().saturating_add(self.words);
        if end as u64 >= DirectoryShape::MAX_WORDS.min(Packed::MAX_BYTES as u64 / 8 - 8) {
            return Err(TOO_LARGE);
        }
        let mut words = memory::zeroed((end + directory::LOAD_PADDING / 8) as u64, 0)?;
        let (mut rest, mut numbers) = (source.clone(), self.numbers.reader());
        let (mut start, mut ones_before, mut offset) = (0, 0, directory.words());
        for index in 0..self.regions {
            let [len, ones, runs, code_bytes, short, long, encoding, tail_len] =
                [(); 8].map(|()| numbers.read_gamma() as usize);
            let body = BitStats {
                len,
                ones,
                runs,
                code_bytes,
                run_blocks: BlockCounts([short, long]),
            };
            let size = Encoding::ALL[encoding]
                .encoded_size(body)
                .ok_or(TOO_LARGE)?;
            write_body(kernel, &mut rest, body, size, &mut words[offset..]);
            let tail_bit = rest.skip_tail(kernel, tail_len);
            let row = Row {
                start,
                ones_before,
                body_len: len,
                tail_bit,
                offset,
                format: size.format,
            };
            Directory::write_row(&mut FieldWriter(&mut words), index, row);
            start += len + tail_len;
            ones_before += ones + usize::from(tail_bit) * tail_len;
            offset += size.bytes.div_ceil(8);
        }
        directory.finish(&mut FieldWriter(&mut words), end);
        Ok(assemble(source, whole, Root::regions(shape), words.into()))
    }
}
