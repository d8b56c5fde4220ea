//! Counts the heap, so that no structure's size rests on its own word.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    // By thread, so that tests can run side by side. Every structure is built on one thread.
    static LIVE: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(change: isize) {
    LIVE.set(LIVE.get().wrapping_add(change));
    PEAK.set(PEAK.get().max(LIVE.get()));
}

// SAFETY: every call goes to the system's allocator unchanged, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's contract is the same.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: the caller's contract is the same.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// glibc keeps the freed memory of earlier inputs, which would count against a later one's budget.
pub fn give_back_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, and touches only memory that is free.
    unsafe {
        nix::libc::malloc_trim(0);
    }
}

/// A moment from which bytes are counted.
pub struct Mark(isize);

impl Mark {
    pub fn now() -> Self {
        Self(LIVE.get())
    }

    /// Bytes allocated since, and still held.
    pub fn held(&self) -> usize {
        (LIVE.get() - self.0).max(0) as usize
    }

    /// The most that was held at once while `work` ran.
    pub fn peak_during<T>(&self, work: impl FnOnce() -> T) -> (T, usize) {
        PEAK.set(LIVE.get());
        let result = work();
        (result, (PEAK.get() - self.0).max(0) as usize)
    }
}

/// The result of `work`, and the bytes by which it grew the heap.
pub fn growth<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let mark = Mark::now();
    let result = work();
    (result, mark.held())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_temporary_counts_toward_the_peak_only() {
        let mark = Mark::now();
        let input = vec![1u8; 1000];
        let (kept, peak) = mark.peak_during(|| std::hint::black_box(input)[..300].to_vec());
        assert_eq!((mark.held(), peak), (kept.len(), 1300));
    }
}
