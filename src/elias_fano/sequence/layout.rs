//! The size of a sequence, and where its parts lie. Each part starts on a byte.
//!
//! ```text
//! | samples of zeros | samples of ones | upper bits | low parts | bases of zeros | bases of ones |
//! ```
//!
//! `select.rs` explains the samples and the bases. A sequence has one of two [`Form`]s:
//!
//! | | [`Compact`] | [`Padded`] |
//! |---|---|---|
//! | Used by | Compressed bit vectors | `EliasFano` |
//! | Occurrences for each sample | 64 | 32 |
//! | Words that a select counts in | 2 | 1 |
//! | Bases | Only above 65,536 upper bits | Always |
//! | The upper bits end with | The last bucket's zero | [`UPPER_PADDING`] |

// `div_ceil` guards against an overflow that cannot happen here, at a cost to every query.
#![allow(clippy::manual_div_ceil)]

use core::marker::PhantomData;

use crate::bits::packed::{MAX_WIDTH, bit_width};

/// A sample is stored modulo this.
pub const SAMPLE_RANGE: usize = 1 << 16;

/// These 32 ones and 32 zeros end the upper bits of a [`Padded`] sequence. They are sampled like the others,
/// so every value and every bucket has a sample after it.
pub const UPPER_PADDING: u64 = 0x5555_5555_5555_5555;

/// How much space a sequence spends on the speed of its selects.
pub trait Form: Copy + Default {
    /// One in this many ones of the upper bits is sampled, and one in this many zeros. A select counts at
    /// most half a period from the nearer sample, and those occurrences nearly always lie within its window.
    const SAMPLE_PERIOD: usize;

    /// A group of this many samples shares a base.
    const GROUP_SAMPLES: usize;

    /// The most buckets for 16 values. One more low bit costs a bit for each value and halves the buckets,
    /// so it pays once half of the buckets, with their samples, cost more than that.
    const MOST_BUCKETS: u128;

    /// Whether the upper bits end with [`UPPER_PADDING`], there are always bases, and a sample is stored
    /// relative to its base. Each of these saves a query a few instructions.
    const IS_PADDED: bool;
}

/// The smaller form. With its samples, an upper bit costs 1.28 bits.
#[derive(Clone, Copy, Default)]
pub struct Compact;

impl Form for Compact {
    const SAMPLE_PERIOD: usize = 64;
    const GROUP_SAMPLES: usize = 32;
    const MOST_BUCKETS: u128 = 25;
    const IS_PADDED: bool = false;
}

/// The faster form, which `unchecked.rs` can query. With its samples, an upper bit costs 1.52 bits.
#[derive(Clone, Copy, Default)]
pub struct Padded;

impl Form for Padded {
    const SAMPLE_PERIOD: usize = 32;
    const GROUP_SAMPLES: usize = 128;
    const MOST_BUCKETS: u128 = 21;
    const IS_PADDED: bool = true;
}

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
    /// The smallest shape of a [`Compact`] sequence of `count` values up to `limit`, unless it is too large
    /// to address.
    #[inline]
    pub fn fitting(count: usize, limit: u64) -> Option<Self> {
        Self::fitting_form::<Compact>(count, limit)
    }

    #[inline]
    fn fitting_form<F: Form>(count: usize, limit: u64) -> Option<Self> {
        let buckets = (count as u128 * F::MOST_BUCKETS / 16).clamp(1, u64::MAX.into()) as u64;
        let near = bit_width(limit).saturating_sub(bit_width(buckets));
        let width = (near + u32::from(limit >> near > buckets)).min(MAX_WIDTH);
        let most_bits = count as u128 * u128::from(width + 2) + u128::from(limit >> width) * 2;
        (most_bits < isize::MAX as u128).then_some(Self {
            count,
            limit,
            width: width as u8,
        })
    }

    /// The layout of a [`Compact`] sequence of this shape that starts at byte `start`.
    #[inline(always)]
    pub fn at(self, start: usize) -> Layout {
        Layout::new(self, start)
    }
}

/// Where the parts of a sequence lie, as offsets in bytes. Each pair has an entry for the zeros of the upper
/// bits, and then one for their ones.
#[derive(Clone, Copy, Default)]
pub struct Layout<F = Compact> {
    /// How many zeros and ones the upper bits have, without padding. The ones are as many as the values.
    pub(super) counts: [usize; 2],
    pub(super) width: u32,
    pub(super) samples: [usize; 2],
    pub(super) upper: usize,
    pub(super) lows: usize,
    pub(super) bases: [usize; 2],
    /// The index of the last sample.
    last_samples: [usize; 2],
    has_bases: bool,
    form: PhantomData<F>,
}

impl<F: Form> Layout<F> {
    /// The padding adds this many occurrences of each bit value to the upper bits.
    pub(super) const PADDING: usize = if F::IS_PADDED { 32 } else { 0 };

    /// The smallest layout for `count` values up to `limit`, from byte 0 on, unless it is too large to
    /// address.
    pub fn fitting(count: usize, limit: u64) -> Option<Self> {
        Some(Self::new(Shape::fitting_form::<F>(count, limit)?, 0))
    }

    #[inline(always)]
    fn new(shape: Shape, start: usize) -> Self {
        let zeros = (shape.limit >> (shape.width % 64)) as usize + 2;
        let (ones, width) = (shape.count, u32::from(shape.width));
        let one_samples = start + 2 * Self::samples_for(zeros);
        let upper = one_samples + 2 * Self::samples_for(ones);
        let lows = upper + (zeros + ones + 2 * Self::PADDING + 7) / 8;
        let bases = lows + (ones * width as usize + 7) / 8;
        Self {
            counts: [zeros, ones],
            width,
            samples: [start, one_samples],
            upper,
            lows,
            bases: [bases, bases + 8 * Self::bases_for(zeros)],
            last_samples: [
                Self::samples_for(zeros).wrapping_sub(1),
                Self::samples_for(ones).wrapping_sub(1),
            ],
            has_bases: zeros + ones > SAMPLE_RANGE,
            form: PhantomData,
        }
    }

    #[inline(always)]
    fn samples_for(count: usize) -> usize {
        (count + Self::PADDING + F::SAMPLE_PERIOD - 1) / F::SAMPLE_PERIOD
    }

    #[inline(always)]
    fn bases_for(count: usize) -> usize {
        let period = F::SAMPLE_PERIOD * F::GROUP_SAMPLES;
        (count + Self::PADDING + period - 1) / period
    }

    /// The number of upper bits, without padding.
    #[inline(always)]
    pub(super) fn upper_bits(&self) -> usize {
        self.counts[0] + self.counts[1]
    }

    #[inline(always)]
    pub(super) fn has_bases(&self) -> bool {
        F::IS_PADDED || self.has_bases
    }

    #[inline(always)]
    pub(super) fn last_sample(&self, bit: bool) -> usize {
        self.last_samples[usize::from(bit)]
    }

    /// The bytes of the samples and bases for one bit value.
    pub fn index_bytes(&self, bit: bool) -> usize {
        let count = self.counts[usize::from(bit)];
        2 * Self::samples_for(count) + 8 * Self::bases_for(count) * usize::from(self.has_bases())
    }

    /// The byte at which the sequence ends.
    #[inline(always)]
    pub fn end(&self) -> usize {
        if self.has_bases() {
            self.bases[1] + 8 * Self::bases_for(self.counts[1])
        } else {
            self.bases[0]
        }
    }
}
