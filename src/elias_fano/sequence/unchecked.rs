//! The fast paths of a [`Padded`] sequence, which read without bounds checks.
//!
//! Beyond the cache, a query mostly waits for memory, and the CPU overlaps as many queries as it can hold
//! waiting instructions for. So these paths are as short as can be, and they start their loads early.
//!
//! # One word
//!
//! The nearer sample is at most 16 occurrences away, so a select counts in one word, where `select.rs` needs
//! two. With one number `j` at position `2 j + 3`, one number 32 is at 67. That is in byte 8, with one
//! other before it, so its sample is `8 * 8 + 1`, and `32 - 1` ones precede that byte:
//!
//! ```text
//!               bytes 0 to 7                 | bytes 8 to 15
//! position      3   5  ...  59   61   63     | 65   67   69  ...  127
//! one number    0   1  ...  28   29   30     | 31   32   33  ...   62
//! ```
//!
//! For `j = 33`, the answer is one number `33 - 31 = 2` of the word from byte 8 on. For `j = 28` the
//! difference is -3. The word before byte 8 has 31 ones, so the answer is its one number `31 - 3`.
//!
//! # Prefetching
//!
//! The sample gives the address of the upper bits, and in a search those give the address of the low parts.
//! That is a chain of three cache misses. But the bases are few enough to stay cached, and interpolating
//! between two of them nearly always tells the right cache lines. So all three misses start at once.
//!
//! # Why the reads are in bounds
//!
//! A sequence is *valid* if it is not empty, `LOAD_PADDING` bytes follow it, and either
//! [`check`](Sequence::check) accepted it, or a `SequenceWriter` finished it in zeroed words from exactly its
//! count of sorted values within its limit. Then:
//!
//! | Read | Is in bounds because |
//! |---|---|
//! | The sample on either side of an occurrence, and its base | The padding of the upper bits adds a sample after the last occurrence. The other 6 bytes of its load are later samples or upper bits |
//! | The base after that, for a prefetch | It is a word of the next part, or the load padding |
//! | The word from a sample's byte on | Outside a wide group that byte is one of the upper bits, and 16 bytes of bases follow them |
//! | The word before that byte | At least four samples, which are 8 bytes, precede the upper bits |
//! | A word from any upper bit on, or from any low part or their end | The bases follow |
#![allow(unsafe_code)]

use core::hint::cold_path;

use super::layout::{Form, Padded};
use super::select::WIDE_GROUP;
use super::{Cursor, Lookahead, Sequence};
use crate::arch::{Kernel, flip};
use crate::query::outgrows_cache;

const SAMPLE_PERIOD: usize = Padded::SAMPLE_PERIOD;
const GROUP_SAMPLES: usize = Padded::GROUP_SAMPLES;

/// The sample from which a select counts. It is one of the two around the wanted occurrence.
#[derive(Clone, Copy)]
struct Start {
    index: usize,
    /// The number of the wanted occurrence less that of the sampled one. It wraps if it is negative.
    distance: usize,
}

impl Start {
    /// The last sample that is at most `lead` occurrences past occurrence `j`. `lead` is less than a period.
    #[inline(always)]
    fn within(lead: usize, j: usize) -> Self {
        Self {
            index: (j + lead) / SAMPLE_PERIOD,
            distance: ((j + lead) % SAMPLE_PERIOD).wrapping_sub(lead),
        }
    }

    #[inline(always)]
    fn nearer(j: usize) -> Self {
        Self::within(SAMPLE_PERIOD / 2, j)
    }

    #[inline(always)]
    fn next(j: usize) -> Self {
        Self::within(SAMPLE_PERIOD - 1, j)
    }
}

impl Sequence<'_, Padded> {
    /// # Safety
    /// The sequence is valid, and `group` is at most the number of groups of `bit`.
    #[inline(always)]
    unsafe fn base_unchecked(self, bit: bool, group: usize) -> u64 {
        let bases = self.layout.bases[usize::from(bit)];
        // SAFETY: this is a base, or the word after the last.
        unsafe { self.packed.word_unchecked::<u64>(bases, group) }
    }

    /// As many low parts from number `index` on as one load holds.
    ///
    /// # Safety
    /// The sequence is valid, and `index` is at most its length.
    #[inline(always)]
    unsafe fn lows_unchecked(self, index: usize) -> u64 {
        let at = index * self.layout.width as usize;
        // SAFETY: the word starts within the low parts or at their end.
        unsafe { self.packed.word_unchecked::<u8>(self.layout.lows, at / 8) >> (at % 8) }
    }

    /// The position of an occurrence of `bit`, if it lies in the word beside the given sample.
    ///
    /// # Safety
    /// The sequence is valid, and [`Start::within`] made the start for an occurrence of `bit` that exists.
    #[inline(always)]
    unsafe fn try_select_beside<K: Kernel>(
        self,
        kernel: K,
        bit: bool,
        Start { index, distance }: Start,
    ) -> Option<usize> {
        let samples = self.layout.samples[usize::from(bit)];
        // SAFETY: an occurrence has a sample on either side, and each sample has a base.
        let (base, offset) = unsafe {
            (
                self.base_unchecked(bit, index / GROUP_SAMPLES),
                self.packed.word_unchecked::<u16>(samples, index) as u16,
            )
        };
        if base & WIDE_GROUP != 0 {
            return None;
        }
        let sample = base as usize + usize::from(offset);
        let rank = distance.wrapping_add(sample % 8);
        // This is all ones for a negative rank, which counts from the end of the word before the sample.
        let backward = (rank as isize >> (isize::BITS - 1)) as usize;
        let byte = (sample / 8).wrapping_sub(backward & 8);
        // SAFETY: the group is not wide, so the word starts within the upper bits or 8 bytes before them.
        let word = unsafe { self.packed.word_unchecked::<u8>(self.layout.upper, byte) } ^ flip(bit);
        let count = kernel.count_word(word);
        // If the word has too few occurrences, a negative rank stays negative, and so is huge as a `usize`.
        let rank = rank.wrapping_add(backward & count);
        if rank >= count {
            return None;
        }
        Some(
            byte.wrapping_mul(8)
                .wrapping_add(kernel.select_in_word(word, rank)),
        )
    }

    /// Value number `index`, if its one is in the word beside the sample `start`.
    ///
    /// # Safety
    /// The sequence is valid, `index` is below its length, and `start` was made for it.
    #[inline(always)]
    unsafe fn try_get_beside<K: Kernel>(
        self,
        kernel: K,
        index: usize,
        start: Start,
    ) -> Option<u64> {
        // SAFETY: the caller's promises are passed on.
        unsafe {
            let lows = self.lows_unchecked(index);
            let at = self.try_select_beside(kernel, true, start)?;
            Some(self.value_of(index, at, lows))
        }
    }

    /// The fast path of [`get`](Self::get).
    ///
    /// # Safety
    /// The sequence is valid, and `index` is below its length.
    #[inline(always)]
    pub unsafe fn try_get_unchecked<K: Kernel>(self, kernel: K, index: usize) -> Option<u64> {
        // SAFETY: the caller's promises are passed on.
        unsafe { self.try_get_beside(kernel, index, Start::nearer(index)) }
    }

    /// The cursor at the start of the bucket of `value`, if the fast path finds it.
    ///
    /// # Safety
    /// The sequence is valid, and `value` is at most its limit.
    #[inline(always)]
    unsafe fn try_open_bucket<K: Kernel>(self, kernel: K, value: u64) -> Option<Lookahead> {
        let bucket = self.bucket(value);
        // SAFETY: the zero that opens the bucket exists.
        let zero = unsafe { self.try_select_beside(kernel, false, Start::nearer(bucket)) }?;
        let cursor @ Cursor { at, .. } = Self::bucket_start(bucket, zero);
        // SAFETY: another zero follows that one, so the cursor is at an upper bit.
        let word = unsafe { self.packed.word_unchecked::<u8>(self.layout.upper, at / 8) };
        let ahead = word >> (at % 8);
        Some(Lookahead { cursor, ahead })
    }

    /// The fast path of [`after`](Self::after).
    ///
    /// # Safety
    /// The sequence is valid, and `value` is at most its limit.
    #[inline(always)]
    pub unsafe fn try_after_unchecked<K: Kernel>(self, kernel: K, value: u64) -> Option<Cursor> {
        // SAFETY: the caller's promises are passed on, and no cursor's index exceeds the length.
        unsafe {
            let start = self.try_open_bucket(kernel, value)?;
            let lows = self.lows_unchecked(start.cursor.index);
            Some(self.try_skip_lows(kernel, start, lows, value)?.cursor)
        }
    }

    /// The index and the value of the first value above `value`, if the fast paths find it.
    ///
    /// # Safety
    /// The sequence is valid, and `value` is below its last value.
    #[inline(always)]
    pub unsafe fn try_first_above<K: Kernel>(self, kernel: K, value: u64) -> Option<(usize, u64)> {
        // SAFETY: the last value is at most the limit. It follows both cursors, so their indexes are below
        // the length.
        unsafe {
            let start = self.try_open_bucket(kernel, value)?;
            let mut index = start.cursor.index;
            // Among clusters most targets fall in a gap. Testing for that first settles the branch without
            // waiting for the low parts.
            if start.ahead != 0 {
                let lows = self.lows_unchecked(index);
                let Lookahead { cursor, ahead } = self.try_skip_lows(kernel, start, lows, value)?;
                index = cursor.index;
                if ahead != 0 {
                    let at = cursor.at + ahead.trailing_zeros() as usize;
                    // Fewer low parts were passed than the load holds, so it has this one too.
                    let passed = index - start.cursor.index;
                    let lows = lows >> (passed * self.layout.width as usize);
                    return Some((index, self.value_of(index, at, lows)));
                }
                cold_path();
            }
            // Counting back from the next sample takes the same time however long the gap is.
            Some((
                index,
                self.try_get_beside(kernel, index, Start::next(index))?,
            ))
        }
    }

    /// Prefetches the upper bits where the bases suggest that occurrence `j` of `bit` is, and gives that
    /// position. It is arbitrary in the last group and beside a wide one.
    ///
    /// # Safety
    /// The sequence is valid, and the occurrence exists.
    #[inline(always)]
    unsafe fn prefetch_interpolated<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        const PERIOD: usize = SAMPLE_PERIOD * GROUP_SAMPLES;
        // The select loads the base of the nearer sample, so this starts from the same one. That puts the
        // estimate half a period of occurrences too far, which is about a period of bits.
        let j = j + SAMPLE_PERIOD / 2;
        // SAFETY: the nearer sample has a group, so the next index is at most their number.
        let (from, to) = unsafe {
            (
                self.base_unchecked(bit, j / PERIOD) as usize,
                self.base_unchecked(bit, j / PERIOD + 1) as usize,
            )
        };
        let along = to.wrapping_sub(from).wrapping_mul(j % PERIOD) / PERIOD;
        let at = from.wrapping_add(along);
        // The word that counts may start a little before or after the estimate, and so in another line.
        let byte = self.layout.upper.wrapping_add(at / 8);
        self.packed.prefetch(kernel, byte.wrapping_sub(20));
        self.packed.prefetch(kernel, byte.wrapping_add(12));
        at.wrapping_sub(SAMPLE_PERIOD)
    }

    /// Starts the loads of a single [`get`](Self::get), if the sequence outgrows the cache.
    ///
    /// # Safety
    /// The sequence is valid, and `index` is below its length.
    #[inline(always)]
    pub unsafe fn anticipate_get<K: Kernel>(self, kernel: K, index: usize) {
        if !outgrows_cache(self.layout.bases[0]) {
            return;
        }
        // The compiler moves the load of the low part behind the select.
        self.prefetch_low(kernel, index);
        // While the samples stay cached no miss waits for another, and interpolating costs more than it saves.
        if outgrows_cache(self.len() / SAMPLE_PERIOD * size_of::<u16>()) {
            // SAFETY: the value's one exists.
            unsafe { self.prefetch_interpolated(kernel, true, index) };
        }
    }

    /// Starts the loads of a single search for `value`, if the sequence outgrows the cache.
    ///
    /// # Safety
    /// The sequence is valid, and `value` is at most its limit.
    #[inline(always)]
    pub unsafe fn anticipate_after<K: Kernel>(self, kernel: K, value: u64) {
        let Self { packed, layout } = self;
        if !outgrows_cache(layout.bases[0]) {
            return;
        }
        let bucket = self.bucket(value);
        // SAFETY: the zero that opens the bucket exists.
        let index =
            unsafe { self.prefetch_interpolated(kernel, false, bucket) }.wrapping_sub(bucket);
        // An error in the index is multiplied by the width, so this takes the two lines around the estimate.
        let low = layout
            .lows
            .wrapping_add(index.wrapping_mul(layout.width as usize) / 8);
        packed.prefetch(kernel, low.wrapping_sub(28));
        packed.prefetch(kernel, low.wrapping_add(36));
    }
}
