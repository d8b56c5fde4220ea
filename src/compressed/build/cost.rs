//! Counting the statistics of some bits, and choosing the cheapest encoding for them.
//!
//! The *cost* of an encoding is its size in bytes, plus a surcharge if its queries are slow.

use core::hint::select_unpredictable;

use super::source::{Source, Stretch, Stretches};
use crate::arch::{Kernel, out_of_line};
use crate::compressed::encodings::blocks::{BLOCK_BITS, code_bytes};
use crate::compressed::encodings::format::{BitStats, EncodedSize, Encoding};
use crate::compressed::encodings::runs::BlockCounts;

const BLOCK_WORDS: usize = BLOCK_BITS / 64;

/// Accumulates the [`BitStats`] of consecutive stretches, in constant time for each.
#[derive(Default)]
pub struct StatsCounter {
    /// The counts so far. Here `len` counts words and not bits, and `code_bytes` covers only the 256-bit
    /// blocks that are complete.
    stats: BitStats,
    last_bit: u64,
    /// The ones and the transitions so far of the block that is not yet complete.
    block_ones: usize,
    block_transitions: usize,
}

impl StatsCounter {
    #[inline(always)]
    pub fn add(&mut self, Stretch { word, repeats }: Stretch) {
        let (ones, filled) = (word.count_ones() as usize, self.stats.len % BLOCK_WORDS);
        let transitions = word ^ (word << 1 | self.last_bit);
        self.last_bit = word >> 63;
        self.stats.len += repeats;
        self.stats.ones += ones * repeats;
        self.stats.runs += (transitions & word).count_ones() as usize;

        // The stretch may complete the current block, whose code is then counted. Any further blocks that it
        // fills are constant, and have no code. A block's first bit does not count as a transition.
        let block_ones = self.block_ones + ones * repeats.min(BLOCK_WORDS - filled);
        let block_transitions =
            self.block_transitions + (transitions & !u64::from(filled == 0)).count_ones() as usize;
        let is_whole = filled + repeats >= BLOCK_WORDS;
        self.stats.code_bytes +=
            select_unpredictable(is_whole, code_bytes(block_ones, block_transitions), 0);
        self.block_ones =
            select_unpredictable(is_whole, ones * (self.stats.len % BLOCK_WORDS), block_ones);
        self.block_transitions = select_unpredictable(is_whole, 0, block_transitions);
    }

    /// The statistics so far, with the length in bits. `len` is the length of the whole vector.
    #[inline(always)]
    pub fn so_far(&self, len: usize) -> BitStats {
        BitStats {
            len: self.stats.len.saturating_mul(64).min(len),
            ..self.stats
        }
    }

    /// The exact statistics of all `len` bits.
    #[inline(always)]
    pub fn finish(mut self, len: usize) -> BitStats {
        // Padding with zeros completes the last block.
        self.add(Stretch {
            word: 0,
            repeats: BLOCK_WORDS,
        });
        self.so_far(len)
    }

    /// Counts `len` bits from their start.
    #[inline(always)]
    pub fn measure(bits: Stretches<'_, '_>, len: usize) -> BitStats {
        let mut counter = Self::default();
        for (_, stretch) in bits {
            counter.add(stretch);
        }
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
fn cost(EncodedSize { format, bytes }: EncodedSize) -> u64 {
    let sixty_fourths = match format.encoding {
        Encoding::Plain | Encoding::ShortRuns | Encoding::LongRuns => 0,
        Encoding::Positions | Encoding::Table => 2,
        Encoding::Blocks => 4,
    };
    bytes as u64 + bytes as u64 / 8 * sixty_fourths / 8
}

/// The cheapest of the encodings that can hold bits with these statistics. A tie goes to the one that is
/// earlier in [`Encoding::ALL`].
fn cheapest(stats: BitStats) -> Option<Choice> {
    let sizes = Encoding::ALL
        .into_iter()
        .filter_map(|encoding| encoding.encoded_size(stats));
    sizes
        .map(|size| Choice {
            stats,
            size,
            cost: cost(size),
        })
        .min_by_key(|choice| choice.cost)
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
    let run_blocks = out_of_line!(kernel, BlockCounts::of(source.clone().take(stats.len)));
    cheapest(BitStats {
        run_blocks,
        ..stats
    })
}

/// Estimates the cost of the cheapest encoding from the statistics alone. If no encoding can hold the bits,
/// the cost is huge, but two such costs still add up without overflow.
pub fn least_cost(stats: BitStats) -> u64 {
    let run_blocks = BlockCounts::estimate(stats);
    cheapest(BitStats {
        run_blocks,
        ..stats
    })
    .map_or(u64::MAX / 4, |choice| choice.cost)
}
