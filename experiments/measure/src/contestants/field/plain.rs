//! vers, bitm and qwt: plain bits under a small index.

use std::rc::Rc;

use aligned_vec::{ABox, AVec, ConstAlign};
use bitm::{CombinedSampling, RankSelect101111};
use pareto_bits::BitVec;
use pareto_bits_samples::Operation;
use qwt::{BitVector, BitVectorMut, RankBin, SelectBin};
use vers_vecs::RsVec;

use crate::contestants::Entered;
use crate::contestants::bits::{self, BitQueries};
use crate::contestants::building::Structure;
use crate::loops::prefetched;

pub fn vers(bits: &Rc<BitVec>) -> Entered {
    let convert = |bits: &BitVec| {
        let mut vector = vers_vecs::BitVec::from_limbs(bits.words());
        vector.drop_last(vector.len() - bits.len());
        vector
    };
    bits::enter(bits, convert, RsVec::from_bit_vec)
}

impl Structure for RsVec {
    fn trimmed(self) -> Self {
        self.clone()
    }
}

impl BitQueries for RsVec {
    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        self.rank1(position)
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        RsVec::select1(self, rank)
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        RsVec::select0(self, rank)
    }
}

/// Its documentation asks for words aligned to a cache line.
type Bitm = RankSelect101111<CombinedSampling, CombinedSampling, ABox<[u64], ConstAlign<128>>>;

pub fn bitm(bits: &Rc<BitVec>) -> Entered {
    bits::enter(
        bits,
        |bits| AVec::from_slice(128, bits.words()).into_boxed_slice(),
        |words| Bitm::build(words).0,
    )
}

impl Structure for Bitm {}

impl BitQueries for Bitm {
    const BATCHED: &[Operation] = &[Operation::Rank];

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { bitm::Rank::rank_unchecked(self, position) }
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of ones.
        unsafe { bitm::Select::select_unchecked(self, rank) }
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of zeros.
        unsafe { bitm::Select0::select0_unchecked(self, rank) }
    }

    unsafe fn batch(&self, _: Operation, positions: &[usize]) -> usize {
        // SAFETY: only rank is batched, and the positions are below the length.
        prefetched(
            self,
            positions,
            bitm::Rank::prefetch,
            #[inline(always)]
            |bitm, position| unsafe { bitm.rank(position) },
        )
    }
}

struct Qwt<T>(T);

pub fn qwt<T: From<BitVector> + RankBin + SelectBin + 'static>(bits: &Rc<BitVec>) -> Entered {
    let convert =
        |bits: &BitVec| BitVector::from(BitVectorMut::from_packed_data(bits.words(), bits.len()));
    bits::enter(bits, convert, |bits| Qwt(T::from(bits)))
}

impl<T: 'static> Structure for Qwt<T> {}

impl<T: RankBin + SelectBin + 'static> BitQueries for Qwt<T> {
    const BATCHED: &[Operation] = &[Operation::Rank];

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { self.0.rank1_unchecked(position) }
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of ones.
        unsafe { self.0.select1_unchecked(rank) }
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        // SAFETY: the rank is below the number of zeros.
        unsafe { self.0.select0_unchecked(rank) }
    }

    unsafe fn batch(&self, _: Operation, positions: &[usize]) -> usize {
        // SAFETY: only rank is batched, and the positions are below the length.
        prefetched(
            &self.0,
            positions,
            T::prefetch,
            #[inline(always)]
            |qwt, position| unsafe { qwt.rank1_unchecked(position) },
        )
    }
}
