//! The paper's select samples: 32 bits for every 256th occurrence.

use alloc::vec::Vec;
use core::hint::cold_path;

use crate::arch::Kernel;
use crate::bits::{PerBit, Span};
use crate::error::require;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{Component, Error, Space};

/// The paper's rate: a power of two, so that finding a sample is a shift.
pub const SAMPLE_RATE: usize = 256;

/// The samples of the zeros and of the ones. What a sample means is up to the structure.
#[derive(Clone, PartialEq)]
pub struct SelectSamples(PerBit<Sampled>);

#[derive(Clone, PartialEq)]
pub struct Sampled {
    /// How often the bit occurs.
    count: usize,
    /// There is a sample for every 256th occurrence, and one more. The unchecked reads rest on that number.
    samples: Buffer<u32>,
}

impl Sampled {
    pub fn new(count: usize, samples: Buffer<u32>) -> Result<Self, Error> {
        require(
            samples.len() == count.div_ceil(SAMPLE_RATE) + 1,
            "the select samples do not match the bits",
        )?;
        Ok(Self { count, samples })
    }
}

impl SelectSamples {
    pub fn new(zeros: Sampled, ones: Sampled) -> Self {
        Self(PerBit::new(zeros, ones))
    }

    /// The samples before and after occurrence `j` of `bit`, if it exists.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn around(&self, bit: bool, j: usize) -> Option<Span> {
        let Sampled { count, samples } = self.0.of(bit);
        if j >= *count {
            cold_path();
            return None;
        }
        // SAFETY: every occurrence has a sample at or before it, and one more follows.
        Some(unsafe {
            Span {
                first: *samples.get_unchecked(j / SAMPLE_RATE) as usize,
                last: *samples.get_unchecked(j / SAMPLE_RATE + 1) as usize,
            }
        })
    }

    #[inline(always)]
    pub fn prefetch<K: Kernel>(&self, kernel: K, bit: bool, j: usize) {
        kernel.prefetch(&self.0.of(bit).samples, j / SAMPLE_RATE);
    }

    pub fn space(&self) -> Space {
        Space::default()
            .with_buffer(Component::Select0Index, &self.0.of(false).samples)
            .with_buffer(Component::Select1Index, &self.0.of(true).samples)
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.array(&self.0.of(false).samples);
        out.array(&self.0.of(true).samples);
    }

    pub fn read(input: &mut Reader<'_>, ones: usize, len: usize) -> Result<Self, Error> {
        require(ones <= len, "there are more ones than bits")?;
        Ok(Self::new(
            Sampled::new(len - ones, input.array()?)?,
            Sampled::new(ones, input.array()?)?,
        ))
    }

    /// Fails unless these stored samples are the `expected` ones.
    pub fn must_be(&self, expected: &Self) -> Result<(), Error> {
        require(self == expected, "the select samples do not match the bits")
    }
}

/// The block that holds every 256th of `count` occurrences, and then the last block.
///
/// `ranks` gives the occurrences before each block. A block has at most 256 bits.
#[inline(always)]
pub fn sampled_blocks(ranks: impl Iterator<Item = usize>, count: usize) -> Result<Vec<u32>, Error> {
    let mut samples = memory::zeroed(count.div_ceil(SAMPLE_RATE) as u64 + 1, 0)?;
    let mut last = 0;
    // Each block writes its index to the next sample that is due. The last block to do so is the one that
    // holds that occurrence, so the loop needs no branch.
    for (block, rank) in ranks.enumerate() {
        last = block as u32;
        samples[rank.div_ceil(SAMPLE_RATE)] = last;
    }
    samples[count.div_ceil(SAMPLE_RATE)] = last;
    Ok(samples)
}
