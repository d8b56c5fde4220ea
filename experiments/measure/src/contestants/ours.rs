//! The library's structures, through the checked calls that its users make.

use std::rc::Rc;

use pareto_bits::lab::{AsPublished, BuildAsPublished, Forced, KernelKind};
use pareto_bits::{BitVec, DenseBitVec, RankSelect, WaveletMatrix};

use super::adapter::{Adapted, Adapter};
use super::found;
use crate::inputs::Symbols;
use crate::loops::iterated;
use crate::queries::Mode;
use crate::queries::Operation::*;

/// The paper has no batches, so its published forms are not timed in them. Its builders are slow,
/// so the copies after the first come from ours, which make the same bytes.
pub fn published<T>(bits: &Rc<BitVec>) -> Adapted
where
    T: BuildAsPublished + 'static,
    AsPublished<T>: RankSelect + From<BitVec>,
{
    let build = |bits: &BitVec| AsPublished(T::build_as_published(bits).expect("memory suffices"));
    let kept = bits.clone();
    let adapter = Adapter::reading(bits, BitVec::clone, build);
    one_by_one(adapter.renewed_by(move || BitVec::clone(&kept).into())).done()
}

pub fn tuned<T: RankSelect + From<BitVec> + 'static>(bits: &Rc<BitVec>) -> Adapted {
    in_batches_too(Adapter::new(bits, BitVec::clone, T::from))
}

pub fn forced(bits: &Rc<BitVec>, kernel: KernelKind) -> Adapted {
    if !kernel.is_supported() {
        return Err(format!("this CPU cannot run the {} kernel", kernel.name()));
    }
    in_batches_too(Adapter::new(bits, BitVec::clone, move |bits| {
        Forced::<DenseBitVec>::build(bits, kernel).expect("the kernel is supported")
    }))
}

fn one_by_one<T: RankSelect + 'static>(adapter: Adapter<T>) -> Adapter<T> {
    register! { adapter.accounted(T::space);
        single(Rank, |bits, [i]| bits.rank1(i));
        single(Rank0, |bits, [i]| bits.rank0(i));
        single(Select1, |bits, [j]| found(bits.select1(j)));
        single(Select0, |bits, [j]| found(bits.select0(j)));
    }
    .looped(Rank, Mode::Iterator, iterate)
}

pub fn in_batches_too<T: RankSelect + 'static>(adapter: Adapter<T>) -> Adapted {
    one_by_one(adapter)
        .batch(Rank, T::rank1_batch, |rank| rank)
        .batch(Select1, T::select1_batch, found)
        .batch(Select0, T::select0_batch, found)
        .done()
}

/// The positions are consecutive, and go round at the end of the vector.
fn iterate(bits: &impl RankSelect, positions: &[usize]) -> usize {
    let (mut start, mut count, mut sum) = (positions[0], positions.len(), 0usize);
    while count > 0 {
        let steps = count.min(bits.len() - start);
        sum = sum.wrapping_add(iterated(bits.rank1_iter(start).take(steps)));
        (start, count) = (0, count - steps);
    }
    sum
}

pub fn wavelet<B: RankSelect + From<BitVec> + 'static>(symbols: &Rc<Symbols>) -> Adapted {
    let build = |bytes: &Vec<u8>| WaveletMatrix::<B>::from_slice(bytes);
    let adapter = Adapter::reading(symbols, |symbols| symbols.bytes.clone(), build);
    register! { adapter.accounted(WaveletMatrix::space);
        single(Get, |matrix, [i]| found(matrix.get(i)));
        symbol_rank(symbols, |matrix, [symbol, i]| matrix.rank(symbol as u64, i));
        single(SymbolSelect, |matrix, [symbol, j]| found(matrix.select(symbol as u64, j)));
        single(KthSmallest, |matrix, [start, end, k]| found(matrix.kth_smallest(start..end, k)));
        single(CountWithin, |matrix, [start, end, low, high]| {
            matrix.count_within(start..end, low as u64..=high as u64)
        });
    }
    .symbol_rank_batch(WaveletMatrix::rank_batch)
    .done()
}
