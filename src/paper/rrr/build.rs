//! Encoding the blocks, and sampling the superblocks for select.

use super::tables::{TABLES, WIDTHS};
use super::{BLOCK_BITS, RrrBitVec, SUPERBLOCK_BITS, stream_bytes};
use crate::bits::occurrences;
use crate::bits::packed::{FieldWriter, LOAD_PADDING, Packed};
use crate::paper::samples::{Sampled, SelectSamples, sampled_blocks};
use crate::storage::memory;
use crate::{BitVec, Error};

/// Four blocks are 60 bits, and their offsets at most 52, so both fit a word. A group starts at bit 0
/// or 4 of a byte, so one load holds it.
const GROUP_BLOCKS: usize = 4;
const GROUP_BITS: usize = GROUP_BLOCKS * BLOCK_BITS;

/// At least `64 - at % 8` bits of `words` from bit `at` on, and then zeros.
#[inline(always)]
fn bits_from(words: &[u64], at: usize) -> u64 {
    if let Some(word) = Packed(words).try_word(at / 8) {
        return word >> (at % 8);
    }
    core::hint::cold_path();
    words.get(at / 64).map_or(0, |word| word >> (at % 64))
}

#[inline(always)]
pub fn encode(bits: BitVec) -> Result<RrrBitVec, Error> {
    let (len, words) = (bits.len(), bits.words());
    let count = len.div_ceil(SUPERBLOCK_BITS);
    let mut superblocks = memory::with_capacity(count)?;
    let mut all_classes = memory::with_capacity(count)?;
    // Offsets take at most 13 of 15 bits. Pages that stay untouched cost nothing, and are returned.
    let mut offsets = memory::zeroed((count * 26 + LOAD_PADDING) as u64, 0)?;
    let mut stream = FieldWriter::of_bytes(&mut offsets);
    let (mut ones, mut stream_bits) = (0, 0);
    for superblock in 0..count {
        superblocks.push([ones as u64, stream_bits]);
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
            stream.set_wide(stream_bits, offsets);
            stream_bits += u64::from(width);
        }
        all_classes.push(classes);
    }
    drop(bits);

    offsets.truncate(stream_bytes(stream_bits) as usize);
    Ok(RrrBitVec {
        len,
        ones,
        samples: sample(&superblocks, ones, len)?,
        superblocks: superblocks.into_flattened().into(),
        classes: all_classes.into(),
        offsets: offsets.into(),
    })
}

pub fn sample(superblocks: &[[u64; 2]], ones: usize, len: usize) -> Result<SelectSamples, Error> {
    let sample = |bit: bool| {
        let ranks = superblocks.iter().enumerate();
        let ranks = ranks
            .map(|(index, &[ones, _])| occurrences(bit, ones as usize, index * SUPERBLOCK_BITS));
        let count = occurrences(bit, ones, len);
        Sampled::new(count, sampled_blocks(ranks, count)?.into())
    };
    Ok(SelectSamples::new(sample(false)?, sample(true)?))
}
