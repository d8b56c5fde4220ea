//! The counters and samples of a `DenseBitVec`, and how they are computed.

use alloc::vec::Vec;

use crate::arch::{Kernel, Line};
use crate::buffer::Buffer;
use crate::error::require;
use crate::file::{Reader, Writer};
use crate::layout::occurrences;
use crate::lines::{LINE_BITS, Lines};
use crate::samples::PerBit;
use crate::{Component, Error, Space};

/// The longest stretch whose ranks 16-bit counters can tell apart.
pub const SUPERBLOCK_BITS: usize = 1 << 16;
pub const SUPERBLOCK_LINES: usize = SUPERBLOCK_BITS / LINE_BITS;

/// The counters that select compares in one step: 64 bytes, and few enough bits that differences of
/// ranks fit a signed 16-bit lane.
pub const WINDOW: usize = 32;

/// The mean distance between samples. Closer ones would exceed 4% at a million bits; further ones
/// would leave less of the window to absorb uneven density.
const SAMPLE_SPACING: u64 = 24 * LINE_BITS as u64;

/// A sample is a position in units of 128 bits, which fits 32 bits at the greatest length.
pub const SAMPLE_UNIT: usize = 128;

/// The precision of a sampler's scale. Times the greatest rank, it stays below 2^64.
pub const FRACTION_BITS: u32 = 24;

#[derive(Clone, PartialEq)]
pub struct Index {
    /// The ones before each superblock.
    pub superblocks: Buffer<u64>,
    /// The ones before each line, modulo 2^16, as if `WINDOW` lines of zeros followed the last.
    pub counters: Buffer<u16>,
    pub samplers: PerBit<Sampler>,
}

/// The select samples of one bit value.
#[derive(Clone, PartialEq)]
pub struct Sampler {
    /// How often the value occurs.
    pub count: usize,
    /// Occurrence `j` belongs to sample `j * scale >> FRACTION_BITS`. A rate that is no power of two
    /// keeps the spacing the same at every density.
    pub scale: u64,
    /// Where the first occurrence of each sample lies, and then where the last bit does.
    pub samples: Buffer<u32>,
}

/// Samples per occurrence, in fixed point: one per `SAMPLE_SPACING` bits, and at most 1.
fn scale(count: usize, len: usize) -> u64 {
    let wanted = ((len as u64) << FRACTION_BITS) / SAMPLE_SPACING;
    (wanted / count.max(1) as u64).min(1 << FRACTION_BITS)
}

/// The occurrences of `bit` before a line, modulo 2^16, from its counter.
#[inline(always)]
pub fn before_line(bit: bool, counter: u16, line: usize) -> u16 {
    occurrences(bit, usize::from(counter), line.wrapping_mul(LINE_BITS)) as u16
}

impl Index {
    #[inline(always)]
    pub fn of<K: Kernel>(kernel: K, lines: &Lines) -> Self {
        let (len, lines) = (lines.len(), lines.blocks());
        let mut superblocks = Vec::with_capacity(lines.len().div_ceil(SUPERBLOCK_LINES));
        let mut counters = Vec::with_capacity(lines.len() + WINDOW);
        let mut ones = 0;
        for superblock in lines.chunks(SUPERBLOCK_LINES) {
            superblocks.push(ones as u64);
            let mut ranks = [0; SUPERBLOCK_LINES];
            for (rank, line) in ranks.iter_mut().zip(superblock) {
                *rank = ones as u16;
                ones += kernel.count_line(line);
            }
            counters.extend_from_slice(&ranks[..superblock.len()]);
        }
        counters.resize(lines.len() + WINDOW, ones as u16);
        let samplers = PerBit::new(
            Sampler::of(kernel, lines, &counters, false, len - ones, len),
            Sampler::of(kernel, lines, &counters, true, ones, len),
        );
        Self {
            superblocks: superblocks.into(),
            counters: counters.into(),
            samplers,
        }
    }

    pub fn space(&self) -> Space {
        Space::default()
            .with_buffer(Component::RankIndex, &self.superblocks)
            .with_buffer(Component::RankIndex, &self.counters)
            .with_buffer(Component::Select0Index, &self.samplers.of(false).samples)
            .with_buffer(Component::Select1Index, &self.samplers.of(true).samples)
    }

    pub fn write<'a>(&'a self, out: &mut Writer<'a>) {
        out.number(self.samplers.of(true).count);
        out.array(&self.superblocks);
        out.array(&self.counters);
        out.array(&self.samplers.of(false).samples);
        out.array(&self.samplers.of(true).samples);
    }

    pub fn read(input: &mut Reader<'_>, len: usize) -> Result<Self, Error> {
        let ones = input.number()?;
        require(ones <= len, "there are more ones than bits")?;
        let (superblocks, counters) = (input.array()?, input.array()?);
        let mut sampler = |count| {
            input.array().map(|samples| Sampler {
                count,
                scale: scale(count, len),
                samples,
            })
        };
        Ok(Self {
            superblocks,
            counters,
            samplers: PerBit::new(sampler(len - ones)?, sampler(ones)?),
        })
    }
}

impl Sampler {
    #[inline(always)]
    fn of<K: Kernel>(
        kernel: K,
        lines: &[Line],
        counters: &[u16],
        bit: bool,
        count: usize,
        len: usize,
    ) -> Self {
        let scale = scale(count, len);
        let sampled = count
            .checked_sub(1)
            .map_or(0, |last| ((last as u64 * scale) >> FRACTION_BITS) + 1);
        let mut samples = Vec::with_capacity(sampled as usize + 1);
        let mut line = 0;
        for sample in 0..sampled {
            // Samples are fewer than 2^15 occurrences apart, so the low 16 bits suffice.
            let j = (sample << FRACTION_BITS).div_ceil(scale) as u16;
            loop {
                let window = counters[line..]
                    .first_chunk::<WINDOW>()
                    .expect("a window follows every line");
                let reached = kernel.blocks_reached(
                    window,
                    LINE_BITS as u16,
                    bit,
                    window_target(bit, j, line),
                );
                line += reached - 1;
                if reached < WINDOW {
                    break;
                }
            }
            let rank = j.wrapping_sub(before_line(bit, counters[line], line));
            let position =
                line * LINE_BITS + kernel.select_in_line(&lines[line], bit, usize::from(rank));
            samples.push((position / SAMPLE_UNIT) as u32);
        }
        samples.push((len.saturating_sub(1) / SAMPLE_UNIT) as u32);
        Self {
            count,
            scale,
            samples: samples.into(),
        }
    }
}

/// Occurrence `j` as `Kernel::blocks_reached` wants it for the window at `line`: that counts zeros
/// as if the window began at position 0.
#[inline(always)]
pub fn window_target(bit: bool, j: u16, line: usize) -> u16 {
    j.wrapping_sub(before_line(bit, 0, line))
}
