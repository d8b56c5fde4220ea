//! The iterator over ones or zeros. It decodes them in batches, as each search costs far more than a step.

use super::CompressedBitVec;
use super::encodings::with_encoded;
use crate::arch::dispatch;
use crate::query::Layout;

const BATCH: usize = 128;

pub struct Positions<'a> {
    bits: &'a CompressedBitVec,
    bit: bool,
    batch: [usize; BATCH],
    /// The part of the batch that is still to be given.
    unread: core::ops::Range<usize>,
    /// The occurrences in this batch and all before it.
    decoded: usize,
}

impl<'a> Positions<'a> {
    pub fn new(bits: &'a CompressedBitVec, bit: bool) -> Self {
        Self {
            bits,
            bit,
            batch: [0; BATCH],
            unread: 0..0,
            decoded: 0,
        }
    }
}

/// Fills `batch` with the positions from occurrence `j` on, as far as its region goes, and counts them.
fn decode(bits: &CompressedBitVec, bit: bool, j: usize, batch: &mut [usize; BATCH]) -> usize {
    if j == bits.count(bit) {
        return 0;
    }
    let region = &bits.regions.holding(bit, j);
    let j = j - region.origin().before(bit);
    let count = BATCH.min(region.count(bit) - j);
    let out = &mut batch[..count];
    dispatch!(|kernel| {
        with_encoded!(&bits.arrays, region, |encoded| encoded
            .list(kernel, bit, j, out));
        out.iter_mut()
            .for_each(|position| *position += region.start);
    });
    count
}

impl Iterator for Positions<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.unread.is_empty() {
            self.unread = 0..decode(self.bits, self.bit, self.decoded, &mut self.batch);
            self.decoded += self.unread.end;
        }
        Some(self.batch[self.unread.next()? % BATCH])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.bits.count(self.bit) - self.decoded + self.unread.len();
        (left, Some(left))
    }
}
