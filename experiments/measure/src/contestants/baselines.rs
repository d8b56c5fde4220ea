//! The floors: one word read for a query, and one copy of the words for a build.

use std::rc::Rc;

use pareto_bits::BitVec;

use super::adapter::{Adapted, Adapter};
use crate::queries::Operation::Rank;

pub fn word_read(bits: &Rc<BitVec>) -> Adapted {
    let adapter = Adapter::new(bits, |bits| bits.words().to_vec(), |words| words);
    // SAFETY: the position is below the length.
    unsafe {
        register! { adapter; single(Rank, |words, [i]| *words.get_unchecked(i / 64) as usize); }
    }
    .done()
}

pub fn word_copy(bits: &Rc<BitVec>) -> Adapted {
    Adapter::reading(bits, BitVec::clone, |bits| bits.words().to_vec()).done()
}
