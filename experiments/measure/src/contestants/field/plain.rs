//! vers, bitm and qwt: plain bits under a small index.

use std::io::Read;
use std::rc::Rc;

use aligned_vec::{ABox, AVec, ConstAlign};
use bincode::Options;
use bitm::{CombinedSampling, RankSelect101111};
use pareto_bits::BitVec;
use qwt::{BitVector, RankBin, SelectBin};
use vers_vecs::RsVec;

use crate::contestants::adapter::{Adapted, Adapter};
use crate::queries::Operation::{Rank, Select0, Select1};

pub fn vers(bits: &Rc<BitVec>) -> Adapted {
    let convert = |bits: &BitVec| {
        let mut vector = vers_vecs::BitVec::from_limbs(bits.words());
        vector.drop_last(vector.len() - bits.len());
        vector
    };
    register! { Adapter::new(bits, convert, RsVec::from_bit_vec).trimmed();
        single(Rank, |bits, [i]| bits.rank1(i));
        single(Select1, |bits, [j]| bits.select1(j));
        single(Select0, |bits, [j]| bits.select0(j));
    }
    .done()
}

/// Its documentation asks for words aligned to a cache line.
type Bitm = RankSelect101111<CombinedSampling, CombinedSampling, ABox<[u64], ConstAlign<128>>>;

pub fn bitm(bits: &Rc<BitVec>) -> Adapted {
    use bitm::{Rank as _, Select as _, Select0 as _};
    let convert = |bits: &BitVec| AVec::from_slice(128, bits.words()).into_boxed_slice();
    // SAFETY: the queries are in range.
    unsafe {
        register! { Adapter::new(bits, convert, |words| Bitm::build(words).0);
            prefetched(Rank, |bits, i| bits.prefetch(i), |bits, [i]| bits.rank_unchecked(i));
            single(Select1, |bits, [j]| bits.select_unchecked(j));
            single(Select0, |bits, [j]| bits.select0_unchecked(j));
        }
    }
    .done()
}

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

pub fn qwt<T: From<BitVector> + RankBin + SelectBin + 'static>(bits: &Rc<BitVec>) -> Adapted {
    // SAFETY: the queries are in range.
    unsafe {
        register! { Adapter::new(bits, qwt_bits, T::from);
            prefetched(Rank, |bits, i| bits.prefetch(i), |bits, [i]| bits.rank1_unchecked(i));
            single(Select1, |bits, [j]| bits.select1_unchecked(j));
            single(Select0, |bits, [j]| bits.select0_unchecked(j));
        }
    }
    .done()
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
