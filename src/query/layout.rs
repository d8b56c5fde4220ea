//! What a structure supplies, written once over a [`Kernel`], and the public methods made from it.

use super::batch;
use crate::arch::Kernel;
use crate::bits::{Window, occurrences};
use crate::{BitVec, Space};

/// The core of a bit vector. Every method is safe for every argument.
///
/// Methods that take a kernel must be `#[inline(always)]`, as must all that they call: only code
/// inlined into [`Kernel::enter`] is compiled with the kernel's instructions.
///
/// Select takes the bit as a value, so ones and zeros share one routine. A constant folds away, and
/// a wavelet matrix passes a variable without paying for a branch.
pub trait Layout: Sized {
    fn build<K: Kernel>(kernel: K, bits: BitVec) -> Self;

    fn bit_len(&self) -> usize;

    fn one_count(&self) -> usize;

    fn footprint(&self) -> Space;

    /// The bits from `i` on, as many as come cheaply. Past the end, any window.
    fn window<K: Kernel>(&self, kernel: K, i: usize) -> Window;

    /// The ones before `i`; past the end, all of them.
    fn rank<K: Kernel>(&self, kernel: K, i: usize) -> usize;

    /// The position of occurrence `j` of `bit`.
    fn select<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize>;

    #[inline(always)]
    fn access<K: Kernel>(&self, kernel: K, i: usize) -> Option<bool> {
        if i < self.bit_len() {
            Some(self.window(kernel, i).bits & 1 == 1)
        } else {
            None
        }
    }

    /// Starts fetching what `rank(i)` reads.
    #[inline(always)]
    fn prefetch_rank<K: Kernel>(&self, _kernel: K, _i: usize) {}

    /// Nearly `rank(i)`, and at most `i`, if the index can tell without waiting for the bits. It
    /// also starts fetching those bits.
    #[inline(always)]
    fn guess_rank<K: Kernel>(&self, _kernel: K, _i: usize) -> Option<usize> {
        None
    }

    /// Some time after `prefetch_rank(i)`, starts fetching what the data it fetched point to.
    #[inline(always)]
    fn prefetch_rank_further<K: Kernel>(&self, _kernel: K, _i: usize) {}

    #[inline(always)]
    fn rank_batch<K: Kernel>(&self, kernel: K, positions: &[usize], out: &mut [usize]) {
        batch::prefetched_ranks(self, kernel, positions, out);
    }

    #[inline(always)]
    fn select_batch<K: Kernel>(
        &self,
        kernel: K,
        bit: bool,
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        batch::plain_selects(self, kernel, bit, ranks, out);
    }

    /// The positions of `bit` in `public`, which is this structure or a wrapper of it.
    #[inline]
    fn positions(
        &self,
        public: &impl crate::RankSelect,
        bit: bool,
        window_at: impl Fn(usize) -> Window,
    ) -> impl Iterator<Item = usize> {
        crate::query::iter::Positions::new(public, bit, window_at)
    }

    /// How often `bit` occurs.
    #[inline(always)]
    fn count(&self, bit: bool) -> usize {
        occurrences(bit, self.one_count(), self.bit_len())
    }
}

/// Writes the methods of [`RankSelect`](crate::RankSelect) for a type whose `$layout` is a
/// [`Layout`]. `$dispatch` is a macro like `dispatch!`, and `$context` precedes its closure.
macro_rules! rank_select_methods {
    (|$this:ident| $layout:expr, $dispatch:ident!($($context:tt)*)) => {
        #[inline]
        fn len(&self) -> usize {
            let $this = self;
            $crate::query::Layout::bit_len($layout)
        }

        #[inline]
        fn count_ones(&self) -> usize {
            let $this = self;
            $crate::query::Layout::one_count($layout)
        }

        #[inline]
        fn count_zeros(&self) -> usize {
            let $this = self;
            $crate::query::Layout::count($layout, false)
        }

        fn space(&self) -> $crate::Space {
            let $this = self;
            $crate::query::Layout::footprint($layout)
        }

        #[inline]
        fn get(&self, i: usize) -> Option<bool> {
            let $this = self;
            $dispatch!($($context)* |kernel| $crate::query::Layout::access($layout, kernel, i))
        }

        #[inline]
        fn rank1(&self, i: usize) -> usize {
            let $this = self;
            $dispatch!($($context)* |kernel| $crate::query::Layout::rank($layout, kernel, i))
        }

        fn rank1_batch(&self, positions: &[usize], out: &mut [usize]) {
            let $this = self;
            $dispatch!($($context)* |kernel| $crate::query::Layout::rank_batch($layout, kernel, positions, out))
        }

        #[inline]
        fn rank1_iter(&self, start: usize) -> impl Iterator<Item = usize> {
            let $this = self;
            $crate::query::iter::Ranks::new(self, start, move |i| {
                $dispatch!($($context)* |kernel| $crate::query::Layout::window($layout, kernel, i))
            })
        }

        $crate::query::rank_select_methods!(@bit true, select1, select1_batch, next_one, rank1, ones,
            |$this| $layout, $dispatch!($($context)*));
        $crate::query::rank_select_methods!(@bit false, select0, select0_batch, next_zero, rank0, zeros,
            |$this| $layout, $dispatch!($($context)*));
    };
    (@bit $bit:literal, $select:ident, $batch:ident, $next:ident, $rank:ident, $positions:ident,
        |$this:ident| $layout:expr, $dispatch:ident!($($context:tt)*)) => {
        #[inline]
        fn $select(&self, j: usize) -> Option<usize> {
            let $this = self;
            $dispatch!($($context)* |kernel| $crate::query::Layout::select($layout, kernel, $bit, j))
        }

        fn $batch(&self, ranks: &[usize], out: &mut [Option<usize>]) {
            let $this = self;
            $dispatch!($($context)* |kernel| $crate::query::Layout::select_batch($layout, kernel, $bit, ranks, out))
        }

        #[inline]
        fn $next(&self, i: usize) -> Option<usize> {
            let $this = self;
            if i >= self.len() {
                return None;
            }
            let window = $dispatch!($($context)* |kernel| $crate::query::Layout::window($layout, kernel, i));
            match window.matching($bit) {
                0 => self.$select(self.$rank(i)),
                near => i.checked_add(near.trailing_zeros() as usize).filter(|&found| found < self.len()),
            }
        }

        #[inline]
        fn $positions(&self) -> impl Iterator<Item = usize> {
            let $this = self;
            $crate::query::Layout::positions($layout, self, $bit, move |i| {
                $dispatch!($($context)* |kernel| $crate::query::Layout::window($layout, kernel, i))
            })
        }
    };
}
pub(crate) use rank_select_methods;

/// Gives a [`Layout`] its public face: `RankSelect`, `From<BitVec>` and `Debug`.
macro_rules! bit_vector {
    ($structure:ident) => {
        const _: () = {
            use $crate::arch::{Kernel, dispatch};
            use $crate::query::Layout;

            impl From<$crate::BitVec> for $structure {
                /// Builds the structure in linear time.
                fn from(bits: $crate::BitVec) -> Self {
                    dispatch!(|kernel| <Self as Layout>::build(kernel, bits))
                }
            }

            impl $crate::RankSelect for $structure {
                $crate::query::rank_select_methods!(|this| this, dispatch!());

                #[inline(always)]
                fn get_on<K: Kernel>(&self, kernel: K, i: usize) -> Option<bool> {
                    Layout::access(self, kernel, i)
                }

                #[inline(always)]
                fn rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> usize {
                    Layout::rank(self, kernel, i)
                }

                #[inline(always)]
                fn select_on<K: Kernel>(&self, kernel: K, bit: bool, j: usize) -> Option<usize> {
                    Layout::select(self, kernel, bit, j)
                }

                #[inline(always)]
                fn prefetch_rank_on<K: Kernel>(&self, kernel: K, i: usize) {
                    Layout::prefetch_rank(self, kernel, i);
                }

                #[inline(always)]
                fn guess_rank1_on<K: Kernel>(&self, kernel: K, i: usize) -> Option<usize> {
                    Layout::guess_rank(self, kernel, i)
                }
            }

            impl core::fmt::Debug for $structure {
                fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                    f.debug_struct(stringify!($structure))
                        .field("len", &self.bit_len())
                        .field("ones", &self.one_count())
                        .finish_non_exhaustive()
                }
            }
        };
    };
}
pub(crate) use bit_vector;
