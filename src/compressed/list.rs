//! Decoding many bits after one search, for the iterators: the next 64 bits, a batch of positions, or a
//! batch of runs. All three are written once, over [`Encoded::scan`].

use core::ops::{ControlFlow, Range};

use super::CompressedBitVec;
use super::encodings::{Codec, Encoded, Part};
use crate::arch::Portable;
use crate::bits::Chunk;
use crate::bits::packed::one_positions;

/// Up to 64 bits from position `i` on. It gives fewer where more would need another decoding step.
#[inline]
fn chunk(encoded: impl Encoded, i: usize) -> Chunk {
    let mut found = Chunk { bits: 0, len: 64 };
    let from_on = |at: usize| u64::MAX.unbounded_shl((at - i).min(64) as u32);
    let _ = encoded.scan(
        Portable,
        i,
        #[inline(always)]
        |part| {
            match part {
                Part::One(position) => {
                    found.bits |= from_on(position) & !from_on(position + 1);
                    if position - i < 63 {
                        return ControlFlow::Continue(());
                    }
                }
                Part::Ones(run) => {
                    found.bits |= from_on(run.start) & !from_on(run.end);
                    if run.end - i < 64 {
                        return ControlFlow::Continue(());
                    }
                }
                Part::Mixed { start, chunk } if start == i => found = chunk,
                Part::Mixed { start, .. } => found.len = (start - i).min(64),
            }
            ControlFlow::Break(())
        },
    );
    found
}

/// Fills a slice from its start.
struct SliceWriter<'a, T> {
    out: &'a mut [T],
    filled: usize,
}

impl SliceWriter<'_, usize> {
    /// Appends positions, and breaks once the slice is full.
    #[inline(always)]
    fn extend(&mut self, positions: impl Iterator<Item = usize>) -> ControlFlow<()> {
        for position in positions {
            self.out[self.filled] = position;
            self.filled += 1;
            if self.filled == self.out.len() {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }
}

impl SliceWriter<'_, Range<usize>> {
    /// Appends a range of ones, or extends the last run if the two touch. It breaks only at a run for which
    /// there is no room, because until then the last run might still grow.
    #[inline(always)]
    fn push(&mut self, run: Range<usize>) -> ControlFlow<()> {
        let is_full = self.filled == self.out.len();
        match self.out.get_mut(self.filled.wrapping_sub(1)) {
            _ if run.is_empty() => {}
            Some(last) if last.end == run.start => last.end = run.end,
            _ if is_full => return ControlFlow::Break(()),
            _ => {
                self.out[self.filled] = run;
                self.filled += 1;
            }
        }
        ControlFlow::Continue(())
    }
}

// These would use a kernel only to find their start, so they take the portable one and are compiled once.
impl CompressedBitVec {
    pub(super) fn chunk_from(&self, i: usize) -> Chunk {
        if i >= self.len {
            return Chunk { bits: 0, len: 64 };
        }
        with_root!(self, |encoded| chunk(encoded(), i))
    }

    /// Fills `out` with the positions of `bit` from `from` on. `out` is not empty, and there are enough
    /// occurrences to fill it.
    pub(super) fn positions_from(&self, bit: bool, from: usize, out: &mut [usize]) {
        let (mut out, mut passed) = (SliceWriter { out, filled: 0 }, from);
        let flow = with_root!(self, |encoded| encoded().scan(
            Portable,
            from,
            #[inline(always)]
            |part| match part {
                Part::One(at) if bit => out.extend(core::iter::once(at)),
                Part::One(at) => out.extend(core::mem::replace(&mut passed, at + 1)..at),
                Part::Ones(run) if bit => out.extend(run),
                Part::Ones(run) => out.extend(core::mem::replace(&mut passed, run.end)..run.start),
                Part::Mixed { start, chunk } => {
                    if !bit {
                        out.extend(core::mem::replace(&mut passed, start + chunk.len)..start)?;
                    }
                    out.extend(one_positions(chunk.matching(bit)).map(|offset| start + offset))
                }
            }
        ));
        if flow.is_continue() && !bit {
            let _ = out.extend(passed..self.len);
        }
    }

    /// Fills `out` with the runs of ones from position `from` on, as far as they go, and counts them.
    pub(super) fn runs_from(&self, from: usize, out: &mut [Range<usize>]) -> usize {
        if from >= self.len {
            return 0;
        }
        let mut out = SliceWriter { out, filled: 0 };
        let _ = with_root!(self, |encoded| encoded().scan(
            Portable,
            from,
            #[inline(always)]
            |part| match part {
                Part::One(at) => out.push(at..at + 1),
                Part::Ones(run) => out.push(run),
                Part::Mixed {
                    start,
                    chunk: Chunk { bits, .. },
                } => {
                    let (firsts, lasts) = (bits & !(bits << 1), bits & !(bits >> 1));
                    one_positions(firsts)
                        .zip(one_positions(lasts))
                        .try_for_each(|(first, last)| out.push(start + first..start + last + 1))
                }
            }
        ));
        out.filled
    }
}
