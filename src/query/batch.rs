//! The loops that overlap the cache misses of a batch of queries, and the size from which that pays.
//!
//! [`answer_all`] serves queries that make one or two dependent reads, such as a rank. It is a software
//! pipeline: each iteration answers one query and prefetches for later ones.
//!
//! ```text
//! query    k         k + 32               k + 64
//!          answer    read the index,      prefetch the index
//!                    prefetch the data
//! ```
//!
//! A select of plain bits makes three, and `select_batch.rs` has its loop.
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

/// The stages of the pipeline are this many queries apart. A prefetch must cover a miss to main memory and
/// the walk of the page tables before it, while each query takes only a few nanoseconds.
const DISTANCE: usize = 32;

/// In the cache, this many queries share one test for the end of the loop, which pays for storing their
/// answers.
const UNROLLED: usize = 4;

/// Writes the answer to each query that has a slot. If a structure of `bytes` outgrows the cache, the
/// queries go through a pipeline of the two [`Stage`]s. A stage that does nothing compiles to nothing.
#[inline(always)]
pub fn answer_all<Q: Copy, A>(
    bytes: usize,
    queries: &[Q],
    out: &mut [A],
    prefetch: impl Fn(Stage, Q),
    answer: impl Fn(Q) -> A,
) {
    let len = queries.len().min(out.len());
    let (mut queries, mut out) = (&queries[..len], &mut out[..len]);
    if outgrows_cache(bytes) {
        // These two loops fill the pipeline.
        for &query in queries.iter().take(2 * DISTANCE) {
            prefetch(Stage::Index, query);
        }
        for &query in queries.iter().take(DISTANCE) {
            prefetch(Stage::Data, query);
        }
    } else {
        // The few queries that are left over take the loop below, in which they prefetch nothing.
        let (groups, slots);
        (groups, queries) = queries.as_chunks::<UNROLLED>();
        (slots, out) = out.as_chunks_mut::<UNROLLED>();
        for (slots, group) in slots.iter_mut().zip(groups) {
            for (slot, &query) in slots.iter_mut().zip(group) {
                *slot = answer(query);
            }
        }
    }
    for (k, (slot, &query)) in out.iter_mut().zip(queries).enumerate() {
        if let Some(&later) = queries.get(k + 2 * DISTANCE) {
            prefetch(Stage::Index, later);
        }
        if let Some(&later) = queries.get(k + DISTANCE) {
            prefetch(Stage::Data, later);
        }
        *slot = answer(query);
    }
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
