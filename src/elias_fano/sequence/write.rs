//! Writing a sequence, and checking one that is stored.

use super::placement::{BASE_SAMPLES, SAMPLE_MARKS, SAMPLE_RANGE};
use super::select::SCATTERED;
use super::{Cursor, Placement, Sequence};
use crate::Error;
use crate::arch::{Kernel, flip};
use crate::bits::packed::{Audit, Draft, Fields, Packed, low_mask};
use crate::error::require;

pub struct SequenceWriter {
    place: Placement,
    written: usize,
}

impl SequenceWriter {
    pub fn new(place: Placement) -> Self {
        Self { place, written: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, draft: &mut Draft<'_>, value: u64) {
        let Placement {
            upper, lows, width, ..
        } = self.place;
        draft.set_bit(upper * 8 + (value >> width) as usize + self.written + 1);
        draft.set(
            lows * 8 + self.written * width as usize,
            value & low_mask(width),
        );
        self.written += 1;
    }

    #[inline(always)]
    pub fn finish<K: Kernel>(self, kernel: K, draft: &mut Draft<'_>) {
        debug_assert_eq!(self.written, self.place.marks[1]);
        self.place.put_samples(kernel, draft);
    }
}

/// How each value must compare with the one before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Increasing,
    NotDecreasing,
}

impl Placement {
    /// The occurrences of `bit` in word number `index` of the upper bits.
    #[inline(always)]
    fn matching(&self, packed: Packed<'_>, bit: bool, index: usize) -> u64 {
        let past_end = (64 * (index + 1)).saturating_sub(self.upper_bits());
        (packed.word(self.upper + 8 * index) ^ flip(bit)) & u64::MAX >> past_end
    }

    #[inline(always)]
    fn put_samples<K: Kernel>(&self, kernel: K, fields: &mut impl Fields) {
        for bit in [false, true] {
            let (samples, bases) = (self.samples[usize::from(bit)], self.bases[usize::from(bit)]);
            let (mut before, mut index, mut base) = (0, 0, 0);
            for at in 0..self.upper_bits().div_ceil(64) {
                let word = self.matching(fields.packed(), bit, at);
                let rank = index * SAMPLE_MARKS - before;
                before += kernel.count_word(word);
                if before <= index * SAMPLE_MARKS {
                    continue;
                }
                let offset = kernel.select_in_word(word, rank);
                let in_byte = word >> (offset / 8 * 8) & low_mask(offset as u32 % 8);
                let sample = (at * 64 + offset / 8 * 8 + kernel.count_word(in_byte)) as u64;
                fields.put(8 * (samples + 2 * index), 16, sample % SAMPLE_RANGE as u64);
                if index % BASE_SAMPLES == 0 {
                    base = sample;
                }
                let ends_base = (index + 1) % BASE_SAMPLES == 0 || index == self.last_sample(bit);
                if ends_base && self.has_bases() {
                    let flag = u64::from(sample - base >= SAMPLE_RANGE as u64) * SCATTERED;
                    fields.put(8 * (bases + 8 * (index / BASE_SAMPLES)), 64, base | flag);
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
        let Self { packed, place } = self;
        let mut ones = 0;
        for index in 0..place.upper_bits().div_ceil(64) {
            ones += kernel.count_word(place.matching(packed, true, index));
        }
        let ends = self.upper_from(0) | self.upper_from(place.upper_bits() - 1);
        require(
            ones == self.len() && ends & 1 == 0,
            "a sequence's upper bits do not match its size",
        )?;
        let mut audit = Audit::of(packed);
        place.put_samples(kernel, &mut audit);
        require(audit.agrees, "a sequence's samples do not match it")?;
        let (mut walk, mut least, mut sorted) = (self.walk(Cursor::default()), 0, true);
        while walk.index < self.len() {
            let value = self.next(kernel, &mut walk);
            sorted &= (least..=limit.into()).contains(&u128::from(value));
            least = u128::from(value) + u128::from(order == Order::Increasing);
        }
        require(sorted, "a sequence is out of order or out of range")
    }
}
