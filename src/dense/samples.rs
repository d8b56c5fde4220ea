//! Select samples at any rate, and the interpolation between two of them.
#![allow(unsafe_code)]

use core::hint::cold_path;

use crate::Error;
use crate::arch::Kernel;
use crate::storage::{Buffer, memory};

/// A sample is a position in units of 128 bits, which fits 32 bits at the greatest length.
pub const SAMPLE_UNIT: usize = 128;

/// The number of fractional bits in a sampler's scale. The scale times the greatest rank then stays below
/// 2^64.
const FRACTION_BITS: u32 = 24;

/// The scale at which every occurrence is sampled. None is greater.
pub const FULL_SCALE: u64 = 1 << FRACTION_BITS;

/// The select samples of one bit value.
#[derive(Clone, PartialEq)]
pub struct Sampler {
    /// How often the value occurs.
    pub count: usize,
    /// Occurrence `j` belongs to sample `j * scale >> FRACTION_BITS`. A rate that is no power of two
    /// keeps the spacing the same at every density.
    pub scale: u64,
    /// The position of the first occurrence that belongs to each sample, and then one that ends the last
    /// sample, all in units of [`SAMPLE_UNIT`]. They never decrease.
    pub samples: Buffer<u32>,
}

/// The scale that gives one sample for every `spacing` bits on average, or else one for each occurrence.
pub fn scale_for(spacing: u64, count: usize, len: usize) -> u64 {
    let wanted = ((len as u64) << FRACTION_BITS) / spacing;
    (wanted / count.max(1) as u64).min(FULL_SCALE)
}

impl Sampler {
    /// The number of entries in `samples`.
    pub fn entries(count: usize, scale: u64) -> usize {
        count.checked_sub(1).map_or(1, |last| {
            ((last as u64 * scale) >> FRACTION_BITS) as usize + 2
        })
    }

    /// Asks `unit_of` for the sample of each sampled occurrence, in order. `end` is the last entry.
    #[inline(always)]
    pub fn new(
        count: usize,
        scale: u64,
        end: usize,
        mut unit_of: impl FnMut(usize) -> usize,
    ) -> Result<Self, Error> {
        let entries = Self::entries(count, scale);
        let mut samples = memory::with_capacity(entries)?;
        for sample in 0..entries as u64 - 1 {
            samples.push(unit_of((sample << FRACTION_BITS).div_ceil(scale) as usize) as u32);
        }
        samples.push(end as u32);
        Ok(Self {
            count,
            scale,
            samples: samples.into(),
        })
    }

    #[inline(always)]
    pub fn prefetch<K: Kernel>(&self, kernel: K, j: usize) {
        let sample = (j as u64).wrapping_mul(self.scale) >> FRACTION_BITS;
        kernel.prefetch(&self.samples, sample as usize);
    }

    /// The samples around occurrence `j`, if that exists.
    ///
    /// # Safety
    /// The sampler is as [`Self::new`] makes it.
    #[inline(always)]
    pub unsafe fn pair(&self, j: usize) -> Option<SamplePair> {
        if j >= self.count {
            cold_path();
            return None;
        }
        let scaled = j as u64 * self.scale;
        let sample = (scaled >> FRACTION_BITS) as usize;
        // SAFETY: every occurrence belongs to a sample, and one more follows.
        let (first, last) = unsafe {
            (
                *self.samples.get_unchecked(sample),
                *self.samples.get_unchecked(sample + 1),
            )
        };
        Some(SamplePair {
            first: first as usize,
            last: last as usize,
            fraction: scaled % FULL_SCALE,
        })
    }
}

/// The two samples around an occurrence that exists. Their positions are in units of [`SAMPLE_UNIT`].
#[derive(Clone, Copy)]
pub struct SamplePair {
    /// The sample to which the occurrence belongs.
    pub first: usize,
    /// The next one, which lies within the vector too.
    pub last: usize,
    /// How far from `first` to `last` the occurrence would lie if the density were even, as a fraction of
    /// [`FULL_SCALE`].
    fraction: u64,
}

impl SamplePair {
    /// The word that lies as far between the starts of the two units as the occurrence lies between
    /// their occurrences.
    #[inline(always)]
    pub fn interpolated_word(self) -> usize {
        let distance = ((self.last - self.first) as u64 * self.fraction) >> (FRACTION_BITS - 1);
        self.first * (SAMPLE_UNIT / 64) + distance as usize
    }
}
