//! Batches of queries.
//!
//! Every query passes through every level, so a group of queries goes level by level. On each level they
//! are a batch of that bit vector's own queries, which [`answer_all`] pipelines.

use core::hint::select_unpredictable;

use super::WaveletMatrix;
use super::walk::Fork;
use crate::RankSelect;
use crate::arch::Kernel;
use crate::query::{KernelQueries, answer_all};

/// This many queries go through the levels together. That is several times the depth of the pipeline, which
/// has to fill again on each level.
const GROUP: usize = 256;

impl<B: RankSelect> WaveletMatrix<B> {
    /// Moves each of up to [`GROUP`] positions below the last level. `bit_of(depth, k, position)` says
    /// which way position number `k` goes from a level.
    #[inline(always)]
    fn descend_group<K: Kernel>(
        &self,
        kernel: K,
        positions: &mut [usize],
        mut bit_of: impl FnMut(usize, usize, usize) -> bool,
    ) {
        let mut ranks = [0; GROUP];
        for (depth, level) in self.levels.iter().enumerate() {
            let queries = level.kernel_queries();
            answer_all(
                self.plain_bytes(),
                positions,
                &mut ranks,
                #[inline(always)]
                |stage, i| queries.prefetch_rank(kernel, stage, i),
                #[inline(always)]
                |i| queries.rank1_on(kernel, i),
            );
            for (k, (i, &ones)) in positions.iter_mut().zip(&ranks).enumerate() {
                *i = Fork::of_rank(level, *i, ones).follow(bit_of(depth, k, *i));
            }
        }
    }

    #[inline(always)]
    pub(super) fn get_batch_on<K: Kernel>(
        &self,
        kernel: K,
        positions: &[usize],
        out: &mut [Option<u64>],
    ) {
        for (positions, out) in positions.chunks(GROUP).zip(out.chunks_mut(GROUP)) {
            let (mut current, mut symbols) = ([0; GROUP], [0; GROUP]);
            let current = &mut current[..positions.len().min(out.len())];
            for (current, &i) in current.iter_mut().zip(positions) {
                *current = i.min(self.len);
            }
            self.descend_group(
                kernel,
                current,
                // The rank has just read this bit's line, so the access finds it in the cache.
                #[inline(always)]
                |depth, k, i| {
                    let bit = self.levels[depth].kernel_queries().get_on(kernel, i) == Some(true);
                    symbols[k] = symbols[k] << 1 | u64::from(bit);
                    bit
                },
            );
            for ((slot, &i), symbol) in out.iter_mut().zip(positions).zip(symbols) {
                *slot = (i < self.len).then_some(symbol);
            }
        }
    }

    #[inline(always)]
    pub(super) fn rank_batch_on<K: Kernel>(
        &self,
        kernel: K,
        symbols: &[u64],
        positions: &[usize],
        out: &mut [usize],
    ) {
        let groups = symbols.chunks(GROUP).zip(positions.chunks(GROUP));
        for ((symbols, positions), out) in groups.zip(out.chunks_mut(GROUP)) {
            let len = symbols.len().min(positions.len()).min(out.len());
            // A rank is where the position ends below the last level, less where the symbol starts there.
            let (ends, mut starts) = (&mut out[..len], [0; GROUP]);
            for (end, &i) in ends.iter_mut().zip(positions) {
                *end = i.min(self.len);
            }
            // Without the table of starts, a second pass finds them by descending from position 0.
            let passes = if self.starts.is_empty() { 2 } else { 1 };
            for group in [&mut *ends, &mut starts[..len]].into_iter().take(passes) {
                self.descend_group(
                    kernel,
                    group,
                    #[inline(always)]
                    |depth, k, _| symbols[k] >> (self.levels.len() - 1 - depth) & 1 == 1,
                );
            }
            for ((rank, &symbol), start) in ends.iter_mut().zip(symbols).zip(starts) {
                let extent = self.extent_from_table(self.path(symbol));
                *rank = if symbol > self.max_symbol() {
                    0
                } else {
                    *rank - extent.map_or(start, |extent| extent.start)
                };
            }
        }
    }

    #[inline(always)]
    pub(super) fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        symbols: &[u64],
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        let groups = symbols.chunks(GROUP).zip(ranks.chunks(GROUP));
        for ((symbols, ranks), out) in groups.zip(out.chunks_mut(GROUP)) {
            let len = symbols.len().min(ranks.len()).min(out.len());
            // `out` holds each query's position as it goes up, starting below the last level.
            for ((position, &symbol), &j) in out.iter_mut().zip(symbols).zip(ranks) {
                *position = self.extent_of(kernel, symbol).nth(j);
            }
            let mut selects = [(false, 0); GROUP];
            for (shift, level) in self.levels.iter().rev().enumerate() {
                for ((select, &symbol), position) in selects.iter_mut().zip(symbols).zip(&*out) {
                    let bit = symbol >> shift & 1 == 1;
                    let start = select_unpredictable(bit, level.count_zeros(), 0);
                    // A query that has no answer asks for an occurrence that no level has.
                    *select = (bit, position.map_or(usize::MAX, |i| i.wrapping_sub(start)));
                }
                let queries = level.kernel_queries();
                answer_all(
                    self.plain_bytes(),
                    &selects[..len],
                    out,
                    #[inline(always)]
                    |stage, (bit, j)| queries.prefetch_select(kernel, stage, bit, j),
                    #[inline(always)]
                    |(bit, j)| queries.select_on(kernel, bit, j),
                );
            }
        }
    }
}
