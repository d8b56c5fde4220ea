//! Asking Linux to back large arrays with huge pages. A random query then seldom waits for an address
//! to be translated, and filling the array takes far fewer page faults.

/// Asks for huge pages for all the capacity of `elements`, if that is large. It takes effect as pages
/// are first touched, and for the others when the kernel gets round to them.
#[cfg(all(target_os = "linux", feature = "std", not(miri)))]
#[allow(unsafe_code)]
pub fn request<T>(elements: &alloc::vec::Vec<T>) {
    /// Twice the usual huge page, so that the array holds a whole one wherever it starts.
    const LARGE_BYTES: usize = 4 << 20;

    let bytes = elements.capacity() * size_of::<T>();
    if bytes < LARGE_BYTES {
        return;
    }
    // SAFETY: this only reads a constant of the system.
    let Ok(page @ 1..) = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }) else {
        return;
    };
    // Rounding outwards keeps the allocator's mapping in one piece, so it can still grow in place.
    let start = elements.as_ptr().cast::<libc::c_void>().cast_mut();
    let before = start.addr() % page;
    // SAFETY: this advice changes neither the contents of any page nor the access to it. A refusal
    // leaves ordinary pages, so the result does not matter.
    unsafe {
        libc::madvise(
            start.wrapping_byte_sub(before),
            before + bytes,
            libc::MADV_HUGEPAGE,
        )
    };
}

#[cfg(not(all(target_os = "linux", feature = "std", not(miri))))]
pub fn request<T>(_elements: &alloc::vec::Vec<T>) {}

#[cfg(all(
    test,
    target_os = "linux",
    target_arch = "x86_64",
    feature = "std",
    not(miri)
))]
mod tests {
    use std::fs;
    use std::path::Path;

    use crate::storage::memory;

    /// Whether the kernel has noted the request for the mapping that holds `elements`.
    fn is_requested(elements: &[u8]) -> bool {
        let hex = |digits: &str| usize::from_str_radix(digits, 16).ok();
        let holds_elements = |line: &str| {
            let (start, end) = line.split(' ').next()?.split_once('-')?;
            Some((hex(start)?..hex(end)?).contains(&elements.as_ptr().addr()))
        };
        fs::read_to_string("/proc/self/smaps")
            .unwrap()
            .lines()
            .skip_while(|line| holds_elements(line) != Some(true))
            .find(|line| line.starts_with("VmFlags:"))
            .is_some_and(|flags| flags.split(' ').any(|flag| flag == "hg"))
    }

    /// qemu ignores the request, so this runs on x86-64 only.
    #[test]
    fn every_way_to_allocate_asks_for_huge_pages() {
        const BYTES: usize = 80 << 20;
        let supported = Path::new("/sys/kernel/mm/transparent_hugepage").exists();
        assert_eq!(
            is_requested(&memory::with_capacity(BYTES).unwrap()),
            supported
        );
        assert_eq!(
            is_requested(&memory::with_capacity_or_abort(BYTES)),
            supported
        );
        assert_eq!(is_requested(&memory::zeroed(1, BYTES).unwrap()), supported);
    }
}
