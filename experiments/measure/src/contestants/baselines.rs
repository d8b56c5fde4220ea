//! The floors: one word read for a query, and one copy of the words for a build.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::Operation;

use super::bits::{self, BitQueries};
use super::building::Structure;
use super::{Entered, NO_ANSWER};

struct WordRead(Vec<u64>);

pub fn word_read(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, |bits| bits.words().to_vec(), WordRead)
}

impl Structure for WordRead {}

impl BitQueries for WordRead {
    const OPERATIONS: &[Operation] = &[Operation::Rank];

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { *self.0.get_unchecked(position / 64) as usize }
    }
}

struct WordCopy {
    /// Held until the clock has stopped, so that freeing it is not timed.
    original: Option<BitVec>,
    _copy: Vec<u64>,
}

pub fn word_copy(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, BitVec::clone, |bits| WordCopy {
        _copy: bits.words().to_vec(),
        original: Some(bits),
    })
}

impl Structure for WordCopy {
    fn trimmed(mut self) -> Self {
        self.original = None;
        self
    }
}

impl BitQueries for WordCopy {
    const OPERATIONS: &[Operation] = &[];

    unsafe fn rank(&self, _: usize) -> usize {
        NO_ANSWER
    }
}
