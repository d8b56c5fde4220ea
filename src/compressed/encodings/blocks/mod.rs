//! The Blocks encoding: each 256 bits in the shortest of three forms. It suits bits whose character changes
//! too often for regions. The forms are those of the hybrid bit vector of Kärkkäinen, Kempa and Puglisi, and
//! `code.rs` describes them.
//!
//! ```text
//! body     | a header for each group of 16 blocks | hints: ones, zeros | codes |
//! header   | ones before the group: 32 | offset of its codes: 32 | 16 entries of 16 bits |
//! entry    | the block's ones: 9 | the bytes of its code: 6 | its first bit: 1 |
//! ```
//!
//! `rank1(5000)` is in block 19, which is block 3 of group 1. Summing the first three entries of that header
//! gives the ones before the block and the offset of its code. The code then gives the rank at bit 136 of
//! the block.

mod code;
mod write;

use core::ops::ControlFlow;

pub use self::code::{BLOCK_BITS, BLOCK_WORDS, code_bytes};
use self::code::{CODE_BYTES, Entry, leading_bytes};
use super::format::Format;
use super::{Body, Encoded, Part};
use crate::arch::Kernel;
use crate::bits::occurrences;
use crate::bits::packed::{Bytes, Packed};
use crate::compressed::hints::Hints;
use crate::compressed::stretch::Stretch;
use crate::query::Stage;

/// A query loads a whole code's worth of bytes, wherever the code starts.
pub const LOAD_PADDING: usize = CODE_BYTES;

/// With groups of this size a header costs 20 bits for each block, and a query sums four words of entries.
const GROUP_BLOCKS: usize = 16;
const GROUP_BITS: usize = GROUP_BLOCKS * BLOCK_BITS;

/// A header holds the ones before its group and the offset of its codes in 32 bits each, and then an entry
/// for each block.
const HEADER_BYTES: usize = 8 + 2 * GROUP_BLOCKS;

const MAX_LEN: usize = 1 << 31;

/// Where the parts of a body lie.
#[derive(Clone, Copy)]
struct Layout {
    groups: usize,
    of_ones: Hints,
    of_zeros: Hints,
    /// The byte at which the codes start.
    codes: usize,
}

impl Layout {
    #[inline(always)]
    fn new(format: Format, len: usize, ones: usize) -> Self {
        let last = (len - 1) / GROUP_BITS;
        let [one_shift, zero_shift, width] = format.parameters;
        let of_ones = Hints::new(8 * HEADER_BYTES * (last + 1), ones, one_shift, width);
        let of_zeros = Hints::new(of_ones.end(), len - ones, zero_shift, width);
        Self {
            groups: last + 1,
            of_ones,
            of_zeros,
            codes: of_zeros.end().div_ceil(8),
        }
    }

    #[inline(always)]
    fn hints(self, bit: bool) -> Hints {
        if bit { self.of_ones } else { self.of_zeros }
    }
}

/// The occurrences of `bit` before a group.
#[inline(always)]
fn before_group(packed: Packed<'_>, bit: bool, group: usize) -> usize {
    occurrences(
        bit,
        packed.word(group * HEADER_BYTES) as u32 as usize,
        group * GROUP_BITS,
    )
}

/// The byte at which a block's entry lies.
#[inline(always)]
fn entry_at(block: usize) -> usize {
    block / GROUP_BLOCKS * HEADER_BYTES + 8 + 2 * (block % GROUP_BLOCKS)
}

/// A block, as its group's header describes it.
#[derive(Clone, Copy)]
struct BlockInfo {
    entry: Entry,
    ones_before: usize,
    /// The first byte of its code.
    code: usize,
}

#[derive(Clone, Copy)]
pub struct Blocks<'a>(Body<'a>);

impl<'a> Blocks<'a> {
    #[inline(always)]
    fn layout(self) -> Layout {
        Layout::new(self.0.format, self.0.len, self.0.ones)
    }

    #[inline(always)]
    fn entry(self, block: usize) -> Entry {
        Entry(self.0.packed.short(entry_at(block)))
    }

    #[inline(always)]
    fn locate(self, block: usize) -> BlockInfo {
        let header = self
            .0
            .packed
            .bytes::<HEADER_BYTES>(block / GROUP_BLOCKS * HEADER_BYTES);
        let (totals, entries) = header.split_at(8);
        let (ones, bytes) = Entry::totals(leading_bytes(entries, 2 * (block % GROUP_BLOCKS)));
        let total = |k: usize| u32::from_le_bytes(totals.as_chunks().0[k]) as usize;
        BlockInfo {
            entry: Entry(u16::from_le_bytes(
                entries.as_chunks().0[block % GROUP_BLOCKS],
            )),
            ones_before: total(0) + ones,
            code: total(1) + bytes,
        }
    }

    #[inline(always)]
    fn code(self, first: usize) -> Bytes<'a, CODE_BYTES> {
        self.0.packed.bytes(first)
    }

    /// The ones before bit `offset` of a block. For a constant block it does not read the code, which saves
    /// a cache miss.
    #[inline(always)]
    fn rank_within<K: Kernel>(self, kernel: K, block: BlockInfo, offset: u8) -> usize {
        if block.entry.is_constant() {
            return usize::from(block.entry.ones()) / BLOCK_BITS * usize::from(offset);
        }
        block.entry.rank(kernel, &self.code(block.code)[..], offset)
    }
}

impl Encoded for Blocks<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        let block = self.locate(i / BLOCK_BITS);
        block.ones_before + self.rank_within(kernel, block, i as u8)
    }

    #[inline(always)]
    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool {
        let block = self.locate(i / BLOCK_BITS);
        let through = match (i as u8).checked_add(1) {
            Some(next) => self.rank_within(kernel, block, next),
            None => block.entry.ones().into(),
        };
        through > self.rank_within(kernel, block, i as u8)
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        let packed = self.0.packed;
        let groups = self.layout().hints(bit).span(packed, j);
        let group = groups.last_at_most(
            j,
            #[inline(always)]
            |group| before_group(packed, bit, group),
        );
        let entries = packed.bytes::<CODE_BYTES>(entry_at(group * GROUP_BLOCKS));
        let index = group * GROUP_BLOCKS
            + Entry::passed(&entries[..], bit, j - before_group(packed, bit, group));
        let (block, start) = (self.locate(index), index * BLOCK_BITS);
        let rank = j - occurrences(bit, block.ones_before, start);
        if block.entry.is_constant() {
            return start + rank;
        }
        start + kernel.select_in_half(&block.entry.decode(&self.code(block.code)[..]), bit, rank)
    }

    #[inline(always)]
    fn scan<K: Kernel>(
        self,
        _kernel: K,
        from: usize,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (len, mut code) = (self.0.len, self.locate(from / BLOCK_BITS).code);
        for block in from / BLOCK_BITS..len.div_ceil(BLOCK_BITS) {
            let (entry, start) = (self.entry(block), block * BLOCK_BITS);
            if entry.is_constant() {
                let end = start + usize::from(entry.ones());
                visit(Part::Ones(start.max(from)..end.max(from)))?;
                continue;
            }
            let words = entry.decode(&self.code(code)[..]);
            for index in start.max(from) / 64..(start + BLOCK_BITS).min(len).div_ceil(64) {
                visit(Part::of_word(
                    words[index % words.len()],
                    index * 64,
                    from,
                    len,
                ))?;
            }
            code += usize::from(entry.size());
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn dense_words<K: Kernel>(self, _kernel: K, first: usize, out: &mut [Stretch]) -> usize {
        let mut out = self.0.whole_words(first, out);
        let (count, mut block) = (out.len(), first / BLOCK_WORDS);
        let (mut code, mut skipped) = (self.locate(block).code, first % BLOCK_WORDS);
        while !out.is_empty() {
            let entry = self.entry(block);
            let words = entry.decode(&self.code(code)[..]);
            let taken;
            (taken, out) = out.split_at_mut(out.len().min(BLOCK_WORDS - skipped));
            for (stretch, &word) in taken.iter_mut().zip(&words[skipped..]) {
                stretch.word = word;
            }
            (block, code, skipped) = (block + 1, code + usize::from(entry.size()), 0);
        }
        count
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(self, kernel: K, stage: Stage, i: usize) {
        let (first, bytes) = match stage {
            Stage::Index => (i / GROUP_BITS * HEADER_BYTES, HEADER_BYTES),
            Stage::Data => (self.locate(i / BLOCK_BITS).code, CODE_BYTES),
        };
        self.0.packed.prefetch(kernel, first);
        self.0.packed.prefetch(kernel, first + bytes - 1);
    }
}
