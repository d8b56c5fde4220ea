//! A vector whose ones are consecutive, which its struct describes without any array.

use core::hint::select_unpredictable;
use core::ops::ControlFlow;

use super::{Encoded, Part};
use crate::arch::Kernel;

#[derive(Clone, Copy)]
pub struct OneRun {
    pub start: usize,
    pub ones: usize,
}

impl Encoded for OneRun {
    #[inline(always)]
    fn rank<K: Kernel>(self, _kernel: K, i: usize) -> usize {
        i.saturating_sub(self.start).min(self.ones)
    }

    #[inline(always)]
    fn get<K: Kernel>(self, _kernel: K, i: usize) -> bool {
        i.wrapping_sub(self.start) < self.ones
    }

    #[inline(always)]
    fn select<K: Kernel>(self, _kernel: K, bit: bool, j: usize) -> usize {
        j + if bit {
            self.start
        } else {
            select_unpredictable(j < self.start, 0, self.ones)
        }
    }

    #[inline(always)]
    fn scan<K: Kernel>(
        self,
        _kernel: K,
        from: usize,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        visit(Part::Ones(
            self.start.max(from)..(self.start + self.ones).max(from),
        ))
    }
}
