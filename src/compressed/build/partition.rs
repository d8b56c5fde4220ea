//! Choosing where regions start and end, in one pass and in bounded memory.
//!
//! A *mixed* word has both zeros and ones, and a *gap* is a constant stretch that is unusually long for its
//! surroundings. [`Partition::of`] cuts the bits into *pieces*: it ends one after about 32 mixed words, and
//! at each gap, which becomes the piece's tail. The [`Merger`] then merges two neighbours whenever one body
//! for both costs little more than their two bodies do, since that saves a region. The tail of the first
//! becomes part of the merged body.
//!
//! ```text
//! pieces            | a | a | a | a | b | b | b | b |     a and b suit different encodings
//! pairs             |   a   |   a   |   b   |   b   |
//! pairs again       |       a       |       b       |
//! chains            |       a       |       b       |     merging a with b would cost too much
//! ```
//!
//! No bits are read for this. A piece holds running totals of the [`BitStats`] at its ends, so the
//! statistics of any merged piece are one subtraction.

use alloc::vec::Vec;

use super::cost::{StatsCounter, least_cost};
use super::source::{Stretches, is_constant};
use crate::Error;
use crate::bits::queue::BitQueue;
use crate::compressed::encodings::format::BitStats;
use crate::compressed::encodings::table;
use crate::storage::memory;

/// A piece ends once it has more mixed words than this. Fewer could seldom pay for a region of their own.
const PIECE_WORDS: usize = 32;

/// A gap has at least this many words, which as plain bits would pay for a region.
const GAP_WORDS: usize = 8;
/// A gap is also at least this many times the recent distance between mixed words. In random bits, only one
/// constant stretch in 3,000 is that long.
const GAP_FACTOR: usize = 8;
/// A gap also needs this many runs since the last one, or that distance is not yet known.
const GAP_MIN_RUNS: usize = 3;

/// What a region costs besides its body: the bytes of its row, its hints and its padding.
pub const REGION_COST: u64 = 48;

/// The pass that merges chains also tolerates a sixteenth of the cost of the cheaper piece. An encoding's
/// index grows a little faster than its length, and that would otherwise keep large, similar regions apart.
const CHAIN_SHARE: u64 = 16;

/// At most this many pieces wait to be merged, which bounds their memory whatever the input.
const PENDING_PIECES: usize = 2048;

/// A candidate for a region. The three statistics are running totals from the start of the vector: up to the
/// piece's start, to the end of its body, and to the end of its tail.
#[derive(Clone, Copy, Default)]
struct Piece {
    start: BitStats,
    body_end: BitStats,
    end: BitStats,
    /// The estimated cost of the body.
    cost: u64,
}

impl Piece {
    fn new(start: BitStats, body_end: BitStats, end: BitStats) -> Self {
        // The totals count a run where it starts, so the difference misses one that began before this body.
        // That matters only at the most runs that a Table holds, which is the least limit of any encoding.
        // There, assume that the body has such a run.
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

/// The result of the first pass: the regions' extents, and the statistics of the whole vector.
#[derive(Default)]
pub struct Partition {
    pub whole: BitStats,
    pub regions: usize,
    /// For each region, two gamma codes: the length of its body and that of its tail, in bits.
    pub lens: BitQueue,
    /// The estimated cost of all bodies, plus [`REGION_COST`] for each.
    pub cost: u64,
}

impl Partition {
    /// Cuts `len` bits into pieces, and hands each to a [`Merger`].
    #[inline(always)]
    pub fn of(bits: Stretches<'_, '_>, len: usize) -> Result<Self, Error> {
        let (mut merger, mut counter) = (Merger::default(), StatsCounter::default());
        // The current piece starts at `start`, and has `mixed` mixed words so far.
        let (mut start, mut mixed, mut was_mixed) = (BitStats::default(), 0, true);
        // The ratio of the first two is the recent distance between mixed words. Both are halved after each
        // piece, so that older words count less, and are reset after a gap.
        let (mut recent_words, mut recent_mixed, mut runs_at_gap) = (0, 0, 0);
        for (position, stretch) in bits {
            let before = counter.so_far(len);
            counter.add(stretch);
            // Only a constant stretch repeats, so a gap is always constant. A long one at the very start
            // needs no evidence: it becomes the tail of an empty body.
            let is_gap = stretch.repeats >= GAP_WORDS
                && (position == 0
                    || before.runs >= runs_at_gap + GAP_MIN_RUNS
                        && stretch.repeats / GAP_FACTOR >= recent_words / recent_mixed.max(1));
            let is_mixed = !is_constant(stretch.word);
            // A constant stretch that directly follows another counts as a mixed word. Otherwise runs that
            // end on word boundaries would never fill a piece.
            let changes = usize::from(is_mixed || !was_mixed);
            (mixed, recent_mixed, was_mixed) = (mixed + changes, recent_mixed + changes, is_mixed);
            recent_words += stretch.repeats;
            // A full piece waits for one more stretch. If that is constant it becomes the tail, and
            // otherwise it ends the body.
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

/// Merges pieces into regions.
#[derive(Default)]
struct Merger {
    /// The pieces that may still be merged, in order.
    pending: Vec<Piece>,
    /// The regions that are final.
    flushed: Partition,
}

#[derive(Clone, Copy, PartialEq)]
enum Merging {
    /// Each piece merges with at most one other in a pass.
    Pairs,
    /// A merged piece may merge again in the same pass, on either side.
    Chains,
}

impl Merger {
    /// Appends a piece, given the running totals at its start, its body's end and its tail's end.
    #[inline(never)]
    fn push(&mut self, start: BitStats, body_end: BitStats, end: BitStats) -> Result<(), Error> {
        if self.pending.len() == PENDING_PIECES {
            // The last region stays pending, so that it can still merge with what follows.
            self.flush(1)?;
        }
        memory::push(&mut self.pending, Piece::new(start, body_end, end))
    }

    /// Merges the pending pieces, in linear time, and makes final regions of all but the last `kept`.
    fn flush(&mut self, kept: usize) -> Result<(), Error> {
        // Merge the most similar neighbours first, and in pairs. A region that grew piece by piece would
        // absorb a slow change of density. A pass is repeated only while it removes an eighth of the pieces,
        // which keeps the time linear.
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

    /// Makes one pass, in place, that merges neighbours if their bodies' cost grows by at most `tolerance`
    /// bytes.
    fn merge(&mut self, tolerance: u64, merging: Merging) {
        // `pending[..kept]` is the result so far, and serves as a stack whose top the next piece tries to
        // merge with. The first `closed` of those may not merge again in this pass.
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
