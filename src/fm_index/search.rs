//! Backward search: the rows whose suffixes start with a pattern.

use core::ops::Range;

use super::FmIndex;
use super::table::PatternTable;
use super::trail::Trail;
use super::transform::{Hole, with_tree};
use crate::arch::{Vectors, dispatch};
use crate::wavelet::tree::{Digits, Step, Tree, Turn, Walker};

/// How many bytes of a pattern are scouted at once: enough that the first's digits have arrived by the
/// end, and few enough that little is wasted on a pattern that does not occur.
const SCOUTED: usize = 32;

/// The ends of a range of at most this many rows mostly share their memory.
const NARROW: usize = 16;

/// What a search knows of a pattern's matches.
pub enum Found {
    Rows(Range<usize>),
    /// In the text, of the only one.
    Position(usize),
}

/// One search among several.
#[derive(Clone, Copy, Default)]
struct Search<'a> {
    slot: usize,
    /// The bytes that are yet to be begun.
    pattern: &'a [u8],
    /// What is left of the route of the byte after them.
    route: &'a [Step],
    /// Positions in the route's next node or, without one, rows.
    ends: [usize; 2],
    /// The entry of the table that holds the first `ends`, until it is read.
    entry: Option<usize>,
}

impl FmIndex {
    /// The rows of as much of the pattern's end as the table holds, and the bytes before that.
    #[inline(always)]
    fn begin<'a>(&self, pattern: &'a [u8]) -> ([usize; 2], &'a [u8]) {
        match self.table.entry(pattern) {
            Some((entry, rest)) => (self.table.rows(entry), rest),
            None => ([0, self.documents.rows()], pattern),
        }
    }

    pub(super) fn rows_of(&self, pattern: &[u8]) -> Range<usize> {
        let (rows, rest) = self.begin(pattern);
        let [start, end] = self.narrow(rows, rest);
        start..end
    }

    /// The rows that start with `pattern`, followed by what `rows` start with.
    pub(super) fn narrow(&self, rows: [usize; 2], pattern: &[u8]) -> [usize; 2] {
        let hole = self.transform.hole;
        with_tree!(&self.transform.tree, |tree| dispatch!(|kernel| search(
            kernel,
            tree,
            hole,
            rows,
            pattern,
            |_| {}
        )))
    }

    pub(super) fn find(&self, pattern: &[u8]) -> Found {
        with_tree!(&self.transform.tree, |tree| dispatch!(
            |kernel| self.find_in(kernel, tree, pattern)
        ))
    }

    #[inline(always)]
    fn find_in(&self, kernel: impl Vectors, tree: &Tree<impl Digits>, pattern: &[u8]) -> Found {
        let ((rows, rest), mut trail) = (self.begin(pattern), Trail::default());
        let [start, end] = search(
            kernel,
            tree,
            self.transform.hole,
            rows,
            rest,
            #[inline(always)]
            |rows| trail.pass(kernel, &self.samples, rows),
        );
        if end - start == 1
            && let Some(position) = trail.position(kernel, &self.samples)
        {
            return Found::Position(position);
        }
        Found::Rows(start..end)
    }

    /// Gives `found` the index and the rows of each pattern, in any order.
    pub(super) fn rows_of_each(
        &self,
        patterns: &[&[u8]],
        found: &mut dyn FnMut(usize, Range<usize>),
    ) {
        with_tree!(&self.transform.tree, |tree| dispatch!(
            |kernel| self.search_together(kernel, tree, patterns, found)
        ));
    }

    #[inline(always)]
    fn search_together(
        &self,
        kernel: impl Vectors,
        tree: &Tree<impl Digits>,
        patterns: &[&[u8]],
        found: &mut dyn FnMut(usize, Range<usize>),
    ) {
        let (hole, rows) = (self.transform.hole, self.documents.rows());
        let searches = patterns.iter().enumerate().map(|(slot, &pattern)| {
            let mut search = Search {
                slot,
                pattern,
                ends: [0, rows],
                ..Search::default()
            };
            if let Some((entry, rest)) = self.table.entry(pattern) {
                (search.entry, search.pattern) = (Some(entry), rest);
            }
            search
        });
        Searches {
            kernel,
            tree,
            hole,
            table: &self.table,
            found,
        }
        .run(searches);
    }
}

struct Searches<'a, K, D> {
    kernel: K,
    tree: &'a Tree<D>,
    hole: Hole,
    table: &'a PatternTable,
    found: &'a mut dyn FnMut(usize, Range<usize>),
}

impl<'a, K: Vectors, D: Digits> Walker for Searches<'a, K, D> {
    type Walk = Search<'a>;

    #[inline(always)]
    fn prefetch(&self, search: &Search) {
        let [start, end] = search.ends;
        if !search.route.is_empty() {
            self.tree.digits.prefetch(self.kernel, start);
            if end - start > NARROW {
                self.tree.digits.prefetch(self.kernel, end);
            }
        } else if let Some(entry) = search.entry {
            self.table.prefetch(self.kernel, entry);
        }
    }

    #[inline(always)]
    fn prefetch_further(&self, search: &Search) {
        if !search.route.is_empty() {
            self.tree
                .digits
                .prefetch_further(self.kernel, search.ends[0]);
        }
    }

    #[inline(always)]
    fn turn(&mut self, search: &mut Search<'a>) -> Turn {
        if let Some(step) = search.route.split_off_first() {
            search.ends = self.tree.follow_both(self.kernel, step, search.ends);
        } else if let Some(entry) = search.entry {
            search.ends = self.table.rows(entry);
        }
        if search.route.is_empty() {
            let [start, end] = search.ends;
            let Some(&byte) = search.pattern.split_off_last() else {
                (self.found)(search.slot, start..end);
                return Turn::Done;
            };
            search.route = self.tree.shape.route(byte.into());
            if start == end || search.route.is_empty() {
                (self.found)(search.slot, 0..0);
                return Turn::Done;
            }
            search.ends = [self.hole.position_of(start), self.hole.position_of(end)];
        }
        Turn::Again
    }
}

/// Shows `pass` the rows before each step.
#[inline(always)]
fn search(
    kernel: impl Vectors,
    tree: &Tree<impl Digits>,
    hole: Hole,
    mut rows: [usize; 2],
    pattern: &[u8],
    mut pass: impl FnMut([usize; 2]),
) -> [usize; 2] {
    for part in pattern.rchunks(SCOUTED) {
        if rows[0] < rows[1] && tree.outgrows_cache() {
            scout(kernel, tree, rows, part);
        }
        for &byte in part.iter().rev() {
            let route = tree.shape.route(byte.into());
            if rows[0] == rows[1] || route.is_empty() {
                return [0, 0];
            }
            pass(rows);
            rows = [hole.position_of(rows[0]), hole.position_of(rows[1])];
            for step in route {
                rows = tree.follow_both(kernel, step, rows);
            }
        }
    }
    rows
}

/// Each step of a search needs the result of the one before, so each would wait for memory in turn. But an
/// error in a position does not grow under rank. So estimates from the counters alone stay close to the
/// true path, and can run ahead to request its digits.
#[inline(always)]
fn scout(
    kernel: impl Vectors,
    tree: &Tree<impl Digits>,
    [mut start, mut end]: [usize; 2],
    pattern: &[u8],
) {
    for &byte in pattern.iter().rev() {
        let route = tree.shape.route(byte.into());
        let wide = end.saturating_sub(start) > NARROW;
        start = tree.scout(kernel, route, start);
        end = if wide {
            tree.scout(kernel, route, end)
        } else {
            start
        };
    }
}
