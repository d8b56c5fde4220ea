//! Writing a sequence, and checking one that is stored.

use super::layout::{GROUP_SAMPLES, SAMPLE_PERIOD, SAMPLE_RANGE};
use super::select::WIDE_GROUP;
use super::{Cursor, Layout, Sequence};
use crate::Error;
use crate::arch::{Kernel, flip};
use crate::bits::packed::{FieldChecker, FieldSink, FieldWriter, Packed, low_mask};
use crate::error::require;

/// Writes the values of a sequence in order, and then its samples.
pub struct SequenceWriter {
    layout: Layout,
    written: usize,
}

impl SequenceWriter {
    pub fn new(layout: Layout) -> Self {
        Self { layout, written: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, fields: &mut FieldWriter<'_>, value: u64) {
        let Layout {
            upper, lows, width, ..
        } = self.layout;
        fields.set_bit(upper * 8 + (value >> width) as usize + self.written + 1);
        fields.set(
            lows * 8 + self.written * width as usize,
            value & low_mask(width),
        );
        self.written += 1;
    }

    #[inline(always)]
    pub fn finish<K: Kernel>(self, kernel: K, fields: &mut FieldWriter<'_>) {
        debug_assert_eq!(self.written, self.layout.counts[1]);
        self.layout.put_samples(kernel, fields);
    }
}

/// How each value must compare with the one before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Increasing,
    NotDecreasing,
}

impl Layout {
    /// A mask of the occurrences of `bit` in word number `index` of the upper bits.
    #[inline(always)]
    fn matching(&self, packed: Packed<'_>, bit: bool, index: usize) -> u64 {
        let past_end = (64 * (index + 1)).saturating_sub(self.upper_bits());
        (packed.word(self.upper + 8 * index) ^ flip(bit)) & u64::MAX >> past_end
    }

    /// Computes the samples and the bases from the upper bits. A word holds at most 64 occurrences, and so
    /// at most one that is sampled.
    #[inline(always)]
    fn put_samples<K: Kernel>(&self, kernel: K, fields: &mut impl FieldSink) {
        for bit in [false, true] {
            let (samples, bases) = (self.samples[usize::from(bit)], self.bases[usize::from(bit)]);
            let (mut before, mut index, mut base) = (0, 0, 0);
            for at in 0..self.upper_bits().div_ceil(64) {
                let word = self.matching(fields.packed(), bit, at);
                let rank = index * SAMPLE_PERIOD - before;
                before += kernel.count_word(word);
                if before <= index * SAMPLE_PERIOD {
                    continue;
                }
                let offset = kernel.select_in_word(word, rank);
                let in_byte = word >> (offset / 8 * 8) & low_mask(offset as u32 % 8);
                let sample = (at * 64 + offset / 8 * 8 + kernel.count_word(in_byte)) as u64;
                fields.put(8 * (samples + 2 * index), 16, sample % SAMPLE_RANGE as u64);
                if index % GROUP_SAMPLES == 0 {
                    base = sample;
                }
                let ends_base = (index + 1) % GROUP_SAMPLES == 0 || index == self.last_sample(bit);
                if ends_base && self.has_bases() {
                    let flag = u64::from(sample - base >= SAMPLE_RANGE as u64) * WIDE_GROUP;
                    fields.put(8 * (bases + 8 * (index / GROUP_SAMPLES)), 64, base | flag);
                }
                index += 1;
            }
        }
    }
}

impl Sequence<'_> {
    /// Verifies all that queries rely on, given that the fields lie within the words.
    #[inline(always)]
    pub fn check<K: Kernel>(self, kernel: K, order: Order, limit: u64) -> Result<(), Error> {
        let Self { packed, layout } = self;
        let mut ones = 0;
        for index in 0..layout.upper_bits().div_ceil(64) {
            ones += kernel.count_word(layout.matching(packed, true, index));
        }
        let ends = self.upper_from(0) | self.upper_from(layout.upper_bits() - 1);
        require(
            ones == self.len() && ends & 1 == 0,
            "a sequence's upper bits do not match its size",
        )?;
        let mut checker = FieldChecker::of(packed);
        layout.put_samples(kernel, &mut checker);
        require(checker.agrees, "a sequence's samples do not match it")?;
        let (mut decoder, mut least, mut sorted) = (self.decoder(Cursor::default()), 0, true);
        while decoder.index < self.len() {
            let value = self.next(kernel, &mut decoder);
            sorted &= (least..=limit.into()).contains(&u128::from(value));
            least = u128::from(value) + u128::from(order == Order::Increasing);
        }
        require(sorted, "a sequence is out of order or out of range")
    }
}
