//! Allocation that fails with an error. Every array whose size follows the input comes from here.

use alloc::alloc::{Layout, alloc_zeroed};
use alloc::vec::Vec;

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
