//! Converting a vector that was stored in version 1 of the format, as `docs/format-1.md` describes it.
//!
//! It reads the bits out once and builds them anew. It relies on nothing in the file, and ignores the
//! indexes and samples, which only repeat what the bits say.

mod blocks;
mod sequence;

use core::ops::Range;

use self::sequence::OldSequence;
use super::CompressedBitVec;
use super::build::{Collector, collect};
use crate::bits::occurrences;
use crate::bits::packed::low_mask;
use crate::error::require;
use crate::storage::{Buffer, Reader, Stored};
use crate::{DenseBitVec, Error, RankSelect};

const RECORD_WORDS: usize = 5;
const FORMAT_SHIFT: u32 = 40;
const PADDING: usize = 8;

const WRONG_SIZE: &str = "a region's size does not match its encoding";
const OUT_OF_ORDER: &str = "a region's ones are out of order or out of range";

/// A region of an old file, with its parts of that file's two arrays.
struct OldRegion<'a> {
    len: usize,
    ones: usize,
    /// The encoding's number, and its two parameters.
    format: [u8; 3],
    dense_words: &'a [u64],
    dense: Range<usize>,
    packed: &'a [u8],
}

/// Takes the ones of one region, and refuses any that are out of order or past its length.
struct RegionWriter<'a, 'b> {
    collector: &'a mut Collector<'b>,
    start: usize,
    len: usize,
    /// The next one must lie at or after this position of the region.
    least: usize,
    ones: usize,
}

impl RegionWriter<'_, '_> {
    fn run(&mut self, start: usize, len: usize) -> Result<(), Error> {
        require(
            (self.least..=self.len).contains(&start) && len <= self.len - start,
            OUT_OF_ORDER,
        )?;
        (self.least, self.ones) = (start + len, self.ones + len);
        self.collector
            .set_run(self.start + start..self.start + start + len)
    }

    /// Takes 64 bits. A region gives either words, in order, or runs, and never both.
    fn word(&mut self, start: usize, word: u64) -> Result<(), Error> {
        let within = self.len.saturating_sub(start).min(64) as u32;
        let word = word & !u64::MAX.unbounded_shl(within);
        if word == 0 {
            return Ok(());
        }
        self.ones += word.count_ones() as usize;
        self.collector.set_bits(self.start + start, word)
    }
}

pub fn convert(input: &mut Reader<'_>) -> Result<CompressedBitVec, Error> {
    let (records, packed): (Buffer<u64>, Buffer<u8>) = (input.array()?, input.array()?);
    let dense = DenseBitVec::read_fields(input)?;
    let (records @ [first, .., end] | records @ [first @ end], []) =
        records.as_chunks::<RECORD_WORDS>()
    else {
        return Err(Error::Damaged {
            cause: "the table of regions is incomplete",
        });
    };
    let len = usize::try_from(end[0]).map_err(|_| Error::TooLong {
        len: end[0],
        max: usize::MAX,
    })?;
    // A record starts with the totals before its region: the bits, the ones, the bits of the dense array and
    // the packed bytes.
    let totals = |record: &[u64; RECORD_WORDS]| {
        [
            record[0],
            record[1],
            record[2] & low_mask(FORMAT_SHIFT),
            record[4],
        ]
    };
    require(
        totals(first) == [0; 4]
            && end[1] <= end[0]
            && end[2] == dense.len() as u64
            && packed.len().checked_sub(PADDING).map(|bytes| bytes as u64) == Some(end[4]),
        "the regions do not fill their arrays",
    )?;
    let pairs = || records.iter().zip(&records[1..]);
    require(
        pairs().all(|(this, next)| {
            this[0] < next[0] && totals(this).iter().zip(totals(next)).all(|(&a, b)| a <= b)
        }),
        "the regions are out of order",
    )?;
    collect(len, |collector| {
        for (this, next) in pairs() {
            let [from, to] = [this, next].map(|record| totals(record).map(|total| total as usize));
            let [.., encoding, a, b] = this[2].to_le_bytes();
            let region = OldRegion {
                len: to[0] - from[0],
                ones: to[1] - from[1],
                format: [encoding, a, b],
                dense_words: dense.words(),
                dense: from[2]..to[2],
                packed: &packed[from[3]..to[3]],
            };
            let mut sink = RegionWriter {
                collector,
                start: from[0],
                len: region.len,
                least: 0,
                ones: 0,
            };
            require(
                region.ones <= region.len,
                "a region has more ones than bits",
            )?;
            region.decode(&mut sink)?;
            require(sink.ones == region.ones, "a region miscounts its ones")?;
        }
        Ok(())
    })
}

impl OldRegion<'_> {
    fn decode(&self, sink: &mut RegionWriter<'_, '_>) -> Result<(), Error> {
        match self.format {
            [0, 0, 0] => {
                self.must_take(0, 0)?;
                sink.run(0, if self.ones == 0 { 0 } else { self.len })
            }
            [1, 0, 0] => {
                self.must_take(self.len, 0)?;
                let mut starts = (0..self.len).step_by(64);
                starts.try_for_each(|start| {
                    sink.word(start, self.dense_word(self.dense.start + start))
                })
            }
            [encoding @ (2 | 3), width, sampled @ (0 | 1)] => {
                self.positions(sink, encoding == 2, width, sampled == 1)
            }
            [4, start_width, rank_width] => self.runs(sink, start_width, rank_width),
            [5, 0, 0] => self.table(sink),
            [6, 0, 0] => blocks::decode(self, sink),
            _ => Err(Error::Damaged {
                cause: "a region has an unknown encoding",
            }),
        }
    }

    fn must_take(&self, dense_bits: usize, packed_bytes: usize) -> Result<(), Error> {
        require(
            self.dense.len() == dense_bits && self.packed.len() == packed_bytes,
            WRONG_SIZE,
        )
    }

    /// The 64 bits of the dense array from `at` on; zeros past its end.
    fn dense_word(&self, at: usize) -> u64 {
        let word = |index: usize| u128::from(self.dense_words.get(index).copied().unwrap_or(0));
        ((word(at / 64 + 1) << 64 | word(at / 64)) >> (at % 64)) as u64
    }

    /// The field of at most 64 bits at bit `at` of the region's bytes; zeros past their end.
    fn field(&self, at: u64, width: u32) -> u64 {
        let rest = usize::try_from(at / 8)
            .ok()
            .and_then(|first| self.packed.get(first..))
            .unwrap_or_default();
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut bytes = [0; 16];
            bytes[..rest.len()].copy_from_slice(rest);
            bytes
        });
        (u128::from_le_bytes(bytes) >> (at % 8)) as u64 & !u64::MAX.unbounded_shl(width)
    }

    fn positions(
        &self,
        sink: &mut RegionWriter<'_, '_>,
        bit: bool,
        width: u8,
        sampled: bool,
    ) -> Result<(), Error> {
        let count = occurrences(bit, self.ones, self.len);
        let mut positions = OldSequence::first(self, count, self.len - 1, width, sampled)?;
        positions.must_be_last()?;
        let mut least = 0;
        for _ in 0..count {
            let position = positions.next()?;
            require(position >= least, OUT_OF_ORDER)?;
            if bit {
                sink.run(position, 1)
            } else {
                sink.run(least, position - least)
            }?;
            least = position + 1;
        }
        sink.run(least, if bit { 0 } else { self.len - least })
    }

    fn runs(
        &self,
        sink: &mut RegionWriter<'_, '_>,
        start_width: u8,
        rank_width: u8,
    ) -> Result<(), Error> {
        // The two sequences have two ones for each run and one more, besides their zeros.
        let zeros = |limit: usize, width: u8| (limit as u128).unbounded_shr(width.into()) + 2;
        let others = zeros(self.len - 1, start_width) + zeros(self.ones, rank_width) + 1;
        let runs = ((self.dense.len() as u128).saturating_sub(others) / 2) as usize;
        let mut starts = OldSequence::first(self, runs, self.len - 1, start_width, true)?;
        let mut ranks = starts.followed_by(runs + 1, self.ones, rank_width)?;
        ranks.must_be_last()?;
        require(ranks.next()? == 0, OUT_OF_ORDER)?;
        for _ in 0..runs {
            let (start, after) = (starts.next()?, ranks.next()?);
            require(after > sink.ones, OUT_OF_ORDER)?;
            sink.run(start, after - sink.ones)?;
        }
        Ok(())
    }

    fn table(&self, sink: &mut RegionWriter<'_, '_>) -> Result<(), Error> {
        let entries = self.packed.len() / 8;
        self.must_take(0, 8 * entries.max(2))?;
        let entry =
            |index: usize| [0, 32].map(|at| self.field(64 * index as u64 + at, 32) as usize);
        require(
            entry(0) == [0, 0] && entry(entries - 1)[0] == self.len,
            OUT_OF_ORDER,
        )?;
        for index in 1..entries {
            let ([start, rank], [_, after]) = (entry(index - 1), entry(index));
            require(after >= rank, OUT_OF_ORDER)?;
            sink.run(start, after - rank)?;
        }
        Ok(())
    }
}
