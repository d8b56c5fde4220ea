//! Fetching ahead for a vector that is one region. Among several, the search would have to come first.

use super::encodings::sequence::Sequence;
use super::region::Encoding;
use super::{CompressedBitVec, Sole};
use crate::arch::Kernel;
use crate::query::CACHED_BITS;

/// Queries between one stage of fetching and the next. They are long, so few cover a miss.
const LEAD: usize = 8;

impl CompressedBitVec {
    /// The stored positions and their bit, if they are the whole vector and too many for the cache.
    #[inline(always)]
    pub(super) fn uncached_positions(&self) -> Option<(Sequence<'_>, bool)> {
        let Sole { region, placements } = self.sole.as_ref()?;
        let encoding = region.format.encoding;
        (encoding.sequences() == 1
            && region.format.is_sampled()
            && region.packed_len > CACHED_BITS / 8)
            .then(|| {
                (
                    Sequence::new(&self.arrays, &placements[0]),
                    encoding == Encoding::Ones,
                )
            })
    }
}

/// Answers each query, while fetching for later ones the mark of `positions` that they look for: the
/// one of a value, or else the zero of a bucket.
#[inline(always)]
pub fn fetching_ahead<K: Kernel, T>(
    kernel: K,
    positions: Sequence<'_>,
    of_value: bool,
    queries: &[usize],
    out: &mut [T],
    answer: impl Fn(usize) -> T,
) {
    for (step, (slot, &query)) in out.iter_mut().zip(queries).enumerate() {
        if let Some(&later) = queries.get(step + 2 * LEAD) {
            positions.prefetch_sample(kernel, of_value, later);
        }
        if let Some(&soon) = queries.get(step + LEAD) {
            positions.prefetch_near_sample(kernel, of_value, soon);
        }
        *slot = answer(query);
    }
}
