//! Binary searches without unpredictable branches.

use core::hint::select_unpredictable;

/// The indexes from `first` to `last`, both included.
#[derive(Clone, Copy)]
pub struct Span {
    pub first: usize,
    pub last: usize,
}

impl Span {
    /// The last index whose `key` is at most `target`, by a binary search without branches on keys.
    ///
    /// The keys must not decrease, and that of `first` must be at most `target`. Even if they break that
    /// rule, `key` is called only within the span, and the result lies within it.
    #[inline(always)]
    pub fn last_at_most(self, target: usize, key: impl Fn(usize) -> usize) -> usize {
        let mut base = self.first;
        let mut len = self.last - self.first + 1;
        // Spans of one and two indexes both take one step, so that mix is never mispredicted.
        loop {
            let half = len / 2;
            base = select_unpredictable(key(base + half) <= target, base + half, base);
            len -= half;
            if len <= 1 {
                return base;
            }
        }
    }
}

/// The two binary searches of the paper's structures.
#[derive(Clone, Copy)]
pub enum Search {
    /// The textbook search, which the as-published routines use. Its number of steps varies with the target.
    Plain,
    /// The search of [`Span::last_at_most`], whose number of steps depends on the span alone.
    Tuned,
}

impl Search {
    /// As [`Span::last_at_most`], with the same promises.
    #[inline(always)]
    pub fn last_at_most(self, span: Span, target: usize, key: impl Fn(usize) -> usize) -> usize {
        if let Self::Tuned = self {
            return span.last_at_most(target, key);
        }
        let Span {
            mut first,
            mut last,
        } = span;
        while first < last {
            let middle = last - (last - first) / 2;
            // ARM64 compilers make conditional moves of this. Left to itself, x86's would do so in
            // one structure and branch in the others.
            let is_reached = key(middle) <= target;
            first = select_unpredictable(is_reached, middle, first);
            last = select_unpredictable(is_reached, last, middle - 1);
        }
        first
    }
}
