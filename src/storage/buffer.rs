//! An immutable array that is owned, shared or borrowed, behind one pointer.
//!
//! Queries see only the pointer, so built, loaded and mapped structures run the same machine code.
#![allow(unsafe_code)]

use alloc::borrow::Cow;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;
use core::slice;

use super::memory;
use crate::{Component, Error, Space};

/// A 512-bit line at this alignment lies within one cache line, be that 64 or 128 bytes.
pub const ALIGNMENT: usize = 64;

/// An unsigned integer that a [`Buffer`] can hold.
///
/// # Safety
/// The type has no padding, every bit pattern is a value, and its size divides 8.
pub unsafe trait Element: Copy + Default + Send + Sync + 'static {
    /// Converts between the native and the little-endian byte order, either way.
    fn little_endian(self) -> Self;
}

macro_rules! elements {
    ($($integer:ty),*) => {$(
        // SAFETY: a primitive integer of at most 8 bytes.
        unsafe impl Element for $integer {
            fn little_endian(self) -> Self {
                self.to_le()
            }
        }
    )*};
}
elements!(u8, u16, u32, u64);

/// Keeps memory alive that several buffers point into.
pub type Keeper = Arc<dyn Send + Sync + UnwindSafe + RefUnwindSafe>;

enum Owner<T> {
    /// It has spare capacity if, and only if, the elements were moved up to [`ALIGNMENT`]. A variant for
    /// each case would make every buffer a word larger.
    Heap(Vec<T>),
    Shared(Keeper),
    /// A [`View`](crate::View) holds the borrow.
    Borrowed,
}

pub struct Buffer<T> {
    /// `len` elements that stay valid and unchanged while the buffer lives.
    start: NonNull<T>,
    len: usize,
    owner: Owner<T>,
}

// SAFETY: the elements are never written, and every owner is `Send`.
unsafe impl<T: Element> Send for Buffer<T> {}
// SAFETY: the elements are never written, and every owner is `Sync`.
unsafe impl<T: Element> Sync for Buffer<T> {}

impl<T: Element> Buffer<T> {
    /// The spare capacity that lets [`Self::aligned`] work without reallocating.
    pub const SLACK: usize = ALIGNMENT / size_of::<T>() - 1;

    /// Moves the elements up to [`ALIGNMENT`] within their own allocation.
    pub fn aligned(mut elements: Vec<T>) -> Self {
        let len = elements.len();
        elements.reserve_exact(Self::SLACK);
        elements.shrink_to(len + Self::SLACK);
        let skip = elements.as_ptr().addr().wrapping_neg() % ALIGNMENT / size_of::<T>();
        elements.resize(len + skip, T::default());
        elements.copy_within(..len, skip);
        let start = NonNull::from(&elements[skip..]).cast();
        Self {
            start,
            len,
            owner: Owner::Heap(elements),
        }
    }

    /// `elements` and then zeros, `len` in all, copied straight to their aligned place.
    pub fn aligned_copy(elements: &[T], len: usize) -> Result<Self, Error> {
        let mut all: Vec<T> = memory::with_capacity(len + Self::SLACK)?;
        let skip = all.as_ptr().addr().wrapping_neg() % ALIGNMENT / size_of::<T>();
        all.resize(skip, T::default());
        all.extend_from_slice(&elements[..len.min(elements.len())]);
        all.resize(skip + len, T::default());
        Ok(Self {
            start: NonNull::from(&all[skip..]).cast(),
            len,
            owner: Owner::Heap(all),
        })
    }

    /// The little-endian elements in `bytes`, in place; on a big-endian target, a copy.
    ///
    /// # Safety
    /// `bytes` is aligned for `T`, and stays valid and unchanged while `keeper` lives. Without a
    /// keeper, it does so for as long as the buffer can be read.
    pub unsafe fn in_place(bytes: &[u8], keeper: Option<Keeper>) -> Self {
        let buffer = Self {
            start: NonNull::from(bytes).cast(),
            len: bytes.len() / size_of::<T>(),
            owner: keeper.map_or(Owner::Borrowed, Owner::Shared),
        };
        if cfg!(target_endian = "big") {
            buffer.swapped().into()
        } else {
            buffer
        }
    }

    /// The elements as they are stored in a file.
    pub fn to_le_bytes(&self) -> Cow<'_, [u8]> {
        if cfg!(target_endian = "big") {
            Cow::Owned(bytes_of(&self.swapped()).to_vec())
        } else {
            Cow::Borrowed(bytes_of(self))
        }
    }

    /// The elements, in the buffer's own allocation if it has one.
    pub fn into_vec(self) -> Vec<T> {
        match self.owner {
            Owner::Heap(mut all) => {
                all.drain(..all.len() - self.len);
                all
            }
            Owner::Shared(_) | Owner::Borrowed => self.copy(Self::SLACK),
        }
    }

    /// A copy with room for `spare` more elements.
    fn copy(&self, spare: usize) -> Vec<T> {
        let mut copy = memory::with_capacity_or_abort(self.len + spare);
        copy.extend_from_slice(self);
        copy
    }

    /// Heap bytes held beyond the elements.
    pub fn spare_bytes(&self) -> usize {
        match &self.owner {
            Owner::Heap(all) => (all.capacity() - self.len) * size_of::<T>(),
            Owner::Shared(_) | Owner::Borrowed => 0,
        }
    }

    fn swapped(&self) -> Vec<T> {
        self.iter().map(|element| element.little_endian()).collect()
    }
}

/// The elements as they lie in memory.
#[inline(always)]
pub fn bytes_of<T: Element>(elements: &[T]) -> &[u8] {
    // SAFETY: an `Element` has no padding, so all of these bytes are initialized.
    unsafe { slice::from_raw_parts(elements.as_ptr().cast(), size_of_val(elements)) }
}

impl<T: Element> From<Vec<T>> for Buffer<T> {
    fn from(mut elements: Vec<T>) -> Self {
        elements.shrink_to_fit();
        let start = NonNull::from(elements.as_slice()).cast();
        Self {
            start,
            len: elements.len(),
            owner: Owner::Heap(elements),
        }
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the invariant of `start`. Moving an owning `Vec` leaves its elements in place.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T: Element> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        match &self.owner {
            Owner::Heap(all) if all.capacity() == self.len => self.copy(0).into(),
            Owner::Shared(keeper) => Self {
                owner: Owner::Shared(keeper.clone()),
                ..*self
            },
            // A clone may outlive the borrow, so it must own its elements.
            Owner::Heap(_) | Owner::Borrowed => Self::aligned(self.copy(Self::SLACK)),
        }
    }
}

impl<T: PartialEq> PartialEq for Buffer<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Space {
    pub(crate) fn with_buffer<T: Element>(self, component: Component, buffer: &Buffer<T>) -> Self {
        self.with(component, size_of_val::<[T]>(buffer))
            .with(Component::Padding, buffer.spare_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn aligned_buffers_and_their_clones_start_on_a_line() {
        for len in 0..40 {
            let elements: Vec<u16> = (0..len).collect();
            let buffer = Buffer::aligned(elements.clone());
            for buffer in [buffer.clone(), buffer] {
                assert_eq!(*buffer, *elements);
                assert_eq!(buffer.as_ptr().addr() % ALIGNMENT, 0);
                assert_eq!(buffer.spare_bytes(), 62);
            }
        }
    }
}
