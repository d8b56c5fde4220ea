//! Counts page faults, so that a sample which timed the system's paging can be voided.

/// Page faults so far. Minor ones count too, since that is how macOS brings back compressed memory.
/// `sdsl/driver.cpp` has the twin of this.
#[cfg(unix)]
pub fn so_far() -> u64 {
    use nix::sys::resource::{UsageWho, getrusage};
    #[cfg(target_os = "linux")]
    const WHO: UsageWho = UsageWho::RUSAGE_THREAD;
    #[cfg(not(target_os = "linux"))]
    const WHO: UsageWho = UsageWho::RUSAGE_SELF;
    getrusage(WHO).map_or(0, |usage| {
        (usage.minor_page_faults() + usage.major_page_faults()) as u64
    })
}

#[cfg(not(unix))]
pub fn so_far() -> u64 {
    0
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn touching_fresh_memory_is_seen() {
        let before = super::so_far();
        std::hint::black_box(vec![1u8; 64 << 20]);
        assert!(super::so_far() > before);
    }
}
