//! From rows to positions: each row is walked back through the text until it meets a sample.

use alloc::vec::{self, Vec};
use core::iter::FusedIterator;
use core::ops::Range;

use super::samples::Samples;
use super::search::Found;
use super::transform::{Hole, with_tree};
use super::{FmIndex, Match};
use crate::arch::{Vectors, dispatch};
use crate::wavelet::tree::{Descent, Digits, LANES, Lanes, Tree, Turn, Walker};

#[derive(Clone, Copy, Default)]
struct Walk {
    pattern: usize,
    /// The row that the descent began from.
    row: usize,
    descent: Descent,
    /// How many positions before the match that row is.
    steps: usize,
}

impl Walk {
    #[inline(always)]
    fn from_row(pattern: usize, row: usize, hole: Hole, steps: usize) -> Self {
        let descent = Descent::from_root(hole.position_of(row));
        Self {
            pattern,
            row,
            descent,
            steps,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Arrival {
    pattern: usize,
    position: usize,
}

/// The matches of some patterns, each with its pattern's index.
#[derive(Clone)]
pub struct Matches<'a> {
    index: &'a FmIndex,
    waiting: Waiting,
    lanes: Lanes<Walk>,
    arrivals: Arrivals,
}

/// The walks that ended in the last round, and have not been handed out.
#[derive(Clone, Default)]
struct Arrivals {
    list: [Arrival; LANES],
    len: usize,
}

impl Arrivals {
    #[inline(always)]
    fn push(&mut self, arrival: Arrival) {
        self.list[self.len] = arrival;
        self.len += 1;
    }
}

/// The rows whose walks have not begun.
#[derive(Clone)]
struct Waiting {
    pattern: usize,
    rows: Range<usize>,
    later: vec::IntoIter<Range<usize>>,
}

impl<'a> Matches<'a> {
    /// Takes what was found of the first pattern, and the rows of each later one.
    pub fn new(index: &'a FmIndex, first: Found, later: Vec<Range<usize>>) -> Self {
        let mut arrivals = Arrivals::default();
        let rows = match first {
            Found::Rows(rows) => rows,
            Found::Position(position) => {
                arrivals.push(Arrival {
                    pattern: 0,
                    position,
                });
                0..0
            }
        };
        Self {
            index,
            waiting: Waiting {
                pattern: 0,
                rows,
                later: later.into_iter(),
            },
            lanes: Lanes::default(),
            arrivals,
        }
    }

    /// Goes on until a walk arrives or none is left.
    #[inline(always)]
    fn advance(&mut self, kernel: impl Vectors, tree: &Tree<impl Digits>) {
        let (samples, hole) = (&self.index.samples, self.index.transform.hole);
        let mut walker = ToSamples {
            kernel,
            tree,
            hole,
            samples,
            arrivals: &mut self.arrivals,
        };
        let rows = self.waiting.by_ref();
        let mut walks = rows.map(|(pattern, row)| Walk::from_row(pattern, row, hole, 0));
        while walker.arrivals.len == 0 && self.lanes.round(&mut walker, &mut walks) == Turn::Again {
        }
    }
}

struct ToSamples<'a, K, D> {
    kernel: K,
    tree: &'a Tree<D>,
    hole: Hole,
    samples: &'a Samples,
    arrivals: &'a mut Arrivals,
}

impl<K: Vectors, D: Digits> Walker for ToSamples<'_, K, D> {
    type Walk = Walk;

    #[inline(always)]
    fn prefetch(&self, walk: &Walk) {
        self.tree
            .digits
            .prefetch(self.kernel, walk.descent.position);
        self.samples.prefetch(self.kernel, walk.row);
    }

    #[inline(always)]
    fn prefetch_further(&self, walk: &Walk) {
        self.tree
            .digits
            .prefetch_further(self.kernel, walk.descent.position);
        self.samples.prefetch_further(self.kernel, walk.row);
    }

    #[inline(always)]
    fn turn(&mut self, walk: &mut Walk) -> Turn {
        if walk.descent.is_at_root() {
            if let Some(sample) = self.samples.find(self.kernel, walk.row) {
                self.arrivals.push(Arrival {
                    pattern: walk.pattern,
                    position: self.samples.position(sample).saturating_add(walk.steps),
                });
                return Turn::Done;
            }
            // Only in a forged file would a walk pass the start of the text, or miss its sample.
            if walk.row == self.hole.0 || walk.steps + 1 >= self.samples.rate() {
                return Turn::Done;
            }
        }
        if self.tree.descend(self.kernel, &mut walk.descent).is_some() {
            *walk = Walk::from_row(
                walk.pattern,
                walk.descent.position,
                self.hole,
                walk.steps + 1,
            );
        }
        Turn::Again
    }
}

impl Iterator for Waiting {
    type Item = (usize, usize);

    #[inline(always)]
    fn next(&mut self) -> Option<(usize, usize)> {
        loop {
            if let Some(row) = self.rows.next() {
                return Some((self.pattern, row));
            }
            self.rows = self.later.next()?;
            self.pattern += 1;
        }
    }
}

impl Iterator for Matches<'_> {
    type Item = (usize, Match);

    fn next(&mut self) -> Option<(usize, Match)> {
        let index = self.index;
        loop {
            if self.arrivals.len == 0 {
                let matches = &mut *self;
                with_tree!(&index.transform.tree, |tree| dispatch!(
                    |kernel| matches.advance(kernel, tree)
                ));
            }
            self.arrivals.len = self.arrivals.len.checked_sub(1)?;
            let Arrival { pattern, position } = self.arrivals.list[self.arrivals.len];
            if let Some(found) = index.documents.match_at(position) {
                return Some((pattern, found));
            }
        }
    }
}

impl FusedIterator for Matches<'_> {}
