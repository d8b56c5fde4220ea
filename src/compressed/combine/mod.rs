//! The operators `&`, `|`, `^`, `-` and `!`, and the size of an intersection.
//!
//! They are all one merge of [`Stretch`]es, which every encoding gives through a [`Reader`]. The operand with
//! the smaller array *leads*. The word of each of its stretches is combined with the same word of the other
//! operand. Its fill then does one of two things. It may decide the result alone, as zeros do for `&` and ones
//! for `|`, and that part of the other operand is skipped. Or it lets the other's stretches through, inverted
//! or not. For `&`, with words of 4 bits:
//!
//! ```text
//! word index   0         1         2         3         4         5
//! leader       0: 0110   (zeros ..........)  3: 0011   (ones)    5: 1100
//! other        0: 1100   1: 1010   2: 0101   (ones)    4: 1001   5: 0110
//! result       0: 0100                       3: 0011   4: 1001   5: 0100
//!                        skipped                       let through
//! ```
//!
//! In dense bits every word is a stretch, so this goes a word at a time. A skip is a search in the other
//! operand's batch, or else by its index, as for a rank.

mod reader;

use core::convert::Infallible;
use core::ops::{BitAnd, BitOr, BitXor, Not, Sub};

use self::reader::{END, Reader};
use super::CompressedBitVec;
use super::build::collect;
use super::stretch::{EMPTY_BATCH, Stretch};
use crate::Error;
use crate::arch::{Kernel, dispatch};

/// An operator that makes a zero of two zeros, as the XOR of up to three terms: the left operand, the right
/// one, and their AND. Each mask is all ones if its term is present.
#[derive(Clone, Copy)]
struct Operator {
    left: u64,
    right: u64,
    both: u64,
}

#[rustfmt::skip]
impl Operator {
    const AND: Self = Self { left: 0, right: 0, both: !0 };
    const OR: Self = Self { left: !0, right: !0, both: !0 };
    const XOR: Self = Self { left: !0, right: !0, both: 0 };
    const MINUS: Self = Self { left: !0, right: 0, both: !0 };
}

impl Operator {
    #[inline(always)]
    fn apply(self, left: u64, right: u64) -> u64 {
        left & self.left ^ right & self.right ^ left & right & self.both
    }

    /// The operator that gives the same result for the operands in the other order.
    #[inline(always)]
    fn swapped(self) -> Self {
        Self {
            left: self.right,
            right: self.left,
            both: self.both,
        }
    }

    /// Whether this fill of the left operand fixes the result, whatever the right one holds.
    #[inline(always)]
    fn is_decided_by(self, fill: u64) -> bool {
        self.right == fill & self.both
    }
}

/// Gives `emit` the stretches of the result in order, until it fails. Some are redundant.
#[inline(always)]
fn merge<K: Kernel, E>(
    kernel: K,
    operator: Operator,
    left: &CompressedBitVec,
    right: &CompressedBitVec,
    mut emit: impl FnMut(Stretch) -> Result<(), E>,
) -> Result<(), E> {
    let (operator, leader, other) = if left.words.len() <= right.words.len() {
        (operator, left, right)
    } else {
        (operator.swapped(), right, left)
    };
    // Up to here, the result is zeros.
    let mut from = match [operator, operator.swapped()].map(|either| either.is_decided_by(0)) {
        [true, true] => leader.first_one.max(other.first_one),
        [true, false] => leader.first_one,
        [false, true] => other.first_one,
        [false, false] => leader.first_one.min(other.first_one),
    } / 64;
    let mut batches = [EMPTY_BATCH; 2];
    let [leaders_batch, others_batch] = &mut batches;
    let mut leader = Reader::new(leader, leaders_batch);
    let mut other = Reader::new(other, others_batch);
    while from != END {
        leader.read(kernel, from);
        let mut slot = 0;
        for place in 0..leader.len() {
            let (stretch, end) = (leader.at(place), leader.at(place + 1).index);
            let index = stretch.index;
            slot = other.seek(kernel, index);
            let met = other.at(slot);
            let word = core::hint::select_unpredictable(met.index == index, met.word, met.fill());
            let word = operator.apply(stretch.word, word);
            let combined = Stretch { index, word };
            emit(combined)?;

            // The other operand's next stretch ends the result's fill, unless it is skipped.
            let is_decided = operator.is_decided_by(stretch.fill());
            let mut next = if is_decided {
                end
            } else {
                other.at(slot + 1).index
            };
            // The result's word need not end with the bit that follows it. A stretch then has to say so.
            let (index, word) = (index + 1, operator.apply(stretch.fill(), met.fill()));
            if (word != combined.fill()) & (next.min(end) > index) {
                emit(Stretch { index, word })?;
            }
            while next < end {
                slot += 1;
                if slot == other.len() {
                    other.read(kernel, next);
                    slot = 0;
                }
                let word = operator.apply(stretch.fill(), other.at(slot).word);
                emit(Stretch { index: next, word })?;
                next = other.at(slot + 1).index;
            }
        }
        // A long fill of the other operand may decide the result too, and so skip batches of the leader.
        from = leader.end();
        let met = other.at(slot);
        if met.index + 1 < leader.at(leader.len() - 1).index
            && operator.swapped().is_decided_by(met.fill())
        {
            from = from.max(other.at(slot + 1).index);
        }
    }
    Ok(())
}

impl CompressedBitVec {
    /// Counts the positions at which both vectors have a one, as `(self & other).count_ones()` would, but
    /// builds nothing and allocates nothing.
    ///
    /// It skips through the larger operand, so its time mostly follows the compressed size of the smaller.
    ///
    /// ```
    /// use pareto_bits::CompressedBitVec;
    ///
    /// let hits = CompressedBitVec::from_positions([3, 500, 1 << 30], usize::MAX)?;
    /// let recent = CompressedBitVec::from_ranges([100..1 << 31], 1 << 31)?;
    /// assert_eq!(hits.intersection_count(&recent), 2);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[must_use]
    pub fn intersection_count(&self, other: &Self) -> usize {
        dispatch!(|kernel| {
            let (mut ones, mut last) = (0, Stretch::default());
            let Ok(()) = merge(
                kernel,
                Operator::AND,
                self,
                other,
                #[inline(always)]
                |stretch| {
                    let filled = (stretch.index - last.index).wrapping_sub(1);
                    ones += last.ones_in_fill(filled) + stretch.word.count_ones() as usize;
                    last = stretch;
                    Ok::<_, Infallible>(())
                },
            );
            ones
        })
    }

    /// The complement, as `!` gives it, but a lack of memory is an error.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn try_not(&self) -> Result<Self, Error> {
        self.try_xor(&Self::of_one_run(0, self.len, self.len))
    }

    fn combine(&self, operator: Operator, other: &Self) -> Result<Self, Error> {
        dispatch!(|kernel| collect(
            self.len.max(other.len),
            #[inline(always)]
            |collector| merge(
                kernel,
                operator,
                self,
                other,
                #[inline(always)]
                |stretch| collector.push(stretch),
            )
        ))
    }
}

macro_rules! operators {
    ($($name:ident::$method:ident, $fallible:ident, $operator:ident, $summary:literal;)*) => {$(
        impl CompressedBitVec {
            #[doc = concat!($summary, " Unlike the operator, this reports a lack of memory.")]
            ///
            /// # Errors
            /// [`Error::OutOfMemory`].
            pub fn $fallible(&self, other: &Self) -> Result<Self, Error> {
                self.combine(Operator::$operator, other)
            }
        }

        impl $name for &CompressedBitVec {
            type Output = CompressedBitVec;

            #[doc = $summary]
            /// The shorter operand is padded with zeros. Time follows the compressed sizes, at any length.
            ///
            /// # Panics
            #[doc = concat!("If memory runs out. [`CompressedBitVec::", stringify!($fallible), "`] returns an error instead.")]
            fn $method(self, other: Self) -> CompressedBitVec {
                self.$fallible(other).unwrap_or_else(|error| panic!("{error}"))
            }
        }
    )*};
}
operators! {
    BitAnd::bitand, try_and, AND, "The intersection, `&`.";
    BitOr::bitor, try_or, OR, "The union, `|`.";
    BitXor::bitxor, try_xor, XOR, "The symmetric difference, `^`.";
    Sub::sub, try_minus, MINUS, "The difference, `-`: the ones of the left operand that the right one lacks.";
}

impl Not for &CompressedBitVec {
    type Output = CompressedBitVec;

    /// The complement, which has the same length. Time follows the compressed size, at any length.
    ///
    /// # Panics
    /// If memory runs out. [`CompressedBitVec::try_not`] returns an error instead.
    fn not(self) -> CompressedBitVec {
        self.try_not().unwrap_or_else(|error| panic!("{error}"))
    }
}
