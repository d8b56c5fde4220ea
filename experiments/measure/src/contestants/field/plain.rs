//! vers, bitm and qwt: plain bits under a small index.

use std::io::Read;
use std::rc::Rc;

use aligned_vec::{ABox, AVec, ConstAlign};
use bincode::Options;
use bitm::{CombinedSampling, RankSelect101111};
use pareto_bits::BitVec;
use pareto_bits_samples::Operation;
use qwt::{BitVector, RankBin, SelectBin};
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

/// Through its serialized form: its constructors copy one bit at a time, which takes half a minute at 4G.
fn qwt_bits(bits: &BitVec) -> BitVector {
    const LINE_WORDS: usize = 8;
    let (words, lines) = (bits.words(), bits.words().len().div_ceil(LINE_WORDS));
    let (head, mut tail) = ([lines as u64], vec![0; lines * LINE_WORDS - words.len()]);
    tail.extend([bits.len() as u64, bits.count_ones() as u64]);
    let [head, words, tail] = [&head[..], words, &tail].map(bytemuck::cast_slice::<u64, u8>);
    let options = bincode::options()
        .with_fixint_encoding()
        .with_native_endian();
    let vector = options.deserialize_from(head.chain(words).chain(tail));
    vector.expect("these are the fields of the pinned version")
}

pub fn qwt<T: From<BitVector> + RankBin + SelectBin + 'static>(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, qwt_bits, |bits| Qwt(T::from(bits)))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn qwt_gets_the_vector_that_it_would_build() {
        for len in [1, 64, 511, 512, 513, 5000] {
            let bits = || (0..len).map(|i| i % 3 == 0 || i % 7 == 0);
            assert!(qwt_bits(&bits().collect()) == bits().collect(), "{len}");
        }
    }
}
