//! Batches of queries. Each query takes one level of the matrix as a step of [`interleave`].

use core::hint::select_unpredictable;

use super::WaveletMatrix;
use super::walk::Fork;
use crate::RankSelect;
use crate::arch::Kernel;
use crate::query::{KernelQueries, Progress, interleave};

/// A query on its way through the levels.
#[derive(Clone, Copy, Default)]
struct Walk {
    slot: usize,
    /// The level that the next step reads. Once that does not exist, the next step writes the answer.
    depth: usize,
    position: usize,
    /// The bits of the symbol, in the order that each kind of query describes.
    bits: u64,
}

impl<B: RankSelect> WaveletMatrix<B> {
    /// Takes each walk down the levels, and gives `finish` its state below the last one. `bit_of` says
    /// which way a walk goes from a level.
    #[inline(always)]
    fn descend_all<K: Kernel>(
        &self,
        kernel: K,
        walks: impl Iterator<Item = Walk>,
        bit_of: impl Fn(&B, &mut Walk) -> bool,
        mut finish: impl FnMut(&Walk),
    ) {
        let levels = &self.levels[..];
        interleave(
            walks,
            #[inline(always)]
            |stage, walk| {
                if let Some(level) = levels.get(walk.depth) {
                    level
                        .kernel_queries()
                        .prefetch_rank(kernel, stage, walk.position);
                }
            },
            #[inline(always)]
            |walk| {
                if let Some(level) = levels.get(walk.depth) {
                    let bit = bit_of(level, walk);
                    walk.position = Fork::at(kernel, level, walk.position).follow(bit);
                    walk.depth += 1;
                }
                if walk.depth < levels.len() {
                    return Progress::Unfinished;
                }
                finish(walk);
                Progress::Finished
            },
        );
    }

    /// A walk collects the symbol's bits as it reads them.
    #[inline(always)]
    pub(super) fn get_batch_on<K: Kernel>(
        &self,
        kernel: K,
        positions: &[usize],
        out: &mut [Option<u64>],
    ) {
        self.descend_all(
            kernel,
            (0..out.len()).zip(positions).map(|(slot, &i)| Walk {
                slot,
                position: i.min(self.len),
                ..Walk::default()
            }),
            #[inline(always)]
            |level, walk| {
                let bit = level.kernel_queries().get_on(kernel, walk.position) == Some(true);
                walk.bits = walk.bits << 1 | u64::from(bit);
                bit
            },
            #[inline(always)]
            |walk| out[walk.slot] = (positions[walk.slot] < self.len).then_some(walk.bits),
        );
    }

    /// A walk holds the rest of the symbol's path, with the next bit lowest.
    #[inline(always)]
    pub(super) fn rank_batch_on<K: Kernel>(
        &self,
        kernel: K,
        symbols: &[u64],
        positions: &[usize],
        out: &mut [usize],
    ) {
        let len = out.len().min(symbols.len()).min(positions.len());
        // A rank is where the position ends below the last level, less where the symbol starts there.
        // Without the table of starts, a second pass finds those by walking down from position 0.
        let passes = if self.starts.is_empty() { 2 } else { 1 };
        for pass in 0..passes {
            let end = if pass == 0 { self.len } else { 0 };
            let queries = (0..len).zip(symbols).zip(positions);
            self.descend_all(
                kernel,
                queries.map(|((slot, &symbol), &i)| Walk {
                    slot,
                    depth: 0,
                    position: i.min(end),
                    bits: self.path(symbol),
                }),
                #[inline(always)]
                |_, walk| {
                    let bit = walk.bits & 1 == 1;
                    walk.bits >>= 1;
                    bit
                },
                #[inline(always)]
                |walk| match pass {
                    0 => out[walk.slot] = walk.position,
                    _ => out[walk.slot] -= walk.position,
                },
            );
        }
        for (rank, &symbol) in out[..len].iter_mut().zip(symbols) {
            if symbol > self.max_symbol() {
                *rank = 0;
            } else if let Some(all) = self.tabled(self.path(symbol)) {
                *rank -= all.start;
            }
        }
    }

    /// A walk goes up from the last level, and holds the rest of the symbol, with the next bit lowest.
    #[inline(always)]
    pub(super) fn select_batch_on<K: Kernel>(
        &self,
        kernel: K,
        symbols: &[u64],
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        let levels = &self.levels[..];
        // The walks start from the positions below the last level, which `out` holds until then.
        let len = out.len().min(symbols.len()).min(ranks.len());
        let out = &mut out[..len];
        for ((slot, &symbol), &j) in out.iter_mut().zip(symbols).zip(ranks) {
            *slot = self.extent_of(kernel, symbol).nth(j);
        }
        if levels.is_empty() {
            return;
        }
        let out = core::cell::Cell::from_mut(out).as_slice_of_cells();
        let walks = (0..len).filter_map(|slot| {
            Some(Walk {
                slot,
                depth: levels.len() - 1,
                position: out[slot].get()?,
                bits: symbols[slot],
            })
        });
        let query_of = |walk: &Walk| {
            let (level, bit) = (&levels[walk.depth], walk.bits & 1 == 1);
            let j = walk.position - select_unpredictable(bit, level.count_zeros(), 0);
            (level, bit, j)
        };
        interleave(
            walks,
            #[inline(always)]
            |stage, walk| {
                let (level, bit, j) = query_of(walk);
                level
                    .kernel_queries()
                    .prefetch_select(kernel, stage, bit, j);
            },
            #[inline(always)]
            |walk| {
                let (level, bit, j) = query_of(walk);
                match level.kernel_queries().select_on(kernel, bit, j) {
                    Some(position) if walk.depth > 0 => {
                        walk.position = position;
                        walk.depth -= 1;
                        walk.bits >>= 1;
                        Progress::Unfinished
                    }
                    answer => {
                        out[walk.slot].set(answer);
                        Progress::Finished
                    }
                }
            },
        );
    }
}
