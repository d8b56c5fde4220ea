//! Finding a one or a zero of the upper bits, by their samples.

use core::hint::{cold_path, select_unpredictable};

use super::Sequence;
use super::layout::{GROUP_SAMPLES, SAMPLE_PERIOD, SAMPLE_RANGE};
use crate::arch::{Kernel, flip, out_of_line};
use crate::bits::packed::{MAX_WIDTH, low_mask, word_at};
use crate::bits::{Span, occurrences};

/// Marks a base whose samples reach too far from it for their 16 bits to tell where.
pub const WIDE_GROUP: u64 = 1 << 63;

/// The words that a query reads in a row, in about the time of a search. They span two cache lines at most.
const NEAR_WORDS: usize = 8;

/// A byte of the upper bits, and the ones before it.
#[derive(Clone, Copy)]
struct Checkpoint {
    byte: usize,
    ones: usize,
}

impl Checkpoint {
    /// A sample is the byte of its mark times 8, plus the equal bits before the mark in that byte.
    #[inline(always)]
    fn of(bit: bool, index: usize, sample: u64) -> Self {
        let (byte, before) = (
            sample as usize / 8,
            index * SAMPLE_PERIOD - sample as usize % 8,
        );
        Self {
            byte,
            ones: occurrences(bit, before, byte * 8),
        }
    }

    #[inline(always)]
    fn before(self, bit: bool) -> usize {
        occurrences(bit, self.ones, self.byte * 8)
    }
}

/// The sample whose lowest 16 bits are `short`, given that it lies within their range from `from` on.
#[inline(always)]
fn widen(short: u16, from: u64) -> u64 {
    from + u64::from(short.wrapping_sub(from as u16))
}

/// The two words in which a mark is likely to be.
#[derive(Clone, Copy)]
struct Window {
    /// Their first byte within the upper bits. It may wrap around, or be far out of range.
    byte: usize,
    /// Which mark from their start is wanted or, if negative, from their end.
    rank: isize,
}

impl Sequence<'_> {
    #[inline(always)]
    fn short_sample(self, bit: bool, index: usize) -> u16 {
        self.packed
            .short(self.layout.samples[usize::from(bit)] + 2 * index)
    }

    #[inline(always)]
    fn base(self, bit: bool, index: usize) -> u64 {
        self.packed
            .word(self.layout.bases[usize::from(bit)] + 8 * index)
    }

    /// A sample, or else a number with [`WIDE_GROUP`] set.
    #[inline(always)]
    fn sample(self, bit: bool, index: usize) -> u64 {
        let short = self.short_sample(bit, index);
        if self.layout.has_bases() {
            widen(short, self.base(bit, index / GROUP_SAMPLES))
        } else {
            short.into()
        }
    }

    /// A number near `value` and about how many values are below it, by one sample.
    #[inline(always)]
    pub fn sample_near(self, value: u64) -> (u64, usize) {
        let checkpoint = self.checkpoint(false, self.nearer_sample(false, self.bucket(value)));
        let bucket = checkpoint.before(false).saturating_sub(1);
        (
            (bucket as u64) << self.layout.width,
            checkpoint.before(true),
        )
    }

    /// The checkpoint at the byte of mark number `64 * index`.
    #[inline(always)]
    fn checkpoint(self, bit: bool, index: usize) -> Checkpoint {
        let mut sample = self.sample(bit, index);
        if sample & WIDE_GROUP != 0 {
            cold_path();
            sample = self.sample_of_wide_group(bit, index);
        }
        Checkpoint::of(bit, index, sample)
    }

    #[inline(always)]
    fn nearer_sample(self, bit: bool, j: usize) -> usize {
        ((j + SAMPLE_PERIOD / 2) / SAMPLE_PERIOD).min(self.layout.last_sample(bit))
    }

    #[inline(always)]
    fn window(self, bit: bool, j: usize) -> Window {
        let index = self.nearer_sample(bit, j);
        let sample = self.sample(bit, index);
        let rank = (j + sample as usize % 8).wrapping_sub(index * SAMPLE_PERIOD) as isize;
        let byte = usize::try_from(sample / 8).unwrap_or(usize::MAX / 2);
        Window {
            byte: byte.wrapping_sub((rank >> (isize::BITS - 1)) as usize & 16),
            rank,
        }
    }

    #[inline(always)]
    pub(super) fn try_select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        let Window { byte, rank } = self.window(bit, j);
        // The words may overlap other fields, but only on the far side of the mark.
        let bytes = self
            .packed
            .try_bytes::<16>(self.layout.upper.wrapping_add(byte))?;
        let (low, high) = (
            word_at(&bytes[..], 0) ^ flip(bit),
            word_at(&bytes[..], 8) ^ flip(bit),
        );
        let in_low = kernel.count_word(low);
        let in_both = in_low + kernel.count_word(high);
        let rank = (rank as usize).wrapping_add((rank >> (isize::BITS - 1)) as usize & in_both);
        if rank >= in_both {
            return None;
        }
        let (in_high, is_low) = rank.overflowing_sub(in_low);
        let within = kernel.select_in_word(
            select_unpredictable(is_low, low, high),
            select_unpredictable(is_low, rank, in_high),
        );
        let byte = select_unpredictable(is_low, byte, byte.wrapping_add(8));
        Some(byte.wrapping_mul(8).wrapping_add(within))
    }

    /// The position in the upper bits of occurrence `j` of `bit`, which exists.
    #[inline(always)]
    pub(super) fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        match self.try_select(kernel, bit, j) {
            Some(at) => at,
            None if bit => out_of_line!(kernel, self.select_by_search(kernel, true, j)),
            None => out_of_line!(kernel, self.select_by_search(kernel, false, j)),
        }
    }

    /// The position of occurrence `j` of `bit`, if that is within a few words after `from`.
    #[inline(always)]
    fn select_by_scan<K: Kernel>(
        self,
        kernel: K,
        bit: bool,
        j: usize,
        from: Checkpoint,
    ) -> Option<usize> {
        let mut rank = j - from.before(bit);
        for byte in (0..NEAR_WORDS).map(|word| from.byte + 8 * word) {
            let word = self.packed.word(self.layout.upper + byte) ^ flip(bit);
            match rank.checked_sub(kernel.count_word(word)) {
                Some(left) => rank = left,
                None => return Some(byte * 8 + kernel.select_in_word(word, rank)),
            }
        }
        None
    }

    /// The position of occurrence `j` of `bit`, if that is within a few words of the next sample. The
    /// first mark after a gap usually is, however long the gap.
    #[inline(always)]
    pub(super) fn select_from_next_sample<K: Kernel>(
        self,
        kernel: K,
        bit: bool,
        j: usize,
    ) -> Option<usize> {
        let index = j.div_ceil(SAMPLE_PERIOD);
        if index > self.layout.last_sample(bit) {
            return None;
        }
        let next = self.checkpoint(bit, index);
        let (mut byte, mut before) = (next.byte, next.before(bit));
        if before <= j {
            return self.select_by_scan(kernel, bit, j, next);
        }
        for _ in 0..NEAR_WORDS / 2 {
            byte = byte.checked_sub(8)?;
            let word = self.packed.word(self.layout.upper + byte) ^ flip(bit);
            before -= kernel.count_word(word);
            if before <= j {
                return Some(byte * 8 + kernel.select_in_word(word, j - before));
            }
        }
        None
    }

    /// The position of occurrence `j` of `bit`, which is the first from position `at` on.
    #[inline(always)]
    pub(super) fn select_next<K: Kernel>(
        self,
        kernel: K,
        bit: bool,
        j: usize,
        mut at: usize,
    ) -> usize {
        for _ in 0..NEAR_WORDS {
            match (self.upper_from(at) ^ flip(bit)) & low_mask(MAX_WIDTH) {
                0 => at += MAX_WIDTH as usize,
                ahead => return at + ahead.trailing_zeros() as usize,
            }
        }
        self.select(kernel, bit, j)
    }

    /// Whatever keeps a mark far from its own samples is a long stretch of the other bit, which has
    /// samples too. From the later of the two checkpoints, the mark is within three words.
    #[inline(always)]
    fn select_by_search<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        let (index, last_other) = (j / SAMPLE_PERIOD, self.layout.last_sample(!bit));
        let other_at = |own: Checkpoint| (own.before(!bit) / SAMPLE_PERIOD).min(last_other);
        let own = self.checkpoint(bit, index);
        if let Some(at) = self.select_by_scan(kernel, bit, j, own) {
            return at;
        }
        let between = Span {
            first: other_at(own),
            last: if index < self.layout.last_sample(bit) {
                other_at(self.checkpoint(bit, index + 1))
            } else {
                last_other
            },
        };
        let other = between.last_at_most(
            j,
            #[inline(always)]
            |other| self.checkpoint(!bit, other).before(bit),
        );
        let other = self.checkpoint(!bit, other);
        let is_later = (other.byte > own.byte) & (other.before(bit) <= j);
        let from = select_unpredictable(is_later, other, own);
        self.select_by_scan(kernel, bit, j, from)
            .expect("fewer than 72 of each bit lie between")
    }

    /// Requests the sample for occurrence `j` of `bit`, which exists.
    #[inline(always)]
    pub(super) fn prefetch_sample<K: Kernel>(self, kernel: K, bit: bool, j: usize) {
        let (index, side) = (self.nearer_sample(bit, j), usize::from(bit));
        self.packed
            .prefetch(kernel, self.layout.samples[side] + 2 * index);
        self.packed.prefetch(
            kernel,
            self.layout.bases[side] + 8 * (index / GROUP_SAMPLES),
        );
    }

    /// Reads that sample, and requests the words near it.
    #[inline(always)]
    pub(super) fn prefetch_upper<K: Kernel>(self, kernel: K, bit: bool, j: usize) {
        let first = self.layout.upper.wrapping_add(self.window(bit, j).byte);
        self.packed.prefetch(kernel, first);
        self.packed.prefetch(kernel, first.wrapping_add(15));
    }

    /// The position of occurrence `j` of `bit`, by its sample, if every other bit were one of them.
    #[inline(always)]
    pub(super) fn estimate_select(self, bit: bool, j: usize) -> usize {
        let index = self.nearer_sample(bit, j);
        (self.sample(bit, index) as usize)
            .wrapping_add(j.wrapping_sub(index * SAMPLE_PERIOD).wrapping_mul(2))
    }

    /// Of the last base of its own bit and the last of the other, the later is in range of a sample.
    #[inline(never)]
    fn sample_of_wide_group(self, bit: bool, index: usize) -> u64 {
        const { assert!(2 * GROUP_SAMPLES * SAMPLE_PERIOD + 16 < SAMPLE_RANGE) };
        let at_base = |bit, base: usize| {
            Checkpoint::of(
                bit,
                base * GROUP_SAMPLES,
                self.base(bit, base) & !WIDE_GROUP,
            )
        };
        let j = index * SAMPLE_PERIOD;
        let others = Span {
            first: 0,
            last: self.layout.last_sample(!bit) / GROUP_SAMPLES,
        };
        let other = at_base(
            !bit,
            others.last_at_most(j, |base| at_base(!bit, base).before(bit)),
        );
        let mut byte = at_base(bit, index / GROUP_SAMPLES).byte;
        if other.before(bit) <= j {
            byte = byte.max(other.byte);
        }
        widen(self.short_sample(bit, index), byte as u64 * 8)
    }
}
