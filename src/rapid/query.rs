//! Rank and select. After one check of the argument they read without bounds checks, which rests on the
//! index matching the bits: see [`Indexed`](super::index::Indexed).
#![allow(unsafe_code)]

use core::hint::cold_path;

use super::RapidBitVec;
use super::selector::{LEAD, Selector, WORD_WINDOW};
use super::walk::WordCounters;
use crate::arch::{InWord, Kernel};
use crate::bits::{Chunk, LINE_WORDS, Span, list_by_chunks};
use crate::dense::samples::{SAMPLE_UNIT, SamplePair, Sampler};
use crate::dense::search::LineSearch;
use crate::query::{FinalBlock, KernelQueries, Located, Stage, answer_all, staged};

impl KernelQueries for RapidBitVec {
    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.indexed.lines().chunk(i)
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        // The rest of the last line is zeros, so a rank there is the number of ones too.
        let Some(&word) = self.words().get(i / 64) else {
            cold_path();
            return self.indexed.ones();
        };
        // SAFETY: the word exists, so the next one is at most the number of words.
        let through_word = unsafe { self.counters().before_unchecked(true, i / 64 + 1) };
        through_word - kernel.count_word(word >> (i % 64))
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, stage: Stage, i: usize) {
        if stage == Stage::Index {
            kernel.prefetch(self.words(), i / 64);
            kernel.prefetch(self.counters().counters(), i / 64 + 1);
        }
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(&self, kernel: K, stage: Stage, bit: bool, j: usize) {
        match self.indexed.selector(bit) {
            Selector::ByWord(sampler) => {
                let search = self.word_search(sampler, bit);
                search.prefetch(kernel, stage, j);
                if stage == Stage::Data
                    && let Some(pair) = search.pair(j)
                {
                    search.prefetch_likely_word(kernel, pair);
                }
            }
            Selector::ByLine(sampler) => self.line_search(sampler, bit).prefetch(kernel, stage, j),
            Selector::Listed(list) if stage == Stage::Index => list.prefetch(kernel, j),
            Selector::Listed(_) => {}
        }
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        match self.indexed.selector(bit) {
            Selector::ByWord(sampler) => self.word_search(sampler, bit).select(kernel, j),
            Selector::ByLine(sampler) if bit => self.call_by_line::<K, true>(kernel, j, sampler),
            Selector::ByLine(sampler) => self.call_by_line::<K, false>(kernel, j, sampler),
            Selector::Listed(list) => list.get(j),
        }
    }

    #[inline(always)]
    fn list_positions_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize, out: &mut [usize]) {
        if let Selector::Listed(list) = self.indexed.selector(bit) {
            for (listed, position) in out.iter_mut().enumerate() {
                *position = list.get(j + listed).unwrap_or(0);
            }
            return;
        }
        list_by_chunks(
            bit,
            out,
            #[inline(always)]
            |listed| self.select_on(kernel, bit, j + listed),
            #[inline(always)]
            |i| self.chunk_on(kernel, i),
        );
    }

    #[inline(always)]
    fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        match self.indexed.selector(bit) {
            Selector::ByWord(sampler) => {
                let search = self.word_search(sampler, bit);
                staged(
                    kernel,
                    self.working_set(),
                    bit,
                    ranks,
                    out,
                    #[inline(always)]
                    |j| search.select(kernel, j),
                    #[inline(always)]
                    |stage, j| search.prefetch(kernel, stage, j),
                    #[inline(always)]
                    |j| Some(search.locate(kernel, j, search.pair(j)?)),
                );
            }
            Selector::ByLine(sampler) => {
                let search = self.line_search(sampler, bit);
                staged(
                    kernel,
                    self.working_set(),
                    bit,
                    ranks,
                    out,
                    #[inline(always)]
                    |j| self.select_by_line(kernel, sampler, bit, j),
                    #[inline(always)]
                    |stage, j| search.prefetch(kernel, stage, j),
                    #[inline(always)]
                    |j| search.locate(kernel, j),
                );
            }
            Selector::Listed(list) => answer_all(
                list.bytes(),
                ranks,
                out,
                #[inline(always)]
                |stage, j| {
                    if stage == Stage::Index {
                        list.prefetch(kernel, j);
                    }
                },
                #[inline(always)]
                |j| list.get(j),
            ),
        }
    }
}

impl RapidBitVec {
    #[inline(always)]
    fn words(&self) -> &[u64] {
        self.indexed.lines().words()
    }

    #[inline(always)]
    fn counters(&self) -> &WordCounters {
        self.indexed.counters()
    }

    /// `sampler` must be that of this vector's [`Selector::ByWord`] for `bit`, which the unchecked reads
    /// trust. Every caller takes it from a match on that selector.
    #[inline(always)]
    fn word_search<'a>(&'a self, sampler: &'a Sampler, bit: bool) -> WordSearch<'a> {
        WordSearch {
            bits: self,
            sampler,
            bit,
        }
    }

    /// `sampler` must be that of this vector's [`Selector::ByLine`] for `bit`, for the same reason.
    #[inline(always)]
    fn line_search<'a>(&'a self, sampler: &'a Sampler, bit: bool) -> LineSearch<'a> {
        // SAFETY: the index matches the bits. Such a selector comes with the counters of the lines, and has
        // at most 2^13 occurrences for a sample.
        unsafe {
            let counters = self.indexed.line_counters().unwrap_unchecked();
            LineSearch::new(self.indexed.lines(), counters, sampler, bit)
        }
    }

    /// This is a function of its own, so that the rest of a select is short enough for callers to inline.
    #[inline(never)]
    fn call_by_line<K: Kernel, const BIT: bool>(
        &self,
        kernel: K,
        j: usize,
        sampler: &Sampler,
    ) -> Option<usize> {
        kernel.enter(
            #[inline(always)]
            move || self.select_by_line(kernel, sampler, BIT, j),
        )
    }

    #[inline(always)]
    fn select_by_line<K: Kernel>(
        &self,
        kernel: K,
        sampler: &Sampler,
        bit: bool,
        j: usize,
    ) -> Option<usize> {
        self.line_search(sampler, bit).select(
            kernel,
            j,
            #[inline(always)]
            |word| {
                kernel.prefetch(self.words(), word);
                kernel.prefetch(self.counters().counters(), word);
            },
            #[inline(always)]
            |line| {
                // If the guess was wrong, this lets the line load while its counters do.
                line.prefetch(kernel);
                let first = line.start / 64;
                // SAFETY: the line exists.
                let window = unsafe { self.counters().window(first) };
                let target = WordCounters::window_target(bit, j, first);
                let InWord { index, rank } = kernel.word_reached(window, bit, target);
                let word = &line.block[index % LINE_WORDS];
                line.start + index * 64 + kernel.select_in_stored_word(word, bit, rank)
            },
            #[inline(always)]
            || self.select_distant_line(kernel, sampler, bit, j),
        )
    }

    /// Selects an occurrence that lies beyond its sample's window of lines.
    #[cold]
    #[inline(never)]
    fn select_distant_line<K: Kernel>(
        &self,
        kernel: K,
        sampler: &Sampler,
        bit: bool,
        j: usize,
    ) -> Option<usize> {
        kernel.enter(
            #[inline(always)]
            move || {
                let line = self.line_search(sampler, bit).locate(kernel, j)?;
                Some(line.finish(kernel, bit))
            },
        )
    }
}

/// The search for the words that hold the occurrences of a bit value that selects by word.
#[derive(Clone, Copy)]
struct WordSearch<'a> {
    bits: &'a RapidBitVec,
    sampler: &'a Sampler,
    bit: bool,
}

impl<'a> WordSearch<'a> {
    /// The samples around occurrence `j`, if that exists.
    #[inline(always)]
    fn pair(self, j: usize) -> Option<SamplePair> {
        // SAFETY: the index matches the bits.
        unsafe { self.sampler.pair(j) }
    }

    #[inline(always)]
    fn prefetch<K: Kernel>(self, kernel: K, stage: Stage, j: usize) {
        if stage == Stage::Index {
            self.sampler.prefetch(kernel, j);
        } else if let Some(pair) = self.pair(j) {
            let (counters, first) = (self.bits.counters().counters(), pair.interpolated_word());
            kernel.prefetch(counters, first);
            kernel.prefetch(counters, first + WORD_WINDOW - 1);
        }
    }

    #[inline(always)]
    fn prefetch_likely_word<K: Kernel>(self, kernel: K, pair: SamplePair) {
        let middle = pair.interpolated_word() + (WORD_WINDOW - 1) / 2;
        kernel.prefetch(self.bits.words(), middle);
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, j: usize) -> Option<usize> {
        let pair = self.pair(j)?;
        // The bits load while the counters do, so a large vector waits for memory only once.
        self.prefetch_likely_word(kernel, pair);
        Some(match self.locate_in_window(kernel, j, pair) {
            Some(located) => located.finish(kernel, self.bit),
            None => select_by_search(self.bits, kernel, j, self.sampler, self.bit),
        })
    }

    #[inline(always)]
    fn locate<K: Kernel>(self, kernel: K, j: usize, pair: SamplePair) -> Located<'a, 1> {
        match self.locate_in_window(kernel, j, pair) {
            Some(located) => located,
            None => {
                cold_path();
                self.locate_by_search(j, pair)
            }
        }
    }

    /// Finds occurrence `j`, if it lies in the window that its samples give.
    #[inline(always)]
    fn locate_in_window<K: Kernel>(
        self,
        kernel: K,
        j: usize,
        pair: SamplePair,
    ) -> Option<Located<'a, 1>> {
        let first = pair.interpolated_word();
        // SAFETY: that word lies between two samples, which lie within the vector.
        let window = unsafe { self.bits.counters().window::<WORD_WINDOW>(first) };
        let target = WordCounters::window_target(self.bit, j, first);
        let InWord { index, rank } = kernel.word_reached(window, self.bit, target);
        if index == WORD_WINDOW - 1 {
            return None;
        }
        // SAFETY: at most 2^14 occurrences share a sample, and the window reaches at most 4 words before
        // those and 7 after, so the counters are less than 2^15 from `j`.
        // This word then starts at or before the occurrence and the next does not, so it holds it.
        Some(unsafe { self.located(first + index, rank) })
    }

    /// Finds occurrence `j` by a binary search of the counters between its samples.
    #[inline(always)]
    fn locate_by_search(self, j: usize, pair: SamplePair) -> Located<'a, 1> {
        const UNIT_WORDS: usize = SAMPLE_UNIT / 64;
        let words = Span {
            first: pair.first * UNIT_WORDS,
            last: ((pair.last + LEAD + 1) * UNIT_WORDS).min(self.bits.words().len()) - 1,
        };
        // SAFETY: the search stays within the span, all of whose words exist.
        let before = |word| unsafe { self.bits.counters().before_unchecked(self.bit, word) };
        let word = words.last_at_most(j, before);
        // SAFETY: its result lies within the span too.
        unsafe { self.located(word, j - before(word)) }
    }

    /// # Safety
    /// The word exists.
    #[inline(always)]
    unsafe fn located(self, word: usize, rank: usize) -> Located<'a, 1> {
        Located {
            // SAFETY: the word exists.
            block: unsafe { self.bits.indexed.lines().blocks().get_unchecked(word) },
            start: word * 64,
            rank,
        }
    }
}

/// Selects an occurrence that exists, but that its window missed. It starts afresh and finishes the query,
/// so that the common path saves no registers for it. It gives no `Option`, which every caller would test.
#[cold]
#[inline(never)]
fn select_by_search<K: Kernel>(
    bits: &RapidBitVec,
    kernel: K,
    j: usize,
    sampler: &Sampler,
    bit: bool,
) -> usize {
    kernel.enter(
        #[inline(always)]
        move || {
            let search = bits.word_search(sampler, bit);
            let pair = search.pair(j).expect("the occurrence exists");
            search.locate_by_search(j, pair).finish(kernel, bit)
        },
    )
}
