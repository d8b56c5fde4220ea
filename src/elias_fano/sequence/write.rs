//! Writing a sequence, and checking one that is stored.

use core::mem::replace;

use super::layout::{Compact, Form, SAMPLE_RANGE, UPPER_PADDING};
use super::select::WIDE_GROUP;
use super::{Cursor, Layout, Sequence};
use crate::Error;
use crate::arch::{Kernel, flip};
use crate::bits::packed::{FieldChecker, FieldSink, FieldWriter, Packed, low_mask};
use crate::error::require;

/// Writes the values of a sequence in order, and then its samples.
pub struct SequenceWriter<F = Compact> {
    layout: Layout<F>,
    /// A value's one lies at this bit of the array plus its bucket.
    next_one: usize,
    /// The bit of the array at which the next low part starts.
    next_low: usize,
    upper: OpenWord,
    lows: OpenWord,
}

/// A word of the array whose bits are still gathered in a register. Setting them in memory would make each
/// value wait for the store of the one before.
#[derive(Clone, Copy)]
struct OpenWord {
    index: usize,
    bits: u64,
}

impl OpenWord {
    /// The word that holds bit `at`, with no bits set yet.
    #[inline(always)]
    fn at(at: usize) -> Self {
        Self {
            index: at / 64,
            bits: 0,
        }
    }

    #[inline(always)]
    fn close(self, fields: &mut FieldWriter<'_>) {
        fields.0[self.index] |= self.bits;
    }
}

impl<F: Form> SequenceWriter<F> {
    #[inline(always)]
    pub fn new(layout: Layout<F>) -> Self {
        let (next_one, next_low) = (layout.upper * 8 + 1, layout.lows * 8);
        Self {
            layout,
            next_one,
            next_low,
            upper: OpenWord::at(next_one),
            lows: OpenWord::at(next_low),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, fields: &mut FieldWriter<'_>, value: u64) {
        let width = self.layout.width;
        let one = self.next_one + (value >> width) as usize;
        self.next_one += 1;
        if one / 64 != self.upper.index {
            replace(&mut self.upper, OpenWord::at(one)).close(fields);
        }
        self.upper.bits |= 1 << (one % 64);

        let (low, shift) = (value & low_mask(width), self.next_low % 64);
        self.lows.bits |= low << shift;
        self.next_low += width as usize;
        if shift + width as usize >= 64 {
            replace(&mut self.lows, OpenWord::at(self.next_low)).close(fields);
            // A low part is narrower than a word, so the shift is not 0 here.
            self.lows.bits = low >> (64 - shift);
        }
    }

    #[inline(always)]
    pub fn finish<K: Kernel>(self, kernel: K, fields: &mut FieldWriter<'_>) {
        debug_assert_eq!(
            self.next_one - (self.layout.upper * 8 + 1),
            self.layout.counts[1]
        );
        self.upper.close(fields);
        // If the low parts end with a word, the open one may lie past the array.
        if self.lows.bits != 0 {
            self.lows.close(fields);
        }
        self.layout.put_padding(fields);
        self.layout.put_samples(kernel, fields);
    }
}

/// How each value must compare with the one before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Increasing,
    NotDecreasing,
}

impl<F: Form> Layout<F> {
    /// The number of upper bits, with their padding.
    #[inline(always)]
    fn padded_bits(&self) -> usize {
        self.upper_bits() + 2 * Self::PADDING
    }

    /// A mask of the occurrences of `bit` in word number `index` of the upper bits and their padding.
    #[inline(always)]
    fn matching(&self, packed: Packed<'_>, bit: bool, index: usize) -> u64 {
        let past_end = (64 * (index + 1)).saturating_sub(self.padded_bits());
        (packed.word(self.upper + 8 * index) ^ flip(bit)) & u64::MAX >> past_end
    }

    #[inline(always)]
    fn put_padding(&self, fields: &mut impl FieldSink) {
        if F::IS_PADDED {
            // A field that starts within a byte cannot have 64 bits, so there are two.
            let end = 8 * self.upper + self.upper_bits();
            fields.put(end, 32, UPPER_PADDING & low_mask(32));
            fields.put(end + 32, 32, UPPER_PADDING >> 32);
        }
    }

    /// Computes the samples and the bases from the upper bits.
    #[inline(always)]
    fn put_samples<K: Kernel>(&self, kernel: K, fields: &mut impl FieldSink) {
        for bit in [false, true] {
            let (samples, bases) = (self.samples[usize::from(bit)], self.bases[usize::from(bit)]);
            let (mut through, mut index, mut base) = (0, 0, 0);
            for at in 0..self.padded_bits().div_ceil(64) {
                let (word, before) = (self.matching(fields.packed(), bit, at), through);
                through += kernel.count_word(word);
                while index * F::SAMPLE_PERIOD < through {
                    let offset = kernel.select_in_word(word, index * F::SAMPLE_PERIOD - before);
                    let in_byte = word >> (offset / 8 * 8) & low_mask(offset as u32 % 8);
                    let sample = (at * 64 + offset / 8 * 8 + kernel.count_word(in_byte)) as u64;
                    if index % F::GROUP_SAMPLES == 0 {
                        base = sample;
                    }
                    let stored = if F::IS_PADDED { sample - base } else { sample };
                    fields.put(8 * (samples + 2 * index), 16, stored % SAMPLE_RANGE as u64);
                    let ends_group =
                        (index + 1) % F::GROUP_SAMPLES == 0 || index == self.last_sample(bit);
                    if ends_group && self.has_bases() {
                        let flag = u64::from(sample - base >= SAMPLE_RANGE as u64) * WIDE_GROUP;
                        let group = index / F::GROUP_SAMPLES;
                        fields.put(8 * (bases + 8 * group), 64, base | flag);
                    }
                    index += 1;
                }
            }
        }
    }
}

impl<F: Form> Sequence<'_, F> {
    /// Verifies all that queries rely on, given that the fields lie within the words.
    #[inline(always)]
    pub fn check<K: Kernel>(self, kernel: K, order: Order, limit: u64) -> Result<(), Error> {
        let Self { packed, layout } = self;
        let mut checker = FieldChecker::of(packed);
        layout.put_padding(&mut checker);
        require(checker.agrees, "a sequence's padding is wrong")?;
        let mut ones = 0;
        for index in 0..layout.padded_bits().div_ceil(64) {
            ones += kernel.count_word(layout.matching(packed, true, index));
        }
        let ends = self.upper_from(0) | self.upper_from(layout.upper_bits() - 1);
        require(
            ones == self.len() + Layout::<F>::PADDING && ends & 1 == 0,
            "a sequence's upper bits do not match its size",
        )?;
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
