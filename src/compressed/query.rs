//! Checking a query's argument, and passing it on to the vector's encoding.

use core::ops::Range;

use super::CompressedBitVec;
use super::encodings::format::Encoding;
use super::encodings::plain::Plain;
use super::encodings::{self, Codec, Encoded};
use crate::arch::{Kernel, flip, out_of_line};
use crate::bits::{Chunk, occurrences};
use crate::query::{KernelQueries, Stage};

impl CompressedBitVec {
    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.root.format.encoding == Encoding::Plain
    }
}

impl KernelQueries for CompressedBitVec {
    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.chunk_from(i)
    }

    #[inline(always)]
    fn next_on<K: Kernel>(&self, kernel: K, bit: bool, i: usize) -> Option<usize> {
        if i >= self.len {
            return None;
        }
        // In plain bits, looking at the rest of the word is cheaper than a rank. In the other encodings it
        // is not.
        if self.is_plain() {
            let near = (self.words[i / 64] ^ flip(bit)) >> (i % 64);
            if near != 0 {
                return Some(i + near.trailing_zeros() as usize).filter(|&found| found < self.len);
            }
        }
        self.select_on(kernel, bit, occurrences(bit, self.rank1_on(kernel, i), i))
    }

    #[inline(always)]
    fn get_on<K: Kernel>(&self, kernel: K, i: usize) -> Option<bool> {
        if i >= self.len {
            return None;
        }
        Some(with_root!(self, |encoded| encodings::get(
            kernel, encoded, i
        )))
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
        // These cases take fewer instructions than a call would, so they stay inline.
        if self.is_one_run() {
            return self.one_run().rank(kernel, i);
        }
        if i <= self.first_one {
            return 0;
        }
        if i >= self.len {
            return self.ones;
        }
        if self.is_plain() {
            return Plain::of(self.single_body()).rank(kernel, i);
        }
        out_of_line!(
            kernel,
            with_root!(@words self, |encoded| encodings::rank(kernel, encoded, i))
        )
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        if j >= self.count(bit) {
            return None;
        }
        if self.is_one_run() {
            return Some(self.one_run().select(kernel, bit, j));
        }
        // Inline, a loop of selects works out where the parts of plain bits lie only once.
        if self.is_plain()
            && let Some(position) = Plain::of(self.single_body()).try_select(kernel, bit, j)
        {
            return Some(position);
        }
        Some(if bit {
            out_of_line!(
                kernel,
                with_root!(@words self, |encoded| encodings::select_bit::<K, _, true>(kernel, encoded, j))
            )
        } else {
            out_of_line!(
                kernel,
                with_root!(@words self, |encoded| encodings::select_bit::<K, _, false>(kernel, encoded, j))
            )
        })
    }

    #[inline(always)]
    fn list_positions_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize, out: &mut [usize]) {
        match (self.select_on(kernel, bit, j), out) {
            (None, _) | (_, []) => {}
            (Some(first), [only]) => *only = first,
            (Some(first), out) => self.positions_from(bit, first, out),
        }
    }

    #[inline(always)]
    fn list_runs_on<K: Kernel>(&self, _kernel: K, i: usize, out: &mut [Range<usize>]) -> usize {
        self.runs_from(i, out)
    }

    #[inline(always)]
    fn working_set(&self) -> usize {
        size_of_val(&*self.words)
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, kernel: K, stage: Stage, i: usize) {
        if i < self.len {
            out_of_line!(
                kernel,
                with_root!(self, |encoded| encoded().prefetch_rank(kernel, stage, i))
            );
        }
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(&self, kernel: K, stage: Stage, bit: bool, j: usize) {
        if j < self.count(bit) {
            out_of_line!(
                kernel,
                with_root!(self, |encoded| encoded()
                    .prefetch_select(kernel, stage, bit, j))
            );
        }
    }
}
