//! The paper's select samples: 32 bits for every 256th occurrence.

use alloc::vec;
use alloc::vec::Vec;

use crate::bits::PerBit;
use crate::storage::{Buffer, Reader, Writer};
use crate::{Component, Error, Space};

/// The paper's rate: a power of two, so that finding a sample is a shift.
pub const SAMPLE_RATE: usize = 256;

pub type Samples = PerBit<Buffer<u32>>;

impl Samples {
    pub fn space(&self) -> Space {
        Space::default()
            .with_buffer(Component::Select0Index, self.of(false))
            .with_buffer(Component::Select1Index, self.of(true))
    }

    pub fn write<'a>(&'a self, out: &mut Writer<'a>) {
        self.0.iter().for_each(|samples| out.array(samples));
    }

    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(Self([input.array()?, input.array()?]))
    }
}

/// The block that holds every 256th of `count` occurrences, and then the last block.
///
/// `ranks` gives the occurrences before each block. A block has at most 256 bits.
#[inline(always)]
pub fn sampled_blocks(ranks: impl Iterator<Item = usize>, count: usize) -> Vec<u32> {
    let mut samples = vec![0; count.div_ceil(SAMPLE_RATE) + 1];
    let mut last = 0;
    // Each block claims the next sample due. The last to claim it holds it, so nothing branches.
    for (block, rank) in ranks.enumerate() {
        last = block as u32;
        samples[rank.div_ceil(SAMPLE_RATE)] = last;
    }
    samples[count.div_ceil(SAMPLE_RATE)] = last;
    samples
}
