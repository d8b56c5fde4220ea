#![allow(unsafe_code)]

use super::DenseBitVec;
use super::index::{
    FRACTION_BITS, SAMPLE_UNIT, SUPERBLOCK_BITS, SUPERBLOCK_LINES, WINDOW, before_line,
    window_target,
};
use crate::arch::Kernel;
use crate::batch::{CACHED_BITS, Place, StagedSelect};
use crate::layout::{Layout, occurrences};
use crate::lines::{LINE_BITS, LINE_WORDS, Located};
use crate::search::Span;

/// What the samples tell about an occurrence that exists. Positions are in sample units.
#[derive(Clone, Copy)]
struct Bracket {
    /// At or before the occurrence, with fewer than 2^14 occurrences between.
    first: usize,
    /// In the unit of the occurrence or after it, and within the vector.
    last: usize,
    /// How far from `first` to `last` it would lie if the density were even, out of 2^24.
    fraction: u64,
}

impl Bracket {
    #[inline(always)]
    fn first_line(self) -> usize {
        self.first / (LINE_BITS / SAMPLE_UNIT)
    }

    /// The word in which the occurrence is likely to be.
    #[inline(always)]
    fn likely_word(self) -> usize {
        let distance = ((self.last - self.first) as u64 * self.fraction) >> (FRACTION_BITS - 1);
        self.first * (SAMPLE_UNIT / 64) + 1 + distance as usize
    }
}

impl DenseBitVec {
    #[inline(always)]
    pub(super) fn ones_before<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        if i >= self.lines.len() {
            return self.one_count();
        }
        // SAFETY: bit `i` exists, so its line and superblock do, and counters follow the last line.
        let (line, edges, base) = unsafe {
            (
                self.lines.blocks().get_unchecked(i / LINE_BITS),
                &*self
                    .index
                    .counters
                    .as_ptr()
                    .add(i / LINE_BITS)
                    .cast::<[u16; 2]>(),
                *self.index.superblocks.get_unchecked(i / SUPERBLOCK_BITS) as usize,
            )
        };
        base + usize::from(
            kernel
                .rank_between(line, i, edges)
                .wrapping_sub(base as u16),
        )
    }

    #[inline(always)]
    pub(super) fn prefetch_line<K: Kernel>(&self, kernel: K, i: usize) {
        kernel.prefetch(self.lines.blocks::<LINE_WORDS>(), i / LINE_BITS);
        kernel.prefetch(&self.index.counters, i / LINE_BITS);
    }

    #[inline(always)]
    pub(super) fn position_of<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        if self.lines.len() > CACHED_BITS {
            // A good guess lets the line load while the counters do.
            kernel.prefetch(self.lines.words(), self.bracket(bit, j)?.likely_word());
        }
        Some(self.locate(kernel, bit, j)?.finish(kernel, bit))
    }

    #[inline(always)]
    fn bracket(&self, bit: bool, j: usize) -> Option<Bracket> {
        let sampler = self.index.samplers.of(bit);
        if j >= sampler.count {
            return None;
        }
        let scaled = j as u64 * sampler.scale;
        let sample = (scaled >> FRACTION_BITS) as usize;
        // SAFETY: every occurrence belongs to a sample, and one more follows.
        let (first, last) = unsafe {
            (
                *sampler.samples.get_unchecked(sample),
                *sampler.samples.get_unchecked(sample + 1),
            )
        };
        Some(Bracket {
            first: first as usize,
            last: last as usize,
            fraction: scaled % (1 << FRACTION_BITS),
        })
    }

    /// How many lines of the window at `line` start at or before occurrence `j` of `bit`.
    ///
    /// # Safety
    /// The line exists.
    #[inline(always)]
    unsafe fn lines_reached<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        j: usize,
        line: usize,
    ) -> usize {
        // SAFETY: a whole window of counters follows every line.
        let window = unsafe {
            &*self
                .index
                .counters
                .as_ptr()
                .add(line)
                .cast::<[u16; WINDOW]>()
        };
        kernel.blocks_reached(
            window,
            LINE_BITS as u16,
            bit,
            window_target(bit, j as u16, line),
        )
    }

    /// The line of an occurrence that lies beyond its sample's window.
    #[inline(always)]
    fn distant_line<K: Kernel>(&self, kernel: K, bit: bool, j: usize, bracket: Bracket) -> usize {
        const UNITS: usize = SUPERBLOCK_BITS / SAMPLE_UNIT;
        let before_superblock = |index: usize| {
            occurrences(
                bit,
                self.index.superblocks[index] as usize,
                index * SUPERBLOCK_BITS,
            )
        };
        let superblock = Span {
            first: bracket.first / UNITS,
            last: bracket.last / UNITS,
        }
        .last_at_most(j, before_superblock);

        // Within a superblock, ranks relative to its start fit 16 bits.
        let base = before_superblock(superblock);
        let last_line = self.lines.blocks::<LINE_WORDS>().len() - 1;
        let mut line = superblock * SUPERBLOCK_LINES;
        for step in [2 * WINDOW, WINDOW] {
            let probe = last_line.min(line + step);
            let within =
                before_line(bit, self.index.counters[probe], probe).wrapping_sub(base as u16);
            line = core::hint::select_unpredictable(usize::from(within) <= j - base, probe, line);
        }
        // SAFETY: the line starts a superblock or is at most the last one.
        line + unsafe { self.lines_reached(kernel, bit, j, line) } - 1
    }
}

impl StagedSelect for DenseBitVec {
    type Place<'a> = Located<'a, LINE_WORDS>;

    #[inline(always)]
    fn prefetch_sample<K: Kernel>(&self, kernel: K, bit: bool, j: usize) {
        let sampler = self.index.samplers.of(bit);
        kernel.prefetch(
            &sampler.samples,
            ((j as u64).wrapping_mul(sampler.scale) >> FRACTION_BITS) as usize,
        );
    }

    #[inline(always)]
    fn prefetch_counters<K: Kernel>(&self, kernel: K, bit: bool, j: usize) {
        if let Some(bracket) = self.bracket(bit, j) {
            kernel.prefetch(&self.index.counters, bracket.first_line());
            kernel.prefetch(&self.index.counters, bracket.first_line() + WINDOW - 1);
        }
    }

    #[inline(always)]
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::Place<'_>> {
        let bracket = self.bracket(bit, j)?;
        // SAFETY: a sample lies within the vector.
        let reached = unsafe { self.lines_reached(kernel, bit, j, bracket.first_line()) };
        let line = if reached < WINDOW {
            bracket.first_line() + reached - 1
        } else {
            kernel.enter_cold(
                #[inline(always)]
                move || self.distant_line(kernel, bit, j, self.bracket(bit, j).expect("it exists")),
            )
        };
        // SAFETY: the index is right, so this is the line that holds the occurrence.
        let (block, counter) = unsafe {
            (
                self.lines.blocks().get_unchecked(line),
                *self.index.counters.get_unchecked(line),
            )
        };
        let rank = usize::from((j as u16).wrapping_sub(before_line(bit, counter, line)));
        Some(Located {
            block,
            start: line * LINE_BITS,
            rank,
        })
    }
}
