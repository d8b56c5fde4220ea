//! Writing one region in the format that was chosen for it.

use alloc::vec;

use super::partition::Planned;
use super::stretch::Stretch;
use crate::arch::flip;
use crate::compressed::encodings::placement::SequenceWriter;
use crate::compressed::encodings::table::Entry;

use crate::bits::packed::{PADDING, low_mask, set_bits};
use crate::compressed::encodings::blocks;
use crate::compressed::region::Encoding;

/// The stretches of one region, each with its first position.
struct Within<'a, I> {
    stretches: &'a mut I,
    next_word: usize,
    words: usize,
}

impl<I: Iterator<Item = Stretch>> Iterator for Within<'_, I> {
    type Item = (usize, Stretch);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.next_word == self.words {
            return None;
        }
        let (start, stretch) = (self.next_word * 64, self.stretches.next()?);
        self.next_word += stretch.repeats;
        Some((start, stretch))
    }
}

impl<I: Iterator<Item = Stretch>> Within<'_, I> {
    /// Calls `visit` with the start of each run of ones, and the rank there.
    #[inline(always)]
    fn for_each_run(self, mut visit: impl FnMut(Entry)) {
        let (mut ones, mut last_bit) = (0, 0);
        for (start, Stretch { word, repeats }) in self {
            for offset in set_bits(word & !(word << 1 | last_bit)) {
                let rank = ones + (word & low_mask(offset as u32)).count_ones() as usize;
                visit(Entry {
                    start: start + offset,
                    rank,
                });
            }
            ones += word.count_ones() as usize * repeats;
            last_bit = word >> 63;
        }
    }
}

/// Takes the region's stretches, and writes from bit `dense_start` of `dense` and the start of `packed`.
#[inline(always)]
pub fn region(
    &Planned { tally, format }: &Planned,
    stretches: &mut impl Iterator<Item = Stretch>,
    dense: &mut [u64],
    dense_start: usize,
    packed: &mut [u8],
) {
    let within = Within {
        stretches,
        next_word: 0,
        words: tally.len.div_ceil(64),
    };
    match format.encoding {
        Encoding::Constant => within.for_each(drop),
        Encoding::Plain => {
            for (start, Stretch { word, repeats }) in within {
                let (first, shifted) = (
                    (dense_start + start) / 64,
                    u128::from(word) << (dense_start % 64),
                );
                for index in first..first + repeats {
                    dense[index] |= shifted as u64;
                    dense[index + 1] |= (shifted >> 64) as u64;
                }
            }
        }
        Encoding::Ones | Encoding::Zeros => {
            let mut positions =
                SequenceWriter::new(tally.sparse_shape(format.is_sampled()), dense_start, packed);
            for (start, Stretch { word, repeats }) in within {
                let rare = word ^ flip(format.encoding == Encoding::Ones);
                for repeat in 0..if rare == 0 { 0 } else { repeats } {
                    for offset in set_bits(rare) {
                        let position = start + repeat * 64 + offset;
                        if position < tally.len {
                            positions.push(dense, position);
                        }
                    }
                }
            }
        }
        Encoding::Runs => {
            let [start_shape, rank_shape] = tally.run_shapes();
            let (first, second) = (start_shape.extent(), rank_shape.extent());
            // A writer clears the bytes after its own, so the second list is written aside.
            let mut aside = vec![0; second.packed_bytes as usize + PADDING];
            let mut starts = SequenceWriter::new(start_shape, dense_start, packed);
            let mut ranks = SequenceWriter::new(
                rank_shape,
                dense_start + first.dense_bits as usize,
                &mut aside,
            );
            within.for_each_run(
                #[inline(always)]
                |run| {
                    starts.push(dense, run.start);
                    ranks.push(dense, run.rank);
                },
            );
            ranks.push(dense, tally.ones);
            packed[first.packed_bytes as usize..][..aside.len()].copy_from_slice(&aside);
        }
        Encoding::Table => {
            // The first entry is all zeros.
            let (entries, mut next) = (packed.as_chunks_mut().0, 1);
            within.for_each_run(|run| {
                entries[next] = run.to_bytes();
                next += 1;
            });
            entries[next] = Entry {
                start: tally.len,
                rank: tally.ones,
            }
            .to_bytes();
        }
        Encoding::Blocks => {
            let words =
                within.flat_map(|(_, stretch)| core::iter::repeat_n(stretch.word, stretch.repeats));
            blocks::write(tally.len, words, packed);
        }
    }
}
