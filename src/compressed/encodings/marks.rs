//! Samples that find a one or a zero of a sequence in two words, without the dense array's index.
//!
//! Every 64th mark is sampled: its byte, and the marks before it in that byte. A query takes the nearest
//! sample and counts forwards or backwards, which needs half as many samples as counting one way.

use core::hint::select_unpredictable;

use super::out_of_line;
use crate::DenseBitVec;
use crate::arch::{Kernel, flip};
use crate::bits::occurrences;
use crate::bits::packed::{self, low_mask};
use crate::query::KernelQueries;

/// A mark is at most 32 from its sample, and in even data that is at most 96 bits.
pub const SPACING: usize = 64;

/// The ones, or the zeros, of one sequence in the dense array.
#[derive(Clone, Copy)]
pub struct Marks<'a> {
    pub dense: &'a DenseBitVec,
    pub bit: bool,
    /// Where the sequence starts, and the ones before that.
    pub start: usize,
    pub ones_before: usize,
}

/// Where the samples of some marks lie in the packed array.
#[derive(Clone, Copy)]
pub struct MarkSamples {
    pub at: u64,
    pub width: u32,
    pub count: usize,
}

impl MarkSamples {
    #[inline(always)]
    pub fn count_for(marks: u64) -> u64 {
        marks.div_ceil(SPACING as u64)
    }

    /// The bits of a sample, in a sequence of `dense_bits`.
    #[inline(always)]
    pub fn width_for(dense_bits: u64) -> u32 {
        (dense_bits / 8 + 1).ilog2() + 4
    }

    #[inline(always)]
    pub fn field_at(self, index: usize) -> u64 {
        self.at
            .wrapping_add((index as u64).wrapping_mul(self.width.into()))
    }

    /// The index of the sample that is nearest to mark `j`, unless the marks end before it.
    #[inline(always)]
    pub fn nearest(self, j: usize) -> Option<usize> {
        Some(j.wrapping_add(SPACING / 2) / SPACING).filter(|&index| index < self.count)
    }

    #[inline(always)]
    pub fn get(self, packed: &[u8], index: usize) -> usize {
        packed::field(packed, self.field_at(index), self.width) as usize
    }

    #[inline(always)]
    pub fn end(self) -> u64 {
        self.field_at(self.count)
    }
}

impl Marks<'_> {
    /// The position of mark `j`, by the dense array's index.
    #[inline(always)]
    pub fn select<K: Kernel>(self, kernel: K, j: usize) -> usize {
        let (dense, j) = (
            self.dense,
            occurrences(self.bit, self.ones_before, self.start) + j,
        );
        // Each call has two captures, which travel in registers.
        if self.bit {
            out_of_line!(kernel, dense.select_on(kernel, true, j).unwrap_or(0))
        } else {
            out_of_line!(kernel, dense.select_on(kernel, false, j).unwrap_or(0))
        }
    }

    /// The position of mark `j`, if it lies within two words of a sample.
    #[inline(always)]
    pub fn near_sample<K: Kernel>(
        self,
        kernel: K,
        packed: &[u8],
        samples: MarkSamples,
        j: usize,
    ) -> Option<usize> {
        let index = samples.nearest(j)?;
        let backwards = j % SPACING / (SPACING / 2);
        let sample = samples.get(packed, index);
        let byte = (self.start / 8)
            .wrapping_sub(16 * backwards)
            .wrapping_add(sample / 8);
        let [first, second] =
            packed::words_at(self.dense.words(), byte)?.map(|word| word ^ flip(self.bit));
        let in_first = first.count_ones() as usize;
        let in_both = in_first + second.count_ones() as usize;
        let rank = (j + sample % 8)
            .wrapping_sub(index * SPACING)
            .wrapping_add(in_both & backwards.wrapping_neg());
        if rank >= in_both {
            return None;
        }
        let later = rank >= in_first;
        let word = select_unpredictable(later, second, first);
        let rank = select_unpredictable(later, rank.wrapping_sub(in_first), rank);
        Some(byte * 8 + usize::from(later) * 64 + kernel.select_in_word(word, rank))
    }

    /// What sample number `index` must be.
    pub fn sample<K: Kernel>(self, kernel: K, index: usize) -> u64 {
        let at = self.select(kernel, index * SPACING);
        let byte = (self.dense.words()[at / 64] ^ flip(self.bit)) >> (at % 64 / 8 * 8);
        (at / 8 - self.start / 8) as u64 * 8
            + u64::from((byte & low_mask(at as u32 % 8)).count_ones())
    }
}
