//! The counters and samples of a `DenseBitVec`, and how they are computed.

use super::counters::WINDOW;
use super::samples::{SAMPLE_UNIT, Sampler, scale_for};
use super::search::LineCounters;
use crate::arch::{Kernel, dispatch};
use crate::bits::{LINE_BITS, Lines, PerBit};
use crate::error::require;
use crate::storage::{Reader, Writer};
use crate::{BitVec, Component, Error, Space};

/// The mean distance between samples, in bits. Closer samples would exceed 4% of extra space at a million
/// bits. Further ones would leave less of the window to absorb an uneven density.
const SAMPLE_SPACING: u64 = 25 * LINE_BITS as u64;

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
    pub counters: LineCounters,
    pub samplers: PerBit<Sampler>,
}

impl Index {
    #[inline(always)]
    fn of<K: Kernel>(kernel: K, lines: &Lines) -> Result<Self, Error> {
        let counters = LineCounters::of(kernel, lines)?;
        let ones = counters.before(true, counters.blocks());
        let samplers = PerBit::new(
            sampler(kernel, lines, &counters, false, lines.len() - ones)?,
            sampler(kernel, lines, &counters, true, ones)?,
        );
        Ok(Self { counters, samplers })
    }

    pub fn space(&self) -> Space {
        self.counters
            .add_to(Space::default())
            .with_buffer(Component::Select0Index, &self.samplers.of(false).samples)
            .with_buffer(Component::Select1Index, &self.samplers.of(true).samples)
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.number(self.samplers.of(true).count);
        self.counters.write(out);
        out.array(&self.samplers.of(false).samples);
        out.array(&self.samplers.of(true).samples);
    }

    fn read(input: &mut Reader<'_>, len: usize) -> Result<Self, Error> {
        let ones = input.number()?;
        require(ones <= len, "there are more ones than bits")?;
        let counters = LineCounters::read(input)?;
        let mut sampler = |count| {
            input.array().map(|samples| Sampler {
                count,
                scale: scale_for(SAMPLE_SPACING, count, len),
                samples,
            })
        };
        Ok(Self {
            counters,
            samplers: PerBit::new(sampler(len - ones)?, sampler(ones)?),
        })
    }
}

/// Samples the `count` occurrences of `bit`, in one walk over the counters.
#[inline(always)]
fn sampler<K: Kernel>(
    kernel: K,
    lines: &Lines,
    counters: &LineCounters,
    bit: bool,
    count: usize,
) -> Result<Sampler, Error> {
    let (len, lines, counters) = (lines.len(), lines.blocks(), counters.counters());
    let mut line = 0;
    Sampler::new(
        count,
        scale_for(SAMPLE_SPACING, count, len),
        len.saturating_sub(1) / SAMPLE_UNIT,
        #[inline(always)]
        |j| {
            // Samples are fewer than 2^14 occurrences apart, so no window is out of range.
            loop {
                let window = counters[line..]
                    .first_chunk::<WINDOW>()
                    .expect("a window follows every line");
                let target = LineCounters::window_target(bit, j, line);
                let reached = kernel.blocks_reached(window, LINE_BITS as u16, bit, target);
                line += reached - 1;
                if reached < WINDOW {
                    break;
                }
            }
            let rank = LineCounters::occurrence_in_block(bit, j, line, counters[line]);
            (line * LINE_BITS + kernel.select_in_line(&lines[line], bit, rank)) / SAMPLE_UNIT
        },
    )
}
