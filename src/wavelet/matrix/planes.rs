//! The symbols during a build, as *bit planes*: one array for each bit of a symbol.
//!
//! The planes are no larger than the matrix, whatever type the symbols came in. The highest plane is the
//! next level as it stands. Partitioning the symbols by it means partitioning each other plane, 64 symbols
//! at a time: extract the bits under a mask, as `pext` does, and concatenate the results.
//!
//! ```text
//! key      1 0 1 0 1 0
//! plane    a b c d e f     becomes     b d f  a c e
//! ```

use alloc::vec::Vec;
use core::mem;

use crate::arch::dispatch;
use crate::bits::Lines;
use crate::bits::packed::bit_of_each;
use crate::storage::memory;
use crate::{BitVec, Error};

/// This many words are partitioned together. That is enough for the compiler to use vectors, and their masks
/// still stay in the first-level cache.
const BLOCK: usize = 64;

pub struct SymbolPlanes {
    len: usize,
    /// The plane of the least significant bit comes first, and the last is the highest that has a one. Bits
    /// past `len` are zeros.
    planes: Vec<Vec<u64>>,
    /// The arrays that the next partition writes to.
    spare: Vec<Vec<u64>>,
}

impl SymbolPlanes {
    /// Reads the symbols once, 64 at a time.
    pub fn of(mut symbols: impl Iterator<Item = u64>) -> Result<Self, Error> {
        let expected = BitVec::check_len(symbols.size_hint().0 as u64)?;
        let mut all = Self {
            len: 0,
            planes: Vec::new(),
            spare: Vec::new(),
        };
        loop {
            let (mut group, mut count) = ([0; 64], 0);
            for (slot, symbol) in group.iter_mut().zip(&mut symbols) {
                *slot = symbol;
                count += 1;
            }
            if count > 0 {
                all.push(&group, count, expected)?;
            }
            if count < 64 {
                break;
            }
        }
        for plane in &mut all.planes {
            memory::shrink(plane, Lines::capacity_for(all.len));
        }
        Ok(all)
    }

    /// Appends the first `count` symbols of `group`, whose other entries are 0. The length so far must be a
    /// multiple of 64.
    fn push(&mut self, group: &[u64; 64], count: usize, expected: usize) -> Result<(), Error> {
        let used = group.iter().fold(0, |used, symbol| used | symbol);
        while used.unbounded_shr(self.planes.len() as u32) != 0 {
            let mut plane = memory::with_capacity(Lines::capacity_for(expected.max(self.len)))?;
            plane.resize(self.len / 64, 0);
            memory::push(&mut self.planes, plane)?;
        }
        for (byte, planes) in self.planes.chunks_mut(8).enumerate() {
            let bytes = group.map(|symbol| (symbol >> (8 * byte)) as u8);
            for (shift, plane) in planes.iter_mut().enumerate() {
                memory::push(plane, bit_of_each(&bytes, shift))?;
            }
        }
        self.len = BitVec::check_len(self.len as u64 + count as u64)?;
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn count(&self) -> usize {
        self.planes.len()
    }

    /// Removes and gives the highest plane, and partitions the symbols stably by it.
    pub fn take_highest(&mut self) -> Result<Option<BitVec>, Error> {
        let Some(highest) = self.planes.pop() else {
            return Ok(None);
        };
        let key = BitVec::from_words(highest, self.len)?;
        self.spare.truncate(self.planes.len());
        while self.spare.len() < self.planes.len() {
            let plane = memory::with_capacity(Lines::capacity_for(self.len))?;
            memory::push(&mut self.spare, plane)?;
        }
        for plane in &mut self.spare {
            plane.clear();
            plane.resize(self.len.div_ceil(64), 0);
        }
        if !self.planes.is_empty() {
            let (key, from, to) = (&key, &self.planes, &mut self.spare);
            // The kernel itself is not used, but entering it lets the compiler vectorize with its
            // instructions.
            dispatch!(|_kernel| sort_by_key(key, from, to));
            mem::swap(&mut self.planes, &mut self.spare);
        }
        Ok(Some(key))
    }
}

/// Copies each plane into a zeroed one: first its bits where `key` has a zero, then the others.
#[inline(always)]
fn sort_by_key(key: &BitVec, from: &[Vec<u64>], to: &mut [Vec<u64>]) {
    let mut next = [0, key.len() - key.count_ones()];
    for (index, keys) in key.words().chunks(BLOCK).enumerate() {
        for (flip, next) in [u64::MAX, 0].into_iter().zip(&mut next) {
            let mut masks = [0; BLOCK];
            for (mask, key) in masks.iter_mut().zip(keys) {
                *mask = key ^ flip;
            }
            let (pext, concatenation) = (
                SoftwarePext::new(masks),
                Concatenation::new(*next % 64, &masks),
            );
            for (from, to) in from.iter().zip(&mut *to) {
                let mut fields = [0; BLOCK];
                fields[..keys.len()].copy_from_slice(&from[index * BLOCK..][..keys.len()]);
                pext.apply(&mut fields);
                concatenation.apply(&fields, &mut to[*next / 64..]);
            }
            *next += concatenation.end - *next % 64;
        }
    }
}

/// Concatenates a block of fields, each as wide as the popcount of its mask. The offsets are computed once,
/// and serve all planes.
struct Concatenation {
    starts: [usize; BLOCK],
    /// An entry is all ones if the next field starts in the same word as this one, and otherwise 0.
    stays: [u64; BLOCK],
    end: usize,
}

impl Concatenation {
    /// The first field goes to bit `start`, which is below 64.
    #[inline(always)]
    fn new(start: usize, masks: &[u64; BLOCK]) -> Self {
        let mut concatenation = Self {
            starts: [0; BLOCK],
            stays: [0; BLOCK],
            end: start,
        };
        for (index, mask) in masks.iter().enumerate() {
            let start = concatenation.end;
            concatenation.end += mask.count_ones() as usize;
            concatenation.starts[index] = start;
            concatenation.stays[index] =
                u64::from(start / 64 == concatenation.end / 64).wrapping_neg();
        }
        concatenation
    }

    /// Adds the fields to `out`. Whatever does not fit there must be zeros.
    #[inline(always)]
    fn apply(&self, fields: &[u64; BLOCK], out: &mut [u64]) {
        let (mut words, mut pending) = ([0; BLOCK + 1], 0);
        let (mut low, mut high) = ([0; BLOCK], [0; BLOCK]);
        for (index, (field, start)) in fields.iter().zip(&self.starts).enumerate() {
            (low[index], high[index]) = (field << (start % 64), field >> 1 >> (63 - start % 64));
        }
        for index in 0..BLOCK {
            pending |= low[index];
            words[self.starts[index] / 64 % BLOCK] = pending;
            pending = pending & self.stays[index] | high[index];
        }
        words[self.end / 64] = pending;
        for (out, word) in out.iter_mut().zip(&words[..=self.end / 64]) {
            *out |= word;
        }
    }
}

/// A software `pext` for a block of words: it packs the bits under each mask at the low end of their word.
/// It is the parallel-suffix compress of Hacker's Delight.
///
/// A bit moves down by the number of zeros in the mask below it. Step `k` moves, by `2^k` places, the bits
/// for which that number has bit `k` set, and in that order no two collide. The steps are computed once, and
/// serve all planes.
struct SoftwarePext {
    masks: [u64; BLOCK],
    moving: [[u64; BLOCK]; 6],
}

impl SoftwarePext {
    #[inline(always)]
    fn new(masks: [u64; BLOCK]) -> Self {
        let mut moving = [[0; BLOCK]; 6];
        for (word, mut kept) in masks.into_iter().enumerate() {
            // Step `k` counts only every 2^k-th zero of the mask.
            let mut gaps = !kept << 1;
            for (step, moving) in moving.iter_mut().enumerate() {
                let odd = (0..6).fold(gaps, |parity, k| parity ^ parity << (1 << k));
                moving[word] = kept & odd;
                kept = kept & !odd | moving[word] >> (1 << step);
                gaps &= !odd;
            }
        }
        Self { masks, moving }
    }

    #[inline(always)]
    fn apply(&self, words: &mut [u64; BLOCK]) {
        for (index, word) in words.iter_mut().enumerate() {
            *word &= self.masks[index];
            for (step, moving) in self.moving.iter().enumerate() {
                *word = *word & !moving[index] | (*word & moving[index]) >> (1 << step);
            }
        }
    }
}
