//! quadrank's `BiRank`, which keeps its counters inside the cache lines.

use std::rc::Rc;

use pareto_bits::BitVec;
use quadrank::BiRanker;

use crate::contestants::adapter::{Adapted, Adapter};
use crate::queries::Operation::Rank;

pub fn bits<T: BiRanker + 'static>(bits: &Rc<BitVec>) -> Adapted {
    super::keep_rayon_on_this_thread();
    let convert = |bits: &BitVec| bits.words().to_vec();
    // SAFETY: the position is below the length.
    unsafe {
        register! { Adapter::reading(bits, convert, |words| T::new_packed(words));
            prefetched(Rank, |bits, i| bits.prefetch(i), |bits, [i]| bits.rank_unchecked(i) as usize);
        }
    }
    .done()
}
