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
    /// Keys must not decrease, and that of `first` must be at most `target`. `key` is called, and the
    /// result lies, within the span, whatever the keys are.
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
