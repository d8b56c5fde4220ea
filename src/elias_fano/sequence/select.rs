//! Select on the upper bits: the position of occurrence `j` of a bit value. Ones and zeros are treated
//! alike.
//!
//! # Samples
//!
//! The numbers here are those of the compact form, and `layout.rs` has those of the padded one.
//!
//! Every 64th occurrence is sampled. A sample does not hold the exact position. It holds 8 times the index of
//! the occurrence's *byte*, plus the number of occurrences before it within that byte.
//! That makes it a [`Checkpoint`]: a byte boundary at which the rank is known, so that a query can load
//! whole bytes and needs no mask.
//!
//! Only the lowest 16 bits of a sample are stored. Each *group* of 32 samples has a *base*, which is its
//! first sample in full, and [`widen`] restores the others from that. The padded form stores the difference
//! from the base instead. A group that spans 2^16 bits or more is *wide*, and its base is flagged.
//!
//! # The fast path
//!
//! [`try_select`](Sequence::try_select) takes the nearer sample, loads the 16 bytes after or before its
//! checkpoint, and selects in those two words. Suppose that `select1(j) = 2 j + 3`:
//!
//! ```text
//!               byte 15                  | byte 16                  | byte 17
//! position      121   123   125   127    | 129   131   133   135    | 137   139   141   143
//! one number     59    60    61    62    |  63    64    65    66    |  67    68    69    70
//! ```
//!
//! One number 64 is in byte 16 with one other before it, so its sample is `16 * 8 + 1`, and `64 - 1` ones
//! precede that byte. For `j = 70`, the answer is one number `70 - 63 = 7` from byte 16 on, at 143. For `j =
//! 60` the difference is -3, so it is the third one from the end of the 16 bytes before, at 123.
//!
//! # The slow path
//!
//! The two words lack the occurrence only if many bits of the other value lie in between. So
//! [`select_by_search`](Sequence::select_by_search) first counts from the sample on the other side, and then
//! scans eight words. After that it bisects the other value's samples for a checkpoint close to the
//! occurrence. A sample of a wide group is restored in the same way, from the other value's bases. No path
//! scans more than a few words.

use core::hint::{cold_path, select_unpredictable};

use super::Sequence;
use super::layout::{Form, SAMPLE_RANGE};
use crate::arch::{Kernel, flip, out_of_line};
use crate::bits::packed::{MAX_WIDTH, low_mask};
use crate::bits::{Span, occurrences};

/// This flag in a base says that its group is wide: the 16 bits of a sample do not tell how far from the
/// base it is.
pub const WIDE_GROUP: u64 = 1 << 63;

/// A scan reads at most this many words, which takes about as long as a search. They span at most two cache
/// lines.
const NEAR_WORDS: usize = 8;

/// The index of a byte of the upper bits, and the number of ones before that byte.
#[derive(Clone, Copy)]
struct Checkpoint {
    byte: usize,
    ones: usize,
}

impl Checkpoint {
    /// Decodes the full sample number `index` of `bit`.
    #[inline(always)]
    fn of<F: Form>(bit: bool, index: usize, sample: u64) -> Self {
        let (byte, before) = (
            sample as usize / 8,
            index * F::SAMPLE_PERIOD - sample as usize % 8,
        );
        Self {
            byte,
            ones: occurrences(bit, before, byte * 8),
        }
    }

    /// The number of occurrences of `bit` before the byte.
    #[inline(always)]
    fn before(self, bit: bool) -> usize {
        occurrences(bit, self.ones, self.byte * 8)
    }
}

/// Restores a sample from its lowest 16 bits, given that it is at least `from` and less than `from + 2^16`.
#[inline(always)]
fn widen(short: u16, from: u64) -> u64 {
    from + u64::from(short.wrapping_sub(from as u16))
}

/// The 16 bytes of the upper bits in which an occurrence is likely to be.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The index of the first byte. Near the start it may wrap below 0, and for a wide group it is far out
    /// of range.
    byte: usize,
    /// Which occurrence within the window is wanted. A negative rank counts from the window's end, where -1
    /// is the last.
    rank: isize,
}

impl Window {
    /// Estimates the position of the wanted occurrence, as if ones and zeros alternated.
    #[inline(always)]
    pub(super) fn estimate(self) -> usize {
        let checkpoint = self.byte.wrapping_add(if self.rank < 0 { 16 } else { 0 });
        checkpoint
            .wrapping_mul(8)
            .wrapping_add_signed(2 * self.rank)
    }
}

impl<F: Form> Sequence<'_, F> {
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

    /// The full sample number `index`. In a wide group, the result has [`WIDE_GROUP`] set and is otherwise
    /// meaningless.
    #[inline(always)]
    fn sample(self, bit: bool, index: usize) -> u64 {
        let short = self.short_sample(bit, index);
        if F::IS_PADDED {
            self.base(bit, index / F::GROUP_SAMPLES) + u64::from(short)
        } else if self.layout.has_bases() {
            widen(short, self.base(bit, index / F::GROUP_SAMPLES))
        } else {
            short.into()
        }
    }

    /// Gives the start of a bucket near `value`, and about how many values precede that bucket. It reads only
    /// a sample, and a caller can interpolate from it.
    #[inline(always)]
    pub fn sample_near(self, value: u64) -> (u64, usize) {
        let checkpoint = self.checkpoint(false, self.nearer_sample(false, self.bucket(value)));
        let bucket = checkpoint.before(false).saturating_sub(1);
        (
            (bucket as u64) << self.layout.width,
            checkpoint.before(true),
        )
    }

    /// The checkpoint of sample number `index`, in any group.
    #[inline(always)]
    fn checkpoint(self, bit: bool, index: usize) -> Checkpoint {
        let mut sample = self.sample(bit, index);
        if sample & WIDE_GROUP != 0 {
            cold_path();
            sample = self.sample_of_wide_group(bit, index);
        }
        Checkpoint::of::<F>(bit, index, sample)
    }

    /// The index of the sample that is nearest to occurrence `j`.
    #[inline(always)]
    fn nearer_sample(self, bit: bool, j: usize) -> usize {
        ((j + F::SAMPLE_PERIOD / 2) / F::SAMPLE_PERIOD).min(self.layout.last_sample(bit))
    }

    /// The index of the sample on the other side of occurrence `j`, or of the last.
    #[inline(always)]
    fn farther_sample(self, bit: bool, j: usize) -> usize {
        let is_early = j % F::SAMPLE_PERIOD < F::SAMPLE_PERIOD / 2;
        (j / F::SAMPLE_PERIOD + usize::from(is_early)).min(self.layout.last_sample(bit))
    }

    /// The window for occurrence `j`. It starts at the checkpoint of sample number `index` or, if the
    /// occurrence lies before that, ends there.
    #[inline(always)]
    fn window(self, bit: bool, j: usize, index: usize) -> Window {
        let sample = self.sample(bit, index);
        let rank = (j + sample as usize % 8).wrapping_sub(index * F::SAMPLE_PERIOD) as isize;
        // The flag of a wide group makes this byte so large that the load fails, so the fast path needs no
        // test for it.
        let byte = usize::try_from(sample / 8).unwrap_or(usize::MAX / 2);
        Window {
            // The shift gives all ones for a negative rank, which moves the window back without a branch.
            byte: byte.wrapping_sub((rank >> (isize::BITS - 1)) as usize & 16),
            rank,
        }
    }

    #[inline(always)]
    pub(super) fn nearer_window(self, bit: bool, j: usize) -> Window {
        self.window(bit, j, self.nearer_sample(bit, j))
    }

    /// The position of occurrence `j` of `bit`, if it lies in the nearer sample's window. It must exist.
    #[inline(always)]
    pub(super) fn try_select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        self.try_select_in(kernel, bit, self.nearer_window(bit, j))
    }

    /// The position of the wanted occurrence, if it lies in the window.
    #[inline(always)]
    pub(super) fn try_select_in<K: Kernel>(
        self,
        kernel: K,
        bit: bool,
        window: Window,
    ) -> Option<usize> {
        let Window { byte, rank } = window;
        // The window may reach into a neighbouring part of the array. Those bits are harmless: counting
        // starts at the checkpoint, and meets the occurrence before it meets them.
        let first = self.layout.upper.wrapping_add(byte);
        let low = self.packed.try_word(first)? ^ flip(bit);
        let high = self.packed.try_word(first + 8)? ^ flip(bit);
        let in_low = kernel.count_word(low);
        let in_both = in_low + kernel.count_word(high);
        // A negative rank is converted to count from the window's start. If the window has too few
        // occurrences it stays negative, and so is huge as a `usize`.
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

    /// The position of occurrence `j` of `bit`, which must exist.
    #[inline(always)]
    pub(super) fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        match self.try_select(kernel, bit, j) {
            Some(at) => at,
            None if bit => out_of_line!(kernel, self.select_by_search(kernel, true, j)),
            None => out_of_line!(kernel, self.select_by_search(kernel, false, j)),
        }
    }

    /// The position of occurrence `j` of `bit`, if it lies within [`NEAR_WORDS`] words from the checkpoint
    /// `from`. It must not lie before that checkpoint.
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

    /// The position of occurrence `j` of `bit`, given that it is the first occurrence from position `at` on.
    /// It scans a few words, and then selects.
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

    /// The slow path of a select. At worst, it finds the last checkpoint of either bit value that is not past
    /// the occurrence. Fewer than 80 bits of each value lie between the two, or a later sample would have
    /// been found, so a scan of three words finishes.
    #[inline(always)]
    fn select_by_search<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        // If one long stretch of the other value is in the way, it is not on the other side too.
        let farther = self.window(bit, j, self.farther_sample(bit, j));
        if let Some(at) = self.try_select_in(kernel, bit, farther) {
            return at;
        }
        let (index, last_other) = (j / F::SAMPLE_PERIOD, self.layout.last_sample(!bit));
        let other_at = |own: Checkpoint| (own.before(!bit) / F::SAMPLE_PERIOD).min(last_other);
        let own = self.checkpoint(bit, index);
        if let Some(at) = self.select_by_scan(kernel, bit, j, own) {
            return at;
        }
        // Only the other value's samples between this sample and the next are candidates.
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
        // The search gives its first candidate even if that one is past the occurrence, or before `own`.
        let is_later = (other.byte > own.byte) & (other.before(bit) <= j);
        let from = select_unpredictable(is_later, other, own);
        self.select_by_scan(kernel, bit, j, from)
            .expect("fewer than 80 of each bit lie between")
    }

    /// Prefetches the sample and the base for occurrence `j` of `bit`, which must exist.
    #[inline(always)]
    pub(super) fn prefetch_sample<K: Kernel>(self, kernel: K, bit: bool, j: usize) {
        let (index, side) = (self.nearer_sample(bit, j), usize::from(bit));
        self.packed
            .prefetch(kernel, self.layout.samples[side] + 2 * index);
        self.packed.prefetch(
            kernel,
            self.layout.bases[side] + 8 * (index / F::GROUP_SAMPLES),
        );
    }

    #[inline(always)]
    pub(super) fn prefetch_window<K: Kernel>(self, kernel: K, window: Window) {
        let first = self.layout.upper.wrapping_add(window.byte);
        self.packed.prefetch(kernel, first);
        self.packed.prefetch(kernel, first.wrapping_add(15));
    }

    /// Restores a sample of a wide group.
    ///
    /// Take the last base of each bit value that is not past the sample. Only a group's worth of ones and of
    /// zeros can lie between the later of the two and the sample, which is far less than 2^16 bits. So
    /// [`widen`] works from there.
    #[inline(never)]
    fn sample_of_wide_group(self, bit: bool, index: usize) -> u64 {
        const { assert!(2 * F::GROUP_SAMPLES * F::SAMPLE_PERIOD + 16 < SAMPLE_RANGE) };
        let at_base = |bit, base: usize| {
            Checkpoint::of::<F>(
                bit,
                base * F::GROUP_SAMPLES,
                self.base(bit, base) & !WIDE_GROUP,
            )
        };
        let j = index * F::SAMPLE_PERIOD;
        let others = Span {
            first: 0,
            last: self.layout.last_sample(!bit) / F::GROUP_SAMPLES,
        };
        let other = at_base(
            !bit,
            others.last_at_most(j, |base| at_base(!bit, base).before(bit)),
        );
        let mut byte = at_base(bit, index / F::GROUP_SAMPLES).byte;
        if other.before(bit) <= j {
            byte = byte.max(other.byte);
        }
        // Even in a wide group, the lowest 16 bits of a sample are right.
        widen(self.sample(bit, index) as u16, byte as u64 * 8)
    }
}
