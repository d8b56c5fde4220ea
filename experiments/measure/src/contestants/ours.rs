//! The library's structures, through the checked calls that its users make.

use std::ops::Range;
use std::rc::Rc;

use pareto_bits::lab::{Forced, KernelKind};
use pareto_bits::{BitVec, DenseBitVec, RankSelect, Space, WaveletMatrix};
use pareto_bits_samples::Operation;

use super::bits::{self, ALL_OPERATIONS, BitQueries};
use super::building::Structure;
use super::symbols::{self, SymbolQueries, ranks_in_batches};
use super::{Entered, NO_ANSWER};
use crate::inputs::Symbols;
use crate::loops::{batched, iterated};

/// The paper has no batches, so its published forms are not timed in them.
struct Ours<T, const BATCHES: bool>(T);

pub fn published<T: RankSelect + From<BitVec> + 'static>(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, BitVec::clone, |bits| Ours::<T, false>(T::from(bits)))
}

pub fn tuned<T: RankSelect + From<BitVec> + 'static>(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, BitVec::clone, |bits| Ours::<T, true>(T::from(bits)))
}

pub fn forced(bits: &Rc<BitVec>, kernel: KernelKind) -> Entered {
    if !kernel.is_supported() {
        return Err(format!("this CPU cannot run the {} kernel", kernel.name()));
    }
    let construct =
        move |bits| Forced::<DenseBitVec>::build(bits, kernel).expect("the kernel is supported");
    bits::enter(bits, BitVec::clone, move |bits| {
        Ours::<_, true>(construct(bits))
    })
}

impl<T: RankSelect + 'static, const BATCHES: bool> Structure for Ours<T, BATCHES> {
    fn space(&self) -> Option<Space> {
        Some(self.0.space())
    }
}

impl<T: RankSelect + 'static, const BATCHES: bool> BitQueries for Ours<T, BATCHES> {
    const OPERATIONS: &[Operation] = &[
        Operation::Rank,
        Operation::Rank0,
        Operation::Select1,
        Operation::Select0,
    ];
    const BATCHED: &[Operation] = if BATCHES { ALL_OPERATIONS } else { &[] };
    const ITERATES: bool = true;

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        self.0.rank1(position)
    }

    #[inline(always)]
    unsafe fn rank0(&self, position: usize) -> usize {
        self.0.rank0(position)
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        self.0.select1(rank).unwrap_or(NO_ANSWER)
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        self.0.select0(rank).unwrap_or(NO_ANSWER)
    }

    unsafe fn batch(&self, operation: Operation, queries: &[usize]) -> usize {
        let found = |position: Option<usize>| position.unwrap_or(NO_ANSWER);
        match operation {
            _ if !BATCHES => NO_ANSWER,
            Operation::Select1 => batched(
                queries,
                |ranks, out| self.0.select1_batch(ranks, out),
                found,
            ),
            Operation::Select0 => batched(
                queries,
                |ranks, out| self.0.select0_batch(ranks, out),
                found,
            ),
            _ => batched(
                queries,
                |positions, out| self.0.rank1_batch(positions, out),
                |rank| rank,
            ),
        }
    }

    fn iterate(&self, mut start: usize, mut count: usize) -> usize {
        let mut sum = 0usize;
        while count > 0 {
            let steps = count.min(self.0.len() - start);
            sum = sum.wrapping_add(iterated(self.0.rank1_iter(start).take(steps)));
            (start, count) = (0, count - steps);
        }
        sum
    }
}

pub fn wavelet<B: RankSelect + From<BitVec> + 'static>(symbols: &Rc<Symbols>) -> Entered {
    symbols::enter(
        symbols,
        |symbols| symbols.bytes.clone(),
        |bytes| WaveletMatrix::<B>::from_slice(&bytes),
    )
}

impl<B: RankSelect + From<BitVec> + 'static> Structure for WaveletMatrix<B> {
    fn space(&self) -> Option<Space> {
        Some(WaveletMatrix::space(self))
    }
}

impl<B: RankSelect + From<BitVec> + 'static> SymbolQueries for WaveletMatrix<B> {
    const RANGE_OPERATIONS: &[Operation] = &[Operation::KthSmallest, Operation::CountWithin];
    const BATCHES: bool = true;

    #[inline(always)]
    unsafe fn get(&self, position: usize) -> usize {
        WaveletMatrix::get(self, position).map_or(NO_ANSWER, |symbol| symbol as usize)
    }

    #[inline(always)]
    unsafe fn rank(&self, symbol: usize, position: usize) -> usize {
        WaveletMatrix::rank(self, symbol as u64, position)
    }

    #[inline(always)]
    unsafe fn select(&self, symbol: usize, rank: usize) -> usize {
        WaveletMatrix::select(self, symbol as u64, rank).unwrap_or(NO_ANSWER)
    }

    #[inline(always)]
    unsafe fn kth_smallest(&self, range: Range<usize>, k: usize) -> usize {
        WaveletMatrix::kth_smallest(self, range, k).map_or(NO_ANSWER, |symbol| symbol as usize)
    }

    #[inline(always)]
    unsafe fn count_within(&self, range: Range<usize>, lowest: usize, highest: usize) -> usize {
        WaveletMatrix::count_within(self, range, lowest as u64..=highest as u64)
    }

    unsafe fn rank_batch(&self, queries: &[[usize; 2]]) -> usize {
        ranks_in_batches(queries, |symbols, positions, out| {
            WaveletMatrix::rank_batch(self, symbols, positions, out)
        })
    }
}
