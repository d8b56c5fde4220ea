//! `&`, `|`, `^` and `!` on references to [`BitVec`].

use core::ops::{BitAnd, BitOr, BitXor, Not};

use super::{BitVec, Lines};
use crate::storage::memory;

/// Applies `operator` to each pair of words, with zeros past the end of the shorter vector.
#[inline]
fn combine(left: &BitVec, right: &BitVec, operator: impl Fn(u64, u64) -> u64) -> BitVec {
    let len = left.len().max(right.len());
    let (left, right) = (left.words(), right.words());
    let common = left.len().min(right.len());
    let mut words = memory::with_capacity_or_abort(Lines::capacity_for(len));
    words.extend(
        left.iter()
            .zip(right)
            .map(|(&left, &right)| operator(left, right)),
    );
    words.extend(left[common..].iter().map(|&left| operator(left, 0)));
    words.extend(right[common..].iter().map(|&right| operator(0, right)));
    BitVec::from_words(words, len).expect("there are as many words as in the longer vector")
}

macro_rules! operators {
    ($($name:ident::$method:ident),*) => {$(
        impl $name for &BitVec {
            type Output = BitVec;

            /// Linear time. The shorter operand is padded with zeros.
            fn $method(self, other: Self) -> BitVec {
                combine(self, other, u64::$method)
            }
        }
    )*};
}
operators!(BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

impl Not for &BitVec {
    type Output = BitVec;

    /// Linear time. The length stays the same.
    fn not(self) -> BitVec {
        combine(self, self, |word, _| !word)
    }
}
