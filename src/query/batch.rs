//! The two loops that overlap the cache misses of a batch of queries, and the size from which that pays.
//!
//! [`pipeline`] serves queries that make a fixed, short chain of reads, such as a rank or a select of a
//! bit vector. It is a software pipeline: each iteration answers one query and prefetches for later ones.
//!
//! ```text
//! query            k         k + 16             k + 32              k + 48
//! a select         answer    search counters,   read the sample,    prefetch the sample
//!                            prefetch a line    prefetch counters
//! a rank           answer    read the index,    prefetch the index
//!                            prefetch the data
//! ```
//!
//! [`interleave`] serves queries that take many dependent steps, such as a descent of a wavelet tree.
//! It keeps 32 queries in flight, and gives each one step in turn. While the others take their steps, the
//! memory for a query's next step arrives. A query that finishes makes room for a new one.

/// A structure of up to this many bits stays in the second-level cache, where prefetching costs more
/// than it saves. It is 8 MiB on Apple Silicon, which has at least 12 MiB, and 1 MiB elsewhere.
pub const CACHED_BITS: usize = if cfg!(all(target_vendor = "apple", target_arch = "aarch64")) {
    1 << 26
} else {
    1 << 23
};

/// Whether queries on a structure of about `bytes` should prefetch. Every structure decides by this.
#[inline(always)]
pub fn outgrows_cache(bytes: usize) -> bool {
    bytes > CACHED_BITS / 8
}

/// Which of a query's two dependent reads to prefetch.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// Prefetch what the query reads first, whose address follows from the argument alone.
    Index,
    /// Read that, and prefetch what it points to.
    Data,
}

/// The stages of a pipeline are this many queries apart, which covers a miss to main memory.
const DISTANCE: usize = 16;

/// Passes each query through four stages, and writes its answer to the slot of the same index.
///
/// `first` and `second` only prefetch. `locate` may prefetch too, and its result is kept for `answer`.
/// A stage that does nothing compiles to nothing.
#[inline(always)]
pub fn pipeline<Q: Copy, L: Copy + Default, A>(
    queries: &[Q],
    out: &mut [A],
    first: impl Fn(Q),
    second: impl Fn(Q),
    locate: impl Fn(Q) -> L,
    answer: impl Fn(Q, L) -> A,
) {
    let queries = &queries[..queries.len().min(out.len())];
    // These three loops fill the pipeline.
    for &query in queries.iter().take(3 * DISTANCE) {
        first(query);
    }
    for &query in queries.iter().take(2 * DISTANCE) {
        second(query);
    }
    let mut ring = [L::default(); DISTANCE];
    for (located, &query) in ring.iter_mut().zip(queries) {
        *located = locate(query);
    }
    for (k, (slot, &query)) in out.iter_mut().zip(queries).enumerate() {
        if let Some(&later) = queries.get(k + 3 * DISTANCE) {
            first(later);
        }
        if let Some(&later) = queries.get(k + 2 * DISTANCE) {
            second(later);
        }
        *slot = answer(query, ring[k % DISTANCE]);
        if let Some(&later) = queries.get(k + DISTANCE) {
            ring[k % DISTANCE] = locate(later);
        }
    }
}

/// Writes the answer to each query that has a slot. If a structure of `bytes` outgrows the cache, the
/// queries go through a [`pipeline`] of the two [`Stage`]s.
#[inline(always)]
pub fn answer_all<Q: Copy, A>(
    bytes: usize,
    queries: &[Q],
    out: &mut [A],
    prefetch: impl Fn(Stage, Q),
    answer: impl Fn(Q) -> A,
) {
    if !outgrows_cache(bytes) {
        for (slot, &query) in out.iter_mut().zip(queries) {
            *slot = answer(query);
        }
        return;
    }
    pipeline(
        queries,
        out,
        |_| {},
        #[inline(always)]
        |query| prefetch(Stage::Index, query),
        #[inline(always)]
        |query| prefetch(Stage::Data, query),
        #[inline(always)]
        |query, ()| answer(query),
    );
}

/// With this many queries in flight, one query's memory arrives while the others take their steps.
pub const IN_FLIGHT: usize = 32;

/// This many queries prefetch back to back. A prefetch stays in the CPU's reorder buffer until its
/// address is translated, so prefetches that have whole steps between them overlap little.
const BURST: usize = 8;

/// Whether a query needs another step.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Unfinished,
    Finished,
}

/// Calls `step` on each query until it has finished. Queries finish in any order, so `step` itself
/// stores the answers.
///
/// Before each step, `prefetch` sees the query once for each [`Stage`].
#[inline(always)]
pub fn interleave<Q: Copy + Default>(
    mut waiting: impl Iterator<Item = Q>,
    prefetch: impl Fn(Stage, &Q),
    mut step: impl FnMut(&mut Q) -> Progress,
) {
    let (mut slots, mut len) = ([Q::default(); IN_FLIGHT], 0);
    loop {
        while len < IN_FLIGHT
            && let Some(query) = waiting.next()
        {
            prefetch(Stage::Index, &query);
            slots[len] = query;
            len += 1;
        }
        if len == 0 {
            return;
        }
        let in_flight = &mut slots[..len];
        for query in &*in_flight {
            prefetch(Stage::Data, query);
        }
        let (mut prefetched, mut stepped) = (0, 0);
        while stepped < len {
            if step(&mut in_flight[stepped]) == Progress::Unfinished {
                stepped += 1;
            } else {
                len -= 1;
                in_flight[stepped] = in_flight[len];
            }
            if stepped == prefetched + BURST || stepped == len {
                for query in &in_flight[prefetched..stepped] {
                    prefetch(Stage::Index, query);
                }
                prefetched = stepped;
            }
        }
    }
}
