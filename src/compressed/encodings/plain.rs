//! Regions that need no decoding.

use super::{Arrays, Encoded, Extent};
use crate::arch::{Kernel, flip};
use crate::bits::{Chunk, occurrences};
use crate::compressed::region::Region;
use crate::error::require;
use crate::query::KernelQueries;
use crate::{DenseBitVec, Error};

/// All zeros or all ones. It stores nothing.
#[derive(Clone, Copy)]
pub struct Constant {
    bit: bool,
}

impl Constant {
    #[inline(always)]
    pub fn of(region: &Region) -> Self {
        Self {
            bit: region.ones > 0,
        }
    }

    pub fn check(region: &Region) -> Result<(), Error> {
        Extent::default().must_match(region)?;
        require(
            region.ones == 0 || region.ones == region.len,
            "a constant region has both bit values",
        )
    }
}

impl Encoded for Constant {
    #[inline(always)]
    fn rank<K: Kernel>(self, _kernel: K, i: usize) -> usize {
        i * usize::from(self.bit)
    }

    #[inline(always)]
    fn select<K: Kernel>(self, _kernel: K, _bit: bool, j: usize) -> usize {
        j
    }

    #[inline(always)]
    fn chunk<K: Kernel>(self, _kernel: K, _i: usize) -> Chunk {
        Chunk {
            bits: !flip(self.bit),
            len: 64,
        }
    }
}

/// The bits themselves, as a slice of the dense array.
#[derive(Clone, Copy)]
pub struct Plain<'a> {
    dense: &'a DenseBitVec,
    start: usize,
    ones_before: usize,
}

impl<'a> Plain<'a> {
    #[inline(always)]
    pub fn of(arrays: &'a Arrays, region: &Region) -> Self {
        Self {
            dense: &arrays.dense,
            start: region.dense_start,
            ones_before: region.dense_ones_before,
        }
    }

    pub fn extent(len: usize, ones: usize) -> Extent {
        Extent {
            dense_bits: len as u64,
            dense_ones: ones as u64,
            packed_bytes: 0,
        }
    }

    pub fn check(region: &Region) -> Result<(), Error> {
        Self::extent(region.len, region.ones).must_match(region)
    }
}

impl Encoded for Plain<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        self.dense.rank1_on(kernel, self.start + i) - self.ones_before
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        let before = occurrences(bit, self.ones_before, self.start);
        self.dense
            .select_on(kernel, bit, before + j)
            .unwrap_or(self.start)
            - self.start
    }

    #[inline(always)]
    fn chunk<K: Kernel>(self, kernel: K, i: usize) -> Chunk {
        self.dense.chunk_on(kernel, self.start + i)
    }
}
