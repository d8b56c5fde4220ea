//! The x86 kernel that has only 128-bit vectors, and no `pdep`. It takes the same steps as the NEON kernel,
//! so that timing this one says something about that one.

use core::arch::x86_64::*;
use core::hint::assert_unchecked;
use core::mem::transmute;

use super::Popcnt;
use super::chained::Chained;
use crate::arch::kernel::{Half, InWord, block_starts, select_by_stored_bytes};
use crate::arch::{Kernel, Vectors, flip};

const fn vector(bytes: [u8; 16]) -> __m128i {
    // SAFETY: any 16 bytes are a vector.
    unsafe { transmute(bytes) }
}

/// This index makes a byte shuffle write 0.
const NONE: u8 = 0x80;

/// Two lookup tables by nibble: the number of its zeros, and the number of its ones.
const NIBBLE_COUNTS: [[u8; 16]; 2] = [
    [4, 3, 3, 2, 3, 2, 2, 1, 3, 2, 2, 1, 2, 1, 1, 0],
    [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4],
];

/// Look up a byte's low nibble in this table and its high nibble in the next, and the difference is the
/// byte's popcount. `psadbw` takes that difference for free while it sums the bytes of a word.
pub const FOUR_PLUS_ONES: __m128i = vector([4, 5, 5, 6, 5, 6, 6, 7, 5, 6, 6, 7, 6, 7, 7, 8]);
pub const FOUR_LESS_ONES: __m128i = vector(NIBBLE_COUNTS[0]);

/// The byte shuffle for [`Popcnt::word_among`], given the 16-bit lane of each word's count. It lists
/// all counts but the last, in reverse.
pub const fn earlier_counts<const N: usize>(lanes: [u8; N]) -> __m128i {
    let mut sources = [NONE; 16];
    let mut word = 0;
    while word < N - 1 {
        sources[N - 2 - word] = 2 * lanes[word];
        word += 1;
    }
    vector(sources)
}

// SAFETY: each method computes what its default does, which the tests check on every kernel.
unsafe impl Kernel for Popcnt {
    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_features(work)
    }

    #[inline(always)]
    fn chained(self) -> impl Kernel {
        Chained(self)
    }

    #[inline(always)]
    fn prefetch<T>(self, elements: &[T], index: usize) {
        // SAFETY: SSE is part of x86-64, and a prefetch accepts any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(elements.as_ptr().wrapping_add(index).cast()) }
    }

    #[inline(always)]
    fn count_each_byte(self, word: u64, bit: bool) -> u64 {
        let table = &NIBBLE_COUNTS[usize::from(bit)];
        // SAFETY: SSE2 is part of x86-64.
        unsafe { _mm_cvtsi128_si64(self.add_by_nibble(word, table)) as u64 }
    }

    #[inline(always)]
    fn count_masked(self, half: &Half, mask: &Half) -> usize {
        self.count_ones(self.and(self.load_words(half), self.load_words(mask)))
    }

    #[inline(always)]
    fn select_in_stored_word(self, word: &u64, bit: bool, rank: usize) -> usize {
        select_by_stored_bytes(self, word, bit, rank)
    }

    #[inline(always)]
    fn find_word<const N: usize>(self, words: &[u64; N], bit: bool, rank: usize) -> InWord {
        const { assert!(N == 4 || N == 8) };
        let lower = self.count_four_words(words, 0);
        if N == 4 {
            return self.word_among::<N>(lower, const { earlier_counts([0, 2, 4, 6]) }, bit, rank);
        }
        // SAFETY: `self` proves SSE4.1.
        let counts = unsafe { _mm_packus_epi32(lower, self.count_four_words(words, 1)) };
        let order = const { earlier_counts([0, 1, 2, 3, 4, 5, 6, 7]) };
        self.word_among::<N>(counts, order, bit, rank)
    }

    #[inline(always)]
    fn blocks_reached<const N: usize>(
        self,
        counters: &[u16; N],
        block_bits: u16,
        bit: bool,
        target: u16,
    ) -> usize {
        let starts = block_starts::<N>(block_bits);
        let (counters, starts) = (counters.as_chunks().0, starts.as_chunks().0);
        let mut reached = 0;
        for low in (0..N / 8).step_by(2) {
            let high = self.signs_if_reached(&counters[low + 1], &starts[low + 1], bit, target);
            let low = self.signs_if_reached(&counters[low], &starts[low], bit, target);
            // SAFETY: SSE2 is part of x86-64.
            reached = reached << 16 | unsafe { _mm_movemask_epi8(_mm_packs_epi16(low, high)) };
        }
        reached.count_ones() as usize
    }

    #[inline(always)]
    fn word_reached(self, counters: &[u16; 8], bit: bool, target: u16) -> InWord {
        const REVERSED: __m128i = vector([14, 15, 12, 13, 10, 11, 8, 9, 6, 7, 4, 5, 2, 3, 0, 1]);
        // SAFETY: `self` proves SSSE3, and the load reads the 16 bytes of `counters`.
        self.least_left::<8>(unsafe {
            let flips = _mm_set1_epi16(flip(bit) as i16);
            let ones = _mm_shuffle_epi8(_mm_loadu_si128(counters.as_ptr().cast()), REVERSED);
            // For zeros, the complement of a counter is one less than its negative, so the starts of
            // the words have 1 added.
            let starts = _mm_setr_epi16(449, 385, 321, 257, 193, 129, 65, 1);
            let target = _mm_sub_epi16(_mm_set1_epi16(target as i16), _mm_and_si128(starts, flips));
            let left = _mm_sub_epi16(target, _mm_xor_si128(ones, flips));
            _mm_and_si128(left, _mm_set1_epi16(i16::MAX))
        })
    }

    #[inline(always)]
    fn sum_nibbles(self, nibbles: u64) -> usize {
        // SAFETY: SSE2 is part of x86-64.
        self.sum_low_bytes(unsafe {
            let [low, high] = self.nibbles(_mm_cvtsi64_si128(nibbles as i64));
            _mm_add_epi8(low, high)
        })
    }

    #[inline(always)]
    fn sum_by_nibble(self, nibbles: u64, table: &[u8; 16]) -> usize {
        self.sum_low_bytes(self.add_by_nibble(nibbles, table))
    }
}

/// Words `2 * index` and the next.
#[inline(always)]
fn pair(words: &[u64], index: usize) -> __m128i {
    let pair = &words.as_chunks::<2>().0[index];
    // SAFETY: SSE2 is part of x86-64, and the load reads the 16 bytes of `pair`.
    unsafe { _mm_loadu_si128(pair.as_ptr().cast()) }
}

impl Popcnt {
    /// The low and the high nibble of each byte.
    #[inline(always)]
    fn nibbles(self, bytes: __m128i) -> [__m128i; 2] {
        // SAFETY: SSE2 is part of x86-64.
        unsafe {
            let mask = _mm_set1_epi8(0x0F);
            [
                _mm_and_si128(bytes, mask),
                _mm_and_si128(_mm_srli_epi16::<4>(bytes), mask),
            ]
        }
    }

    /// In each of the low eight bytes, the sum of `table[nibble]` over that byte of `word`.
    #[inline(always)]
    fn add_by_nibble(self, word: u64, table: &[u8; 16]) -> __m128i {
        let table = vector(*table);
        // SAFETY: `self` proves SSSE3.
        unsafe {
            let [low, high] = self.nibbles(_mm_cvtsi64_si128(word as i64));
            _mm_add_epi8(_mm_shuffle_epi8(table, low), _mm_shuffle_epi8(table, high))
        }
    }

    #[inline(always)]
    fn sum_low_bytes(self, bytes: __m128i) -> usize {
        // SAFETY: SSE2 is part of x86-64.
        unsafe { _mm_cvtsi128_si64(_mm_sad_epu8(bytes, _mm_setzero_si128())) as usize }
    }

    /// Replaces each word by its popcount.
    #[inline(always)]
    pub(super) fn count_words(self, words: __m128i) -> __m128i {
        let [low, high] = self.nibbles(words);
        // SAFETY: `self` proves SSSE3.
        unsafe {
            _mm_sad_epu8(
                _mm_shuffle_epi8(FOUR_PLUS_ONES, low),
                _mm_shuffle_epi8(FOUR_LESS_ONES, high),
            )
        }
    }

    /// The ones of each word of a half line, in 32-bit lanes.
    #[inline(always)]
    fn count_four_words(self, words: &[u64], half: usize) -> __m128i {
        // SAFETY: `self` proves SSE4.1.
        unsafe {
            _mm_packus_epi32(
                self.count_words(pair(words, 2 * half)),
                self.count_words(pair(words, 2 * half + 1)),
            )
        }
    }

    /// Finds occurrence `rank` of `bit`, given the ones of `N` words in 16-bit lanes, and the result of
    /// [`earlier_counts`] for those lanes.
    #[inline(always)]
    pub(super) fn word_among<const N: usize>(
        self,
        ones: __m128i,
        order: __m128i,
        bit: bool,
        rank: usize,
    ) -> InWord {
        let flip = flip(bit) as i16;
        // SAFETY: `self` proves SSE4.1.
        let before = unsafe {
            // For zeros this is 64 less the ones, without a branch on the bit.
            let counts = _mm_add_epi16(
                _mm_xor_si128(ones, _mm_set1_epi16(flip)),
                _mm_set1_epi16(65 & flip),
            );
            // Each lane sums the four bytes from its own number on.
            let fours = _mm_mpsadbw_epu8::<0>(_mm_shuffle_epi8(counts, order), _mm_setzero_si128());
            if N == 4 {
                fours
            } else {
                _mm_add_epi16(fours, _mm_srli_si128::<8>(fours))
            }
        };
        self.word_after::<N>(before, rank)
    }

    /// Finds an occurrence, given those before each of `N` words as 16-bit lanes, the last word first.
    /// Any further lanes are zero.
    #[inline(always)]
    pub(super) fn word_after<const N: usize>(self, before: __m128i, rank: usize) -> InWord {
        // SAFETY: SSE2 is part of x86-64.
        self.least_left::<N>(unsafe { _mm_sub_epi16(_mm_set1_epi16(rank as i16), before) })
    }

    /// Finds an occurrence, given its rank less the occurrences before each word, the last word first.
    #[inline(always)]
    fn least_left<const N: usize>(self, left: __m128i) -> InWord {
        // The least rank left is that in the wanted word, as later words wrap around. Ties go to the
        // first lane, which skips empty words.
        // SAFETY: `self` proves SSE4.1.
        let least = unsafe { _mm_cvtsi128_si32(_mm_minpos_epu16(left)) as u32 as usize };
        // SAFETY: the instruction puts a lane's number there, and zeros above it.
        unsafe { assert_unchecked(least >> 16 < 8) };
        InWord {
            index: (least >> 16 ^ 7) % N,
            rank: least % (1 << 16),
        }
    }

    /// For each of eight blocks, a lane whose top bit tells if at most `target` occurrences precede it.
    #[inline(always)]
    fn signs_if_reached(
        self,
        counters: &[u16; 8],
        starts: &[u16; 8],
        bit: bool,
        target: u16,
    ) -> __m128i {
        let flip = flip(bit) as i16;
        // SAFETY: SSE2 is part of x86-64, and each load reads its own 16-byte array.
        unsafe {
            let flips = _mm_set1_epi16(flip);
            let ones = _mm_loadu_si128(counters.as_ptr().cast());
            let starts = _mm_and_si128(_mm_loadu_si128(starts.as_ptr().cast()), flips);
            // For zeros, the complement of the counter makes this one less than their count. The bias below
            // makes up for it.
            let before = _mm_add_epi16(_mm_xor_si128(ones, flips), starts);
            let excess = _mm_add_epi16(before, _mm_set1_epi16((!target as i16).wrapping_sub(flip)));
            // Doubling moves the sign modulo 2^15 to the top.
            _mm_add_epi16(excess, excess)
        }
    }
}
