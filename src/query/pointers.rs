//! A pointer to a bit vector is a bit vector, so generic code takes shared and borrowed ones too.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use crate::{RankSelect, Space, View};

macro_rules! forward {
    ($(fn $method:ident($($argument:ident: $type:ty),*) -> $answer:ty;)*) => {$(
        #[inline]
        fn $method(&self, $($argument: $type),*) -> $answer {
            T::$method(self, $($argument),*)
        }
    )*};
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: RankSelect> RankSelect for $pointer {
            forward! {
                fn len() -> usize;
                fn count_ones() -> usize;
                fn get(i: usize) -> Option<bool>;
                fn rank1(i: usize) -> usize;
                fn rank0(i: usize) -> usize;
                fn select1(j: usize) -> Option<usize>;
                fn next_one(i: usize) -> Option<usize>;
                fn prev_one(i: usize) -> Option<usize>;
                fn ones() -> impl Iterator<Item = usize>;
                fn rank1_iter(start: usize) -> impl Iterator<Item = usize>;
                fn rank1_batch(positions: &[usize], out: &mut [usize]) -> ();
                fn select1_batch(ranks: &[usize], out: &mut [Option<usize>]) -> ();
                fn select0(j: usize) -> Option<usize>;
                fn next_zero(i: usize) -> Option<usize>;
                fn prev_zero(i: usize) -> Option<usize>;
                fn zeros() -> impl Iterator<Item = usize>;
                fn rank0_iter(start: usize) -> impl Iterator<Item = usize>;
                fn rank0_batch(positions: &[usize], out: &mut [usize]) -> ();
                fn select0_batch(ranks: &[usize], out: &mut [Option<usize>]) -> ();
                fn space() -> Space;
            }
        }
    )*};
}
pointers!(&T, Box<T>, Rc<T>, Arc<T>, View<'_, T>);
