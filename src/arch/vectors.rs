//! Arithmetic on 256 bits at a time, for the steps that are the same on every instruction set.

use super::{Half, Kernel, Portable};

/// A kernel's vector registers. Byte `k` of a vector is bits `8 * k` and up of its words.
pub trait Vectors: Kernel {
    type Vector: Copy;

    fn load_bytes(self, bytes: &[u8; 32]) -> Self::Vector;

    fn load_words(self, words: &Half) -> Self::Vector;

    fn to_words(self, vector: Self::Vector) -> Half;

    fn repeat_byte(self, byte: u8) -> Self::Vector;

    fn repeat_word(self, word: u64) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Each byte of `a` less that of `b`, or 0.
    fn saturating_sub_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn min_bytes(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn sum_bytes(self, vector: Self::Vector) -> usize;

    fn count_ones(self, vector: Self::Vector) -> usize;
}

#[inline]
fn by_bytes(a: Half, b: Half, operation: impl Fn(u8, u8) -> u8) -> Half {
    core::array::from_fn(|word| {
        let (a, b) = (a[word].to_le_bytes(), b[word].to_le_bytes());
        u64::from_le_bytes(core::array::from_fn(|k| operation(a[k], b[k])))
    })
}

impl Vectors for Portable {
    type Vector = Half;

    #[inline]
    fn load_bytes(self, bytes: &[u8; 32]) -> Half {
        core::array::from_fn(|k| u64::from_le_bytes(bytes.as_chunks().0[k]))
    }

    #[inline]
    fn load_words(self, words: &Half) -> Half {
        *words
    }

    #[inline]
    fn to_words(self, vector: Half) -> Half {
        vector
    }

    #[inline]
    fn repeat_byte(self, byte: u8) -> Half {
        [u64::from_le_bytes([byte; 8]); 4]
    }

    #[inline]
    fn repeat_word(self, word: u64) -> Half {
        [word; 4]
    }

    #[inline]
    fn and(self, a: Half, b: Half) -> Half {
        core::array::from_fn(|k| a[k] & b[k])
    }

    #[inline]
    fn xor(self, a: Half, b: Half) -> Half {
        core::array::from_fn(|k| a[k] ^ b[k])
    }

    #[inline]
    fn saturating_sub_bytes(self, a: Half, b: Half) -> Half {
        by_bytes(a, b, u8::saturating_sub)
    }

    #[inline]
    fn min_bytes(self, a: Half, b: Half) -> Half {
        by_bytes(a, b, u8::min)
    }

    #[inline]
    fn sum_bytes(self, vector: Half) -> usize {
        const EACH_PAIR: u64 = u64::MAX / 0xFFFF;
        let pairs =
            vector.map(|word| (word & (0xFF * EACH_PAIR)) + (word >> 8 & (0xFF * EACH_PAIR)));
        (pairs.iter().sum::<u64>().wrapping_mul(EACH_PAIR) >> 48) as usize
    }

    #[inline]
    fn count_ones(self, vector: Half) -> usize {
        vector.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// Writes methods of [`Vectors`] whose bodies use the kernel's intrinsics.
#[allow(unused_macros)]
macro_rules! vector_methods {
    ($(fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name($this $(, $argument: $type)*) -> $result {
            // SAFETY: a kernel's value proves its instructions. Each load reads the 32 bytes of its
            // argument, and words and vectors of one size may hold any bits.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports)]
pub(super) use vector_methods;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arch::{Backend, KernelKind, dispatch_to};

    #[inline(always)]
    fn agrees_with_bytes(kernel: impl Vectors, a: [u8; 32], b: [u8; 32]) {
        let words = |bytes: [u8; 32]| -> Half {
            core::array::from_fn(|k| u64::from_le_bytes(bytes.as_chunks().0[k]))
        };
        let each =
            |operation: fn(u8, u8) -> u8| words(core::array::from_fn(|k| operation(a[k], b[k])));
        let (x, y) = (kernel.load_bytes(&a), kernel.load_words(&words(b)));
        assert_eq!(kernel.to_words(kernel.and(x, y)), each(|a, b| a & b));
        assert_eq!(kernel.to_words(kernel.xor(x, y)), each(|a, b| a ^ b));
        assert_eq!(kernel.to_words(kernel.min_bytes(x, y)), each(u8::min));
        assert_eq!(
            kernel.to_words(kernel.saturating_sub_bytes(x, y)),
            each(u8::saturating_sub)
        );
        assert_eq!(kernel.to_words(kernel.repeat_byte(a[0])), words([a[0]; 32]));
        assert_eq!(
            kernel.to_words(kernel.repeat_word(words(a)[0])),
            [words(a)[0]; 4]
        );
        assert_eq!(kernel.sum_bytes(x), a.map(usize::from).iter().sum());
        assert_eq!(
            kernel.count_ones(x),
            a.map(|byte| byte.count_ones() as usize).iter().sum()
        );
    }

    #[test]
    fn every_kernel_agrees_with_plain_bytes() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut inputs = std::vec![[0; 32], [u8::MAX; 32], [0x80; 32]];
        inputs.extend((0..20).map(|_| core::array::from_fn(|_| rng.u8(..))));
        for backend in KernelKind::ALL.into_iter().filter_map(Backend::new) {
            for &a in &inputs {
                for &b in &inputs {
                    dispatch_to!(backend, |kernel| agrees_with_bytes(kernel, a, b));
                }
            }
        }
    }
}
