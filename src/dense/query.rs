//! Rank and select. After one check of the argument they read without bounds checks, which rests on the
//! index matching the bits: see [`Indexed`](super::index::Indexed).
#![allow(unsafe_code)]

use core::hint::cold_path;

use super::DenseBitVec;
use super::index::{
    FRACTION_BITS, Index, MODULUS, SAMPLE_UNIT, SUPERBLOCK_LINES, WINDOW, occurrence_in_line,
    window_target,
};
use crate::RankSelect;
use crate::arch::Kernel;
use crate::bits::{Chunk, LINE_BITS, LINE_WORDS, Span, occurrences};
use crate::query::{FinalBlock, KernelQueries, Located, Stage, StagedSelect, staged_selects};

/// The two samples around an occurrence that exists. Their positions are in units of [`SAMPLE_UNIT`].
#[derive(Clone, Copy)]
struct SamplePair {
    /// This lies at or before the occurrence, with fewer than 2^14 occurrences in between.
    first: usize,
    /// This lies in the unit of the occurrence or after it, and within the vector.
    last: usize,
    /// How far from `first` to `last` the occurrence would lie if the density were even, as a fraction of
    /// 2^24.
    fraction: u64,
}

impl SamplePair {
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

impl KernelQueries for DenseBitVec {
    #[inline(always)]
    fn count(&self, bit: bool) -> usize {
        self.index().samplers.of(bit).count
    }

    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.lines().chunk(i)
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        // SAFETY: the kernel asks for a line that exists, or for the end of the last.
        let before_line = |line| unsafe { self.ones_before_line(line) };
        // The rest of the last line is zeros, so a rank there is the number of ones too.
        kernel.rank_in_lines(self.lines().words(), self.count_ones(), i, before_line)
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, stage: Stage, i: usize) {
        // All three addresses follow from `i`, so there is no second stage.
        if stage == Stage::Index {
            kernel.prefetch(self.lines().blocks::<LINE_WORDS>(), i / LINE_BITS);
            kernel.prefetch(&self.index().counters, i / LINE_BITS);
            kernel.prefetch(&self.index().bases, i / LINE_BITS / SUPERBLOCK_LINES);
        }
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(&self, kernel: K, stage: Stage, bit: bool, j: usize) {
        if stage == Stage::Index {
            let sampler = self.index().samplers.of(bit);
            let sample = (j as u64).wrapping_mul(sampler.scale) >> FRACTION_BITS;
            kernel.prefetch(&sampler.samples, sample as usize);
        } else if let Some(sample_pair) = self.sample_pair(bit, j) {
            kernel.prefetch(&self.index().counters, sample_pair.first_line());
            kernel.prefetch(
                &self.index().counters,
                sample_pair.first_line() + WINDOW - 1,
            );
        }
    }

    /// The rank at `i` if the ones of its line were spread evenly.
    #[inline(always)]
    fn estimate_rank1<K: Kernel>(&self, kernel: K, i: usize) -> Option<usize> {
        kernel.prefetch(self.lines().blocks::<LINE_WORDS>(), i / LINE_BITS);
        if i >= self.lines().len() {
            cold_path();
            return None;
        }
        let line = i / LINE_BITS;
        // SAFETY: bit `i` exists, so its line does, and counters follow the last line.
        let (start, next) = unsafe {
            (
                self.ones_before_line(line),
                *self.index().counters.get_unchecked(line + 1),
            )
        };
        let ones = usize::from(next).wrapping_sub(start) % MODULUS;
        Some(start + ones * (i % LINE_BITS) / LINE_BITS)
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        let sample_pair = self.sample_pair(bit, j)?;
        // A good guess lets the line load while the counters do. Even in the cache it costs nothing
        // that can be measured.
        kernel.prefetch(self.lines().words(), sample_pair.likely_word());
        match self.locate_in_window(kernel, bit, j, sample_pair) {
            Some(located) => Some(located.finish(kernel, bit)),
            None => self.select_by_search(kernel, j, bit),
        }
    }

    #[inline(always)]
    fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        staged_selects(self, kernel, bit, ranks, out);
    }
}

impl DenseBitVec {
    /// # Safety
    /// `line` is at most the number of lines.
    #[inline(always)]
    unsafe fn ones_before_line(&self, line: usize) -> usize {
        let Index {
            bases, counters, ..
        } = self.index();
        // SAFETY: each line has a base and a counter, and so has the end of the last line.
        unsafe {
            *bases.get_unchecked(line / SUPERBLOCK_LINES) as usize
                + usize::from(*counters.get_unchecked(line))
        }
    }

    #[inline(always)]
    fn sample_pair(&self, bit: bool, j: usize) -> Option<SamplePair> {
        let sampler = self.index().samplers.of(bit);
        if j >= sampler.count {
            cold_path();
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
        Some(SamplePair {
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
                .index()
                .counters
                .as_ptr()
                .add(line)
                .cast::<[u16; WINDOW]>()
        };
        kernel.blocks_reached(window, LINE_BITS as u16, bit, window_target(bit, j, line))
    }

    /// # Safety
    /// The line exists.
    #[inline(always)]
    unsafe fn located(&self, bit: bool, j: usize, line: usize) -> Located<'_, LINE_WORDS> {
        // SAFETY: every line has a counter.
        let (block, counter) = unsafe {
            (
                self.lines().blocks().get_unchecked(line),
                *self.index().counters.get_unchecked(line),
            )
        };
        Located {
            block,
            start: line * LINE_BITS,
            rank: occurrence_in_line(bit, j, line, counter),
        }
    }

    /// Finds the occurrence, unless it lies in the last line of its sample's window or beyond.
    #[inline(always)]
    fn locate_in_window<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        j: usize,
        sample_pair: SamplePair,
    ) -> Option<Located<'_, LINE_WORDS>> {
        // SAFETY: a sample lies within the vector.
        let reached = unsafe { self.lines_reached(kernel, bit, j, sample_pair.first_line()) };
        if reached == WINDOW {
            return None;
        }
        // SAFETY: the index is right, so this is the line that holds the occurrence.
        Some(unsafe { self.located(bit, j, sample_pair.first_line() + reached - 1) })
    }

    /// Selects an occurrence that lies beyond its sample's window. It starts afresh and finishes the query,
    /// so that the common path saves no registers for it, and `j` stays in the register that it came in.
    #[cold]
    #[inline(never)]
    fn select_by_search<K: Kernel>(&self, kernel: K, j: usize, bit: bool) -> Option<usize> {
        kernel.enter(
            #[inline(always)]
            move || Some(self.locate_by_search(kernel, bit, j)?.finish(kernel, bit)),
        )
    }

    /// Finds the line of an occurrence beyond its sample's window, by a binary search over the aligned
    /// windows up to the next sample.
    #[inline(always)]
    fn locate_by_search<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        j: usize,
    ) -> Option<Located<'_, LINE_WORDS>> {
        const UNITS: usize = WINDOW * LINE_BITS / SAMPLE_UNIT;
        let before_window = |window: usize| {
            // SAFETY: the search stays between two samples, which lie within the vector.
            let ones = unsafe { self.ones_before_line(window * WINDOW) };
            occurrences(bit, ones, window * WINDOW * LINE_BITS)
        };
        // The last line of the sample's window starts at or before the occurrence, and so does `first`.
        let sample_pair = self.sample_pair(bit, j)?;
        let windows = Span {
            first: sample_pair.first_line().div_ceil(WINDOW),
            last: sample_pair.last / UNITS,
        };
        let line = windows.last_at_most(j, before_window) * WINDOW;
        // SAFETY: that line lies between the samples too, and its window holds the occurrence.
        Some(unsafe { self.located(bit, j, line + self.lines_reached(kernel, bit, j, line) - 1) })
    }
}

impl StagedSelect for DenseBitVec {
    type FinalBlock<'a> = Located<'a, LINE_WORDS>;

    #[inline(always)]
    fn locate<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<Self::FinalBlock<'_>> {
        match self.locate_in_window(kernel, bit, j, self.sample_pair(bit, j)?) {
            None => {
                cold_path();
                self.locate_by_search(kernel, bit, j)
            }
            locate_in_window => locate_in_window,
        }
    }
}
