/// Some consecutive bits, the first one lowest.
#[derive(Clone, Copy, Default)]
pub struct Window {
    /// Zero above `len`, and past the end of the vector.
    pub bits: u64,
    /// From 1 to 64. It may reach past the end of the vector.
    pub len: usize,
}

impl Window {
    /// A mask of the bits that equal `bit`.
    #[inline(always)]
    pub fn matching(self, bit: bool) -> u64 {
        if bit {
            self.bits
        } else {
            self.bits ^ u64::MAX >> (64 - self.len)
        }
    }
}
