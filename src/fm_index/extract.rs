//! Reading the text back.
//!
//! An LF step from the row of position `p` reads the symbol at `p - 1`, and leads to that position's row.
//! So the text can be read backwards from any position whose row is known. Those positions are the
//! inverse suffix array samples, and the end of the text, whose row is 0. They cut the text into
//! segments, which are read with their steps interleaved.
//!
//! ```text
//! position   0       64      128     192        a sample every 2 × 32 positions
//! wanted                 [========)             100..170
//! read                   <---|<------|          128 down to 100, and 192 down to 128
//! ```

use super::FmIndex;
use super::bwt::with_tree;
use crate::arch::{Vectors, dispatch};
use crate::query::{Progress, interleave};
use crate::wavelet::tree::{Descent, Digits, Tree};

/// The positions `start..end` of the text, which are still to be read from the end.
#[derive(Clone, Copy, Default)]
struct Segment {
    start: usize,
    end: usize,
    /// How far the LF step from the row of `end` has come down the tree.
    descent: Descent,
}

impl FmIndex {
    /// Fills `out` with the text from position `first` on, all of which exists, and says whether it
    /// could. Only a forged file makes it fail.
    pub(super) fn read_text(&self, first: usize, out: &mut [u8]) -> bool {
        out.is_empty()
            || with_tree!(&self.bwt.tree, |tree| dispatch!(
                |kernel| self.read_text_on(kernel, tree, first, out)
            ))
    }

    #[inline(always)]
    fn read_text_on(
        &self,
        kernel: impl Vectors,
        tree: &Tree<impl Digits>,
        first: usize,
        out: &mut [u8],
    ) -> bool {
        let (sentinel, len) = (self.bwt.sentinel, tree.shape.len());
        let period = self.samples.inverse_period();
        let segments = (first / period..(first + out.len()).div_ceil(period)).filter_map(|index| {
            let end = len.min((index + 1) * period);
            let row = if end == len {
                0
            } else {
                self.samples.inverse_row(index + 1)?
            };
            (row <= len && row != sentinel.0).then(|| Segment {
                start: first.max(index * period),
                end,
                descent: Descent::from_root(sentinel.tree_index(row)),
            })
        });
        let mut written = 0;
        interleave(
            segments,
            #[inline(always)]
            |stage, segment| {
                tree.digits
                    .prefetch(kernel, stage, segment.descent.position)
            },
            #[inline(always)]
            |segment| {
                let Some(symbol) = tree.descend(kernel, &mut segment.descent) else {
                    return Progress::Unfinished;
                };
                segment.end -= 1;
                // The last segment may start its walk beyond the end of `out`.
                if let Some(byte) = out.get_mut(segment.end - first) {
                    *byte = symbol as u8;
                    written += 1;
                }
                // At a leaf, the descent's position is the next row.
                let row = segment.descent.position;
                segment.descent = Descent::from_root(sentinel.tree_index(row));
                if segment.end > segment.start && row != sentinel.0 {
                    Progress::Unfinished
                } else {
                    Progress::Finished
                }
            },
        );
        written == out.len()
    }
}
