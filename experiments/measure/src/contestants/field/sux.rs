//! sux, through its unchecked calls, and with prefetching where it has it.

use std::rc::Rc;

use aligned_vec::{ABox, AVec, ConstAlign};
use pareto_bits::BitVec;
use sux::dict::elias_fano::EliasFanoBuilder;
use sux::rank_sel::{
    Rank9, Select9, SelectAdapt, SelectAdaptConst, SelectSmall, SelectZeroAdapt,
    SelectZeroAdaptConst, SelectZeroSmall,
};
use sux::traits::{
    IndexedSeq, Pred, RankUnchecked, SelectUnchecked, SelectZeroUnchecked, TryIntoUnaligned,
};

use crate::contestants::adapter::{Adapted, Adapter, Layers};
use crate::queries::Operation::{Rank, Select0, Select1};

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

fn over<T: 'static>(
    bits: &Rc<BitVec>,
    index: impl Fn(Bits, &mut Layers) -> T + 'static,
) -> Adapter<Over<T>> {
    let len = bits.len();
    let convert = |bits: &BitVec| AVec::from_slice(128, bits.words()).into_boxed_slice();
    Adapter::layered(bits, convert, move |words: Words, layers| {
        // SAFETY: the words hold that many bits. They are on the heap, and outlive the index.
        let bits = unsafe {
            Bits::from_raw_parts(std::slice::from_raw_parts(words.as_ptr(), words.len()), len)
        };
        Over {
            index: index(bits, layers),
            _words: words,
        }
    })
}

/// `Rank9` can prefetch.
fn rank9<T: RankUnchecked + 'static>(adapter: Adapter<Over<T>>) -> Adapter<Over<T>> {
    // SAFETY: the position is below the length.
    unsafe {
        register! { adapter;
            prefetched(Rank, |bits, i| bits.index.prefetch(i), |bits, [i]| bits.index.rank_unchecked(i));
        }
    }
}

/// `RankSmall` cannot.
fn rank_small<T: RankUnchecked + 'static>(adapter: Adapter<Over<T>>) -> Adapter<Over<T>> {
    // SAFETY: the position is below the length.
    unsafe {
        register! { adapter; single(Rank, |bits, [i]| bits.index.rank_unchecked(i)); }
    }
}

/// A rank index with both selects on top of it.
fn stack<R: 'static, O: 'static, Z: SelectUnchecked + SelectZeroUnchecked + 'static>(
    bits: &Rc<BitVec>,
    rank: fn(Bits) -> R,
    add_select1: fn(R) -> O,
    add_select0: fn(O) -> Z,
) -> Adapter<Over<Z>> {
    let adapter = over(bits, move |bits, layers| {
        let rank = rank(bits);
        let ones = layers.select1(|| add_select1(rank));
        layers.select0(|| add_select0(ones))
    });
    // SAFETY: the ranks are below the numbers of ones and of zeros.
    unsafe {
        register! { adapter;
            single(Select1, |bits, [j]| bits.index.select_unchecked(j));
            single(Select0, |bits, [j]| bits.index.select_zero_unchecked(j));
        }
    }
}

pub fn adapt(bits: &Rc<BitVec>) -> Adapted {
    rank9(stack(
        bits,
        Rank9::new,
        SelectAdapt::new,
        SelectZeroAdapt::new,
    ))
    .done()
}

/// Half of the default span: more space, for a select that scans less.
pub fn short_span(bits: &Rc<BitVec>) -> Adapted {
    const SPAN: usize = 2048;
    let ones = |rank| SelectAdapt::with_span(rank, SPAN, LOG2_WORDS);
    let zeros = |ones| SelectZeroAdapt::with_span(ones, SPAN, LOG2_WORDS);
    rank9(stack(bits, Rank9::new, ones, zeros)).done()
}

/// Its sampling rates are constants, so a user who knows the density would choose them to suit it.
pub fn adapt_const(bits: &Rc<BitVec>) -> Adapted {
    fn with_rates<const LOG2_ONES: usize, const LOG2_ZEROS: usize>(bits: &Rc<BitVec>) -> Adapted {
        let ones = SelectAdaptConst::<_, _, LOG2_ONES>::new;
        let zeros = SelectZeroAdaptConst::<_, _, LOG2_ZEROS>::new;
        rank9(stack(bits, Rank9::new, ones, zeros)).done()
    }
    match bits.count_ones() * 100 / bits.len() {
        ..25 => with_rates::<9, 12>(bits),
        25..75 => with_rates::<11, 11>(bits),
        _ => with_rates::<12, 9>(bits),
    }
}

pub fn small(bits: &Rc<BitVec>) -> Adapted {
    let rank = |bits| sux::rank_small![u64: 3; bits];
    let (ones, zeros) = (
        SelectSmall::<1, 11, _>::new,
        SelectZeroSmall::<1, 11, _>::new,
    );
    rank_small(stack(bits, rank, ones, zeros)).done()
}

/// It takes up to a third more than it is asked to, which fills what `RankSmall` leaves of a small rival's 5%.
const SMALL_OVERHEAD_PERCENT: f64 = 1.4;

pub fn small_adapt(bits: &Rc<BitVec>) -> Adapted {
    let rank = |bits| sux::rank_small![u64: 3; bits];
    let ones = |rank| SelectAdapt::with_overhead(rank, SMALL_OVERHEAD_PERCENT, LOG2_WORDS);
    let zeros = |ones| SelectZeroAdapt::with_overhead(ones, SMALL_OVERHEAD_PERCENT, LOG2_WORDS);
    rank_small(stack(bits, rank, ones, zeros)).done()
}

/// `RankSmall` has no constructor that is generic over its variants.
macro_rules! rank_only {
    ($($name:ident: $variant:tt),+) => {$(
        pub fn $name(bits: &Rc<BitVec>) -> Adapted {
            rank_small(over(bits, |bits, _| sux::rank_small![u64: $variant; bits])).done()
        }
    )+};
}

rank_only!(rank_small0: 0, rank_small1: 1, rank_small2: 2);

pub fn select9(bits: &Rc<BitVec>) -> Adapted {
    let adapter = over(bits, |bits, layers| {
        let rank = Rank9::new(bits);
        layers.select1(|| Select9::new(rank))
    });
    // SAFETY: the rank is below the number of ones.
    unsafe {
        register! { rank9(adapter); single(Select1, |bits, [j]| bits.index.select_unchecked(j)); }
    }
    .done()
}

pub fn elias_fano(bits: &Rc<BitVec>) -> Adapted {
    let adapter = Adapter::reading(bits, BitVec::clone, |bits| {
        let mut builder = EliasFanoBuilder::new(bits.count_ones(), bits.len());
        for (index, mut word) in bits.words().iter().copied().enumerate() {
            while word != 0 {
                // SAFETY: the positions ascend, lie below the length, and are as many as stated.
                unsafe { builder.push_unchecked(index * 64 + word.trailing_zeros() as usize) };
                word &= word - 1;
            }
        }
        let aligned = builder.build_with_seq_and_dict();
        aligned
            .try_into_unaligned()
            .expect("the low parts are narrow")
    });
    // SAFETY: the rank is below the number of ones.
    unsafe {
        register! { adapter;
            // Its unchecked rank needs a one before the position, which a random query may not have.
            single(Rank, |ones, [i]| Pred::rank(ones, i));
            single(Select1, |ones, [j]| ones.get_unchecked(j));
        }
    }
    .done()
}
