//! Finding the line of an occurrence, from its samples and the counters of the lines.
#![allow(unsafe_code)]

use core::hint::cold_path;

use super::counters::{Counters, WINDOW};
use super::samples::{SAMPLE_UNIT, SamplePair, Sampler};
use crate::arch::Kernel;
use crate::bits::{LINE_BITS, LINE_WORDS, Lines, Span};
use crate::query::{Located, Stage};

pub type LineCounters = Counters<LINE_WORDS>;

/// The search for the lines that hold the occurrences of one bit value.
#[derive(Clone, Copy)]
pub struct LineSearch<'a> {
    lines: &'a Lines,
    counters: &'a LineCounters,
    sampler: &'a Sampler,
    bit: bool,
}

#[inline(always)]
fn first_line(pair: SamplePair) -> usize {
    pair.first / (LINE_BITS / SAMPLE_UNIT)
}

impl<'a> LineSearch<'a> {
    /// # Safety
    /// The counters are those of `lines`. The samples are the exact units of occurrences of `bit` in them,
    /// and end with the unit of the last bit. At most `2^14 - 512` occurrences belong to one sample.
    #[inline(always)]
    pub unsafe fn new(
        lines: &'a Lines,
        counters: &'a LineCounters,
        sampler: &'a Sampler,
        bit: bool,
    ) -> Self {
        Self {
            lines,
            counters,
            sampler,
            bit,
        }
    }

    /// The samples around occurrence `j`, if that exists.
    #[inline(always)]
    fn pair(self, j: usize) -> Option<SamplePair> {
        // SAFETY: the caller of `new` vouches for the sampler.
        unsafe { self.sampler.pair(j) }
    }

    #[inline(always)]
    pub fn prefetch<K: Kernel>(self, kernel: K, stage: Stage, j: usize) {
        if stage == Stage::Index {
            self.sampler.prefetch(kernel, j);
        } else if let Some(pair) = self.pair(j) {
            kernel.prefetch(self.counters.counters(), first_line(pair));
            kernel.prefetch(self.counters.counters(), first_line(pair) + WINDOW - 1);
        }
    }

    /// Answers a single select. `finish` selects within the line, and `distant` takes over if the
    /// occurrence lies in the last line of its sample's window or beyond.
    #[inline(always)]
    pub fn select<K: Kernel>(
        self,
        kernel: K,
        j: usize,
        prefetch_word: impl FnOnce(usize),
        finish: impl FnOnce(Located<'a, LINE_WORDS>) -> usize,
        distant: impl FnOnce() -> Option<usize>,
    ) -> Option<usize> {
        let pair = self.pair(j)?;
        // A good guess lets the line load while the counters do. Even in the cache it costs nothing
        // that can be measured.
        prefetch_word(pair.interpolated_word() + 1);
        match self.locate_in_window(kernel, j, pair) {
            Some(located) => Some(finish(located)),
            None => distant(),
        }
    }

    /// Finds the line of occurrence `j`, if that exists.
    #[inline(always)]
    pub fn locate<K: Kernel>(self, kernel: K, j: usize) -> Option<Located<'a, LINE_WORDS>> {
        let pair = self.pair(j)?;
        match self.locate_in_window(kernel, j, pair) {
            None => {
                cold_path();
                Some(self.locate_by_search(kernel, j, pair))
            }
            located => located,
        }
    }

    /// Finds the occurrence, unless it lies in the last line of its sample's window or beyond.
    #[inline(always)]
    fn locate_in_window<K: Kernel>(
        self,
        kernel: K,
        j: usize,
        pair: SamplePair,
    ) -> Option<Located<'a, LINE_WORDS>> {
        // SAFETY: a sample lies within the vector.
        let reached = unsafe { self.lines_reached(kernel, j, first_line(pair)) };
        if reached == WINDOW {
            return None;
        }
        // SAFETY: the index is right, so this is the line that holds the occurrence.
        Some(unsafe { self.located(j, first_line(pair) + reached - 1) })
    }

    /// Finds the line of an occurrence beyond its sample's window, by a binary search over the aligned
    /// windows up to the next sample.
    #[inline(always)]
    fn locate_by_search<K: Kernel>(
        self,
        kernel: K,
        j: usize,
        pair: SamplePair,
    ) -> Located<'a, LINE_WORDS> {
        const UNITS: usize = WINDOW * LINE_BITS / SAMPLE_UNIT;
        // SAFETY: the search stays between two samples, which lie within the vector.
        let before = |window| unsafe { self.counters.before_unchecked(self.bit, window * WINDOW) };
        // The last line of the sample's window starts at or before the occurrence, and so does `first`.
        let windows = Span {
            first: first_line(pair).div_ceil(WINDOW),
            last: pair.last / UNITS,
        };
        let line = windows.last_at_most(j, before) * WINDOW;
        // SAFETY: that line lies between the samples too, and its window holds the occurrence.
        unsafe { self.located(j, line + self.lines_reached(kernel, j, line) - 1) }
    }

    /// How many lines of the window at `line` start at or before occurrence `j`.
    ///
    /// # Safety
    /// The line exists.
    #[inline(always)]
    unsafe fn lines_reached<K: Kernel>(self, kernel: K, j: usize, line: usize) -> usize {
        // SAFETY: the line exists.
        let window = unsafe { self.counters.window::<WINDOW>(line) };
        let target = LineCounters::window_target(self.bit, j, line);
        kernel.blocks_reached(window, LINE_BITS as u16, self.bit, target)
    }

    /// # Safety
    /// The line exists.
    #[inline(always)]
    unsafe fn located(self, j: usize, line: usize) -> Located<'a, LINE_WORDS> {
        // SAFETY: the line exists.
        let (block, &[counter]) = unsafe {
            (
                self.lines.blocks().get_unchecked(line),
                self.counters.window(line),
            )
        };
        Located {
            block,
            start: line * LINE_BITS,
            rank: LineCounters::occurrence_in_block(self.bit, j, line, counter),
        }
    }
}
