use core::ops::Range;

use super::BitVec;

/// Implements the iterator traits for a struct whose field `left` is the range of the indexes that
/// are still to be given, and whose method `at` gives the item at one of them.
macro_rules! iterate_by_index {
    (impl[$($generics:tt)*] $iterator:ty, $item:ty) => {
        impl<$($generics)*> Iterator for $iterator {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.left.next().and_then(|i| self.at(i))
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<$item> {
                self.left.nth(n).and_then(|i| self.at(i))
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.left.size_hint()
            }

            fn count(self) -> usize {
                self.left.len()
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $iterator {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.left.next_back().and_then(|i| self.at(i))
            }

            #[inline]
            fn nth_back(&mut self, n: usize) -> Option<$item> {
                self.left.nth_back(n).and_then(|i| self.at(i))
            }
        }

        impl<$($generics)*> ExactSizeIterator for $iterator {}

        impl<$($generics)*> core::iter::FusedIterator for $iterator {}
    };
}
pub(crate) use iterate_by_index;

/// The bits of a [`BitVec`], in order: see [`BitVec::iter`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Bits<'a> {
    bits: &'a BitVec,
    left: Range<usize>,
}

impl Bits<'_> {
    #[inline]
    fn at(&self, i: usize) -> Option<bool> {
        self.bits.get(i)
    }
}

iterate_by_index!(impl[] Bits<'_>, bool);

impl BitVec {
    /// The bits, in order. Each step or skip, in either direction, takes constant time.
    #[inline]
    pub fn iter(&self) -> Bits<'_> {
        Bits {
            bits: self,
            left: 0..self.len(),
        }
    }
}

impl<'a> IntoIterator for &'a BitVec {
    type Item = bool;
    type IntoIter = Bits<'a>;

    fn into_iter(self) -> Bits<'a> {
        self.iter()
    }
}
