//! Requesting what `get` of an index (`of_value`), or else `seek` of a target, will read. The query may be
//! any number.

use super::Sequence;
use crate::arch::Kernel;
use crate::compressed::encodings::marks::SPACING;

impl Sequence<'_> {
    #[inline(always)]
    fn sample_for(self, of_value: bool, query: usize) -> Option<usize> {
        self.place.samples[usize::from(of_value)].nearest(if of_value {
            query
        } else {
            self.split(query).0
        })
    }

    #[inline(always)]
    pub fn prefetch_sample<K: Kernel>(self, kernel: K, of_value: bool, query: usize) {
        if let Some(index) = self.sample_for(of_value, query) {
            let at = self.place.samples[usize::from(of_value)].field_at(index);
            kernel.prefetch(&self.arrays.packed, (at / 8) as usize);
        }
    }

    /// Reads the sample, and requests the high and the low parts.
    #[inline(always)]
    pub fn prefetch_near_sample<K: Kernel>(self, kernel: K, of_value: bool, query: usize) {
        let Some(index) = self.sample_for(of_value, query) else {
            return;
        };
        let bits_before = self.place.samples[usize::from(of_value)].get(&self.arrays.packed, index);
        let word = self.place.dense_start.wrapping_add(bits_before) / 64;
        kernel.prefetch(self.arrays.dense.words(), word.wrapping_sub(1));
        kernel.prefetch(self.arrays.dense.words(), word + 1);
        let value = if of_value {
            query
        } else {
            // There is a value for every 1 to 2 buckets; this takes it to be 3 for every 4.
            let buckets_on = self.split(query).0.wrapping_sub(index * SPACING) as isize;
            bits_before
                .saturating_sub(index * SPACING)
                .saturating_add_signed(buckets_on * 3 / 4)
        };
        kernel.prefetch(
            &self.arrays.packed,
            (self.low_at(value.min(self.len())) / 8) as usize,
        );
    }
}
