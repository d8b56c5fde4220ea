//! The counters and samples of a `DenseBitVec`, and how they are computed.

use crate::arch::{Kernel, Line, dispatch};
use crate::bits::{LINE_BITS, Lines, PerBit, occurrences};
use crate::error::require;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{BitVec, Component, Error, Space};

/// Counters agree with the ranks modulo this. It is also the length of a superblock in bits, so a
/// counter, which starts a superblock below it and grows by less, fits 16 bits.
pub const MODULUS: usize = 1 << 15;
pub const SUPERBLOCK_LINES: usize = MODULUS / LINE_BITS;

/// Select compares this many counters in one step. They fill 64 bytes, and cover few enough bits that
/// differences of ranks stay within half the modulus.
pub const WINDOW: usize = 32;

/// The mean distance between samples, in bits. Closer samples would exceed 4% of extra space at a million
/// bits. Further ones would leave less of the window to absorb an uneven density.
const SAMPLE_SPACING: u64 = 25 * LINE_BITS as u64;

/// A sample is a position in units of 128 bits, which fits 32 bits at the greatest length.
pub const SAMPLE_UNIT: usize = 128;

/// The number of fractional bits in a sampler's scale. The scale times the greatest rank then stays below
/// 2^64.
pub const FRACTION_BITS: u32 = 24;

/// Bits with their index. The unchecked reads in `query` rest on the two matching, so the fields are
/// private: both constructors compute the index from the bits, and nothing changes either.
#[derive(Clone)]
pub struct Indexed {
    lines: Lines,
    index: Index,
}

impl Indexed {
    #[inline(always)]
    pub fn new<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        let lines = Lines::new(bits)?;
        Ok(Self {
            index: Index::of(kernel, &lines)?,
            lines,
        })
    }

    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        let lines = Lines::read(input)?;
        let index = Index::read(input, lines.len())?;
        input.check(|| {
            let lines = &lines;
            let expected = dispatch!(|kernel| Index::of(kernel, lines))?;
            require(index == expected, "the index does not match the bits")
        })?;
        Ok(Self { lines, index })
    }

    #[inline(always)]
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    #[inline(always)]
    pub fn index(&self) -> &Index {
        &self.index
    }

    pub fn into_bit_vec(self) -> BitVec {
        self.lines.into_bit_vec()
    }
}

#[derive(Clone, PartialEq)]
pub struct Index {
    /// The ones before each superblock, rounded down to a multiple of `MODULUS`. The end of the last
    /// line is in a superblock too.
    pub bases: Buffer<u64>,
    /// The ones before each line, less its base. `WINDOW` more follow, all for the end of the last line.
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
    /// The position of the first occurrence that belongs to each sample, and then that of the vector's last
    /// bit, all in units of [`SAMPLE_UNIT`].
    pub samples: Buffer<u32>,
}

/// The samples per occurrence, in fixed point. It gives one sample for every `SAMPLE_SPACING` bits, and is
/// at most 1.
fn scale(count: usize, len: usize) -> u64 {
    let wanted = ((len as u64) << FRACTION_BITS) / SAMPLE_SPACING;
    (wanted / count.max(1) as u64).min(1 << FRACTION_BITS)
}

/// Which occurrence of `bit` within `line` occurrence `j` is, given the line's counter.
#[inline(always)]
pub fn occurrence_in_line(bit: bool, j: usize, line: usize, counter: u16) -> usize {
    j.wrapping_sub(occurrences(bit, usize::from(counter), line * LINE_BITS)) % MODULUS
}

impl Index {
    #[inline(always)]
    fn of<K: Kernel>(kernel: K, lines: &Lines) -> Result<Self, Error> {
        let (len, lines) = (lines.len(), lines.blocks());
        let superblocks = lines.len() / SUPERBLOCK_LINES + 1;
        let mut bases = memory::with_capacity(superblocks)?;
        let mut counters = memory::with_capacity(lines.len() + WINDOW)?;
        let (mut base, mut counter) = (0, 0);
        for superblock in lines
            .chunks(SUPERBLOCK_LINES)
            .chain([&[][..]])
            .take(superblocks)
        {
            (base, counter) = (base + counter / MODULUS * MODULUS, counter % MODULUS);
            bases.push(base as u64);
            let mut within = [0; SUPERBLOCK_LINES];
            for (before, line) in within.iter_mut().zip(superblock) {
                *before = counter as u16;
                counter += kernel.count_line(line);
            }
            counters.extend_from_slice(&within[..superblock.len()]);
        }
        counters.resize(lines.len() + WINDOW, counter as u16);
        let ones = base + counter;
        let samplers = PerBit::new(
            Sampler::of(kernel, lines, &counters, false, len - ones, len)?,
            Sampler::of(kernel, lines, &counters, true, ones, len)?,
        );
        Ok(Self {
            bases: bases.into(),
            counters: counters.into(),
            samplers,
        })
    }

    pub fn space(&self) -> Space {
        Space::default()
            .with_buffer(Component::RankIndex, &self.bases)
            .with_buffer(Component::RankIndex, &self.counters)
            .with_buffer(Component::Select0Index, &self.samplers.of(false).samples)
            .with_buffer(Component::Select1Index, &self.samplers.of(true).samples)
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.number(self.samplers.of(true).count);
        out.array(&self.bases);
        out.array(&self.counters);
        out.array(&self.samplers.of(false).samples);
        out.array(&self.samplers.of(true).samples);
    }

    fn read(input: &mut Reader<'_>, len: usize) -> Result<Self, Error> {
        let ones = input.number()?;
        require(ones <= len, "there are more ones than bits")?;
        let (bases, counters) = (input.array()?, input.array()?);
        let mut sampler = |count| {
            input.array().map(|samples| Sampler {
                count,
                scale: scale(count, len),
                samples,
            })
        };
        Ok(Self {
            bases,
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
    ) -> Result<Self, Error> {
        let scale = scale(count, len);
        let sampled = count
            .checked_sub(1)
            .map_or(0, |last| ((last as u64 * scale) >> FRACTION_BITS) + 1);
        let mut samples = memory::with_capacity(sampled as usize + 1)?;
        let mut line = 0;
        for sample in 0..sampled {
            // Samples are fewer than 2^14 occurrences apart, so no window is out of range.
            let j = (sample << FRACTION_BITS).div_ceil(scale) as usize;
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
            let rank = occurrence_in_line(bit, j, line, counters[line]);
            let position = line * LINE_BITS + kernel.select_in_line(&lines[line], bit, rank);
            samples.push((position / SAMPLE_UNIT) as u32);
        }
        samples.push((len.saturating_sub(1) / SAMPLE_UNIT) as u32);
        Ok(Self {
            count,
            scale,
            samples: samples.into(),
        })
    }
}

/// Converts occurrence `j` to the target that `Kernel::blocks_reached` needs for the window at `line`. The
/// kernel counts zeros as if the window began at position 0.
#[inline(always)]
pub fn window_target(bit: bool, j: usize, line: usize) -> u16 {
    j.wrapping_sub(occurrences(bit, 0, line * LINE_BITS)) as u16
}
