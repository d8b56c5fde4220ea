//! Samples of the suffix array, which end the walks of `locate`, and of its inverse, which start those of
//! `extract`.
//!
//! Every position that the sample rate divides is sampled. Their rows are grouped into *buckets* of 256
//! rows. A table gives each bucket's start, and each row keeps its low byte. For `banana` at a rate of 2:
//!
//! ```text
//! bucket_starts     0              4       bucket 0 has the samples 0..4
//! low_bytes         0   4   5   6          the sampled rows, modulo 256
//! numbers           3   0   2   1          their positions, divided by the rate
//! inverse_buckets   0   0                  the buckets of the rows of positions 0 and 4
//! ```
//!
//! To look up row 5, compare 5 with all low bytes of bucket 0 at once. It is sample 2, whose number 2 times
//! the rate gives position 4. To find the row of position 4, read its bucket from `inverse_buckets`, and
//! scan that bucket for the number 2.

use alloc::vec::Vec;
use core::ops::Range;

use super::FmIndex;
use crate::arch::Vectors;
use crate::bits::{PackedArray, PackedArrayBuilder, SHORT_LIST, ShortList};
use crate::error::require;
use crate::query::Stage;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{Component, Error, Space};

/// A bucket has this many rows, so they differ only in their lowest byte.
const BUCKET: usize = 256;
/// One sample in this many is also a sample of the inverse suffix array: its row can be found from its
/// position.
const SAMPLES_PER_INVERSE: usize = 2;
/// This many zeros follow the low bytes, so that a [`ShortList`] can start at any of them.
const PADDING: usize = SHORT_LIST;

/// The samples, in the order of their rows.
#[derive(Clone)]
pub struct Samples {
    rate: usize,
    /// The number of samples before each bucket, and then the number of all.
    bucket_starts: PackedArray,
    /// The lowest byte of each sample's row.
    low_bytes: Buffer<u8>,
    /// The position of each sample, divided by the rate.
    numbers: PackedArray,
    /// For each inverse sample, the bucket of its row. Storing the whole row would take a byte more.
    inverse_buckets: PackedArray,
}

/// The numbers of buckets, samples and inverse samples for a text of some length.
#[derive(Clone, Copy)]
struct Counts {
    buckets: usize,
    samples: usize,
    inverses: usize,
}

impl Counts {
    fn new(len: usize, rate: usize) -> Self {
        Self {
            buckets: len / BUCKET + 1,
            samples: len / rate + 1,
            inverses: len / (rate * SAMPLES_PER_INVERSE) + 1,
        }
    }
}

pub struct SamplesBuilder {
    rate: usize,
    counts: Counts,
    /// The number of buckets whose start has been written.
    buckets_begun: usize,
    bucket_starts: PackedArrayBuilder,
    low_bytes: Vec<u8>,
    numbers: PackedArrayBuilder,
    inverse_buckets: PackedArrayBuilder,
}

impl SamplesBuilder {
    pub fn new(len: usize, rate: usize) -> Result<Self, Error> {
        let counts = Counts::new(len, rate);
        Ok(Self {
            rate,
            counts,
            buckets_begun: 0,
            bucket_starts: PackedArray::builder(counts.buckets + 1, counts.samples)?,
            low_bytes: memory::with_capacity(counts.samples + PADDING)?,
            numbers: PackedArray::builder(counts.samples, counts.samples - 1)?,
            inverse_buckets: PackedArray::builder(counts.inverses, counts.buckets - 1)?,
        })
    }

    /// Takes each row in turn, with the position of its suffix.
    #[inline(always)]
    pub fn visit(&mut self, row: usize, position: usize) {
        if position.is_multiple_of(self.rate) {
            self.push(row, position / self.rate);
        }
    }

    fn push(&mut self, row: usize, number: usize) {
        self.begin_buckets_through(row / BUCKET);
        self.numbers.set(self.low_bytes.len(), number);
        self.low_bytes.push(row as u8);
        if number.is_multiple_of(SAMPLES_PER_INVERSE) {
            self.inverse_buckets
                .set(number / SAMPLES_PER_INVERSE, row / BUCKET);
        }
    }

    fn begin_buckets_through(&mut self, last: usize) {
        for bucket in self.buckets_begun..=last {
            self.bucket_starts.set(bucket, self.low_bytes.len());
        }
        self.buckets_begun = last + 1;
    }

    pub fn finish(mut self) -> Samples {
        self.begin_buckets_through(self.counts.buckets);
        self.low_bytes.extend([0; PADDING]);
        Samples {
            rate: self.rate,
            bucket_starts: self.bucket_starts.finish(),
            low_bytes: self.low_bytes.into(),
            numbers: self.numbers.finish(),
            inverse_buckets: self.inverse_buckets.finish(),
        }
    }
}

impl Samples {
    #[inline(always)]
    pub fn rate(&self) -> usize {
        self.rate
    }

    /// The distance in the text from one inverse sample to the next.
    pub fn inverse_period(&self) -> usize {
        self.rate * SAMPLES_PER_INVERSE
    }

    #[inline(always)]
    fn bucket(&self, bucket: usize) -> Range<usize> {
        self.bucket_starts.get(bucket)..self.bucket_starts.get(bucket + 1)
    }

    /// The index of the sample at `row`, if that row is sampled.
    #[inline(always)]
    pub fn find(&self, kernel: impl Vectors, row: usize) -> Option<usize> {
        let Range { mut start, end } = self.bucket(row / BUCKET);
        // At the default rate a bucket seldom has more than 32 samples, so this nearly always runs once.
        loop {
            let bytes = self.low_bytes[start..]
                .first_chunk()
                .expect("zeros follow the last");
            let below = ShortList::new(kernel, bytes, end - start)
                .count_below(kernel.repeat_byte(row as u8));
            start += below;
            if below < SHORT_LIST {
                return ((start < end) & (self.low_bytes[start] == row as u8)).then_some(start);
            }
        }
    }

    /// The text position of a sample.
    #[inline(always)]
    pub fn position(&self, sample: usize) -> usize {
        self.numbers.get(sample).saturating_mul(self.rate)
    }

    /// The row of the position `inverse * inverse_period()`. Only a forged file gives `None`.
    pub fn inverse_row(&self, inverse: usize) -> Option<usize> {
        let bucket = self.inverse_buckets.get(inverse);
        let sample = self
            .bucket(bucket)
            .take(BUCKET)
            .find(|&sample| self.numbers.get(sample) == inverse * SAMPLES_PER_INVERSE)?;
        Some(bucket.checked_mul(BUCKET)? + usize::from(*self.low_bytes.get(sample)?))
    }

    /// Prefetches one stage of what [`find`](Self::find) reads.
    #[inline(always)]
    pub fn prefetch(&self, kernel: impl Vectors, stage: Stage, row: usize) {
        match stage {
            Stage::Index => self.bucket_starts.prefetch(kernel, row / BUCKET),
            Stage::Data => {
                let start = self.bucket_starts.get(row / BUCKET);
                kernel.prefetch(&self.low_bytes, start);
                kernel.prefetch(&self.low_bytes, start + SHORT_LIST - 1);
            }
        }
    }

    pub fn space(&self) -> Space {
        let packed = [&self.bucket_starts, &self.numbers, &self.inverse_buckets];
        packed
            .into_iter()
            .map(PackedArray::bytes)
            .chain([&self.low_bytes])
            .fold(Space::default(), |space, bytes| {
                space.with_buffer(Component::SuffixSamples, bytes)
            })
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.number(self.rate);
        self.bucket_starts.write(out);
        out.array(&self.low_bytes);
        self.numbers.write(out);
        self.inverse_buckets.write(out);
    }

    pub fn read(input: &mut Reader<'_>, len: usize) -> Result<Self, Error> {
        let rate = input.number()?;
        require(
            (1..=FmIndex::MAX_SAMPLE_RATE).contains(&rate),
            "the sample rate is out of range",
        )?;
        let counts = Counts::new(len, rate);
        let samples = Self {
            rate,
            bucket_starts: PackedArray::read(input, counts.buckets + 1, counts.samples)?,
            low_bytes: input.array()?,
            numbers: PackedArray::read(input, counts.samples, counts.samples - 1)?,
            inverse_buckets: PackedArray::read(input, counts.inverses, counts.buckets - 1)?,
        };
        require(
            samples.low_bytes.len() == counts.samples + PADDING,
            "the samples do not match the length",
        )?;
        input.check(|| samples.check(counts))?;
        Ok(samples)
    }

    /// Checks only what keeps queries in bounds. Verifying the positions would take a walk through the whole
    /// text, so queries trust none of them.
    fn check(&self, counts: Counts) -> Result<(), Error> {
        require(
            self.bucket_starts.divides(counts.buckets, counts.samples)
                && (0..counts.buckets).all(|bucket| self.bucket(bucket).len() <= BUCKET),
            "the samples are out of order",
        )
    }
}
