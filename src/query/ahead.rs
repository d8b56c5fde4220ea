//! Overlapping the cache misses of queries that read an index, and then the data it points to.

/// Up to this size a structure stays in the cache, where prefetching costs more than it saves.
pub const CACHED_BYTES: usize = super::CACHED_BITS / 8;

/// Queries between one stage and the next: enough to cover a miss to main memory.
const LEAD: usize = 16;

/// What to request for a query that comes later.
#[derive(Clone, Copy)]
pub enum Stage {
    /// What the query reads first.
    Index,
    /// What that points to. This reads the index.
    Data,
}

/// Writes the answer to each query that has a slot. If a structure of `bytes` outgrows the cache,
/// each query is given to `prefetch` for both stages first.
#[inline(always)]
pub fn answer_all<Q: Copy, A>(
    bytes: usize,
    queries: &[Q],
    out: &mut [A],
    prefetch: impl Fn(Stage, Q),
    answer: impl Fn(Q) -> A,
) {
    let ahead = if bytes > CACHED_BYTES { queries } else { &[] };
    for (step, (slot, &query)) in out.iter_mut().zip(queries).enumerate() {
        if let Some(&soon) = ahead.get(step + LEAD) {
            prefetch(Stage::Data, soon);
            if let Some(&later) = ahead.get(step + 2 * LEAD) {
                prefetch(Stage::Index, later);
            }
        }
        *slot = answer(query);
    }
}
