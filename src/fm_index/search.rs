//! Backward search: finding the rows whose suffixes start with a pattern.
//!
//! Those rows are consecutive, and are kept as `[start, end]`, with `end` excluded. The search starts
//! from the rows of the empty pattern, which are all rows, and prepends the pattern's bytes from the last
//! to the first. Prepending byte `c` maps both bounds by the LF-mapping, `C[c] + rank(c, bound)`. In the
//! tree that is one descent along the code of `c`. `bwt.rs` has the table for this example:
//!
//! ```text
//! pattern   rows of banana
//! ""        [0, 7]
//! "a"       [1 + 0, 1 + 3] = [1, 4]     C[a] = 1; the BWT has 0 a before row 0, and 3 before row 7
//! "na"      [5 + 0, 5 + 2] = [5, 7]     C[n] = 5; it has 0 n before row 1, and 2 before row 4
//! "ana"     [1 + 1, 1 + 3] = [2, 4]     It has 1 a before row 5, and 3 before row 7: two matches
//! ```
//!
//! A byte's *route* is the edges from the root of the tree to its leaf.
//!
//! Three things make a search faster, and none changes its result:
//!
//! - The q-gram table gives the rows of the pattern's last few bytes in one lookup.
//! - A single search prefetches speculatively if the tree outgrows the cache: see [`prefetch_search`].
//!   A batch interleaves its searches instead.
//! - A search for `locate` keeps a [`Trail`], which often tells the position of an only match.

use core::ops::Range;

use super::FmIndex;
use super::bwt::{SentinelRow, with_tree};
use super::trail::Trail;
use crate::arch::{Vectors, dispatch};
use crate::query::{Progress, Stage, interleave};
use crate::wavelet::tree::{CodeDigit, Digits, Tree};

/// A search prefetches for this many bytes of its pattern at once. That is enough for the first byte's
/// blocks to have arrived by the end, and wastes little on a pattern that does not occur.
const PREFETCHED_BYTES: usize = 32;

/// The two bounds of a range of at most this many rows usually fall into the same block of the tree, so
/// one prefetch serves both.
const NARROW_ROWS: usize = 16;

/// The state of one search in a batch. Each turn of [`interleave`] follows one edge of the tree.
#[derive(Clone, Copy, Default)]
struct Search<'a> {
    slot: usize,
    /// The front of the pattern, whose bytes have not been started on.
    pattern: &'a [u8],
    /// The rest of the route of the byte that is being prepended. It is empty before the first turn.
    route: &'a [CodeDigit],
    /// While `route` has edges, these are indexes in the node that its first edge leaves. Otherwise they
    /// are rows.
    bounds: [usize; 2],
    /// The entry of the q-gram table that the first turn reads, if the pattern has one.
    entry: Option<usize>,
}

impl FmIndex {
    /// Looks up the end of `pattern` in the q-gram table. It gives the rows of that end, and the bytes
    /// before it. If the table has no entry, the end is the empty pattern.
    #[inline(always)]
    fn look_up<'a>(&self, pattern: &'a [u8]) -> ([usize; 2], &'a [u8]) {
        match self.table.entry(pattern) {
            Some((entry, rest)) => (self.table.rows(entry), rest),
            None => ([0, self.documents.rows()], pattern),
        }
    }

    pub(super) fn rows_of(&self, pattern: &[u8]) -> Range<usize> {
        let (rows, rest) = self.look_up(pattern);
        let sentinel = self.bwt.sentinel;
        let [start, end] = with_tree!(&self.bwt.tree, |tree| dispatch!(|kernel| {
            search(kernel, tree, sentinel, rows, rest, |_| {})
        }));
        start..end
    }

    /// Given the rows of a pattern, gives those of `byte` followed by that pattern.
    pub(super) fn prepend(&self, rows: [usize; 2], byte: u8) -> [usize; 2] {
        let sentinel = self.bwt.sentinel;
        with_tree!(&self.bwt.tree, |tree| dispatch!(|kernel| {
            lf_step(kernel, tree, sentinel, rows, byte)
        }))
    }

    /// The rows of `pattern`. If there is just one, the search may also have found its text position.
    pub(super) fn rows_and_position(&self, pattern: &[u8]) -> (Range<usize>, Option<usize>) {
        with_tree!(&self.bwt.tree, |tree| dispatch!(|kernel| {
            let ((rows, rest), mut trail) = (self.look_up(pattern), Trail::default());
            let [start, end] = search(
                kernel,
                tree,
                self.bwt.sentinel,
                rows,
                rest,
                #[inline(always)]
                |rows| trail.record(kernel, &self.samples, rows),
            );
            let position = match end - start {
                1 => trail.position(kernel, &self.samples),
                _ => None,
            };
            (start..end, position)
        }))
    }

    /// Calls `found` with the index and the rows of each pattern, in any order.
    pub(super) fn rows_of_each(
        &self,
        patterns: &[&[u8]],
        found: &mut dyn FnMut(usize, Range<usize>),
    ) {
        with_tree!(&self.bwt.tree, |tree| dispatch!(
            |kernel| self.search_batch(kernel, tree, patterns, found)
        ));
    }

    #[inline(always)]
    fn search_batch(
        &self,
        kernel: impl Vectors,
        tree: &Tree<impl Digits>,
        patterns: &[&[u8]],
        found: &mut dyn FnMut(usize, Range<usize>),
    ) {
        let (sentinel, rows) = (self.bwt.sentinel, self.documents.rows());
        let searches = patterns.iter().enumerate().map(|(slot, &pattern)| {
            let mut search = Search {
                slot,
                pattern,
                bounds: [0, rows],
                ..Search::default()
            };
            if let Some((entry, rest)) = self.table.entry(pattern) {
                (search.entry, search.pattern) = (Some(entry), rest);
            }
            search
        });
        interleave(
            searches,
            #[inline(always)]
            |stage, search| {
                let [start, end] = search.bounds;
                if !search.route.is_empty() {
                    tree.digits.prefetch(kernel, stage, start);
                    if stage == Stage::Index && end - start > NARROW_ROWS {
                        tree.digits.prefetch(kernel, stage, end);
                    }
                } else if let (Stage::Index, Some(entry)) = (stage, search.entry) {
                    self.table.prefetch(kernel, entry);
                }
            },
            #[inline(always)]
            |search| {
                if let Some(edge) = search.route.split_off_first() {
                    search.bounds = tree.follow_both(kernel, edge, search.bounds);
                } else if let Some(entry) = search.entry {
                    search.bounds = self.table.rows(entry);
                }
                if !search.route.is_empty() {
                    return Progress::Unfinished;
                }
                // The bounds are rows now, so the search ends or starts on its next byte.
                let [start, end] = search.bounds;
                let Some(&byte) = search.pattern.split_off_last() else {
                    found(search.slot, start..end);
                    return Progress::Finished;
                };
                search.route = tree.shape.route(byte.into());
                if start == end || search.route.is_empty() {
                    found(search.slot, 0..0);
                    return Progress::Finished;
                }
                search.bounds = [sentinel.tree_index(start), sentinel.tree_index(end)];
                Progress::Unfinished
            },
        );
    }
}

/// One step of backward search: from the rows of a pattern to those of `byte` followed by the pattern.
#[inline(always)]
fn lf_step(
    kernel: impl Vectors,
    tree: &Tree<impl Digits>,
    sentinel: SentinelRow,
    [start, end]: [usize; 2],
    byte: u8,
) -> [usize; 2] {
    // A byte that the text lacks has no route.
    let route = tree.shape.route(byte.into());
    if start == end || route.is_empty() {
        return [0, 0];
    }
    let mut bounds = [sentinel.tree_index(start), sentinel.tree_index(end)];
    // The last edge of the route adds `C[byte]` to the ranks, which makes them rows again.
    for edge in route {
        bounds = tree.follow_both(kernel, edge, bounds);
    }
    bounds
}

/// Prepends all of `pattern` to the pattern that has `rows`. It shows `visit` the rows before each step.
#[inline(always)]
fn search(
    kernel: impl Vectors,
    tree: &Tree<impl Digits>,
    sentinel: SentinelRow,
    mut rows: [usize; 2],
    pattern: &[u8],
    mut visit: impl FnMut([usize; 2]),
) -> [usize; 2] {
    for part in pattern.rchunks(PREFETCHED_BYTES) {
        if rows[0] < rows[1] && tree.outgrows_cache() {
            prefetch_search(kernel, tree, rows, part);
        }
        for &byte in part.iter().rev() {
            if rows[0] == rows[1] {
                return [0, 0];
            }
            visit(rows);
            rows = lf_step(kernel, tree, sentinel, rows, byte);
        }
    }
    rows
}

/// Runs the search on estimated ranks, only to prefetch the blocks that the exact search will read.
///
/// Each exact step needs the result of the one before, so the steps would wait for memory one after
/// another. An estimate needs only the tree's counters, which are small and usually cached. A rank never
/// widens an earlier error and usually shrinks it, and each estimate adds only an error within one block.
/// So the estimates stay near the true path. Ignoring the sentinel row adds an error of at most 1.
#[inline(always)]
fn prefetch_search(
    kernel: impl Vectors,
    tree: &Tree<impl Digits>,
    [mut start, mut end]: [usize; 2],
    pattern: &[u8],
) {
    for &byte in pattern.iter().rev() {
        let route = tree.shape.route(byte.into());
        let is_wide = end.saturating_sub(start) > NARROW_ROWS;
        start = tree.prefetch_route(kernel, route, start);
        end = if is_wide {
            tree.prefetch_route(kernel, route, end)
        } else {
            start
        };
    }
}
