//! The public face of a structure. These macros only forward: no logic belongs here.

/// Expands, within `impl RankSelect`, to the methods that choose a kernel and call their namesakes in
/// [`KernelQueries`](super::KernelQueries).
///
/// By default they take the active kernel. To choose otherwise, pass a macro that is called as
/// `$dispatch!(self, |bits, kernel| query)`.
macro_rules! dispatched_queries {
    () => {
        $crate::query::dispatched_queries!($crate::arch::dispatch);

        #[inline(always)]
        fn kernel_queries(
            &self,
        ) -> impl core::ops::Deref<Target = impl $crate::query::KernelQueries> {
            self
        }
    };
    ($dispatch:path) => {
        #[inline]
        fn get(&self, i: usize) -> Option<bool> {
            $dispatch!(self, |bits, kernel| bits.get_on(kernel, i))
        }

        #[inline]
        fn rank1(&self, i: usize) -> usize {
            $dispatch!(self, |bits, kernel| bits.rank1_on(kernel, i))
        }

        #[inline]
        fn select1(&self, j: usize) -> Option<usize> {
            $dispatch!(self, |bits, kernel| bits.select_on(kernel, true, j))
        }

        #[inline]
        fn select0(&self, j: usize) -> Option<usize> {
            $dispatch!(self, |bits, kernel| bits.select_on(kernel, false, j))
        }

        #[inline]
        fn next_one(&self, i: usize) -> Option<usize> {
            $dispatch!(self, |bits, kernel| bits.next_on(kernel, true, i))
        }

        #[inline]
        fn next_zero(&self, i: usize) -> Option<usize> {
            $dispatch!(self, |bits, kernel| bits.next_on(kernel, false, i))
        }

        fn rank1_batch(&self, positions: &[usize], out: &mut [usize]) {
            $dispatch!(self, |bits, kernel| bits
                .rank1_batch_on(kernel, positions, out))
        }

        fn select1_batch(&self, ranks: &[usize], out: &mut [Option<usize>]) {
            $dispatch!(self, |bits, kernel| bits
                .select_batch_on(kernel, true, ranks, out))
        }

        fn select0_batch(&self, ranks: &[usize], out: &mut [Option<usize>]) {
            $dispatch!(self, |bits, kernel| bits
                .select_batch_on(kernel, false, ranks, out))
        }

        #[inline]
        fn chunk_at(&self, i: usize) -> $crate::bits::Chunk {
            $dispatch!(self, |bits, kernel| bits.chunk_on(kernel, i))
        }

        fn list_positions(&self, bit: bool, j: usize, out: &mut [usize]) {
            $dispatch!(self, |bits, kernel| bits
                .list_positions_on(kernel, bit, j, out))
        }

        fn list_runs(&self, i: usize, out: &mut [core::ops::Range<usize>]) -> usize {
            $dispatch!(self, |bits, kernel| bits.list_runs_on(kernel, i, out))
        }

        $crate::query::indexed_iterators!();
    };
}
pub(crate) use dispatched_queries;

/// Within `impl RankSelect`, this crate's iterators, which can do more than the trait promises.
macro_rules! indexed_iterators {
    () => {
        #[inline]
        #[allow(refining_impl_trait)]
        fn ones(&self) -> $crate::query::Positions<'_, Self> {
            $crate::query::Positions::all(self, true)
        }

        #[inline]
        #[allow(refining_impl_trait)]
        fn zeros(&self) -> $crate::query::Positions<'_, Self> {
            $crate::query::Positions::all(self, false)
        }

        #[inline]
        fn rank1_iter(&self, start: usize) -> impl Iterator<Item = usize> {
            $crate::query::Ranks::new(self, true, start)
        }

        #[inline]
        fn rank0_iter(&self, start: usize) -> impl Iterator<Item = usize> {
            $crate::query::Ranks::new(self, false, start)
        }
    };
}
pub(crate) use indexed_iterators;

/// Gives a structure that implements [`Build`](super::Build) and `RankSelect` the standard traits.
macro_rules! bit_vector {
    ($structure:ident) => {
        impl $structure {
            /// Builds the structure in linear time, as `From<BitVec>` does, but reports a lack of memory.
            ///
            /// # Errors
            /// [`Error::OutOfMemory`](crate::Error::OutOfMemory).
            pub fn try_new(bits: $crate::BitVec) -> Result<Self, $crate::Error> {
                $crate::arch::dispatch!(|kernel| $crate::query::Build::build_on(kernel, bits))
            }
        }

        impl From<$crate::BitVec> for $structure {
            /// Builds the structure in linear time.
            ///
            /// # Panics
            /// If memory runs out. [`try_new`](Self::try_new) returns an error instead.
            fn from(bits: $crate::BitVec) -> Self {
                Self::try_new(bits).unwrap_or_else(|error| panic!("{error}"))
            }
        }

        impl FromIterator<bool> for $structure {
            /// Collects a [`BitVec`](crate::BitVec) and converts it. To survive a lack of memory, use
            /// [`BitVec::from_positions`](crate::BitVec::from_positions) and [`try_new`](Self::try_new).
            fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
                $crate::BitVec::from_iter(bits).into()
            }
        }

        impl Default for $structure {
            /// A vector of no bits.
            fn default() -> Self {
                $crate::BitVec::new().into()
            }
        }

        impl PartialEq for $structure {
            /// Whether the bits are the same, however each vector was built or opened.
            fn eq(&self, other: &Self) -> bool {
                $crate::query::same_bits(self, other)
            }
        }

        impl Eq for $structure {}

        impl core::hash::Hash for $structure {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                $crate::query::hash_bits(self, state);
            }
        }

        impl core::fmt::Debug for $structure {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($structure))
                    .field("len", &self.len())
                    .field("ones", &self.count_ones())
                    .finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use bit_vector;
