//! The kernel for any CPU.

use super::{DETECTS, Kernel};

#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    pub fn detect() -> Option<Self> {
        Some(Self)
    }
}

// SAFETY: it keeps the defaults.
unsafe impl Kernel for Portable {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        // Where it is only the fallback, it should not bloat the callers of the better kernels.
        #[inline(never)]
        fn apart<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        if const { DETECTS } {
            apart(work)
        } else {
            work()
        }
    }
}
