//! The single queries of a `WaveletTree`, which accept any argument.

use super::digits::Digits;
use super::planes::Planes;
use super::select::{SelectSamples, ascend};
use super::walk::Tree;
use crate::arch::Vectors;
use crate::query::Stage;

impl<const BITS: usize, const WAYS: usize> Tree<Planes<BITS, WAYS>> {
    #[inline(always)]
    pub fn byte(&self, kernel: impl Vectors, i: usize) -> Option<u8> {
        if i >= self.shape.len() {
            return None;
        }
        Some(self.symbol(kernel, i) as u8)
    }

    #[inline(always)]
    pub fn rank(&self, kernel: impl Vectors, byte: u8, i: usize) -> usize {
        let route = self.shape.route(byte.into());
        let Some((_, above)) = route.split_last() else {
            return 0;
        };
        let mut i = i.min(self.shape.len());
        // Estimates lead to the last level at once, so that the cache misses of all levels overlap.
        if !above.is_empty() && self.outgrows_cache() {
            let last = self.prefetch_route(kernel, above, i);
            self.digits
                .prefetch(kernel, Stage::Index, last.min(self.shape.digits()));
        }
        for step in route {
            i = self.follow(kernel, step, i);
        }
        i
    }

    #[inline(always)]
    pub fn select(
        &self,
        kernel: impl Vectors,
        samples: &SelectSamples,
        byte: u8,
        mut j: usize,
    ) -> Option<usize> {
        if j >= self.shape.frequency(byte.into()) {
            return None;
        }
        for step in self.shape.route(byte.into()).iter().rev() {
            let pair = samples.find_pair(&self.digits, step, j);
            j = ascend(kernel, &self.digits, step, j, pair);
        }
        Some(j)
    }
}
