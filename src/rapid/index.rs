//! The bits of a `RapidBitVec` with their index: building, storing and checking it.

use super::selector::Selector;
use super::walk::{Occurrences, WordCounters};
use crate::arch::{Kernel, dispatch};
use crate::bits::{Lines, PerBit, occurrences};
use crate::dense::search::LineCounters;
use crate::error::require;
use crate::storage::{Reader, Writer};
use crate::{BitVec, Component, Error, Space};

/// Both selects together may take a byte for this many bits, which is 19.5%. The whole index then stays
/// below 45%.
const BITS_PER_SELECT_BYTE: usize = 41;

/// The counters of the lines and their bases take a byte for this many bits, or a little more.
const BITS_PER_LINE_COUNTER_BYTE: usize = 240;

/// Bits with their index. The unchecked reads in `query` rest on the two matching, so the fields are
/// private: both constructors compute the index from the bits, and nothing changes either.
#[derive(Clone)]
pub struct Indexed {
    lines: Lines,
    ones: usize,
    counters: WordCounters,
    selectors: PerBit<Selector>,
    /// These are present exactly if a selector needs them.
    line_counters: Option<LineCounters>,
}

#[inline(always)]
fn occurrences_in<'a>(lines: &'a Lines, counters: &'a WordCounters, bit: bool) -> Occurrences<'a> {
    let ones = counters.before(true, counters.blocks());
    Occurrences {
        lines,
        counters,
        bit,
        count: occurrences(bit, ones, lines.len()),
    }
}

fn need_line_counters(selectors: &PerBit<Selector>) -> bool {
    selectors.of(false).needs_line_counters() || selectors.of(true).needs_line_counters()
}

impl Indexed {
    #[inline(always)]
    pub fn new<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        let lines = Lines::new(bits)?;
        let counters = WordCounters::of(kernel, &lines)?;
        let (len, ones) = (lines.len(), counters.before(true, counters.blocks()));
        // The commoner bit chooses first, and a list of the rarer may take the room that is left.
        let rare_bit = ones <= len / 2;
        let common = Selector::choose(kernel, occurrences_in(&lines, &counters, !rare_bit), 0)?;
        let mut taken = common
            .add_to(Space::default(), Component::Select1Index)
            .total_bytes();
        if common.needs_line_counters() {
            taken += len / BITS_PER_LINE_COUNTER_BYTE;
        }
        let room = (len / BITS_PER_SELECT_BYTE).saturating_sub(taken);
        let rare = Selector::choose(kernel, occurrences_in(&lines, &counters, rare_bit), room)?;
        let selectors = if rare_bit {
            PerBit::new(common, rare)
        } else {
            PerBit::new(rare, common)
        };
        Self::assemble(kernel, lines, counters, selectors)
    }

    /// `counters` and `selectors` are those of `lines`.
    #[inline(always)]
    fn assemble<K: Kernel>(
        kernel: K,
        lines: Lines,
        counters: WordCounters,
        selectors: PerBit<Selector>,
    ) -> Result<Self, Error> {
        let ones = counters.before(true, counters.blocks());
        let line_counters = if need_line_counters(&selectors) {
            Some(LineCounters::of(kernel, &lines)?)
        } else {
            None
        };
        Ok(Self {
            lines,
            ones,
            counters,
            selectors,
            line_counters,
        })
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        self.lines.write(out);
        out.number(self.ones);
        self.counters.write(out);
        self.selectors.of(false).write(out);
        self.selectors.of(true).write(out);
        if let Some(counters) = &self.line_counters {
            counters.write(out);
        }
    }

    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        let lines = Lines::read(input)?;
        let ones = input.number()?;
        require(ones <= lines.len(), "there are more ones than bits")?;
        let counters = WordCounters::read(input)?;
        let selectors = PerBit::new(
            Selector::read(input, lines.len() - ones)?,
            Selector::read(input, ones)?,
        );
        let line_counters = need_line_counters(&selectors)
            .then(|| LineCounters::read(input))
            .transpose()?;
        let indexed = Self {
            lines,
            ones,
            counters,
            selectors,
            line_counters,
        };
        input.check(|| {
            let indexed = &indexed;
            let matches = dispatch!(|kernel| indexed.matches_bits(kernel))?;
            require(matches, "the index does not match the bits")
        })?;
        Ok(indexed)
    }

    /// Computes each part of the index again, and compares it. A part is used only once it has passed.
    #[inline(always)]
    fn matches_bits<K: Kernel>(&self, kernel: K) -> Result<bool, Error> {
        let Self {
            lines, counters, ..
        } = self;
        if *counters != WordCounters::of(kernel, lines)?
            || self.ones != counters.before(true, counters.blocks())
        {
            return Ok(false);
        }
        for bit in [false, true] {
            let of = occurrences_in(lines, counters, bit);
            if !self.selectors.of(bit).matches(kernel, of)? {
                return Ok(false);
            }
        }
        Ok(match &self.line_counters {
            Some(counters) => *counters == LineCounters::of(kernel, lines)?,
            None => true,
        })
    }

    #[inline(always)]
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    #[inline(always)]
    pub fn ones(&self) -> usize {
        self.ones
    }

    #[inline(always)]
    pub fn counters(&self) -> &WordCounters {
        &self.counters
    }

    #[inline(always)]
    pub fn selector(&self, bit: bool) -> &Selector {
        self.selectors.of(bit)
    }

    #[inline(always)]
    pub fn line_counters(&self) -> Option<&LineCounters> {
        self.line_counters.as_ref()
    }

    pub fn space(&self) -> Space {
        let mut space = Space::default().with_buffer(Component::Bits, self.lines.words());
        space = self.counters.add_to(space);
        space = self.selector(false).add_to(space, Component::Select0Index);
        space = self.selector(true).add_to(space, Component::Select1Index);
        self.line_counters()
            .map_or(space, |counters| counters.add_to(space))
    }

    pub fn into_bit_vec(self) -> BitVec {
        self.lines.into_bit_vec()
    }
}

#[cfg(test)]
#[path = "tests.rs"]
mod tests;
