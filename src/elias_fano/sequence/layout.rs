//! The size of a sequence, and where its parts lie. Each part starts on a byte.
//!
//! ```text
//! | samples of zeros | samples of ones | upper bits | low parts | bases of zeros | bases of ones |
//! ```
//!
//! `select.rs` explains the samples and the bases. A sequence of up to 65,536 upper bits has no bases.

// `div_ceil` guards against an overflow that cannot happen here, at a cost to every query.
#![allow(clippy::manual_div_ceil)]

use crate::bits::packed::{MAX_WIDTH, bit_width};

/// Every 64th one and every 64th zero of the upper bits is sampled. A select counts from the nearer sample,
/// so half as many occurrences must nearly always lie within two words.
pub const SAMPLE_PERIOD: usize = 64;

/// A sample is stored modulo this. Upper bits that are longer need bases too.
pub const SAMPLE_RANGE: usize = 1 << 16;

/// A group of this many samples shares a base, which adds an eighth to their size.
pub const GROUP_SAMPLES: usize = 32;

/// The numbers that fix the size of a sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub count: usize,
    /// An upper bound on the values.
    pub limit: u64,
    /// The bits in the low part of a value.
    pub width: u8,
}

impl Shape {
    /// The smallest shape for `count` values up to `limit`, unless it is too large to address.
    #[inline]
    pub fn fitting(count: usize, limit: u64) -> Option<Self> {
        // One more low bit costs a bit for each value, and halves the buckets. With its samples a bucket
        // costs 1.28 bits, so that pays while there are more than 25/16 buckets for each value.
        let buckets = (count as u128 * 25 / 16).clamp(1, u64::MAX.into()) as u64;
        let near = bit_width(limit).saturating_sub(bit_width(buckets));
        let width = (near + u32::from(limit >> near > buckets)).min(MAX_WIDTH);
        let most_bits = count as u128 * u128::from(width + 2) + u128::from(limit >> width) * 2;
        (most_bits < isize::MAX as u128).then_some(Self {
            count,
            limit,
            width: width as u8,
        })
    }

    /// The layout of a sequence of this shape that starts at byte `start`.
    #[inline(always)]
    pub fn at(self, start: usize) -> Layout {
        let zeros = (self.limit >> (self.width % 64)) as usize + 2;
        Layout::new(start, [zeros, self.count], self.width.into())
    }
}

/// Where the parts of a sequence lie, as offsets in bytes. Each pair has an entry for the zeros of the upper
/// bits, and then one for their ones.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// How many zeros and ones the upper bits have. The ones are as many as the values.
    pub(super) counts: [usize; 2],
    pub(super) width: u32,
    pub(super) samples: [usize; 2],
    pub(super) upper: usize,
    pub(super) lows: usize,
    pub(super) bases: [usize; 2],
    /// The index of the last sample.
    last_samples: [usize; 2],
    has_bases: bool,
}

impl Layout {
    #[inline(always)]
    pub(super) fn new(start: usize, counts: [usize; 2], width: u32) -> Self {
        let [zeros, ones] = counts;
        let one_samples = start + 2 * samples(zeros);
        let upper = one_samples + 2 * samples(ones);
        let lows = upper + (zeros + ones + 7) / 8;
        let bases = lows + (ones * width as usize + 7) / 8;
        Self {
            counts,
            width,
            samples: [start, one_samples],
            upper,
            lows,
            bases: [bases, bases + 8 * self::bases(zeros)],
            last_samples: [
                samples(zeros).wrapping_sub(1),
                samples(ones).wrapping_sub(1),
            ],
            has_bases: zeros + ones > SAMPLE_RANGE,
        }
    }

    #[inline(always)]
    pub(super) fn upper_bits(&self) -> usize {
        self.counts[0] + self.counts[1]
    }

    #[inline(always)]
    pub(super) fn has_bases(&self) -> bool {
        self.has_bases
    }

    #[inline(always)]
    pub(super) fn last_sample(&self, bit: bool) -> usize {
        self.last_samples[usize::from(bit)]
    }

    /// The bytes of the samples and bases for one bit value.
    pub fn index_bytes(&self, bit: bool) -> usize {
        let counts = self.counts[usize::from(bit)];
        2 * samples(counts) + 8 * bases(counts) * usize::from(self.has_bases())
    }

    /// The byte at which the sequence ends.
    #[inline(always)]
    pub fn end(&self) -> usize {
        if self.has_bases() {
            self.bases[1] + 8 * bases(self.counts[1])
        } else {
            self.bases[0]
        }
    }
}

#[inline(always)]
fn samples(counts: usize) -> usize {
    (counts + SAMPLE_PERIOD - 1) / SAMPLE_PERIOD
}

#[inline(always)]
fn bases(counts: usize) -> usize {
    (counts + SAMPLE_PERIOD * GROUP_SAMPLES - 1) / (SAMPLE_PERIOD * GROUP_SAMPLES)
}
