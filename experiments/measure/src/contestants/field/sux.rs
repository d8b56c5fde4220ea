//! sux, through its unchecked calls, and with prefetching where it has it.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::Operation;
use sux::dict::elias_fano::{EfSeqDict, EliasFanoBuilder};
use sux::rank_sel::{
    Rank9, Select9, SelectAdaptConst, SelectSmall, SelectZeroAdaptConst, SelectZeroSmall,
};
use sux::traits::{IndexedSeq, Pred, RankUnchecked, SelectUnchecked, SelectZeroUnchecked};

use crate::contestants::Entered;
use crate::contestants::bits::{self, BitQueries, WITHOUT_SELECT0};
use crate::contestants::building::{Layers, Structure};
use crate::heap::growth;
use crate::host::Size;
use crate::loops::prefetched;

fn sux_bits(bits: &BitVec) -> sux::bits::BitVec<Vec<u64>> {
    // SAFETY: the words hold that many bits.
    unsafe { sux::bits::BitVec::from_raw_parts(bits.words().to_vec(), bits.len()) }
}

/// A stack of indexes with both selects. `Rank9` can prefetch, and `RankSmall` cannot.
struct Stack<T, const PREFETCHES: bool> {
    inner: T,
    layers: Layers,
}

fn stack<R, O, Z, const PREFETCHES: bool>(
    rank: R,
    add_select1: fn(R) -> O,
    add_select0: fn(O) -> Z,
) -> Stack<Z, PREFETCHES> {
    let (ones, select1_bytes) = growth(|| add_select1(rank));
    let (inner, select0_bytes) = growth(|| add_select0(ones));
    Stack {
        inner,
        layers: Layers {
            select1_bytes: Some(select1_bytes),
            select0_bytes: Some(select0_bytes),
        },
    }
}

pub fn adapt(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, sux_bits, |bits| -> Stack<_, true> {
        stack(
            Rank9::new(bits),
            SelectAdaptConst::<_, _>::new,
            SelectZeroAdaptConst::<_, _>::new,
        )
    })
}

pub fn small(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, sux_bits, |bits| -> Stack<_, false> {
        stack(
            sux::rank_small![u64: 3; bits],
            SelectSmall::<1, 11, _>::new,
            SelectZeroSmall::<1, 11, _>::new,
        )
    })
}

impl<T: 'static, const PREFETCHES: bool> Structure for Stack<T, PREFETCHES> {
    fn other_sizes(&self, heap: usize) -> Vec<Size> {
        self.layers.sizes(heap)
    }
}

impl<T, const PREFETCHES: bool> BitQueries for Stack<T, PREFETCHES>
where
    T: RankUnchecked + SelectUnchecked + SelectZeroUnchecked + 'static,
{
    const BATCHED: &[Operation] = if PREFETCHES { &[Operation::Rank] } else { &[] };

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { self.inner.rank_unchecked(position) }
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of ones.
        unsafe { self.inner.select_unchecked(rank) }
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of zeros.
        unsafe { self.inner.select_zero_unchecked(rank) }
    }

    unsafe fn batch(&self, _: Operation, positions: &[usize]) -> usize {
        // SAFETY: only rank is batched, and the positions are below the length.
        prefetched(
            &self.inner,
            positions,
            T::prefetch,
            #[inline(always)]
            |inner, position| unsafe { inner.rank_unchecked(position) },
        )
    }
}

type Nine = Select9<Rank9<sux::bits::BitVec<Vec<u64>>>>;

pub fn select9(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, sux_bits, |bits| Select9::new(Rank9::new(bits)))
}

impl Structure for Nine {}

impl BitQueries for Nine {
    const OPERATIONS: &[Operation] = WITHOUT_SELECT0;
    const BATCHED: &[Operation] = &[Operation::Rank];

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { self.rank_unchecked(position) }
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of ones.
        unsafe { self.select_unchecked(rank) }
    }

    unsafe fn batch(&self, _: Operation, positions: &[usize]) -> usize {
        // SAFETY: only rank is batched, and the positions are below the length.
        prefetched(
            self,
            positions,
            Self::prefetch,
            #[inline(always)]
            |nine, position| unsafe { nine.rank_unchecked(position) },
        )
    }
}

pub fn elias_fano(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, BitVec::clone, |bits| {
        let mut builder = EliasFanoBuilder::new(bits.count_ones(), bits.len());
        for (index, mut word) in bits.words().iter().copied().enumerate() {
            while word != 0 {
                // SAFETY: the positions ascend, lie below the length, and are as many as stated.
                unsafe { builder.push_unchecked(index * 64 + word.trailing_zeros() as usize) };
                word &= word - 1;
            }
        }
        builder.build_with_seq_and_dict()
    })
}

impl Structure for EfSeqDict {}

impl BitQueries for EfSeqDict {
    const OPERATIONS: &[Operation] = WITHOUT_SELECT0;

    /// Its unchecked rank needs a one before the position, which a random query may not have.
    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        Pred::rank(self, position)
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of ones.
        unsafe { self.get_unchecked(rank) }
    }
}
