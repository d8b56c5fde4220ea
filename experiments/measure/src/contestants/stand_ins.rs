//! sucds and succinct, which stand in for SDSL in the paper's tables. Neither has unchecked calls.

use std::rc::Rc;

use pareto_bits::BitVec;
use succinct::select::{Select0Support, Select1Support};
use succinct::{BinSearchSelect, BitRankSupport, Rank9};
use sucds::bit_vectors::{self, BitVector, DArray, Rank9Sel, SArray, Select};

use super::adapter::{Adapted, Adapter};
use super::found;
use crate::queries::Operation::{Rank, Select0, Select1};

fn sucds_bits(bits: &BitVec) -> BitVector {
    let mut vector = BitVector::with_capacity(bits.len());
    for (start, &word) in (0..bits.len()).step_by(64).zip(bits.words()) {
        vector
            .push_bits(word, (bits.len() - start).min(64))
            .expect("a word has at most 64 bits");
    }
    vector
}

fn sucds<T: bit_vectors::Rank + Select + Clone + 'static>(adapter: Adapter<T>) -> Adapter<T> {
    register! { adapter.trimmed();
        single(Rank, |bits, [i]| found(bits.rank1(i)));
        single(Select1, |bits, [j]| found(bits.select1(j)));
    }
}

pub fn rank9sel(bits: &Rc<BitVec>) -> Adapted {
    let adapter = Adapter::layered(bits, sucds_bits, |bits, layers| {
        let rank = Rank9Sel::new(bits);
        let ones = layers.select1(|| rank.select1_hints());
        layers.select0(|| ones.select0_hints())
    });
    register! { sucds(adapter); single(Select0, |bits, [j]| found(bits.select0(j))); }.done()
}

pub fn darray(bits: &Rc<BitVec>) -> Adapted {
    let adapter = Adapter::layered(bits, sucds_bits, |bits, layers| {
        let ones = DArray::from_bits(bits.iter()).enable_rank();
        layers.select0(|| ones.enable_select0())
    });
    register! { sucds(adapter); single(Select0, |bits, [j]| found(bits.select0(j))); }.done()
}

pub fn sarray(bits: &Rc<BitVec>) -> Adapted {
    let build = |bits: &BitVector| SArray::from_bits(bits.iter()).enable_rank();
    sucds(Adapter::reading(bits, sucds_bits, build)).done()
}

pub fn succinct(bits: &Rc<BitVec>) -> Adapted {
    let convert = |bits: &BitVec| bits.words().to_vec();
    let adapter = Adapter::layered(bits, convert, |words, layers| {
        let rank = Rank9::new(words);
        // Its selects search the rank directory, and store nothing.
        let both = layers.select1(|| BinSearchSelect::new(rank));
        layers.select0(|| both)
    });
    register! { adapter;
        // Its rank includes the position.
        single(Rank, |bits, [i]| i.checked_sub(1).map_or(0, |last| bits.rank1(last as u64) as usize));
        single(Select1, |bits, [j]| found(bits.select1(j as u64)));
        single(Select0, |bits, [j]| found(bits.select0(j as u64)));
    }
    .done()
}
