//! The digits of the small form: bits in blocks of 248, each in the shortest of three codings. It follows
//! the idea of the hybrid bit vector of Kärkkäinen, Kempa and Puglisi.
//!
//! A BWT gathers the bytes that precede the same context, so most blocks of its wavelet tree are constant or
//! nearly so. `block.rs` has the codings. A *group* is 32 blocks:
//!
//! ```text
//! bases      | ones before the group | offset of its payloads |       two words
//! headers    | ones of each block: 32 bytes | code of each: 32 bytes |   one cache line
//! payloads   | 0 to 31 bytes for each block |
//! ```
//!
//! The rank at 9,000 is in block 36, which is block 4 of group 1. Summing the first four bytes of each half
//! of that header gives the ones before the block and the offset of its payload. The payload gives the rank
//! at bit 72 of the block.

mod block;

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::arch::{Vectors, dispatch};
use crate::bits::ShortList;
use crate::error::require;
use crate::query::Stage;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::wavelet::tree::Digits;
use crate::{Component, Error, Space};
use block::{BLOCK_BITS, BLOCK_BYTES, Code, Payload};

/// The headers of this many blocks fill a cache line.
const GROUP: usize = 32;
const GROUP_BITS: usize = GROUP * BLOCK_BITS;

/// A rank reads a group's base and header at once, and then the payload of a block that has one.
#[derive(Clone, PartialEq)]
pub struct CodedBits {
    /// Two words for each group: the ones before it, and the offset of its payloads.
    bases: Buffer<u64>,
    /// For each group, the ones of each block and then the [`Code`] of each.
    headers: Buffer<u8>,
    /// The payloads of all blocks, and then as many zeros as a [`Payload`] has bytes.
    payloads: Buffer<u8>,
}

/// What the header says of a block.
#[derive(Clone, Copy)]
struct Block {
    ones_before: usize,
    ones: u8,
    code: Code,
    payload_start: usize,
}

impl CodedBits {
    #[inline(always)]
    fn headers(&self) -> &[[[u8; GROUP]; 2]] {
        self.headers.as_chunks().0.as_chunks().0
    }

    #[inline(always)]
    fn block(&self, kernel: impl Vectors, index: usize) -> Block {
        let (group, within) = (index / GROUP, index % GROUP);
        let [ones_before, payload_start] = self.bases.as_chunks().0[group];
        let [ones, codes] = &self.headers()[group];
        Block {
            ones_before: ones_before as usize + ShortList::new(kernel, ones, within).sum(u8::MAX),
            ones: ones[within],
            code: Code(codes[within]),
            payload_start: payload_start as usize
                + ShortList::new(kernel, codes, within).sum(Code::SIZE),
        }
    }

    #[inline(always)]
    fn payload(&self, start: usize) -> Option<&Payload> {
        self.payloads.get(start..)?.first_chunk()
    }

    /// The bit at `offset` of a block, and the number of ones before it in the whole sequence.
    #[inline(always)]
    fn read_block(&self, kernel: impl Vectors, block: Block, offset: usize) -> (bool, usize) {
        let payload = self
            .payload(block.payload_start)
            .expect("zeros follow the last payload");
        let (bit, ones) = block.code.get_and_rank(kernel, payload, offset);
        (bit, block.ones_before + ones)
    }

    #[inline(always)]
    fn prefetch_payload(&self, kernel: impl Vectors, block: Block) {
        kernel.prefetch(&self.payloads, block.payload_start);
        kernel.prefetch(
            &self.payloads,
            block.payload_start + size_of::<Payload>() - 1,
        );
    }

    #[inline(always)]
    fn is_consistent(&self, kernel: impl Vectors) -> bool {
        let (mut ones_before, mut start) = (0, 0);
        for (base, [all_ones, codes]) in self.bases.as_chunks().0.iter().zip(self.headers()) {
            if *base != [ones_before, start as u64] {
                return false;
            }
            for (&ones, &code) in all_ones.iter().zip(codes) {
                let (code, Some(payload)) = (Code(code), self.payload(start)) else {
                    return false;
                };
                if !code.fits(kernel, payload)
                    || code.get_and_rank(kernel, payload, BLOCK_BITS).1 != ones.into()
                {
                    return false;
                }
                ones_before += u64::from(ones);
                start += code.size();
            }
        }
        start + size_of::<Payload>() == self.payloads.len()
    }
}

/// The rank of `digit` at `i`, given the ones before `i`.
#[inline(always)]
fn rank_of(digit: u8, i: usize, ones: usize) -> usize {
    select_unpredictable(digit == 1, ones, i - ones)
}

impl Digits for CodedBits {
    const WAYS: usize = 2;

    fn from_planes(words: Vec<u64>, len: usize) -> Result<Self, Error> {
        const GROUP_WORDS: usize = GROUP_BITS / 64;
        let groups = len / GROUP_BITS + 1;
        let mut bases = memory::with_capacity(2 * groups)?;
        let mut headers = memory::with_capacity(2 * GROUP * groups + Buffer::<u8>::SLACK)?;
        let mut payloads =
            memory::with_capacity(groups * GROUP * BLOCK_BYTES + size_of::<Payload>())?;
        let mut ones_before = 0;
        for group in 0..groups {
            bases.extend([ones_before, payloads.len() as u64]);
            let mut bytes = [[0; 8]; GROUP_WORDS];
            for (bytes, word) in bytes.iter_mut().zip(&words[group * GROUP_WORDS..]) {
                *bytes = word.to_le_bytes();
            }
            let (mut ones, mut codes) = ([0; GROUP], [0; GROUP]);
            for (k, block) in bytes.as_flattened().as_chunks().0.iter().enumerate() {
                codes[k] = Code::encode(block, &mut payloads).0;
                ones[k] = block.iter().map(|byte| byte.count_ones() as u8).sum();
                ones_before += u64::from(ones[k]);
            }
            headers.extend(ones.into_iter().chain(codes));
        }
        payloads.extend([0; size_of::<Payload>()]);
        Ok(Self {
            bases: bases.into(),
            headers: Buffer::aligned(headers),
            payloads: payloads.into(),
        })
    }

    #[inline(always)]
    fn rank(&self, kernel: impl Vectors, digit: u8, i: usize) -> usize {
        let (_, ones) = self.read_block(kernel, self.block(kernel, i / BLOCK_BITS), i % BLOCK_BITS);
        rank_of(digit, i, ones)
    }

    #[inline(always)]
    fn ranks(&self, kernel: impl Vectors, digit: u8, [i, j]: [usize; 2]) -> [usize; 2] {
        let first = self.block(kernel, i / BLOCK_BITS);
        let (bit, ones_to_i) = self.read_block(kernel, first, i % BLOCK_BITS);
        let ones_to_j = if j == i + 1 {
            ones_to_i + usize::from(bit)
        } else if j / BLOCK_BITS == i / BLOCK_BITS {
            self.read_block(kernel, first, j % BLOCK_BITS).1
        } else {
            self.read_block(kernel, self.block(kernel, j / BLOCK_BITS), j % BLOCK_BITS)
                .1
        };
        [rank_of(digit, i, ones_to_i), rank_of(digit, j, ones_to_j)]
    }

    #[inline(always)]
    fn get_and_rank(&self, kernel: impl Vectors, i: usize) -> (u8, usize) {
        let (bit, ones) =
            self.read_block(kernel, self.block(kernel, i / BLOCK_BITS), i % BLOCK_BITS);
        (bit.into(), rank_of(bit.into(), i, ones))
    }

    #[inline(always)]
    fn estimate_rank(&self, kernel: impl Vectors, digit: u8, i: usize) -> usize {
        if i / GROUP_BITS >= self.headers().len() {
            return 0;
        }
        let block = self.block(kernel, i / BLOCK_BITS);
        self.prefetch_payload(kernel, block);
        let within = usize::from(block.ones) * (i % BLOCK_BITS) / 256;
        rank_of(digit, i, block.ones_before + within)
    }

    #[inline(always)]
    fn prefetch(&self, kernel: impl Vectors, stage: Stage, i: usize) {
        match stage {
            Stage::Index => {
                kernel.prefetch(self.headers(), i / GROUP_BITS);
                kernel.prefetch(&self.bases, i / GROUP_BITS * 2);
            }
            Stage::Data => self.prefetch_payload(kernel, self.block(kernel, i / BLOCK_BITS)),
        }
    }

    fn space(&self) -> Space {
        Space::default()
            .with_buffer(Component::Encoded, &self.payloads)
            .with_buffer(Component::RankIndex, &self.headers)
            .with_buffer(Component::RankIndex, &self.bases)
    }

    fn write(&self, out: &mut Writer<'_>) {
        out.array(&self.bases);
        out.array(&self.headers);
        out.array(&self.payloads);
    }

    fn read(input: &mut Reader<'_>, len: usize) -> Result<Self, Error> {
        let bits = Self {
            bases: input.array()?,
            headers: input.array()?,
            payloads: input.array()?,
        };
        let groups = len / GROUP_BITS + 1;
        require(
            bits.bases.len() == 2 * groups && bits.headers.len() == 2 * GROUP * groups,
            "the digits do not match the frequencies",
        )?;
        Ok(bits)
    }

    fn check(&self) -> Result<(), Error> {
        require(
            dispatch!(|kernel| self.is_consistent(kernel)),
            "the headers do not match the coded bits",
        )
    }
}
