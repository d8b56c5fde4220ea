//! [`RankSelect`]: the public queries of a bit vector. The defaults here serve users' own types.

use core::ops::{Deref, Range, RangeBounds};

use super::user_defined::{BySelect, ByValue, UserDefined, select};
use super::{KernelQueries, Positions, Runs};
use crate::Space;
use crate::bits::Chunk;

/// The queries that every bit vector of this crate answers.
///
/// Positions and ranks count from 0. Rank is exclusive, so `rank1(select1(j)) == j`. No query
/// panics or invents an answer, whatever its argument: past the end, rank gives the total and the
/// others give `None`.
///
/// Each structure states what its access, rank and select cost. The methods here give their cost in
/// those terms. A [`View`](crate::View) implements the trait too, and so does a reference, `Box`, `Rc` or
/// `Arc` of a bit vector or of a `dyn RankSelect`. A bare `dyn RankSelect` lacks the iterators, so given
/// `bits: &dyn RankSelect`, write `(&bits).ones()`.
///
/// A type of your own needs only the required methods.
///
/// ```
/// use pareto_bits::{BitVec, CompressedBitVec, RankSelect};
///
/// fn ones_between(bits: &impl RankSelect, start: usize, end: usize) -> usize {
///     bits.rank1(end) - bits.rank1(start)
/// }
///
/// let bits = CompressedBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
/// assert_eq!(ones_between(&bits, 2, 100), 2);
/// # Ok::<(), pareto_bits::Error>(())
/// ```
pub trait RankSelect {
    /// The number of bits. Constant time.
    fn len(&self) -> usize;

    /// Whether there are no bits. Constant time.
    #[inline]
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of ones. Constant time.
    fn count_ones(&self) -> usize;

    /// The number of zeros. Constant time.
    #[inline]
    fn count_zeros(&self) -> usize {
        self.len() - self.count_ones()
    }

    /// Bit `i`, or `None` past the end. One access.
    fn get(&self, i: usize) -> Option<bool>;

    /// The ones in `[0, i)`; past the end, all of them. One rank.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, RankSelect};
    /// let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// assert_eq!((bits.rank1(4), bits.rank1(100)), (1, 3));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    fn rank1(&self, i: usize) -> usize;

    /// The zeros in `[0, i)`; past the end, all of them. One rank.
    #[inline]
    fn rank0(&self, i: usize) -> usize {
        i.min(self.len()) - self.rank1(i)
    }

    /// The ones in `[0, i]`, which is the paper's rank. One rank.
    #[inline]
    fn rank1_inclusive(&self, i: usize) -> usize {
        self.rank1(i.saturating_add(1))
    }

    /// The zeros in `[0, i]`. One rank.
    #[inline]
    fn rank0_inclusive(&self, i: usize) -> usize {
        self.rank0(i.saturating_add(1))
    }

    /// The position of one number `j`, counted from 0, if there is one. One select.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, RankSelect};
    /// let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// assert_eq!((bits.select1(1), bits.select1(3)), (Some(4), None));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    fn select1(&self, j: usize) -> Option<usize>;

    /// The position of zero number `j`, counted from 0, if there is one. One select.
    fn select0(&self, j: usize) -> Option<usize>;

    /// The first one at or after `i`. At most an access, a rank and a select.
    #[inline]
    fn next_one(&self, i: usize) -> Option<usize> {
        self.select1(self.rank1(i))
    }

    /// The first zero at or after `i`. At most an access, a rank and a select.
    #[inline]
    fn next_zero(&self, i: usize) -> Option<usize> {
        self.select0(self.rank0(i))
    }

    /// The last one at or before `i`, which may lie past the end. A rank and a select.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, RankSelect};
    /// let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// assert_eq!((bits.prev_one(100), bits.prev_one(0)), (Some(5), None));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline]
    fn prev_one(&self, i: usize) -> Option<usize> {
        self.select1(self.rank1_inclusive(i).checked_sub(1)?)
    }

    /// The last zero at or before `i`, which may lie past the end. A rank and a select.
    #[inline]
    fn prev_zero(&self, i: usize) -> Option<usize> {
        self.select0(self.rank0_inclusive(i).checked_sub(1)?)
    }

    /// The positions of the ones, in order. Close ones share an access; a gap or a skip costs one select.
    ///
    /// This crate's structures and their views give [`Positions`], which also run backwards, know their
    /// length and can be cloned. In generic code or behind a pointer, `ones_in(..)` gives the same.
    #[inline]
    fn ones(&self) -> impl Iterator<Item = usize>
    where
        Self: Sized,
    {
        BySelect {
            bits: self,
            bit: true,
            j: 0,
        }
    }

    /// Like [`ones`](Self::ones), for zeros.
    #[inline]
    fn zeros(&self) -> impl Iterator<Item = usize>
    where
        Self: Sized,
    {
        BySelect {
            bits: self,
            bit: false,
            j: 0,
        }
    }

    /// The positions of the ones within `range`, which is cut off at the length. Two ranks to start,
    /// and then as [`ones`](Self::ones).
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, RankSelect};
    /// let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// assert!(bits.ones_in(2..100).rev().eq([5, 4]));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline]
    fn ones_in(&self, range: impl RangeBounds<usize>) -> Positions<'_, Self>
    where
        Self: Sized,
    {
        Positions::within(self, true, range)
    }

    /// Like [`ones_in`](Self::ones_in), for zeros.
    #[inline]
    fn zeros_in(&self, range: impl RangeBounds<usize>) -> Positions<'_, Self>
    where
        Self: Sized,
    {
        Positions::within(self, false, range)
    }

    /// The maximal runs of ones, in order. At most a `next_one` and a `next_zero` for each.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, RankSelect};
    /// let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// assert!(bits.runs().eq([1..2, 4..6]));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline]
    fn runs(&self) -> Runs<'_, Self>
    where
        Self: Sized,
    {
        Runs::new(self)
    }

    /// `rank1(i)` for each `i` in `start..=len`: the paper's incremental rank iterator.
    ///
    /// One rank to start, then an addition for each item and an access for each word.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, RankSelect};
    /// let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// assert!(bits.rank1_iter(4).eq([1, 2, 3, 3, 3]));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline]
    fn rank1_iter(&self, start: usize) -> impl Iterator<Item = usize>
    where
        Self: Sized,
    {
        (start..=self.len()).map(|i| self.rank1(i))
    }

    /// `rank0(i)` for each `i` in `start..=len`, at the cost of [`rank1_iter`](Self::rank1_iter).
    #[inline]
    fn rank0_iter(&self, start: usize) -> impl Iterator<Item = usize>
    where
        Self: Sized,
    {
        self.rank1_iter(start)
            .enumerate()
            .map(move |(step, ones)| start + step - ones)
    }

    /// Writes `rank1(positions[k])` to `out[k]`, for every `k` that both slices have.
    ///
    /// One rank each. On vectors that outgrow the cache, their cache misses overlap.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, RankSelect};
    /// let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// let mut ranks = [0; 2];
    /// bits.rank1_batch(&[5, 2], &mut ranks);
    /// assert_eq!(ranks, [2, 1]);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline]
    fn rank1_batch(&self, positions: &[usize], out: &mut [usize]) {
        out.iter_mut()
            .zip(positions)
            .for_each(|(rank, &i)| *rank = self.rank1(i));
    }

    /// Like [`rank1_batch`](Self::rank1_batch), for zeros.
    #[inline]
    fn rank0_batch(&self, positions: &[usize], out: &mut [usize]) {
        self.rank1_batch(positions, out);
        out.iter_mut()
            .zip(positions)
            .for_each(|(rank, &i)| *rank = i.min(self.len()) - *rank);
    }

    /// Writes `select1(ranks[k])` to `out[k]`, for every `k` that both slices have.
    ///
    /// One select each. On vectors that outgrow the cache, their cache misses overlap.
    #[inline]
    fn select1_batch(&self, ranks: &[usize], out: &mut [Option<usize>]) {
        out.iter_mut()
            .zip(ranks)
            .for_each(|(position, &j)| *position = self.select1(j));
    }

    /// Like [`select1_batch`](Self::select1_batch), for zeros.
    #[inline]
    fn select0_batch(&self, ranks: &[usize], out: &mut [Option<usize>]) {
        out.iter_mut()
            .zip(ranks)
            .for_each(|(position, &j)| *position = self.select0(j));
    }

    /// The bytes used, by component. Constant time.
    fn space(&self) -> Space;

    // The hidden methods are no part of the interface. `KernelQueries` says what each must do; the
    // defaults serve users' own types.

    #[doc(hidden)]
    #[inline]
    fn chunk_at(&self, i: usize) -> Chunk {
        Chunk {
            bits: u64::from(self.get(i) == Some(true)),
            len: 1,
        }
    }

    #[doc(hidden)]
    fn list_positions(&self, bit: bool, j: usize, out: &mut [usize]) {
        for (listed, position) in out.iter_mut().enumerate() {
            *position = select(self, bit, j + listed).unwrap_or(self.len());
        }
    }

    #[doc(hidden)]
    fn list_runs(&self, i: usize, out: &mut [Range<usize>]) -> usize {
        let (Some(run), Some(start)) = (out.first_mut(), self.next_one(i)) else {
            return 0;
        };
        *run = start..self.next_zero(start).unwrap_or(self.len());
        1
    }

    /// Lets a structure that is made of bit vectors choose the kernel once for all of them.
    #[doc(hidden)]
    #[inline(always)]
    fn kernel_queries(&self) -> impl Deref<Target = impl KernelQueries>
    where
        Self: Sized,
    {
        ByValue(UserDefined(self))
    }
}
