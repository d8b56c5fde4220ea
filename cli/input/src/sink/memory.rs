//! How much memory a build may take.
//!
//! Linux and macOS both grant allocations far beyond what they can back, so a successful
//! allocation proves nothing. The limits are asked for instead.

#![allow(unsafe_code)]

use std::fs;
use std::path::Path;

/// The bytes that this process can hope to use, or `None` if the system does not say: the least
/// of physical memory, the process's limits and, on Linux, available memory and the limits of
/// its control groups.
///
/// ```
/// assert_ne!(pareto_bits_input::available_memory(), Some(0));
/// ```
pub fn available_memory() -> Option<u64> {
    let read = |path: &str| fs::read_to_string(path).unwrap_or_default();
    system_limits()
        .into_iter()
        .chain(linux_available(&read("/proc/meminfo")))
        .chain(control_group_limit(
            &read("/proc/self/cgroup"),
            Path::new("/sys/fs/cgroup"),
        ))
        .min()
}

#[cfg(unix)]
fn system_limits() -> Vec<u64> {
    // SAFETY: `sysconf` takes no pointers, and returns -1 for a name it does not know.
    let setting = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    let mut limits = Vec::new();
    if let (Some(pages), Some(size)) = (setting(libc::_SC_PHYS_PAGES), setting(libc::_SC_PAGESIZE))
    {
        limits.push(pages.saturating_mul(size));
    }
    for resource in [libc::RLIMIT_AS, libc::RLIMIT_DATA] {
        let mut limit = libc::rlimit {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: `limit` is a live `rlimit`, which is all that the call writes to.
        let known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
        if known && limit.rlim_cur != libc::RLIM_INFINITY {
            #[allow(clippy::unnecessary_cast)] // `rlim_t` is not `u64` everywhere.
            limits.push(limit.rlim_cur as u64);
        }
    }
    limits
}

/// Windows does not overcommit, so there the allocation itself fails.
#[cfg(not(unix))]
fn system_limits() -> Vec<u64> {
    Vec::new()
}

fn linux_available(meminfo: &str) -> Option<u64> {
    let bytes = |key: &str| {
        let rest = meminfo.lines().find_map(|line| line.strip_prefix(key))?;
        Some(rest.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
    };
    Some(bytes("MemAvailable:")? + bytes("SwapFree:").unwrap_or(0))
}

fn control_group_limit(memberships: &str, root: &Path) -> Option<u64> {
    let limit_of = |membership: &str| {
        let mut parts = membership.splitn(3, ':').skip(1);
        let (mount, file) = match parts.next()? {
            "" => (root.to_owned(), "memory.max"),
            "memory" => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        Path::new(parts.next()?.trim_start_matches('/'))
            .ancestors()
            .filter_map(|group| fs::read_to_string(mount.join(group).join(file)).ok())
            .filter_map(|limit| limit.trim().parse().ok())
            .min()
    };
    memberships.lines().filter_map(limit_of).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn linux_counts_available_memory_and_free_swap() {
        let meminfo = "MemTotal: 900 kB\nMemAvailable:   300 kB\nSwapFree: 20 kB\n";
        assert_eq!(linux_available(meminfo), Some(320 * 1024));
        assert_eq!(linux_available(""), None);
    }

    #[test]
    fn the_tightest_enclosing_control_group_wins() {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir_all(root.path().join("outer/inner")).unwrap();
        fs::write(root.path().join("outer/memory.max"), "4096\n").unwrap();
        fs::write(root.path().join("outer/inner/memory.max"), "max\n").unwrap();
        assert_eq!(
            control_group_limit("0::/outer/inner\n", root.path()),
            Some(4096)
        );
        assert_eq!(control_group_limit("0::/\n", root.path()), None);
    }

    #[test]
    #[cfg(unix)]
    fn physical_memory_is_known_without_linux_files() {
        assert!(system_limits().into_iter().min().unwrap() < 1 << 50);
    }
}
