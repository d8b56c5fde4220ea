//! Allocation that fails with an error. Every array whose size follows the input comes from here.

use alloc::alloc::{Layout, alloc_zeroed, realloc};
use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

use super::buffer::Element;
use super::huge_pages;
use crate::Error;

fn refused<T>(elements: u64) -> Error {
    Error::OutOfMemory {
        bytes: elements.saturating_mul(size_of::<T>() as u64),
    }
}

/// Makes room for `capacity` elements in all, and no more.
pub fn reserve<T>(elements: &mut Vec<T>, capacity: usize) -> Result<(), Error> {
    elements
        .try_reserve_exact(capacity.saturating_sub(elements.len()))
        .map_err(|_| refused::<T>(capacity as u64))?;
    huge_pages::request(elements);
    Ok(())
}

pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut elements = Vec::new();
    reserve(&mut elements, capacity)?;
    Ok(elements)
}

/// Makes room for `more` further elements. When the array has to grow, its capacity at least doubles.
#[inline]
pub fn make_room<T>(elements: &mut Vec<T>, more: usize) -> Result<(), Error> {
    let len = elements.len();
    if more > elements.capacity() - len {
        reserve(elements, len.saturating_add(more.max(len)))?;
    }
    Ok(())
}

#[inline]
pub fn push<T>(elements: &mut Vec<T>, element: T) -> Result<(), Error> {
    make_room(elements, 1)?;
    elements.push(element);
    Ok(())
}

/// Collects the items into an array that has no spare capacity.
pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut elements = with_capacity(items.len())?;
    elements.extend(items);
    Ok(elements)
}

/// Gives back the capacity beyond `capacity` and beyond the length. An allocator may refuse even that.
/// The array then stays as it is, where `Vec::shrink_to` would abort.
#[allow(unsafe_code)]
pub fn shrink<T: Element>(elements: &mut Vec<T>, capacity: usize) {
    let (len, capacity) = (elements.len(), capacity.max(elements.len()));
    if capacity >= elements.capacity() {
        return;
    }
    if capacity == 0 {
        *elements = Vec::new();
        return;
    }
    let layout = Layout::array::<T>(elements.capacity()).expect("the array has this layout");
    let mut old = ManuallyDrop::new(mem::take(elements));
    // SAFETY: a `Vec` with capacity holds a block of the global allocator with this layout. The new size
    // is less than the old, and is not 0, as neither `capacity` nor the size of an `Element` is.
    let start = unsafe { realloc(old.as_mut_ptr().cast(), layout, capacity * size_of::<T>()) };
    *elements = if start.is_null() {
        ManuallyDrop::into_inner(old)
    } else {
        // SAFETY: the new block has room for exactly `capacity` elements, and starts with the `len` old
        // ones. `old` is never used or dropped.
        unsafe { Vec::from_raw_parts(start.cast(), len, capacity) }
    };
}

/// Like [`with_capacity`] for a caller that can return no error, such as `clone`. It fails as `Vec` does.
pub fn with_capacity_or_abort<T>(capacity: usize) -> Vec<T> {
    let elements = Vec::with_capacity(capacity);
    huge_pages::request(&elements);
    elements
}

/// `len` zeros, with room for at least `capacity` elements. Pages that stay untouched cost nothing.
#[allow(unsafe_code)]
pub fn zeroed<T: Element>(len: u64, capacity: usize) -> Result<Vec<T>, Error> {
    let wanted = len.max(capacity as u64);
    if wanted == 0 {
        return Ok(Vec::new());
    }
    let capacity = usize::try_from(wanted).map_err(|_| refused::<T>(wanted))?;
    let layout = Layout::array::<T>(capacity).map_err(|_| refused::<T>(wanted))?;
    // SAFETY: the size is not zero, as neither `capacity` nor that of an `Element` is.
    let start = unsafe { alloc_zeroed(layout) };
    if start.is_null() {
        return Err(refused::<T>(wanted));
    }
    // SAFETY: the global allocator gave room for `capacity` elements, which is at least `len`, and
    // zero bytes are an `Element`.
    let elements = unsafe { Vec::from_raw_parts(start.cast(), len as usize, capacity) };
    huge_pages::request(&elements);
    Ok(elements)
}
