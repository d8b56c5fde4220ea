//! The values of an Elias-Fano sequence whose upper bits lie in the dense array.

use core::ops::Range;

use super::{OUT_OF_ORDER, OldRegion, WRONG_SIZE};
use crate::Error;
use crate::error::require;

const SAMPLE_PERIOD: u128 = 64;

pub struct OldSequence<'a> {
    region: &'a OldRegion<'a>,
    dense: Range<usize>,
    packed: Range<usize>,
    limit: usize,
    width: u32,
    /// The number of values read so far, and the bit of the dense array that follows the last one's.
    given: usize,
    at: usize,
}

impl<'a> OldSequence<'a> {
    pub(super) fn first(
        region: &'a OldRegion<'a>,
        count: usize,
        limit: usize,
        width: u8,
        sampled: bool,
    ) -> Result<Self, Error> {
        Self::new(
            region,
            [region.dense.start, 0],
            count,
            limit,
            width,
            sampled,
        )
    }

    pub fn followed_by(&self, count: usize, limit: usize, width: u8) -> Result<Self, Error> {
        Self::new(
            self.region,
            [self.dense.end, self.packed.end],
            count,
            limit,
            width,
            true,
        )
    }

    fn new(
        region: &'a OldRegion<'a>,
        [dense_start, packed_start]: [usize; 2],
        count: usize,
        limit: usize,
        width: u8,
        sampled: bool,
    ) -> Result<Self, Error> {
        require(
            (1..=56).contains(&width),
            "a sequence's width is out of range",
        )?;
        let (ones, zeros) = (count as u128, (limit as u128 >> width) + 2);
        let samples = ones.div_ceil(SAMPLE_PERIOD) + zeros.div_ceil(SAMPLE_PERIOD);
        let sample_bits = samples * u128::from(((ones + zeros) / 8 + 1).ilog2() + 4);
        let bytes = (ones * u128::from(width) + u128::from(sampled) * sample_bits).div_ceil(8);
        require(
            ones + zeros <= (region.dense.end - dense_start) as u128
                && bytes <= (region.packed.len() - packed_start) as u128,
            WRONG_SIZE,
        )?;
        Ok(Self {
            region,
            dense: dense_start..dense_start + (ones + zeros) as usize,
            packed: packed_start..packed_start + bytes as usize,
            limit,
            width: width.into(),
            given: 0,
            at: dense_start,
        })
    }

    pub fn must_be_last(&self) -> Result<(), Error> {
        self.region
            .must_take(self.dense.end - self.region.dense.start, self.packed.end)
    }

    /// The next value, which is at most the limit.
    pub fn next(&mut self) -> Result<usize, Error> {
        loop {
            let zeros = self.region.dense_word(self.at).trailing_zeros() as usize;
            require(zeros < self.dense.end - self.at, OUT_OF_ORDER)?;
            self.at += zeros;
            if zeros < 64 {
                break;
            }
        }
        let zeros = (self.at - self.dense.start - self.given) as u128;
        let low_at = 8 * self.packed.start as u64 + self.given as u64 * u64::from(self.width);
        let value =
            zeros.wrapping_sub(1) << self.width | u128::from(self.region.field(low_at, self.width));
        require(value <= self.limit as u128, OUT_OF_ORDER)?;
        (self.given, self.at) = (self.given + 1, self.at + 1);
        Ok(value as usize)
    }
}
