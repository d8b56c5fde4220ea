//! Helpers that let ones and zeros share one implementation.

/// One value for the zeros and one for the ones.
#[derive(Clone, PartialEq)]
pub struct PerBit<T>([T; 2]);

impl<T> PerBit<T> {
    pub fn new(zeros: T, ones: T) -> Self {
        Self([zeros, ones])
    }

    #[inline(always)]
    pub fn of(&self, bit: bool) -> &T {
        &self.0[usize::from(bit)]
    }
}

/// How often `bit` occurs among `len` bits of which `ones` are set.
#[inline(always)]
pub fn occurrences(bit: bool, ones: usize, len: usize) -> usize {
    core::hint::select_unpredictable(bit, ones, len.wrapping_sub(ones))
}
