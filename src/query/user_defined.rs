//! Support for a user's own `RankSelect` type, which has only the public methods.

use core::ops::Deref;

use super::{KernelQueries, RankSelect};
use crate::arch::Kernel;
use crate::bits::Chunk;

/// Lets a user's bit vector stand where [`KernelQueries`] are wanted. It ignores the kernel.
pub struct UserDefined<'a, T>(pub &'a T);

impl<T> Deref for UserDefined<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.0
    }
}

impl<T: RankSelect> KernelQueries for UserDefined<'_, T> {
    #[inline(always)]
    fn chunk_on<K: Kernel>(&self, _kernel: K, i: usize) -> Chunk {
        self.0.chunk_at(i)
    }

    #[inline(always)]
    fn get_on<K: Kernel>(&self, _kernel: K, i: usize) -> Option<bool> {
        self.0.get(i)
    }

    #[inline(always)]
    fn rank1_on<K: Kernel>(&self, _kernel: K, i: usize) -> usize {
        self.0.rank1(i)
    }

    #[inline(always)]
    fn select_on<K: Kernel>(&self, _kernel: K, bit: bool, j: usize) -> Option<usize> {
        select(self.0, bit, j)
    }
}

/// Lets a function whose result is `impl Deref` return a value of its own.
pub struct ByValue<T>(pub T);

impl<T> Deref for ByValue<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

#[inline(always)]
pub fn select(bits: &(impl RankSelect + ?Sized), bit: bool, j: usize) -> Option<usize> {
    if bit {
        bits.select1(j)
    } else {
        bits.select0(j)
    }
}

/// The default iterator of `ones` and `zeros`, which makes a select for each item. It never calls
/// `count_ones`, because a user's type may compute that from this iterator.
pub struct BySelect<'a, T> {
    pub bits: &'a T,
    pub bit: bool,
    /// The occurrence that comes next.
    pub j: usize,
}

impl<T: RankSelect> Iterator for BySelect<'_, T> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let position = select(self.bits, self.bit, self.j)?;
        self.j += 1;
        Some(position)
    }

    fn nth(&mut self, n: usize) -> Option<usize> {
        self.j = self.j.saturating_add(n);
        self.next()
    }

    fn count(self) -> usize {
        let (mut low, mut high) = (self.j, self.bits.len());
        while low < high {
            let middle = low.midpoint(high);
            match select(self.bits, self.bit, middle) {
                Some(_) => low = middle + 1,
                None => high = middle,
            }
        }
        low - self.j
    }

    fn last(self) -> Option<usize> {
        let Self { bits, bit, j } = self;
        select(bits, bit, j + self.count().checked_sub(1)?)
    }
}
