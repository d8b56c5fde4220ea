//! What the adapters of wavelet structures share: backward search, and batches of ranks.

use std::rc::Rc;

use super::adapter::Adapter;
use crate::inputs::Symbols;
use crate::loops::{BATCH, batched};
use crate::queries::{Mode, Operation, PATTERN_LEN};

/// The little that backward search needs beside the rank of a transformed text.
pub struct Rows {
    len: usize,
    /// The first row whose suffix begins with each symbol.
    first: [usize; 256],
    marker: usize,
}

impl Rows {
    pub fn new(symbols: &Symbols) -> Self {
        let counts = &symbols.domain.counts;
        Self {
            len: symbols.domain.len,
            first: std::array::from_fn(|symbol| 1 + counts[..symbol].iter().sum::<usize>()),
            marker: symbols.marker_row,
        }
    }

    /// The marker has a row but no place in the sequence. The bound keeps one wrong rank from
    /// sending the next out of range.
    #[inline(always)]
    pub fn position(&self, row: usize) -> usize {
        (row - usize::from(row > self.marker)).min(self.len)
    }

    /// The rows that begin with `symbol` and go on as those from `start` to `end` do.
    #[inline(always)]
    pub fn step(
        &self,
        [start, end]: [usize; 2],
        symbol: usize,
        rank: impl Fn([usize; 2]) -> usize,
    ) -> [usize; 2] {
        let start = self.first[symbol].wrapping_add(rank([symbol, self.position(start)]));
        let end = self.first[symbol].wrapping_add(rank([symbol, self.position(end)]));
        [start, end]
    }
}

impl<S: 'static> Adapter<S> {
    /// Registers the rank of a symbol, and the counting of patterns with it. The search asks for
    /// symbols that occur, at positions up to the length itself.
    pub fn symbol_rank(
        self,
        symbols: &Symbols,
        rank: impl Fn(&S, [usize; 2]) -> usize + Copy + 'static,
    ) -> Self {
        let rows = Rc::new(Rows::new(symbols));
        register! { self.single(Operation::SymbolRank, rank);
            single(Operation::FmCount, move |structure, pattern: [usize; PATTERN_LEN]| {
                let mut range = [0, rows.len + 1];
                for &symbol in pattern.iter().rev() {
                    range = rows.step(range, symbol, #[inline(always)] |query| rank(structure, query));
                }
                range[1].wrapping_sub(range[0])
            });
        }
    }

    /// Registers a batch call that takes the symbols and the positions apart.
    pub fn symbol_rank_batch<T: Copy + From<u8>>(
        self,
        rank_all: impl Fn(&S, &[T], &[usize], &mut [usize]) + 'static,
    ) -> Self {
        self.looped(
            Operation::SymbolRank,
            Mode::Batch,
            move |structure, words| {
                let (mut symbols, mut positions) = ([T::from(0); BATCH], [0; BATCH]);
                let answer_all = |batch: &[[usize; 2]], out: &mut [usize]| {
                    for (index, &[symbol, position]) in batch.iter().enumerate() {
                        (symbols[index], positions[index]) = (T::from(symbol as u8), position);
                    }
                    let len = batch.len();
                    rank_all(structure, &symbols[..len], &positions[..len], out);
                };
                batched(words.as_chunks().0, answer_all, |rank| rank)
            },
        )
    }
}
