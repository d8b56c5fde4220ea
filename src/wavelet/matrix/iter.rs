//! The iterators of a matrix: its symbols in order, and the distinct symbols of a range.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::WaveletMatrix;
use super::ranges::Split;
use crate::RankSelect;
use crate::arch::{Kernel, dispatch};
use crate::bits::iterate_by_index;

/// The symbols of a [`WaveletMatrix`], in order: see [`WaveletMatrix::iter`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Symbols<'a, B> {
    pub(super) matrix: &'a WaveletMatrix<B>,
    pub(super) left: Range<usize>,
}

impl<B: RankSelect> Symbols<'_, B> {
    #[inline]
    fn at(&self, i: usize) -> Option<u64> {
        self.matrix.get(i)
    }
}

iterate_by_index!(impl[B: RankSelect] Symbols<'_, B>, u64);

impl<B> Clone for Symbols<'_, B> {
    fn clone(&self) -> Self {
        Self {
            matrix: self.matrix,
            left: self.left.clone(),
        }
    }
}

impl<B> fmt::Debug for Symbols<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Symbols")
            .field("positions", &self.left)
            .finish_non_exhaustive()
    }
}

/// The distinct symbols of a range, each with its count: see [`WaveletMatrix::value_counts`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct ValueCounts<'a, B> {
    levels: &'a [B],
    /// The stack of a depth-first search. The branch of the least symbols is on top.
    pending: Vec<Branch>,
}

/// The range of level `depth` that holds the symbols whose first `depth` bits are `prefix`. It is not empty.
#[derive(Clone)]
struct Branch {
    depth: usize,
    prefix: u64,
    range: Range<usize>,
}

impl<'a, B: RankSelect> ValueCounts<'a, B> {
    pub(super) fn new(levels: &'a [B], range: Range<usize>) -> Self {
        let mut pending = Vec::with_capacity(levels.len() + 1);
        if !range.is_empty() {
            pending.push(Branch {
                depth: 0,
                prefix: 0,
                range,
            });
        }
        Self { levels, pending }
    }

    #[inline(always)]
    fn next_on<K: Kernel>(&mut self, kernel: K) -> Option<(u64, usize)> {
        let Branch {
            depth,
            mut prefix,
            mut range,
        } = self.pending.pop()?;
        for (depth, level) in self.levels.iter().enumerate().skip(depth) {
            let split = Split::of(kernel, level, range);
            let (zeros, ones) = (split.follow(false), split.follow(true));
            prefix = prefix << 1 | u64::from(zeros.is_empty());
            if !zeros.is_empty() && !ones.is_empty() {
                self.pending.push(Branch {
                    depth: depth + 1,
                    prefix: prefix | 1,
                    range: ones,
                });
            }
            range = split.follow(zeros.is_empty());
        }
        Some((prefix, range.len()))
    }
}

impl<B: RankSelect> Iterator for ValueCounts<'_, B> {
    type Item = (u64, usize);

    fn next(&mut self) -> Option<(u64, usize)> {
        dispatch!(|kernel| self.next_on(kernel))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let positions = self.pending.iter().map(|branch| branch.range.len()).sum();
        (self.pending.len(), Some(positions))
    }
}

impl<B: RankSelect> FusedIterator for ValueCounts<'_, B> {}

impl<B> Clone for ValueCounts<'_, B> {
    fn clone(&self) -> Self {
        Self {
            levels: self.levels,
            pending: self.pending.clone(),
        }
    }
}

impl<B> fmt::Debug for ValueCounts<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValueCounts").finish_non_exhaustive()
    }
}
