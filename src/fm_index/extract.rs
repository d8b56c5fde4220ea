//! Reading the text back: the stretches between anchors are walked backwards, all at once.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::FmIndex;
use super::transform::{Hole, with_tree};
use crate::arch::{Vectors, dispatch};
use crate::wavelet::tree::{Descent, Digits, Tree, Turn, Walker};

#[derive(Clone, Copy, Default)]
struct Stretch {
    start: usize,
    /// The descent leads to the byte before this position.
    end: usize,
    descent: Descent,
}

impl FmIndex {
    /// The bytes at some positions of the text. Only a forged file gives `None`.
    pub(super) fn text(&self, range: Range<usize>) -> Option<Vec<u8>> {
        let mut bytes = vec![0; range.len()];
        let out = &mut bytes;
        let whole = range.is_empty()
            || with_tree!(&self.transform.tree, |tree| dispatch!(
                |kernel| self.read_text(kernel, tree, range, out)
            ));
        whole.then_some(bytes)
    }

    #[inline(always)]
    fn read_text(
        &self,
        kernel: impl Vectors,
        tree: &Tree<impl Digits>,
        range: Range<usize>,
        out: &mut [u8],
    ) -> bool {
        let (hole, len) = (self.transform.hole, tree.shape.len());
        let period = self.samples.anchor_period();
        let stretches = (range.start / period..range.end.div_ceil(period)).filter_map(|index| {
            let end = len.min((index + 1) * period);
            let row = if end == len {
                0
            } else {
                self.samples.anchor_row(index + 1)?
            };
            (row <= len && row != hole.0).then(|| Stretch {
                start: range.start.max(index * period),
                end,
                descent: Descent::from_root(hole.position_of(row)),
            })
        });
        let mut reader = Backwards {
            kernel,
            tree,
            hole,
            first: range.start,
            out,
            written: 0,
        };
        reader.run(stretches);
        reader.written == range.len()
    }
}

struct Backwards<'a, K, D> {
    kernel: K,
    tree: &'a Tree<D>,
    hole: Hole,
    /// The position of `out[0]`.
    first: usize,
    out: &'a mut [u8],
    written: usize,
}

impl<K: Vectors, D: Digits> Walker for Backwards<'_, K, D> {
    type Walk = Stretch;

    #[inline(always)]
    fn prefetch(&self, stretch: &Stretch) {
        self.tree
            .digits
            .prefetch(self.kernel, stretch.descent.position);
    }

    #[inline(always)]
    fn prefetch_further(&self, stretch: &Stretch) {
        self.tree
            .digits
            .prefetch_further(self.kernel, stretch.descent.position);
    }

    #[inline(always)]
    fn turn(
        &mut self,
        Stretch {
            start,
            end,
            descent,
        }: &mut Stretch,
    ) -> Turn {
        let Some(symbol) = self.tree.descend(self.kernel, descent) else {
            return Turn::Again;
        };
        *end -= 1;
        if let Some(byte) = self.out.get_mut(*end - self.first) {
            *byte = symbol as u8;
            self.written += 1;
        }
        let row = descent.position;
        *descent = Descent::from_root(self.hole.position_of(row));
        if end > start && row != self.hole.0 {
            Turn::Again
        } else {
            Turn::Done
        }
    }
}
