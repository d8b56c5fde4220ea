//! Sums over a list of up to 32 bytes, in a few vector instructions and without a branch.

use crate::arch::Vectors;

pub const SHORT_LIST: usize = 32;

/// The 32 bytes from index `32 - len` on are the mask of a list of `len` bytes.
const MASKS: &[u8] = [[u8::MAX; SHORT_LIST], [0; SHORT_LIST]].as_flattened();

#[derive(Clone, Copy)]
pub struct ShortList<K: Vectors> {
    kernel: K,
    bytes: K::Vector,
    mask: K::Vector,
    len: usize,
}

impl<K: Vectors> ShortList<K> {
    /// The first `len` of `bytes`, or all of them if `len` is greater.
    #[inline(always)]
    pub fn new(kernel: K, bytes: &[u8; SHORT_LIST], len: usize) -> Self {
        let len = len.min(SHORT_LIST);
        let mask = MASKS[SHORT_LIST - len..].first_chunk();
        Self {
            kernel,
            bytes: kernel.load_bytes(bytes),
            mask: kernel.load_bytes(mask.expect("a window starts in the first half")),
            len,
        }
    }

    #[inline(always)]
    fn sum_of(self, terms: K::Vector) -> usize {
        self.kernel.sum_bytes(self.kernel.and(terms, self.mask))
    }

    /// The sum of the bytes, each under the mask `field`.
    #[inline(always)]
    pub fn sum(self, field: u8) -> usize {
        self.sum_of(self.kernel.and(self.bytes, self.kernel.repeat_byte(field)))
    }

    /// How many bytes are below the one in the same place of `bounds`.
    #[inline(always)]
    pub fn count_below(self, bounds: K::Vector) -> usize {
        let distances = self.kernel.saturating_sub_bytes(bounds, self.bytes);
        self.sum_of(self.kernel.min_bytes(distances, self.kernel.repeat_byte(1)))
    }

    /// The alternating sum of the bytes' distances below `bound`, modulo 256: the first distance, less the
    /// second, plus the third, and so on. A byte above `bound` has the distance 0.
    #[inline(always)]
    pub fn alternating_distance(self, bound: u8) -> usize {
        let kernel = self.kernel;
        let distances = kernel.saturating_sub_bytes(kernel.repeat_byte(bound), self.bytes);
        // Every second term is complemented, which is one less than negating it. Adding their number
        // corrects that.
        let terms = kernel.xor(distances, kernel.repeat_word(0xFF00_FF00_FF00_FF00));
        (self.sum_of(terms) + self.len / 2) % 256
    }
}
