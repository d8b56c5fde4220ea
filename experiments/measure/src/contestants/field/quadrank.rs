//! quadrank's `BiRank`, which keeps its counters inside the cache lines.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::Operation;
use quadrank::{BiRank, BiRanker};

use crate::contestants::Entered;
use crate::contestants::bits::{self, BitQueries};
use crate::contestants::building::Structure;
use crate::loops::prefetched;

pub fn enter(bits: &Rc<BitVec>) -> Entered {
    super::keep_rayon_on_this_thread();
    bits::enter(
        bits,
        |bits| bits.words().to_vec(),
        |words| <BiRank>::new_packed(&words),
    )
}

impl Structure for BiRank {}

impl BitQueries for BiRank {
    const OPERATIONS: &[Operation] = &[Operation::Rank];
    const BATCHED: &[Operation] = &[Operation::Rank];

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { self.rank_unchecked(position) as usize }
    }

    unsafe fn batch(&self, _: Operation, positions: &[usize]) -> usize {
        // SAFETY: only rank is batched, and the positions are below the length.
        prefetched(
            self,
            positions,
            Self::prefetch,
            #[inline(always)]
            |ranker, position| unsafe { ranker.rank(position) },
        )
    }
}
