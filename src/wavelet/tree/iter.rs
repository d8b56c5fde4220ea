use core::ops::Range;

use super::WaveletTree;
use crate::bits::iterate_by_index;

/// The bytes of a [`WaveletTree`], in order: see [`WaveletTree::iter`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Bytes<'a> {
    pub(super) tree: &'a WaveletTree,
    pub(super) left: Range<usize>,
}

impl Bytes<'_> {
    #[inline]
    fn at(&self, i: usize) -> Option<u8> {
        self.tree.get(i)
    }
}

iterate_by_index!(impl[] Bytes<'_>, u8);

impl<'a> IntoIterator for &'a WaveletTree {
    type Item = u8;
    type IntoIter = Bytes<'a>;

    fn into_iter(self) -> Bytes<'a> {
        self.iter()
    }
}
