//! sux, through its unchecked calls, and with prefetching where it has it.

use std::rc::Rc;

use aligned_vec::{ABox, AVec, ConstAlign};
use pareto_bits::BitVec;
use pareto_bits_samples::Operation;
use sux::dict::elias_fano::{EfSeqDict, EliasFanoBuilder};
use sux::rank_sel::{
    Rank9, Select9, SelectAdapt, SelectAdaptConst, SelectSmall, SelectZeroAdapt,
    SelectZeroAdaptConst, SelectZeroSmall,
};
use sux::traits::{IndexedSeq, Pred, RankUnchecked, SelectUnchecked, SelectZeroUnchecked};

use crate::contestants::Entered;
use crate::contestants::bits::{self, BitQueries, WITHOUT_SELECT0};
use crate::contestants::building::{Layers, Structure};
use crate::heap::growth;
use crate::host::Size;
use crate::loops::prefetched;

type Words = ABox<[u64], ConstAlign<128>>;
type Bits = sux::bits::BitVec<&'static [u64]>;

/// The default size of a subinventory.
const LOG2_WORDS: usize = 3;

/// An index over words that are aligned to a cache line, as ours are.
struct Over<T> {
    index: T,
    /// It is dropped after the index that borrows it.
    _words: Words,
}

fn enter<T: 'static>(bits: &Rc<BitVec>, index: impl Fn(Bits) -> T + 'static) -> Entered
where
    Over<T>: BitQueries,
{
    let len = bits.len();
    let convert = |bits: &BitVec| AVec::from_slice(128, bits.words()).into_boxed_slice();
    bits::enter(bits, convert, move |words: Words| {
        // SAFETY: the words hold that many bits. They are on the heap, and outlive the index.
        let bits = unsafe {
            Bits::from_raw_parts(std::slice::from_raw_parts(words.as_ptr(), words.len()), len)
        };
        Over {
            index: index(bits),
            _words: words,
        }
    })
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
    enter(bits, |bits| -> Stack<_, true> {
        stack(Rank9::new(bits), SelectAdapt::new, SelectZeroAdapt::new)
    })
}

/// Half of the default span: more space, for a select that scans less.
pub fn short_span(bits: &Rc<BitVec>) -> Entered {
    const SPAN: usize = 2048;
    enter(bits, |bits| -> Stack<_, true> {
        stack(
            Rank9::new(bits),
            |rank| SelectAdapt::with_span(rank, SPAN, LOG2_WORDS),
            |ones| SelectZeroAdapt::with_span(ones, SPAN, LOG2_WORDS),
        )
    })
}

/// Its sampling rates are constants, so a user who knows the density would choose them to suit it.
pub fn adapt_const(bits: &Rc<BitVec>) -> Entered {
    fn with_rates<const LOG2_ONES: usize, const LOG2_ZEROS: usize>(bits: &Rc<BitVec>) -> Entered {
        enter(bits, |bits| -> Stack<_, true> {
            stack(
                Rank9::new(bits),
                SelectAdaptConst::<_, _, LOG2_ONES>::new,
                SelectZeroAdaptConst::<_, _, LOG2_ZEROS>::new,
            )
        })
    }
    match bits.count_ones() * 100 / bits.len() {
        ..25 => with_rates::<9, 12>(bits),
        25..75 => with_rates::<11, 11>(bits),
        _ => with_rates::<12, 9>(bits),
    }
}

pub fn small(bits: &Rc<BitVec>) -> Entered {
    enter(bits, |bits| -> Stack<_, false> {
        stack(
            sux::rank_small![u64: 3; bits],
            SelectSmall::<1, 11, _>::new,
            SelectZeroSmall::<1, 11, _>::new,
        )
    })
}

/// It takes up to a third more than it is asked to, which fills what `RankSmall` leaves of a small rival's 5%.
const SMALL_OVERHEAD_PERCENT: f64 = 1.4;

pub fn small_adapt(bits: &Rc<BitVec>) -> Entered {
    enter(bits, |bits| -> Stack<_, false> {
        stack(
            sux::rank_small![u64: 3; bits],
            |rank| SelectAdapt::with_overhead(rank, SMALL_OVERHEAD_PERCENT, LOG2_WORDS),
            |ones| SelectZeroAdapt::with_overhead(ones, SMALL_OVERHEAD_PERCENT, LOG2_WORDS),
        )
    })
}

impl<T: 'static, const PREFETCHES: bool> Structure for Over<Stack<T, PREFETCHES>> {
    fn other_sizes(&self, heap: usize) -> Vec<Size> {
        self.index.layers.sizes(heap)
    }
}

impl<T, const PREFETCHES: bool> BitQueries for Over<Stack<T, PREFETCHES>>
where
    T: RankUnchecked + SelectUnchecked + SelectZeroUnchecked + 'static,
{
    const BATCHED: &[Operation] = if PREFETCHES { &[Operation::Rank] } else { &[] };

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { self.index.inner.rank_unchecked(position) }
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of ones.
        unsafe { self.index.inner.select_unchecked(rank) }
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of zeros.
        unsafe { self.index.inner.select_zero_unchecked(rank) }
    }

    unsafe fn batch(&self, _: Operation, positions: &[usize]) -> usize {
        // SAFETY: only rank is batched, and the positions are below the length.
        prefetched(
            &self.index.inner,
            positions,
            T::prefetch,
            #[inline(always)]
            |inner, position| unsafe { inner.rank_unchecked(position) },
        )
    }
}

type Nine = Over<Select9<Rank9<Bits>>>;

pub fn select9(bits: &Rc<BitVec>) -> Entered {
    enter(bits, |bits| Select9::new(Rank9::new(bits)))
}

impl Structure for Nine {}

impl BitQueries for Nine {
    const OPERATIONS: &[Operation] = WITHOUT_SELECT0;
    const BATCHED: &[Operation] = &[Operation::Rank];

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { self.index.rank_unchecked(position) }
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of ones.
        unsafe { self.index.select_unchecked(rank) }
    }

    unsafe fn batch(&self, _: Operation, positions: &[usize]) -> usize {
        // SAFETY: only rank is batched, and the positions are below the length.
        prefetched(
            &self.index,
            positions,
            RankUnchecked::prefetch,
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
