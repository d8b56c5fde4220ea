//! What a wavelet structure's adapter provides, and how it meets the timed loops.

use std::ops::Range;
use std::rc::Rc;

use pareto_bits_samples::{Mode, Operation};

use super::building::{Structure, build};
use super::{Entered, NO_ANSWER, Runner};
use crate::inputs::Symbols;
use crate::loops::{BATCH, Timed, batched, timed, timed_singly};
use crate::queries::{Domain, PATTERN_LEN, Pass, Queries, Series};

/// The queries of a sequence of bytes.
///
/// # Safety
/// Callers pass only symbols that occur, ranks below their counts, and positions and non-empty
/// ranges within the sequence. `rank` also takes the length itself.
pub trait SymbolQueries: Structure {
    /// Those of `KthSmallest` and `CountWithin` that it has.
    const RANGE_OPERATIONS: &[Operation];
    /// Whether [`rank_batch`](Self::rank_batch) works.
    const BATCHES: bool = false;

    unsafe fn get(&self, position: usize) -> usize;

    unsafe fn rank(&self, symbol: usize, position: usize) -> usize;

    unsafe fn select(&self, symbol: usize, rank: usize) -> usize;

    unsafe fn kth_smallest(&self, _range: Range<usize>, _k: usize) -> usize {
        NO_ANSWER
    }

    unsafe fn count_within(&self, _range: Range<usize>, _lowest: usize, _highest: usize) -> usize {
        NO_ANSWER
    }

    /// The checksum of rank for all the pairs of symbol and position.
    unsafe fn rank_batch(&self, _queries: &[[usize; 2]]) -> usize {
        NO_ANSWER
    }
}

/// [`SymbolQueries::rank_batch`] for a call that takes the symbols and the positions apart.
pub fn ranks_in_batches<T: Copy + From<u8>>(
    queries: &[[usize; 2]],
    rank_all: impl Fn(&[T], &[usize], &mut [usize]),
) -> usize {
    let (mut symbols, mut positions) = ([T::from(0); BATCH], [0; BATCH]);
    let answer_all = |batch: &[[usize; 2]], out: &mut [usize]| {
        for (index, &[symbol, position]) in batch.iter().enumerate() {
            (symbols[index], positions[index]) = (T::from(symbol as u8), position);
        }
        rank_all(&symbols[..batch.len()], &positions[..batch.len()], out);
    };
    batched(queries, answer_all, |rank| rank)
}

pub fn enter<I, S: SymbolQueries>(
    symbols: &Rc<Symbols>,
    convert: impl Fn(&Symbols) -> I + 'static,
    construct: impl Fn(I) -> S + 'static,
) -> Entered {
    let mut series = Series::single(&[
        Operation::Get,
        Operation::SymbolRank,
        Operation::SymbolSelect,
        Operation::FmCount,
    ]);
    series.extend(Series::single(S::RANGE_OPERATIONS));
    series.extend(S::BATCHES.then_some(Series {
        operation: Operation::SymbolRank,
        mode: Mode::Batch,
    }));
    build(symbols, convert, construct, series, |structure| FmIndex {
        structure,
        domain: symbols.domain.clone(),
        first_row: std::array::from_fn(|symbol| {
            1 + symbols.domain.counts[..symbol].iter().sum::<usize>()
        }),
        marker_row: symbols.marker_row,
    })
}

/// A structure, with the little more that backward search needs if it holds a transformed text.
struct FmIndex<S> {
    structure: S,
    domain: Domain,
    /// The first row whose suffix begins with each symbol.
    first_row: [usize; 256],
    marker_row: usize,
}

impl<S: SymbolQueries> FmIndex<S> {
    /// # Safety
    /// Every symbol of the pattern occurs in the sequence.
    #[inline(always)]
    unsafe fn count(&self, pattern: [usize; PATTERN_LEN]) -> usize {
        let (mut start, mut end) = (0, self.domain.len + 1);
        for &symbol in pattern.iter().rev() {
            // The marker has a row but no place in the sequence. The bound keeps one wrong rank
            // from sending the next out of range.
            let position =
                |row: usize| (row - usize::from(row > self.marker_row)).min(self.domain.len);
            // SAFETY: the symbol occurs, and both positions are at most the length.
            unsafe {
                start = self.first_row[symbol]
                    .wrapping_add(self.structure.rank(symbol, position(start)));
                end =
                    self.first_row[symbol].wrapping_add(self.structure.rank(symbol, position(end)));
            }
        }
        end.wrapping_sub(start)
    }
}

impl<S: SymbolQueries> Runner for FmIndex<S> {
    fn run(&self, queries: &Queries, pass: Pass) -> Timed {
        let words = queries.words_for(&self.domain, pass);
        macro_rules! single {
            (|$index:ident, $query:pat_param| $answer:expr) => {
                timed_singly(
                    self,
                    words,
                    pass.mode,
                    #[inline(always)]
                    |$index, $query| $answer,
                )
            };
        }
        // SAFETY: `Queries` holds only queries in range for its operation and domain, which is ours.
        unsafe {
            match (queries.operation(), pass.mode) {
                (Operation::SymbolRank, Mode::Batch) => {
                    timed(|| self.structure.rank_batch(words.as_chunks().0))
                }
                (Operation::Get, _) => single!(|fm, [position]| fm.structure.get(position)),
                (Operation::SymbolRank, _) => {
                    single!(|fm, [symbol, position]| fm.structure.rank(symbol, position))
                }
                (Operation::SymbolSelect, _) => {
                    single!(|fm, [symbol, rank]| fm.structure.select(symbol, rank))
                }
                (Operation::KthSmallest, _) => {
                    single!(|fm, [start, end, k]| fm.structure.kth_smallest(start..end, k))
                }
                (Operation::CountWithin, _) => single!(|fm, [start, end, low, high]| fm
                    .structure
                    .count_within(start..end, low, high)),
                (Operation::FmCount, _) => single!(|fm, pattern| fm.count(pattern)),
                (operation, _) => unreachable!("{operation} is no query on symbols"),
            }
        }
    }
}
