use crate::arch::{Backend, KernelKind, dispatch_to};
use crate::query::{Build, KernelQueries, dispatched_queries};
use crate::{BitVec, RankSelect, Space};

/// A structure that is built and queried with a chosen kernel.
#[derive(Clone)]
pub struct Forced<T> {
    structure: T,
    backend: Backend,
}

impl<T: Build> Forced<T> {
    /// Builds the structure on `kernel`, or gives `None` if this CPU cannot run that.
    #[must_use]
    pub fn build(bits: BitVec, kernel: KernelKind) -> Option<Self> {
        let backend = Backend::new(kernel)?;
        Some(Self {
            structure: dispatch_to!(backend, |kernel| T::build_on(kernel, bits))
                .unwrap_or_else(|error| panic!("{error}")),
            backend,
        })
    }

    /// The structure as that kernel built it.
    pub fn structure(&self) -> &T {
        &self.structure
    }
}

macro_rules! on_forced_kernel {
    ($this:ident, |$bits:ident, $kernel:ident| $body:expr) => {{
        let $bits = &$this.structure;
        dispatch_to!($this.backend, |$kernel| $body)
    }};
}

impl<T: KernelQueries> RankSelect for Forced<T> {
    #[inline]
    fn len(&self) -> usize {
        self.structure.len()
    }

    #[inline]
    fn count_ones(&self) -> usize {
        self.structure.count_ones()
    }

    fn space(&self) -> Space {
        self.structure.space()
    }

    dispatched_queries!(on_forced_kernel);
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;

    use super::*;
    use crate::arch::ACTIVE_CALLS;
    use crate::{BlockBitVec, CompressedBitVec, DenseBitVec, FastBitVec, RapidBitVec, RrrBitVec};

    fn active_calls_in_every_query(bits: impl FnOnce() -> Box<dyn RankSelect>) -> usize {
        let before = ACTIVE_CALLS.get();
        let bits = bits();
        for n in [0, 5000, 50_000, 90_000] {
            let _ = (
                bits.get(n),
                bits.rank1(n),
                bits.rank0(n),
                bits.select1(n),
                bits.select0(n),
            );
            let _ = (
                bits.next_one(n),
                bits.next_zero(n),
                bits.prev_one(n),
                bits.prev_zero(n),
            );
            let _ = (bits.ones_in(n..).next_back(), bits.zeros_in(n..).next());
            let _ = (bits.rank1_iter(n).nth(100), bits.rank0_iter(n).nth(100));
            bits.rank1_batch(&[n], &mut [0]);
            bits.select1_batch(&[n], &mut [None]);
            bits.select0_batch(&[n], &mut [None]);
        }
        let _ = (
            bits.ones().sum::<usize>(),
            bits.zeros().next(),
            bits.runs().count(),
        );
        ACTIVE_CALLS.get() - before
    }

    fn check<T: Build + KernelQueries + From<BitVec> + 'static>() {
        let sparse_then_runs = |i: usize| {
            if i < 40_000 {
                i.is_multiple_of(97)
            } else {
                i % 300 < 100
            }
        };
        let bits = || (0..100_000).map(sparse_then_runs).collect::<BitVec>();
        let forced = || Forced::<T>::build(bits(), KernelKind::Portable).unwrap();
        assert_eq!(active_calls_in_every_query(|| Box::new(forced())), 0);
        assert!(active_calls_in_every_query(|| Box::new(T::from(bits()))) > 0);
    }

    #[test]
    fn nothing_forced_takes_the_active_kernel() {
        check::<BlockBitVec>();
        check::<FastBitVec>();
        check::<RrrBitVec>();
        check::<DenseBitVec>();
        check::<RapidBitVec>();
        check::<CompressedBitVec>();
    }
}
