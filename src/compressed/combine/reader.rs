//! Reading any part of a vector as a batch of stretches, whatever its encodings.

use core::hint::select_unpredictable;
use core::ops::ControlFlow;

use crate::CompressedBitVec;
use crate::arch::{Kernel, out_of_line};
use crate::compressed::encodings::{Codec, Encoded, Part};
use crate::compressed::stretch::{BATCH, Batch, Stretch, StretchWriter};

/// The index at which the last stretch of a vector ends. No word has it.
pub const END: usize = usize::MAX;

/// A search of the vector takes about as long as decoding this many stretches.
const STRETCHES_PER_SEARCH: usize = 16;

/// Holds one batch of a vector's stretches, and moves only forward.
pub struct Reader<'a> {
    bits: &'a CompressedBitVec,
    /// One more stretch follows the `len` that are known. Only its index counts, which is where they end.
    batch: &'a mut Batch,
    len: usize,
    /// How many stretches the last read asked for.
    wanted: usize,
}

impl<'a> Reader<'a> {
    /// `batch` must be empty.
    #[inline(always)]
    pub fn new(bits: &'a CompressedBitVec, batch: &'a mut Batch) -> Self {
        Self {
            bits,
            batch,
            len: 0,
            wanted: 1,
        }
    }

    /// The stretch in a slot of the batch, or the end of the batch if that directly follows.
    #[inline(always)]
    pub fn at(&self, slot: usize) -> Stretch {
        self.batch[slot % BATCH]
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The index of the first word after the batch.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.at(self.len).index
    }

    /// Replaces the batch with a full one, whose first stretch is at word `index`.
    #[inline(always)]
    pub fn read<K: Kernel>(&mut self, kernel: K, index: usize) {
        self.read_some(kernel, index, StretchWriter::FULL);
    }

    #[inline(always)]
    fn read_some<K: Kernel>(&mut self, kernel: K, index: usize, wanted: usize) {
        self.len = read(kernel, self.bits, index, wanted, self.batch);
        self.wanted = wanted;
    }

    /// The slot of the stretch that holds word `index`, which is not before the batch.
    #[inline(always)]
    pub fn seek<K: Kernel>(&mut self, kernel: K, index: usize) -> usize {
        let (first, end) = (self.at(0).index, self.end());
        if index >= end {
            // After a long jump another is likely, so only the one stretch is decoded. While the jumps stay
            // short, the batches grow.
            let skipped = (index - end).saturating_mul(self.len);
            let is_far = skipped / STRETCHES_PER_SEARCH > end - first;
            let wanted = if is_far { 1 } else { 4 * self.wanted };
            self.read_some(kernel, index, wanted.min(StretchWriter::FULL));
            return 0;
        }
        if end - first == self.len {
            // Every word of the batch has its own stretch.
            return index - first;
        }
        // This search has no branch on the data and does not start from the last, so the CPU overlaps several.
        let (mut slot, mut len) = (0, self.len);
        while len > 1 {
            let half = len / 2;
            slot = select_unpredictable(self.at(slot + half).index <= index, slot + half, slot);
            len -= half;
        }
        slot
    }
}

/// Decodes about `wanted` stretches from word `index` on, and counts them.
#[inline(always)]
fn read<K: Kernel>(
    kernel: K,
    bits: &CompressedBitVec,
    index: usize,
    wanted: usize,
    batch: &mut Batch,
) -> usize {
    out_of_line!(kernel, {
        if index >= bits.len.div_ceil(64) {
            return finish(StretchWriter::new(batch, index));
        }
        with_root!(bits, |encoded| out_of_line!(
            kernel,
            decode(kernel, encoded(), index, wanted, batch)
        ))
    })
}

#[inline(always)]
fn decode<K: Kernel>(
    kernel: K,
    encoded: impl Encoded,
    index: usize,
    wanted: usize,
    batch: &mut Batch,
) -> usize {
    let mut writer = StretchWriter::new(batch, index);
    let flow = encoded.scan(
        kernel,
        64 * index,
        #[inline(always)]
        |part| {
            match part {
                Part::One(position) => writer.set_one(position),
                Part::Ones(run) => writer.set_run(run),
                Part::Mixed { start, chunk } => writer.set_bits(start, chunk.bits),
            }
            if writer.closed() < wanted {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        },
    );
    // After a break the open stretch is incomplete, and serves as the end of the batch.
    if flow.is_break() {
        writer.closed()
    } else {
        finish(writer)
    }
}

/// Ends the last batch of a vector, and counts its stretches.
#[inline(always)]
fn finish(mut writer: StretchWriter<'_>) -> usize {
    writer.push(Stretch {
        index: END,
        word: 0,
    });
    writer.closed()
}
