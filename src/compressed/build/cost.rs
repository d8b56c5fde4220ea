//! Counting what the encodings would take, and choosing among them.

use core::hint::select_unpredictable;

use super::source::{Source, Stretch, Stretches};
use crate::arch::{Kernel, out_of_line};
use crate::compressed::encodings::blocks::{BLOCK_BITS, code_bytes};
use crate::compressed::encodings::format::{BitStats, EncodedSize, Encoding};
use crate::compressed::encodings::runs::BlockCounts;

const BLOCK_WORDS: usize = BLOCK_BITS / 64;

/// Tallies stretches as they pass.
#[derive(Default)]
pub struct StatsCounter {
    /// The length is in whole words, and the codes are those of whole blocks.
    stats: BitStats,
    last_bit: u64,
    /// Of the block that is not yet whole.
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

        // Any further blocks that a constant stretch fills have no code.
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

    /// The tally so far, of a vector of `len` bits.
    #[inline(always)]
    pub fn so_far(&self, len: usize) -> BitStats {
        BitStats {
            len: self.stats.len.saturating_mul(64).min(len),
            ..self.stats
        }
    }

    /// The exact tally of all `len` bits.
    #[inline(always)]
    pub fn finish(mut self, len: usize) -> BitStats {
        self.add(Stretch {
            word: 0,
            repeats: BLOCK_WORDS,
        });
        self.so_far(len)
    }

    #[inline(always)]
    pub fn measure(bits: Stretches<'_, '_>, len: usize) -> BitStats {
        let mut counter = Self::default();
        for (_, stretch) in bits {
            counter.add(stretch);
        }
        counter.finish(len)
    }
}

/// An encoding, and its size in bytes with a surcharge for being slow.
#[derive(Clone, Copy)]
pub struct Choice {
    pub stats: BitStats,
    pub size: EncodedSize,
    pub cost: u64,
}

/// A slower encoding is chosen only where it saves enough. `docs/compressed.md` has the reasons for
/// these values.
fn cost(EncodedSize { format, bytes }: EncodedSize) -> u64 {
    let sixty_fourths = match format.encoding {
        Encoding::Plain | Encoding::ShortRuns | Encoding::LongRuns => 0,
        Encoding::Positions | Encoding::Table => 2,
        Encoding::Blocks => 4,
    };
    bytes as u64 + bytes as u64 / 8 * sixty_fourths / 8
}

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

/// The cheapest encoding of the next bits of `source`, unless they are too many for all of them.
pub fn choose<K: Kernel>(kernel: K, source: &Source<'_>, stats: BitStats) -> Option<Choice> {
    // Unless runs would win at their smallest, there is no need to size them.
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

/// About the cost of the cheapest encoding. Two such costs add up without overflow.
pub fn least_cost(stats: BitStats) -> u64 {
    let run_blocks = BlockCounts::estimate(stats);
    cheapest(BitStats {
        run_blocks,
        ..stats
    })
    .map_or(u64::MAX / 4, |choice| choice.cost)
}
