//! [`Vectors`] in two 128-bit registers, as on ARM64, or in one of 256 bits.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Avx2, Avx512, Popcnt};
use crate::arch::Half;
use crate::arch::vectors::{Vectors, vector_methods};

#[inline(always)]
fn sum_of_two_words(words: __m128i) -> usize {
    // SAFETY: SSE2 is part of x86-64.
    unsafe { _mm_cvtsi128_si64(_mm_add_epi64(words, _mm_unpackhi_epi64(words, words))) as usize }
}

type Pair = [__m128i; 2];

impl Vectors for Popcnt {
    type Vector = Pair;

    vector_methods! {
        fn load_bytes(self, bytes: &[u8; 32]) -> Pair {
            [_mm_loadu_si128(bytes.as_ptr().cast()), _mm_loadu_si128(bytes[16..].as_ptr().cast())]
        }
        fn load_words(self, words: &Half) -> Pair {
            [_mm_loadu_si128(words.as_ptr().cast()), _mm_loadu_si128(words[2..].as_ptr().cast())]
        }
        fn to_words(self, vector: Pair) -> Half {
            transmute::<Pair, Half>(vector)
        }
        fn repeat_byte(self, byte: u8) -> Pair {
            [_mm_set1_epi8(byte as i8); 2]
        }
        fn repeat_word(self, word: u64) -> Pair {
            [_mm_set1_epi64x(word as i64); 2]
        }
        fn and(self, a: Pair, b: Pair) -> Pair {
            [_mm_and_si128(a[0], b[0]), _mm_and_si128(a[1], b[1])]
        }
        fn xor(self, a: Pair, b: Pair) -> Pair {
            [_mm_xor_si128(a[0], b[0]), _mm_xor_si128(a[1], b[1])]
        }
        fn saturating_sub_bytes(self, a: Pair, b: Pair) -> Pair {
            [_mm_subs_epu8(a[0], b[0]), _mm_subs_epu8(a[1], b[1])]
        }
        fn min_bytes(self, a: Pair, b: Pair) -> Pair {
            [_mm_min_epu8(a[0], b[0]), _mm_min_epu8(a[1], b[1])]
        }
        fn sum_bytes(self, vector: Pair) -> usize {
            let zero = _mm_setzero_si128();
            sum_of_two_words(_mm_add_epi64(_mm_sad_epu8(vector[0], zero), _mm_sad_epu8(vector[1], zero)))
        }
        fn count_ones(self, vector: Pair) -> usize {
            sum_of_two_words(_mm_add_epi64(self.count_words(vector[0]), self.count_words(vector[1])))
        }
    }
}

/// Expands to the methods that AVX2 and AVX-512 share, which are all but `count_ones`.
macro_rules! avx2_methods {
    () => {
        type Vector = __m256i;

        vector_methods! {
            fn load_bytes(self, bytes: &[u8; 32]) -> __m256i {
                _mm256_loadu_si256(bytes.as_ptr().cast())
            }
            fn load_words(self, words: &Half) -> __m256i {
                _mm256_loadu_si256(words.as_ptr().cast())
            }
            fn to_words(self, vector: __m256i) -> Half {
                transmute::<__m256i, Half>(vector)
            }
            fn repeat_byte(self, byte: u8) -> __m256i {
                _mm256_set1_epi8(byte as i8)
            }
            fn repeat_word(self, word: u64) -> __m256i {
                _mm256_set1_epi64x(word as i64)
            }
            fn and(self, a: __m256i, b: __m256i) -> __m256i {
                _mm256_and_si256(a, b)
            }
            fn xor(self, a: __m256i, b: __m256i) -> __m256i {
                _mm256_xor_si256(a, b)
            }
            fn saturating_sub_bytes(self, a: __m256i, b: __m256i) -> __m256i {
                _mm256_subs_epu8(a, b)
            }
            fn min_bytes(self, a: __m256i, b: __m256i) -> __m256i {
                _mm256_min_epu8(a, b)
            }
            fn sum_bytes(self, vector: __m256i) -> usize {
                let sums = _mm256_sad_epu8(vector, _mm256_setzero_si256());
                sum_of_two_words(_mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums)))
            }
        }
    };
}

impl Vectors for Avx2 {
    avx2_methods!();

    vector_methods! {
        fn count_ones(self, vector: __m256i) -> usize {
            let [low, high] = self.split(self.count_words(vector));
            sum_of_two_words(_mm_add_epi64(low, high))
        }
    }
}

impl Vectors for Avx512 {
    avx2_methods!();

    vector_methods! {
        fn count_ones(self, vector: __m256i) -> usize {
            let counts = _mm256_cvtepi64_epi8(_mm256_popcnt_epi64(vector));
            _mm_cvtsi128_si64(_mm_sad_epu8(counts, _mm_setzero_si128())) as usize
        }
    }
}
