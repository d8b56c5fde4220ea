//! The size of an Elias-Fano sequence, where its parts lie, and writing them.

use super::Extent;
use super::marks::{MarkSamples, Marks};
use crate::arch::Kernel;
use crate::bits::packed::{FieldWriter, MAX_WIDTH, low_mask};
use crate::compressed::region::{Encoding, Region};
use crate::error::require;
use crate::{DenseBitVec, Error};

/// What fixes the size of a sequence.
#[derive(Clone, Copy)]
pub struct Shape {
    pub count: usize,
    /// No value is greater.
    pub limit: usize,
    /// The bits in a low part: from 1 to [`MAX_WIDTH`].
    pub width: u32,
    /// Whether [`MarkSamples`] of the ones, and then of the zeros, follow the low parts.
    pub sampled: bool,
}

impl Shape {
    /// The smallest shape: it has from one to two buckets for each value.
    pub fn fitting(count: usize, limit: usize, sampled: bool) -> Self {
        let (values, range) = (count.max(1) as u64, limit.max(1) as u64);
        let rough = range.ilog2().saturating_sub(values.ilog2());
        let width = rough.saturating_sub(u32::from(range >> rough < values));
        Self {
            count,
            limit,
            width: width.clamp(1, MAX_WIDTH),
            sampled,
        }
    }

    #[inline(always)]
    pub fn zeros(self) -> u64 {
        (self.limit as u64).wrapping_shr(self.width).wrapping_add(2)
    }

    #[inline(always)]
    pub fn dense_bits(self) -> u64 {
        (self.count as u64).saturating_add(self.zeros())
    }

    #[inline(always)]
    fn sample_width(self) -> u32 {
        MarkSamples::width_for(self.dense_bits())
    }

    #[inline(always)]
    fn sample_count(self, bit: bool) -> u64 {
        let marks = if bit { self.count as u64 } else { self.zeros() };
        MarkSamples::count_for(marks) * u64::from(self.sampled)
    }

    #[inline(always)]
    pub fn extent(self) -> Extent {
        let count = self.count as u64;
        let samples = (self.sample_count(true) + self.sample_count(false))
            .saturating_mul(self.sample_width().into());
        Extent {
            dense_bits: self.dense_bits(),
            dense_ones: count,
            packed_bytes: count
                .saturating_mul(self.width.into())
                .saturating_add(samples)
                .div_ceil(8),
        }
    }

    pub fn check(self) -> Result<Extent, Error> {
        require(
            (1..=MAX_WIDTH).contains(&self.width),
            "a sequence's width is out of range",
        )?;
        Ok(self.extent())
    }
}

/// Where a sequence lies in the two arrays.
#[derive(Clone, Copy)]
pub struct Placement {
    pub shape: Shape,
    pub dense_start: usize,
    pub ones_before: usize,
    /// The bit at which the low parts start.
    pub lows: u64,
    /// Of the zeros, and of the ones.
    pub samples: [MarkSamples; 2],
}

impl Placement {
    /// The sequences of a region, as many as its encoding has. A damaged region gives meaningless
    /// numbers, but no panic.
    #[inline(always)]
    pub fn of(region: &Region) -> [Self; 2] {
        let format = region.format;
        let runs = format.encoding == Encoding::Runs;
        let shape = Shape {
            count: region.dense_ones >> u32::from(runs),
            limit: region.len.wrapping_sub(1),
            width: format.widths[0].into(),
            sampled: runs || format.is_sampled(),
        };
        let first = Self::new(
            shape,
            region.dense_start,
            region.dense_ones_before,
            (region.packed_start as u64).wrapping_mul(8),
        );
        let ranks = Shape {
            count: shape.count.wrapping_add(1),
            limit: region.ones,
            width: format.widths[1].into(),
            sampled: true,
        };
        let second = Self::new(
            ranks,
            first.dense_start.wrapping_add(shape.dense_bits() as usize),
            first.ones_before.wrapping_add(shape.count),
            first.samples[0].end().wrapping_add(7) / 8 * 8,
        );
        [first, second]
    }

    #[inline(always)]
    fn new(shape: Shape, dense_start: usize, ones_before: usize, lows: u64) -> Self {
        let samples = |at, bit| MarkSamples {
            at,
            width: shape.sample_width(),
            count: shape.sample_count(bit) as usize,
        };
        let of_ones = samples(
            lows.wrapping_add((shape.count as u64).wrapping_mul(shape.width.into())),
            true,
        );
        Self {
            shape,
            dense_start,
            ones_before,
            lows,
            samples: [samples(of_ones.end(), false), of_ones],
        }
    }

    #[inline(always)]
    pub fn marks<'a>(&self, dense: &'a DenseBitVec, bit: bool) -> Marks<'a> {
        Marks {
            dense,
            bit,
            start: self.dense_start,
            ones_before: self.ones_before,
        }
    }

    /// The bit at which each sample lies in the packed array, and what it must be.
    pub fn sample_fields<K: Kernel>(
        self,
        kernel: K,
        dense: &DenseBitVec,
    ) -> impl Iterator<Item = (u64, u64)> {
        [true, false].into_iter().flat_map(move |bit| {
            let (samples, marks) = (self.samples[usize::from(bit)], self.marks(dense, bit));
            (0..samples.count)
                .map(move |index| (samples.field_at(index), marks.sample(kernel, index)))
        })
    }
}

/// Writes the values of a sequence, in order.
pub struct SequenceWriter<'a> {
    lows: FieldWriter<'a>,
    width: u32,
    /// Where the one of the next value would lie if it were in bucket 0.
    at: usize,
}

impl<'a> SequenceWriter<'a> {
    pub fn new(shape: Shape, dense_start: usize, packed: &'a mut [u8]) -> Self {
        Self {
            lows: FieldWriter::new(packed),
            width: shape.width,
            at: dense_start + 1,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, dense: &mut [u64], value: usize) {
        let at = self.at + (value as u64 >> self.width) as usize;
        dense[at / 64] |= 1 << (at % 64);
        self.lows
            .push(value as u64 & low_mask(self.width), self.width);
        self.at += 1;
    }
}
