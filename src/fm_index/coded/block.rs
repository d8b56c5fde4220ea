//! One block of coded bits: its three codings, and rank in each. [`Code`] lists them.
//!
//! A block with ones at `10..50` and `100..120` has the payload `10, 50, 100, 120`. Its rank at 110 is the
//! alternating sum of the distances back to each change: `100 - 60 + 10 = 50`.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::arch::{Vectors, to_nearer_edge};
use crate::bits::ShortList;

/// A block is one byte short of 256 bits, so that its ones fit a byte and its payload's size fits five bits.
pub const BLOCK_BYTES: usize = 31;
pub const BLOCK_BITS: usize = 8 * BLOCK_BYTES;

const MAP_BYTES: usize = 4;

/// A rank may read this many bytes from the start of a payload, whatever its size.
pub type Payload = [u8; MAP_BYTES + 32];

/// The size of a block's payload, and how it is coded. A payload is one of:
///
/// - the positions at which the bit changes, from a start of zero: none in a constant block;
/// - a map of the bytes that are not zero, and those bytes;
/// - the plain bytes.
///
/// The first two may describe the block's complement.
#[derive(Clone, Copy)]
pub struct Code(pub u8);

impl Code {
    pub const SIZE: u8 = 0x1F;
    const INVERTED: u8 = 0x20;
    const CHANGES: u8 = 0x40;

    #[inline(always)]
    pub fn size(self) -> usize {
        usize::from(self.0 & Self::SIZE)
    }

    #[inline(always)]
    fn has(self, flag: u8) -> bool {
        self.0 & flag != 0
    }

    /// Appends the shortest payload for a block.
    pub fn encode(block: &[u8; BLOCK_BYTES], payloads: &mut Vec<u8>) -> Self {
        let count = |value| block.iter().filter(|&&byte| byte == value).count();
        let (empty, full) = (count(0), count(u8::MAX));
        let mapped_size = MAP_BYTES + BLOCK_BYTES - empty.max(full);
        let changes: [u8; BLOCK_BYTES] = core::array::from_fn(|k| {
            let previous = if k == 0 {
                block[0] & 1
            } else {
                block[k - 1] >> 7
            };
            block[k] ^ (block[k] << 1 | previous)
        });
        let changes_size: usize = changes.iter().map(|byte| byte.count_ones() as usize).sum();
        let inverted = |inverted: bool| if inverted { Self::INVERTED } else { 0 };

        if changes_size < mapped_size.min(BLOCK_BYTES) {
            for (start, mut byte) in (0..=u8::MAX).step_by(8).zip(changes) {
                while byte != 0 {
                    payloads.push(start + byte.trailing_zeros() as u8);
                    byte &= byte - 1;
                }
            }
            Self(changes_size as u8 | Self::CHANGES | inverted(block[0] & 1 == 1))
        } else if mapped_size < BLOCK_BYTES {
            let bytes = block.map(|byte| if full > empty { !byte } else { byte });
            let map = (0..).zip(bytes).map(|(k, byte)| u32::from(byte != 0) << k);
            payloads.extend(map.sum::<u32>().to_le_bytes());
            payloads.extend(bytes.into_iter().filter(|&byte| byte != 0));
            Self(mapped_size as u8 | inverted(full > empty))
        } else {
            payloads.extend(block);
            Self(BLOCK_BYTES as u8)
        }
    }

    /// Whether `payload` describes some block under this code.
    #[inline(always)]
    pub fn fits(self, kernel: impl Vectors, payload: &Payload) -> bool {
        if self.0 >= 2 * Self::CHANGES {
            false
        } else if self.has(Self::CHANGES) {
            let pairs = self.size().saturating_sub(1);
            let successors = kernel.load_bytes(bytes_from(payload, 1));
            ShortList::new(kernel, bytes_from(payload, 0), pairs).count_below(successors) == pairs
        } else {
            let mapped = u32::from_le_bytes(payload.as_chunks().0[0]).count_ones() as usize;
            self.size() == BLOCK_BYTES || self.size() == MAP_BYTES + mapped
        }
    }

    /// The bit at `offset`, and the number of ones before it. With an `offset` of [`BLOCK_BITS`], that is
    /// all the ones of the block.
    #[inline(always)]
    pub fn get_and_rank(
        self,
        kernel: impl Vectors,
        payload: &Payload,
        offset: usize,
    ) -> (bool, usize) {
        let (bit, ones) = if self.size() == 0 {
            (false, 0)
        } else if self.has(Self::CHANGES) {
            self.rank_by_changes(kernel, payload, offset as u8)
        } else {
            self.rank_by_bytes(kernel, payload, offset)
        };
        let inverted = self.has(Self::INVERTED);
        (
            bit != inverted,
            select_unpredictable(inverted, offset - ones, ones),
        )
    }

    /// Each change to one adds the distance from it to `offset`, and each change back subtracts it.
    #[inline(always)]
    fn rank_by_changes(self, kernel: impl Vectors, payload: &Payload, offset: u8) -> (bool, usize) {
        let changes = ShortList::new(kernel, bytes_from(payload, 0), self.size());
        (
            changes.count_below(kernel.repeat_byte(offset + 1)) % 2 == 1,
            changes.alternating_distance(offset),
        )
    }

    /// Serves the two codings that store bytes. Plain bytes are read as if their map listed every byte.
    #[inline(always)]
    fn rank_by_bytes(
        self,
        kernel: impl Vectors,
        payload: &Payload,
        offset: usize,
    ) -> (bool, usize) {
        let plain = self.size() == BLOCK_BYTES;
        let map = select_unpredictable(
            plain,
            u32::MAX,
            u32::from_le_bytes(payload.as_chunks().0[0]),
        );
        let bytes = bytes_from(payload, select_unpredictable(plain, 0, MAP_BYTES));
        let byte = offset / 8 % 32;
        let stored = map >> byte & 1 == 1;
        let index = kernel.count_word((map & !(u32::MAX << byte)).into());
        let before =
            to_nearer_edge((8 * index + select_unpredictable(stored, offset % 8, 0)) % 256);
        let ones =
            kernel.count_ones(kernel.and(kernel.load_bytes(bytes), kernel.load_words(before)));
        (stored & (bytes[index % 32] >> (offset % 8) & 1 == 1), ones)
    }
}

#[inline(always)]
fn bytes_from(payload: &Payload, start: usize) -> &[u8; 32] {
    payload[start..]
        .first_chunk()
        .expect("the start is at most the map's size")
}
