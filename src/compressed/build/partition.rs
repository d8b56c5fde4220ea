//! Cutting the bits into regions: small pieces first, which are then joined where that is cheaper.

use alloc::vec::Vec;

use super::cost::{StatsCounter, least_cost};
use super::source::{Stretches, is_constant};
use crate::Error;
use crate::bits::queue::BitQueue;
use crate::compressed::encodings::format::BitStats;
use crate::compressed::encodings::table;
use crate::storage::memory;

/// The mixed words in a piece. Fewer could seldom pay for a region of their own.
const PIECE_WORDS: usize = 32;

/// A constant stretch ends a piece if it has this many words, which as plain bits would pay for a
/// region, and is `GAP_FACTOR` times the recent distance between mixed words.
const GAP_WORDS: usize = 8;
/// In random bits, one gap in 3,000 is this much longer than the mean.
const GAP_FACTOR: usize = 8;
/// The runs that it takes to know that distance.
const GAP_MIN_RUNS: usize = 3;

/// The bytes of a region's row, hints and padding.
pub const REGION_COST: u64 = 48;

/// The last pass gives up this share of the smaller of two regions to join them. Otherwise the little
/// that an index grows with its length would keep like regions apart.
const CHAIN_SHARE: u64 = 16;

/// The pieces that are joined together. This bounds their memory, whatever the input.
const PENDING_PIECES: usize = 2048;

/// A body and a constant tail, as the tallies of all bits up to their ends.
#[derive(Clone, Copy, Default)]
struct Piece {
    start: BitStats,
    body_end: BitStats,
    end: BitStats,
    cost: u64,
}

impl Piece {
    fn new(start: BitStats, body_end: BitStats, end: BitStats) -> Self {
        // The body may also have a run that began before it. Missing that one could take it past the
        // limit of its encoding, of which a table's is the least.
        let mut body = body_end.since(start);
        body.runs += usize::from(body.runs >= table::MOST_RUNS);
        Self {
            start,
            body_end,
            end,
            cost: least_cost(body),
        }
    }
}

/// The regions that would be cheapest, and the tally of the whole.
#[derive(Default)]
pub struct Partition {
    pub whole: BitStats,
    pub regions: usize,
    /// For each region, the bits of its body and those of its tail.
    pub lens: BitQueue,
    /// An estimate for all regions with their rows.
    pub cost: u64,
}

impl Partition {
    #[inline(always)]
    pub fn of(bits: Stretches<'_, '_>, len: usize) -> Result<Self, Error> {
        let (mut merger, mut counter) = (Merger::default(), StatsCounter::default());
        let (mut start, mut mixed, mut was_mixed) = (BitStats::default(), 0, true);
        let (mut recent_words, mut recent_mixed, mut runs_at_gap) = (0, 0, 0);
        for (position, stretch) in bits {
            let before = counter.so_far(len);
            counter.add(stretch);
            let is_gap = stretch.repeats >= GAP_WORDS
                && (position == 0
                    || before.runs >= runs_at_gap + GAP_MIN_RUNS
                        && stretch.repeats / GAP_FACTOR >= recent_words / recent_mixed.max(1));
            let is_mixed = !is_constant(stretch.word);
            // A change between two constant stretches counts as a mixed word, or no piece might end.
            let changes = usize::from(is_mixed || !was_mixed);
            (mixed, recent_mixed, was_mixed) = (mixed + changes, recent_mixed + changes, is_mixed);
            recent_words += stretch.repeats;
            // The word after a full piece may be its tail.
            if is_gap || mixed + usize::from(!is_mixed) > PIECE_WORDS {
                let end = counter.so_far(len);
                merger.push(start, if is_mixed { end } else { before }, end)?;
                (start, mixed) = (end, 0);
                (recent_words, recent_mixed) = (recent_words / 2, recent_mixed / 2);
                if is_gap {
                    (recent_words, recent_mixed, runs_at_gap) = (0, 0, end.runs);
                }
            }
        }
        let whole = counter.finish(len);
        if start.len < len {
            merger.push(start, whole, whole)?;
        }
        merger.flush(0)?;
        Ok(Self {
            whole,
            ..merger.flushed
        })
    }
}

#[derive(Default)]
struct Merger {
    pending: Vec<Piece>,
    flushed: Partition,
}

#[derive(Clone, Copy, PartialEq)]
enum Merging {
    /// Each piece joins one other at most.
    Pairs,
    /// The result of a join may join again, on either side.
    Chains,
}

impl Merger {
    #[inline(never)]
    fn push(&mut self, start: BitStats, body_end: BitStats, end: BitStats) -> Result<(), Error> {
        if self.pending.len() == PENDING_PIECES {
            self.flush(1)?;
        }
        memory::push(&mut self.pending, Piece::new(start, body_end, end))
    }

    /// Joins the pieces, in linear time, and makes regions of all but the last `kept`.
    fn flush(&mut self, kept: usize) -> Result<(), Error> {
        // Like joins like first. A region that grew one piece at a time would swallow any slow change.
        for tolerance in [REGION_COST / 8, REGION_COST / 2, REGION_COST] {
            loop {
                let before = self.pending.len();
                self.merge(tolerance, Merging::Pairs);
                if self.pending.len() * 8 >= before * 7 {
                    break;
                }
            }
        }
        self.merge(REGION_COST, Merging::Chains);
        let Partition {
            regions,
            lens,
            cost,
            ..
        } = &mut self.flushed;
        for piece in self.pending.drain(..self.pending.len() - kept) {
            lens.push_gamma((piece.body_end.len - piece.start.len) as u64)?;
            lens.push_gamma((piece.end.len - piece.body_end.len) as u64)?;
            *regions += 1;
            *cost = cost.saturating_add(piece.cost + REGION_COST);
        }
        Ok(())
    }

    /// One pass that joins neighbours whose cost grows by at most `tolerance`.
    fn merge(&mut self, tolerance: u64, merging: Merging) {
        // The first `kept` pieces are the result so far, and the first `closed` of those take no part.
        let (mut kept, mut closed) = (0, 0);
        for index in 0..self.pending.len() {
            let mut piece = self.pending[index];
            while kept > closed {
                let earlier = &self.pending[kept - 1];
                let merged = Piece::new(earlier.start, piece.body_end, piece.end);
                let share = match merging {
                    Merging::Pairs => 0,
                    Merging::Chains => earlier.cost.min(piece.cost) / CHAIN_SHARE,
                };
                if merged.cost > earlier.cost + piece.cost + tolerance + share {
                    break;
                }
                piece = merged;
                if merging == Merging::Pairs {
                    closed = kept;
                }
                kept -= 1;
            }
            self.pending[kept] = piece;
            kept += 1;
        }
        self.pending.truncate(kept);
    }
}
