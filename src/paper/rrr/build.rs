use alloc::vec::Vec;

use super::tables::{TABLES, WIDTHS};
use super::{BLOCK_BITS, RrrBitVec, SUPERBLOCK_BITS, stream_bytes};
use crate::BitVec;
use crate::bits::occurrences;
use crate::paper::samples::{Samples, sampled_blocks};
use crate::storage::Buffer;

/// Four blocks are 60 bits, and their offsets at most 52, so both fit a word.
const GROUP_BLOCKS: usize = 4;
const GROUP_BITS: usize = GROUP_BLOCKS * BLOCK_BITS;

/// The 64 bits from `start` on, with zeros past the end.
#[inline(always)]
fn bits_from(words: &[u64], start: usize) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
}

/// Appends bits to a stream of bytes, without a branch on their number.
#[derive(Default)]
struct StreamWriter {
    bytes: Vec<u8>,
    /// The bits of the last, incomplete byte.
    partial: u64,
    bits: u64,
}

impl StreamWriter {
    /// Appends the low `width` bits of `value`: at most 56, and the others zero.
    #[inline(always)]
    fn push(&mut self, value: u64, width: u32) {
        let used = (self.bits % 8) as u32;
        let pending = self.partial | value << used;
        self.bytes.extend_from_slice(&pending.to_le_bytes());
        self.bits += u64::from(width);
        self.bytes.truncate((self.bits / 8) as usize);
        self.partial = pending >> ((used + width) / 8 * 8);
    }

    fn finish(mut self) -> Buffer<u8> {
        self.bytes.push(self.partial as u8);
        self.bytes.resize(stream_bytes(self.bits) as usize, 0);
        self.bytes.into()
    }
}

#[inline(always)]
pub fn encode(bits: BitVec) -> RrrBitVec {
    let (len, words) = (bits.len(), bits.words());
    let count = len.div_ceil(SUPERBLOCK_BITS);
    let mut superblocks = Vec::with_capacity(count);
    let mut all_classes = Vec::with_capacity(count);
    // Offsets take at most 13 of 15 bits. Pages that stay untouched cost nothing, and are returned.
    let mut stream = StreamWriter {
        bytes: Vec::with_capacity(count * 26 + 8),
        ..Default::default()
    };
    let mut ones = 0;
    for superblock in 0..count {
        superblocks.push([ones as u64, stream.bits]);
        let mut classes = 0;
        for group in 0..SUPERBLOCK_BITS / GROUP_BITS {
            let group_bits = bits_from(words, superblock * SUPERBLOCK_BITS + group * GROUP_BITS);
            let (mut offsets, mut width) = (0, 0);
            for block in 0..GROUP_BLOCKS {
                let pattern = group_bits >> (block * BLOCK_BITS);
                let class = TABLES.class(pattern);
                classes |= (class as u64) << ((group * GROUP_BLOCKS + block) * 4);
                offsets |= u64::from(TABLES.offset(pattern)) << width;
                width += u32::from(WIDTHS[class]);
                ones += class;
            }
            stream.push(offsets, width);
        }
        all_classes.push(classes);
    }
    drop(bits);
    RrrBitVec {
        len,
        ones,
        samples: sample(&superblocks, ones, len),
        superblocks: superblocks.into_flattened().into(),
        classes: all_classes.into(),
        offsets: stream.finish(),
    }
}

pub fn sample(superblocks: &[[u64; 2]], ones: usize, len: usize) -> Samples {
    let sample = |bit: bool| {
        let ranks = superblocks.iter().enumerate();
        let ranks = ranks
            .map(|(index, &[ones, _])| occurrences(bit, ones as usize, index * SUPERBLOCK_BITS));
        sampled_blocks(ranks, occurrences(bit, ones, len)).into()
    };
    Samples::new(sample(false), sample(true))
}
