//! Turning rows into text positions.
//!
//! An LF step leads from the row of position `p` to the row of `p - 1`. So a *walk* from any row reaches
//! a sampled row in fewer steps than the sample rate, and the row's position is the sample's plus the
//! steps taken. In `banana` with a rate of 4, the positions 0 and 4 are sampled, in rows 4 and 5:
//!
//! ```text
//! row 2 "ana"  --LF-->  row 6 "nana"  --LF-->  row 3 "anana"  --LF-->  row 4 "banana", sampled as 0
//! ```
//!
//! Three steps lead to position 0, so the suffix of row 2 starts at position 3.
//!
//! The iterators give matches in the order of their rows, so that skipping a match needs no walk. They
//! locate a chunk of rows at a time, with the walks interleaved.

use alloc::vec::{self, Vec};
use core::iter::FusedIterator;
use core::ops::Range;

use super::bwt::with_tree;
use super::{FmIndex, Match};
use crate::arch::{Vectors, dispatch};
use crate::query::{IN_FLIGHT, Progress, interleave};
use crate::wavelet::tree::{Descent, Digits, Tree};

/// The most rows that are located together. Towards the end of a chunk few walks are left in flight, so
/// a chunk is several times as long as [`IN_FLIGHT`].
const CHUNK: usize = 4 * IN_FLIGHT;

#[derive(Clone, Copy, Default)]
struct Walk {
    slot: usize,
    /// The row that the walk has reached.
    row: usize,
    /// How far the LF step from that row has come down the tree.
    descent: Descent,
    /// The LF steps that led to that row.
    steps: usize,
}

impl FmIndex {
    /// Writes the text position of each row to `out`, and says whether every walk reached a sample.
    ///
    /// Only in a forged file does a walk fail. The others then stop too, as each might take as long.
    #[inline(always)]
    fn walk_to_samples(
        &self,
        kernel: impl Vectors,
        tree: &Tree<impl Digits>,
        rows: impl Iterator<Item = usize>,
        out: &mut [usize],
    ) -> bool {
        let (samples, sentinel) = (&self.samples, self.bwt.sentinel);
        let walk_from = |slot, row, steps| Walk {
            slot,
            row,
            descent: Descent::from_root(sentinel.tree_index(row)),
            steps,
        };
        let mut failed = false;
        interleave(
            (0..out.len())
                .zip(rows)
                .map(|(slot, row)| walk_from(slot, row, 0)),
            #[inline(always)]
            |stage, walk| {
                tree.digits.prefetch(kernel, stage, walk.descent.position);
                samples.prefetch(kernel, stage, walk.row);
            },
            #[inline(always)]
            |walk| {
                if walk.descent.is_at_root() {
                    if let Some(sample) = samples.find(kernel, walk.row) {
                        out[walk.slot] = samples.position(sample).saturating_add(walk.steps);
                        return Progress::Finished;
                    }
                    // The sentinel row is position 0, which a sound file always samples.
                    if failed || walk.row == sentinel.0 || walk.steps + 1 >= samples.rate() {
                        failed = true;
                        return Progress::Finished;
                    }
                }
                if tree.descend(kernel, &mut walk.descent).is_some() {
                    // At a leaf, the descent's position is the next row.
                    *walk = walk_from(walk.slot, walk.descent.position, walk.steps + 1);
                }
                Progress::Unfinished
            },
        );
        !failed
    }
}

/// The rows whose matches are still to be given, for one pattern after another.
#[derive(Clone)]
struct Rows {
    /// The index of the pattern that `current` belongs to.
    pattern: usize,
    current: Range<usize>,
    later: vec::IntoIter<Range<usize>>,
    /// The number of all these rows. On a 32-bit target, that of many patterns can exceed a `usize`.
    len: u64,
}

impl Rows {
    /// Drops the first `count` rows. If any remain, the next of them is then in `current`.
    #[inline]
    fn skip(&mut self, mut count: u64) {
        self.len = self.len.saturating_sub(count);
        while count >= self.current.len() as u64 {
            count -= self.current.len() as u64;
            let Some(next) = self.later.next() else {
                self.current = 0..0;
                return;
            };
            self.current = next;
            self.pattern += 1;
        }
        self.current.start += count as usize;
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = usize> {
        let later = self.later.as_slice().iter().cloned().flatten();
        self.current.clone().chain(later)
    }
}

/// The matches of several patterns, each with the index of its pattern.
#[derive(Clone)]
pub struct BatchMatches<'a> {
    index: &'a FmIndex,
    rows: Rows,
    /// The part of `positions` that holds the text positions of the first of `rows`.
    located: Range<usize>,
    positions: [usize; CHUNK],
}

impl<'a> BatchMatches<'a> {
    /// Takes the rows of each pattern.
    pub fn new(index: &'a FmIndex, rows: Vec<Range<usize>>) -> Self {
        let mut later = rows.into_iter();
        Self::starting_with(index, later.next().unwrap_or_default(), later)
    }

    #[inline]
    fn starting_with(
        index: &'a FmIndex,
        current: Range<usize>,
        later: vec::IntoIter<Range<usize>>,
    ) -> Self {
        let ranges = later.as_slice().iter().chain([&current]);
        let len = ranges.fold(0u64, |len, rows| len.saturating_add(rows.len() as u64));
        Self {
            index,
            rows: Rows {
                pattern: 0,
                current,
                later,
                len,
            },
            located: 0..0,
            positions: [0; CHUNK],
        }
    }

    /// Locates up to `most` of the next rows. If a walk fails, none counts as located.
    fn locate_chunk(&mut self, most: usize) {
        let len = self.rows.len.min(most as u64) as usize;
        let (index, rows, out) = (self.index, &self.rows, &mut self.positions[..len]);
        let succeeded = with_tree!(&index.bwt.tree, |tree| dispatch!(
            |kernel| index.walk_to_samples(kernel, tree, rows.iter(), out)
        ));
        self.located = 0..if succeeded { len } else { 0 };
    }

    /// Skips `skipped` matches and gives the next. If that is not located yet, it locates `chunk` rows.
    #[inline]
    fn advance(&mut self, skipped: u64, chunk: usize) -> Option<(usize, Match)> {
        self.rows.skip(skipped);
        self.located.start += skipped.min(self.located.len() as u64) as usize;
        if self.rows.len == 0 {
            return None;
        }
        if self.located.is_empty() {
            self.locate_chunk(chunk);
        }
        let position = self.located.next().map(|slot| self.positions[slot]);
        let Some(found) = position.and_then(|position| self.index.documents.match_at(position))
        else {
            // The file is forged. Ending here bounds the time of a call, however many rows are left.
            self.rows.skip(u64::MAX);
            return None;
        };
        let pattern = self.rows.pattern;
        self.rows.skip(1);
        Some((pattern, found))
    }
}

impl Iterator for BatchMatches<'_> {
    type Item = (usize, Match);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // The first chunk is short, as a caller may want only a few matches.
        self.advance(0, (4 * self.located.end).clamp(IN_FLIGHT, CHUNK))
    }

    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.advance(n as u64, 1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = usize::try_from(self.rows.len).ok();
        (len.unwrap_or(usize::MAX), len)
    }

    fn count(self) -> usize {
        self.size_hint().0
    }

    fn last(mut self) -> Option<Self::Item> {
        self.advance(self.rows.len.checked_sub(1)?, 1)
    }
}

impl FusedIterator for BatchMatches<'_> {}

/// The matches of one pattern. `Iterator::map` would lose the skipping of [`BatchMatches`].
#[derive(Clone)]
pub struct Matches<'a>(BatchMatches<'a>);

impl<'a> Matches<'a> {
    /// Takes the pattern's rows and, if the search already knows it, the text position of the first.
    #[inline]
    pub fn new(index: &'a FmIndex, rows: Range<usize>, first_position: Option<usize>) -> Self {
        let mut matches = BatchMatches::starting_with(index, rows, vec::IntoIter::default());
        if let Some(position) = first_position {
            (matches.positions[0], matches.located) = (position, 0..1);
        }
        Self(matches)
    }
}

impl Iterator for Matches<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        Some(self.0.next()?.1)
    }

    fn nth(&mut self, n: usize) -> Option<Match> {
        Some(self.0.nth(n)?.1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn count(self) -> usize {
        self.0.count()
    }

    fn last(self) -> Option<Match> {
        Some(self.0.last()?.1)
    }
}

impl FusedIterator for Matches<'_> {}
