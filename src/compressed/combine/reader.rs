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

/// While a reader skips little, each batch is this many times as long as the last.
const GROWTH: usize = 4;

const PAST_THE_END: Stretch = Stretch {
    index: END,
    word: 0,
};

/// The batch that a reader starts with.
pub const UNREAD: Batch = [PAST_THE_END; BATCH];

/// A search within a batch passes this many stretches for each branch.
const STRIDE: usize = 4;

/// The most stretches that a read asks for. It leaves room for a stride past the last.
const MOST_WANTED: usize = StretchWriter::FULL - STRIDE;

/// What a vector holds from some word on.
#[derive(Clone, Copy)]
pub struct Ahead {
    pub word: u64,
    /// The constant word that follows, and the index at which it may stop repeating.
    pub fill: u64,
    pub end: usize,
}

/// Holds one batch of a vector's stretches, and moves only forward.
pub struct Reader<'a> {
    bits: &'a CompressedBitVec,
    /// One more stretch follows the `len` that are known. Only its index counts, which is `end`. Any later
    /// ones are at [`END`], so that a search need not know the length.
    batch: &'a mut Batch,
    len: usize,
    end: usize,
    /// The place in the batch of the stretch that was found last.
    slot: usize,
    /// Whether every word of the batch has a stretch of its own.
    is_dense: bool,
    /// How many stretches the last read asked for.
    wanted: usize,
}

impl<'a> Reader<'a> {
    /// `batch` must be [`UNREAD`].
    #[inline(always)]
    pub fn new(bits: &'a CompressedBitVec, batch: &'a mut Batch) -> Self {
        Self {
            bits,
            batch,
            len: 0,
            end: 0,
            slot: 0,
            is_dense: false,
            wanted: GROWTH,
        }
    }

    /// Moves to word `index`, which is not before the last that was sought.
    #[inline(always)]
    pub fn seek<K: Kernel>(&mut self, kernel: K, index: usize) -> Ahead {
        if index >= self.end {
            self.read(kernel, index);
        } else if self.is_dense {
            self.slot = index - self.batch[0].index;
        } else {
            // Whether the very next stretch is reached is unpredictable, so only whole strides branch.
            let (batch, mut slot) = (&*self.batch, self.slot);
            let reached = |slot: usize| usize::from(batch[slot % BATCH].index <= index);
            while reached(slot + STRIDE) == 1 {
                slot += STRIDE;
            }
            self.slot = slot + (1..STRIDE).map(|k| reached(slot + k)).sum::<usize>();
        }
        let stretch = self.batch[self.slot % BATCH];
        Ahead {
            word: select_unpredictable(stretch.index == index, stretch.word, stretch.fill()),
            fill: stretch.fill(),
            end: self.batch[(self.slot + 1) % BATCH].index,
        }
    }

    /// Gives `emit` the next stretches of the batch that start before word `limit`. The result is the word
    /// at which that stopped: `limit`, or the end of the batch.
    #[inline(always)]
    pub fn pass_on<E>(
        &mut self,
        limit: usize,
        mut emit: impl FnMut(Stretch) -> Result<(), E>,
    ) -> Result<usize, E> {
        let limit = limit.min(self.end);
        loop {
            let next = self.batch[(self.slot + 1) % BATCH];
            if next.index >= limit {
                return Ok(limit);
            }
            emit(next)?;
            self.slot += 1;
        }
    }

    /// The rest of the batch from the word that was sought, if each of its words has a stretch.
    #[inline(always)]
    pub fn dense_rest(&self) -> Option<&[Stretch]> {
        self.batch
            .get(self.slot..self.len)
            .filter(|_| self.is_dense)
    }

    /// Replaces the batch with one whose first stretch is at word `index`.
    #[inline(always)]
    fn read<K: Kernel>(&mut self, kernel: K, index: usize) {
        // After a long jump another is likely, so only one stretch is decoded. While the jumps stay short, the
        // batches grow.
        let words = self.end.wrapping_sub(self.batch[0].index);
        let is_far = (index - self.end).saturating_mul(self.len) / STRETCHES_PER_SEARCH > words;
        self.wanted = if is_far {
            1
        } else {
            MOST_WANTED.min(GROWTH * self.wanted)
        };
        let len = read(kernel, self.bits, index, self.wanted, self.len, self.batch);
        (self.len, self.end, self.slot) = (len, self.batch[len % BATCH].index, 0);
        self.is_dense = self.end - index == len;
    }
}

/// Decodes about `wanted` stretches from word `index` on, in place of the `old_len` in `batch`, and counts them.
#[inline(always)]
fn read<K: Kernel>(
    kernel: K,
    bits: &CompressedBitVec,
    index: usize,
    wanted: usize,
    old_len: usize,
    batch: &mut Batch,
) -> usize {
    out_of_line!(kernel, {
        let out = &mut *batch;
        let len = if index >= bits.len.div_ceil(64) {
            finish(StretchWriter::new(out, index))
        } else {
            with_root!(bits, |encoded| out_of_line!(
                kernel,
                decode(kernel, encoded(), index, wanted, out)
            ))
        };
        if let Some(stale) = batch.get_mut(len + 1..old_len + 1) {
            stale.fill(PAST_THE_END);
        }
        len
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
    let words = encoded.dense_words(kernel, index, &mut batch[..wanted]);
    if words > 0 {
        for (stretch, index) in batch[..=words].iter_mut().zip(index..) {
            stretch.index = index;
        }
        return words;
    }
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
    writer.push(PAST_THE_END);
    writer.closed()
}
