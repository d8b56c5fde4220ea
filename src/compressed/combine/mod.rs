//! The operators `&`, `|`, `^`, `-` and `!`, and the size of an intersection.
//!
//! They are all one merge of [`Stretch`]es, which every encoding gives through a [`Reader`]. A step of the
//! merge combines one word of the two operands, and then their fills. A fill may *decide* the result alone, as
//! zeros do for `&` and ones for `|`. The merge then moves to the end of that fill, and skips what the other
//! operand has there. Any other fill lets the other's stretches through, inverted or not. For `&`, with words
//! of 4 bits:
//!
//! ```text
//! word index   0      1      2      3      4      5      6
//! left         0110   zeros  zeros  0011   ones   1100   0001
//! right        1100   1010   0101   ones   1000   zeros  0001
//! result       0100   zeros  zeros  0011   1000   zeros  0001
//! ```
//!
//! After word 0 the left fill decides, so two stretches on the right are skipped. After word 3 the left fill
//! lets the stretch at 4 through, whose own fill makes the result zeros up to word 6. So an intersection
//! leapfrogs, as that of two sorted lists does. A skip is a search in the operand's batch, or else through its
//! index, as for a rank. In dense bits every word is a stretch, and the merge goes a word at a time.
//!
//! The complement is an XOR with one run of ones. `count.rs` has a shortcut for counting with a small operand.

mod count;
mod reader;

use core::convert::Infallible;
use core::hint::cold_path;
use core::ops::{BitAnd, BitOr, BitXor, Not, Sub};

use self::reader::{Ahead, END, Reader, UNREAD};
use super::CompressedBitVec;
use super::build::collect;
use super::stretch::Stretch;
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

    /// The word up to which the result is constant: where the first of the two fills ends, or the last of those
    /// that decide it.
    #[inline(always)]
    fn end_of_fill(self, left: Ahead, right: Ahead) -> usize {
        // A fill decides if the other operand's terms cancel. Each mask is all ones if they do not.
        let right_counts = (self.right ^ left.fill & self.both) as usize;
        let left_counts = (self.left ^ right.fill & self.both) as usize;
        let decided = (left.end & !right_counts).max(right.end & !left_counts);
        decided.max(left.end.min(right.end))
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
    // Each operand starts with a fill of zeros.
    let zeros = |bits: &CompressedBitVec| Ahead {
        word: 0,
        fill: 0,
        end: bits.first_one / 64,
    };
    let mut index = operator.end_of_fill(zeros(left), zeros(right));
    let mut batches = [UNREAD; 2];
    let [left_batch, right_batch] = &mut batches;
    let (mut left, mut right) = (
        Reader::new(left, left_batch),
        Reader::new(right, right_batch),
    );
    while index != END {
        let (a, b) = (left.seek(kernel, index), right.seek(kernel, index));
        if let (Some(left), Some(right)) = (left.dense_rest(), right.dense_rest()) {
            // Neither has any fill until one of the batches ends.
            for (a, b) in left.iter().zip(right) {
                let word = operator.apply(a.word, b.word);
                emit(Stretch { index, word })?;
                index += 1;
            }
            continue;
        }
        let word = operator.apply(a.word, b.word);
        let stretch = Stretch { index, word };
        emit(stretch)?;
        let (fill, end) = (operator.apply(a.fill, b.fill), operator.end_of_fill(a, b));
        // The result's word need not end with the bit that follows it. A stretch then has to say so.
        if (fill ^ stretch.fill()) as usize & (end - index - 1) != 0 {
            cold_path();
            emit(Stretch {
                index: index + 1,
                word: fill,
            })?;
        }
        // A fill that lasts longer has not decided the result, so it lets the other's stretches through.
        index = if a.end > end {
            right.pass_on(
                a.end,
                #[inline(always)]
                |Stretch { index, word }| {
                    let word = operator.apply(a.fill, word);
                    emit(Stretch { index, word })
                },
            )?
        } else if b.end > end {
            left.pass_on(
                b.end,
                #[inline(always)]
                |Stretch { index, word }| {
                    let word = operator.apply(word, b.fill);
                    emit(Stretch { index, word })
                },
            )?
        } else {
            end
        };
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
        let (smaller, larger) = if self.words.len() <= other.words.len() {
            (self, other)
        } else {
            (other, self)
        };
        if smaller.words.len() <= count::FEW_WORDS + larger.words.len() / count::SIZE_RATIO {
            return dispatch!(|kernel| count::by_ranks(kernel, smaller, larger));
        }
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
