//! A pointer to a bit vector is a bit vector, so generic code takes shared and borrowed ones too.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use core::ops::{Deref, Range};

use super::user_defined::UserDefined;
use super::{KernelQueries, RankSelect, indexed_iterators};
use crate::bits::Chunk;
use crate::{Space, View};

macro_rules! forward {
    ($(fn $method:ident($($argument:ident: $type:ty),*) -> $answer:ty;)*) => {$(
        #[inline]
        fn $method(&self, $($argument: $type),*) -> $answer {
            RankSelect::$method(&**self, $($argument),*)
        }
    )*};
}

/// Forwards the methods that a trait object has.
macro_rules! forward_queries {
    () => {
        forward! {
            fn len() -> usize;
            fn count_ones() -> usize;
            fn count_zeros() -> usize;
            fn get(i: usize) -> Option<bool>;
            fn rank1(i: usize) -> usize;
            fn rank0(i: usize) -> usize;
            fn select1(j: usize) -> Option<usize>;
            fn select0(j: usize) -> Option<usize>;
            fn next_one(i: usize) -> Option<usize>;
            fn next_zero(i: usize) -> Option<usize>;
            fn prev_one(i: usize) -> Option<usize>;
            fn prev_zero(i: usize) -> Option<usize>;
            fn rank1_batch(positions: &[usize], out: &mut [usize]) -> ();
            fn rank0_batch(positions: &[usize], out: &mut [usize]) -> ();
            fn select1_batch(ranks: &[usize], out: &mut [Option<usize>]) -> ();
            fn select0_batch(ranks: &[usize], out: &mut [Option<usize>]) -> ();
            fn space() -> Space;
            fn is_empty() -> bool;
            fn rank1_inclusive(i: usize) -> usize;
            fn rank0_inclusive(i: usize) -> usize;
            fn chunk_at(i: usize) -> Chunk;
            fn list_positions(bit: bool, j: usize, out: &mut [usize]) -> ();
            fn list_runs(i: usize, out: &mut [Range<usize>]) -> usize;
        }
    };
}

/// Implements the trait for pointers to a sized type. They forward the iterators too, as a user's type may
/// have its own.
macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: RankSelect> RankSelect for $pointer {
            forward_queries!();
            forward! {
                fn ones() -> impl Iterator<Item = usize>;
                fn zeros() -> impl Iterator<Item = usize>;
                fn rank1_iter(start: usize) -> impl Iterator<Item = usize>;
                fn rank0_iter(start: usize) -> impl Iterator<Item = usize>;
                fn kernel_queries() -> impl Deref<Target = impl KernelQueries>;
            }
        }
    )*};
}
pointers!(&T, Box<T>, Rc<T>, Arc<T>, UserDefined<'_, T>);

impl<T: RankSelect> RankSelect for View<'_, T> {
    forward_queries!();
    indexed_iterators!();
    forward! {
        fn kernel_queries() -> impl Deref<Target = impl KernelQueries>;
    }
}

/// Implements the trait for pointers to trait objects. Each is listed by name, because a `T: ?Sized` above
/// could not forward the iterators, and would collide with a user's impl for the objects of their own
/// subtrait.
macro_rules! objects {
    (@each $($pointer:ty),*) => {$(
        impl RankSelect for $pointer {
            forward_queries!();
            indexed_iterators!();
        }
    )*};
    ($($object:ty),*) => {$(
        objects!(@each &$object, Box<$object>, Rc<$object>, Arc<$object>);
    )*};
}
objects!(
    dyn RankSelect + '_,
    dyn RankSelect + Send + '_,
    dyn RankSelect + Sync + '_,
    dyn RankSelect + Send + Sync + '_
);
