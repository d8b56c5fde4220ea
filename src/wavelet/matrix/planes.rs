//! Symbols as one array for each of their bits. That is no larger than the matrix, whatever type they
//! came in, and lets 64 symbols be sorted in a step.

use alloc::vec::Vec;
use core::mem;

use crate::arch::dispatch;
use crate::bits::Lines;
use crate::bits::packed::bit_of_each;
use crate::storage::memory;
use crate::{BitVec, Error};

/// The words that are sorted together: enough for the compiler to use vectors, and few enough that
/// their masks stay in the first-level cache.
const BLOCK: usize = 64;

pub struct SymbolPlanes {
    len: usize,
    /// The least significant bit first, up to the highest that is set. Zeros lie past `len`.
    planes: Vec<Vec<u64>>,
    /// Arrays that the next sort writes to.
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

    /// Appends the first `count` symbols of `group`, whose others are 0, to a whole number of words.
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

    /// Removes the highest plane, and sorts the symbols by it, stably.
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
            // The kernel is not called, but its instructions widen the loops.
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

/// Puts a block of fields end to end, each as wide as its mask has ones. All planes share the places.
struct Concatenation {
    starts: [usize; BLOCK],
    /// All ones where the next field starts in the same word.
    stays: [u64; BLOCK],
    end: usize,
}

impl Concatenation {
    /// `start` is below 64.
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

/// Packs the bits under a mask at the low end of their word, for a block of words.
///
/// A bit moves down by the number of gaps in the mask below it. CodeDigit `k` moves those for which that
/// number has bit `k`, and in that order no two collide. All planes share the steps.
struct SoftwarePext {
    masks: [u64; BLOCK],
    moving: [[u64; BLOCK]; 6],
}

impl SoftwarePext {
    #[inline(always)]
    fn new(masks: [u64; BLOCK]) -> Self {
        let mut moving = [[0; BLOCK]; 6];
        for (word, mut kept) in masks.into_iter().enumerate() {
            // CodeDigit `k` counts only every 2^k-th gap.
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
