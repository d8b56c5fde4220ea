//! Counting the statistics of some bits, and choosing the cheapest encoding for them.
//!
//! The *cost* of an encoding is its size in bytes, plus a surcharge if its queries are slow.

use core::hint::select_unpredictable;

use super::source::{Source, Stretches};
use crate::arch::{Kernel, out_of_line};
use crate::compressed::encodings::blocks::{BLOCK_WORDS, code_bytes};
use crate::compressed::encodings::format::{BitStats, EncodedSize, Encoding};
use crate::compressed::encodings::runs::BlockCounts;
use crate::compressed::stretch::Stretch;

/// Accumulates the [`BitStats`] of consecutive stretches, in constant time and without a branch.
#[derive(Default)]
pub struct StatsCounter {
    last: Stretch,
    ones: usize,
    transitions: usize,
    /// The size of the codes of the 256-bit blocks that are complete.
    code_bytes: usize,
    /// The ones and the transitions so far of the block that is not yet complete.
    block_ones: usize,
    block_transitions: usize,
}

impl StatsCounter {
    /// Adds a stretch whose fill has `filled` words.
    #[inline(always)]
    pub fn add(&mut self, stretch: Stretch, filled: usize) {
        let ones = stretch.word.count_ones() as usize;
        let changes = stretch.transitions(self.last);
        let transitions = changes.count_ones() as usize;
        self.last = stretch;
        self.ones += ones + stretch.ones_in_fill(filled);
        self.transitions += transitions;

        // The stretch may complete the current block, whose code is then counted. Any further blocks that it
        // fills are constant, and have no code. A block's first bit does not count as a transition.
        let room = !stretch.index % BLOCK_WORDS;
        let block_ones = self.block_ones + ones + stretch.ones_in_fill(filled.min(room));
        let block_transitions = self.block_transitions + transitions
            - (changes as usize & usize::from(room == BLOCK_WORDS - 1));
        let is_whole = filled >= room;
        self.code_bytes +=
            select_unpredictable(is_whole, code_bytes(block_ones, block_transitions), 0);
        let begun = stretch.ones_in_fill(filled.wrapping_sub(room) % BLOCK_WORDS);
        self.block_ones = select_unpredictable(is_whole, begun, block_ones);
        self.block_transitions = select_unpredictable(is_whole, 0, block_transitions);
    }

    /// The runs that have started so far.
    #[inline(always)]
    pub fn runs(&self) -> usize {
        self.transitions.div_ceil(2)
    }

    /// The statistics of the `len` bits so far, without the code of a block that is not yet complete.
    #[inline(always)]
    pub fn so_far(&self, len: usize) -> BitStats {
        BitStats {
            len,
            ones: self.ones,
            runs: self.runs(),
            code_bytes: self.code_bytes,
            run_blocks: BlockCounts::default(),
        }
    }

    /// The exact statistics of all `len` bits, except `run_blocks`, which [`choose`] fills in.
    #[inline(always)]
    pub fn finish(mut self, len: usize) -> BitStats {
        // Padding with zeros completes the last block.
        let index = len.div_ceil(64);
        self.add(Stretch { index, word: 0 }, BLOCK_WORDS);
        self.so_far(len)
    }

    /// Counts `len` bits from their start.
    #[inline(always)]
    pub fn measure<K: Kernel>(kernel: K, bits: Stretches<'_, '_>, len: usize) -> BitStats {
        let mut counter = Self::default();
        bits.for_each::<true, _>(
            kernel,
            #[inline(always)]
            |stretch, filled| counter.add(stretch, filled),
        );
        counter.finish(len)
    }
}

/// The encoding that was chosen for some bits, with their statistics and its cost.
#[derive(Clone, Copy)]
pub struct Choice {
    pub stats: BitStats,
    pub size: EncodedSize,
    pub cost: u64,
}

/// The size plus a surcharge, so that a slower encoding is chosen only where it saves enough.
/// `docs/compressed.md` has the reasons for these values.
#[inline(always)]
fn cost(EncodedSize { format, bytes }: EncodedSize) -> u64 {
    let sixty_fourths = match format.encoding {
        Encoding::Plain | Encoding::ShortRuns | Encoding::LongRuns => 0,
        // With such short low parts the alternative is Plain, and both are at their furthest from the entropy.
        Encoding::Positions if format.parameters[1] <= 2 => 0,
        Encoding::Positions | Encoding::Table => 2,
        Encoding::Blocks => 4,
    };
    bytes as u64 + bytes as u64 / 8 * sixty_fourths / 8
}

/// The cheapest of the encodings that can hold bits with these statistics. A tie goes to the one that is
/// earlier in [`Encoding::ALL`].
#[inline(always)]
fn cheapest(stats: BitStats) -> Option<Choice> {
    let (mut best, mut least) = (None, u64::MAX);
    let mut consider = core::convert::identity(
        #[inline(always)]
        |encoding: Encoding, floor: usize| {
            if (floor as u64) < least
                && let Some(size) = encoding.encoded_size(stats)
                && cost(size) < least
            {
                (best, least) = (Some(size), cost(size));
            }
        },
    );
    // Each encoding comes with a size that it is sure to exceed. That rules most of them out, and takes far
    // less work than the exact size.
    let BitStats {
        len, ones, runs, ..
    } = stats;
    consider(Encoding::Table, 0);
    consider(Encoding::Positions, ones.min(len.saturating_sub(ones)) / 4);
    consider(Encoding::ShortRuns, runs.saturating_mul(3).max(128));
    consider(Encoding::LongRuns, runs.saturating_mul(4).max(128));
    consider(Encoding::Blocks, len / 128 + stats.code_bytes);
    consider(Encoding::Plain, len / 8);
    best.map(|size| Choice {
        stats,
        size,
        cost: least,
    })
}

/// Chooses the encoding for the next `stats.len` bits of `source`. It gives `None` if no encoding can hold
/// that many.
pub fn choose<K: Kernel>(kernel: K, source: &Source<'_>, stats: BitStats) -> Option<Choice> {
    // The size of the two Runs encodings depends on their number of blocks, and counting those takes another
    // pass over the bits. So first assume the fewest blocks possible. If Runs loses even then, the pass is
    // not needed.
    let optimistic = cheapest(BitStats {
        run_blocks: BlockCounts::least(stats.runs),
        ..stats
    })?;
    if !matches!(
        optimistic.size.format.encoding,
        Encoding::ShortRuns | Encoding::LongRuns
    ) {
        return Some(optimistic);
    }
    let run_blocks = out_of_line!(
        kernel,
        BlockCounts::of(kernel, source.clone().take(stats.len))
    );
    cheapest(BitStats {
        run_blocks,
        ..stats
    })
}

/// Estimates the cost of the cheapest encoding from the statistics alone. If no encoding can hold the bits,
/// the cost is huge, but two such costs still add up without overflow.
#[inline(never)]
pub fn estimated_cost(stats: BitStats) -> u64 {
    let run_blocks = BlockCounts::estimate(stats);
    cheapest(BitStats {
        run_blocks,
        ..stats
    })
    .map_or(u64::MAX / 4, |choice| choice.cost)
}
