//! Writing blocks, and checking those that are stored.

use core::hint::select_unpredictable;

use super::code::{BLOCK_BITS, BLOCK_WORDS, Block, CODE_BYTES, Entry};
use super::{
    Blocks, GROUP_BITS, GROUP_BLOCKS, HEADER_BYTES, Layout, MAX_LEN, before_group, entry_at,
};
use crate::Error;
use crate::arch::Kernel;
use crate::bits::packed::{FieldChecker, FieldSink, FieldWriter};
use crate::compressed::build::Stretches;
use crate::compressed::encodings::format::{BitStats, EncodedSize, Encoding, Format};
use crate::compressed::encodings::{Body, Codec};
use crate::compressed::hints::Hints;
use crate::error::require;

/// The number of ones in the blocks so far, and the byte at which their codes end.
struct Totals {
    ones: usize,
    bytes: usize,
}

impl Totals {
    /// Encodes a block, and writes its code and its entry.
    #[inline(always)]
    fn write(&mut self, fields: &mut FieldWriter<'_>, index: usize, block: &Block) {
        let (entry, code) = Entry::encode(block);
        for (k, &bytes) in code.as_chunks().0.iter().enumerate() {
            fields.set(8 * (self.bytes + 8 * k), u64::from_le_bytes(bytes));
        }
        self.put(fields, index, entry);
    }

    /// Puts a block's entry, and before it the group's totals if the block is the first of one. Then it adds
    /// the block to the totals.
    #[inline(always)]
    fn put(&mut self, fields: &mut impl FieldSink, block: usize, entry: Entry) {
        if block.is_multiple_of(GROUP_BLOCKS) {
            let before = self.ones as u64 | (self.bytes as u64) << 32;
            fields.put(8 * HEADER_BYTES * (block / GROUP_BLOCKS), 64, before);
        }
        fields.put(8 * entry_at(block), 16, entry.0.into());
        self.ones += usize::from(entry.ones());
        self.bytes += usize::from(entry.size());
    }
}

impl Layout {
    fn put_hints(self, fields: &mut impl FieldSink) {
        for bit in [false, true] {
            self.hints(bit).put(fields, self.groups, |packed, group| {
                before_group(packed, bit, group)
            });
        }
    }
}

impl<'a> Codec<'a> for Blocks<'a> {
    #[inline]
    fn encoded_size(
        BitStats {
            len,
            ones,
            code_bytes,
            ..
        }: BitStats,
    ) -> Option<EncodedSize> {
        if len > MAX_LEN {
            return None;
        }
        let shift = |count| Hints::shift_for(count, len / GROUP_BITS / 2);
        let format = Format {
            encoding: Encoding::Blocks,
            parameters: [
                shift(ones),
                shift(len - ones),
                Hints::width_for(len.div_ceil(GROUP_BITS)),
            ],
        };
        Some(EncodedSize {
            format,
            bytes: Layout::new(format, len, ones).codes + code_bytes,
        })
    }

    #[inline(always)]
    fn of(body: Body<'a>) -> Self {
        Self(body)
    }

    #[inline(always)]
    fn write<K: Kernel>(
        kernel: K,
        stats: BitStats,
        size: EncodedSize,
        bits: Stretches<'_, '_>,
        fields: &mut FieldWriter<'_>,
    ) {
        let layout = Layout::new(size.format, stats.len, stats.ones);
        let mut totals = Totals {
            ones: 0,
            bytes: layout.codes,
        };
        let (mut block, words) = (Block::default(), stats.len.div_ceil(64));
        bits.for_each::<false, _>(
            kernel,
            #[inline(always)]
            |stretch, filled| {
                // The fill is written to the end of the block, where later stretches replace it.
                let (slot, end) = (stretch.index % BLOCK_WORDS, stretch.index + 1 + filled);
                let mut reaching = [stretch.fill(); 2 * BLOCK_WORDS];
                reaching[BLOCK_WORDS - 1] = stretch.word;
                for (k, word) in block.iter_mut().enumerate() {
                    *word =
                        select_unpredictable(k < slot, *word, reaching[BLOCK_WORDS - 1 + k - slot]);
                }
                let last = if end == words {
                    end.next_multiple_of(BLOCK_WORDS)
                } else {
                    end
                };
                for index in stretch.index / BLOCK_WORDS..last / BLOCK_WORDS {
                    if (index + 1) * BLOCK_WORDS > words {
                        block[words % BLOCK_WORDS..].fill(0);
                    }
                    totals.write(fields, index, &block);
                    block = [stretch.fill(); BLOCK_WORDS];
                }
            },
        );
        layout.put_hints(fields);
    }

    #[inline(always)]
    fn check<K: Kernel>(self, _kernel: K) -> Result<usize, Error> {
        const CAUSE: &str = "a block contradicts its group";
        let (
            Body {
                len, ones, packed, ..
            },
            layout,
        ) = (self.0, self.layout());
        let (mut totals, mut checker) = (
            Totals {
                ones: 0,
                bytes: layout.codes,
            },
            FieldChecker::of(packed),
        );
        for index in 0..layout.groups * GROUP_BLOCKS {
            let entry = self.entry(index);
            let code = packed
                .try_bytes::<CODE_BYTES>(totals.bytes)
                .filter(|_| entry.is_in_range())
                .ok_or(Error::Damaged { cause: CAUSE })?;
            let mut block = entry.decode(&code[..]);
            for (k, word) in block.iter_mut().enumerate() {
                let within = len.saturating_sub(index * BLOCK_BITS + k * 64).min(64);
                *word &= !u64::MAX.unbounded_shl(within as u32);
            }
            let ((expected, expected_code), size) = (Entry::encode(&block), entry.size().into());
            require(
                expected == entry && expected_code[..size] == code[..size],
                CAUSE,
            )?;
            totals.put(&mut checker, index, entry);
        }
        require(checker.agrees && totals.ones == ones, CAUSE)?;
        layout.put_hints(&mut checker);
        require(checker.agrees, "the hints do not match the blocks")?;
        Ok(totals.bytes)
    }
}
