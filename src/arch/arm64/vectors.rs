//! [`Vectors`] in two NEON registers.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::Neon;
use crate::arch::Half;
use crate::arch::vectors::{Vectors, vector_methods};

type Pair = [uint8x16_t; 2];

impl Vectors for Neon {
    type Vector = Pair;

    vector_methods! {
        fn load_bytes(self, bytes: &[u8; 32]) -> Pair {
            [vld1q_u8(bytes.as_ptr()), vld1q_u8(bytes[16..].as_ptr())]
        }
        fn load_words(self, words: &Half) -> Pair {
            [vld1q_u8(words.as_ptr().cast()), vld1q_u8(words[2..].as_ptr().cast())]
        }
        fn to_words(self, vector: Pair) -> Half {
            transmute::<Pair, Half>(vector)
        }
        fn repeat_byte(self, byte: u8) -> Pair {
            [vdupq_n_u8(byte); 2]
        }
        fn repeat_word(self, word: u64) -> Pair {
            [vreinterpretq_u8_u64(vdupq_n_u64(word)); 2]
        }
        fn and(self, a: Pair, b: Pair) -> Pair {
            [vandq_u8(a[0], b[0]), vandq_u8(a[1], b[1])]
        }
        fn xor(self, a: Pair, b: Pair) -> Pair {
            [veorq_u8(a[0], b[0]), veorq_u8(a[1], b[1])]
        }
        fn saturating_sub_bytes(self, a: Pair, b: Pair) -> Pair {
            [vqsubq_u8(a[0], b[0]), vqsubq_u8(a[1], b[1])]
        }
        fn min_bytes(self, a: Pair, b: Pair) -> Pair {
            [vminq_u8(a[0], b[0]), vminq_u8(a[1], b[1])]
        }
        fn sum_bytes(self, vector: Pair) -> usize {
            vaddvq_u16(vpadalq_u8(vpaddlq_u8(vector[0]), vector[1])).into()
        }
        fn count_ones(self, vector: Pair) -> usize {
            vaddlvq_u8(vaddq_u8(vcntq_u8(vector[0]), vcntq_u8(vector[1]))).into()
        }
    }
}
