//! Choosing where regions start and end, in one pass and in bounded memory.
//!
//! A *gap* is a fill that is unusually long for its surroundings. [`Partition::of`] cuts the bits into
//! *pieces*: it ends one after 32 stretches, and at each gap. The last fill of a piece is its tail.
//! The [`Merger`] then merges two neighbours whenever one body for both costs little more than their two
//! bodies do, since that saves a region. The tail of the first becomes part of the merged body.
//!
//! ```text
//! pieces            | a | a | a | a | b | b | b | b |     a and b suit different encodings
//! pairs             |   a   |   a   |   b   |   b   |
//! pairs again       |       a       |       b       |
//! chains            |       a       |       b       |     merging a with b would cost too much
//! ```
//!
//! The passes first merge disjoint pairs, allowing the cost to grow by 6, then 24, then 48 bytes. A last pass
//! lets a merged piece merge again at once, in a *chain*.
//!
//! No bits are read for this. A piece holds running totals of the [`BitStats`] at its ends, so the
//! statistics of any merged piece are one subtraction.

use alloc::vec::Vec;
use core::hint::cold_path;

use super::cost::{StatsCounter, estimated_cost};
use super::source::Stretches;
use crate::Error;
use crate::arch::Kernel;
use crate::bits::queue::BitQueue;
use crate::compressed::encodings::format::BitStats;
use crate::compressed::encodings::table;
use crate::storage::memory;

/// A piece ends once it has this many stretches. Fewer could seldom pay for a region of their own.
const PIECE_STRETCHES: usize = 32;

/// A gap is at least this many times the recent distance between stretches. In random bits, only one fill in
/// 3,000 is that long. So it has at least as many words, which as plain bits would pay for a region.
const GAP_FACTOR: usize = 8;
/// At least this many runs must have begun since the previous gap. With fewer, that distance is not yet known.
const GAP_MIN_RUNS: usize = 3;

/// What a region costs besides its body: the bytes of its row, its hints and its padding.
pub const REGION_COST: u64 = 48;

/// When chains merge, the cost may also grow by a sixteenth of that of the cheaper piece. An encoding's
/// index grows a little faster than its length, and that would otherwise keep large, similar regions apart.
const CHAIN_DIVISOR: u64 = 16;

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
        // A body that seems to fill a Table exactly might then not fit one, so this counts one more run at
        // that limit.
        let mut body = body_end.since(start);
        body.runs += usize::from(body.runs >= table::MOST_RUNS);
        Self {
            start,
            body_end,
            end,
            cost: estimated_cost(body),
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
    pub fn of<K: Kernel>(kernel: K, bits: Stretches<'_, '_>, len: usize) -> Result<Self, Error> {
        let (mut merger, mut counter) = (Merger::default(), StatsCounter::default());
        // The current piece starts at `start`, and has room for `room` more stretches.
        let (mut start, mut room) = (BitStats::default(), PIECE_STRETCHES);
        // There are `recent` stretches since word `anchor`, which gives the recent distance between them.
        // That span is halved after each piece, so that older stretches count less, and ends at a gap.
        let (mut anchor, mut recent, mut runs_at_gap) = (0, 0, 0);
        let words = len.div_ceil(64);
        bits.try_for_each::<true, _, _>(
            kernel,
            #[inline(always)]
            |stretch, filled| {
                counter.add(stretch, filled);
                (room, recent) = (room - 1, recent + 1);
                let (next, end) = (stretch.index + 1, stretch.index + 1 + filled);
                let is_long =
                    (filled >= GAP_FACTOR) & (filled / GAP_FACTOR * recent >= next - anchor);
                // A long fill at the very start needs no evidence.
                let is_gap = is_long && (next == 1 || counter.runs() >= runs_at_gap + GAP_MIN_RUNS);
                if !is_gap && room > 0 && end < words {
                    return Ok(());
                }
                cold_path();
                let totals = counter.so_far(end.saturating_mul(64).min(len));
                // A constant word is a part of the tail.
                let body_end = next - usize::from(stretch.word == stretch.fill());
                let body_end = BitStats {
                    len: body_end.saturating_mul(64).min(len),
                    ones: totals.ones - stretch.ones_in_fill(end - body_end),
                    ..totals
                };
                merger.push(start, body_end, totals)?;
                (start, room) = (totals, PIECE_STRETCHES);
                (anchor, recent) = (end - (end - anchor) / 2, recent / 2);
                if is_gap {
                    (anchor, recent, runs_at_gap) = (end, 0, totals.runs);
                }
                Ok::<_, Error>(())
            },
        )?;
        let whole = counter.finish(len);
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

    /// Merges the pending pieces, in linear time, and makes final regions of all but the last `left`.
    fn flush(&mut self, left: usize) -> Result<(), Error> {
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
        for piece in self.pending.drain(..self.pending.len() - left) {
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
                    Merging::Chains => earlier.cost.min(piece.cost) / CHAIN_DIVISOR,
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
