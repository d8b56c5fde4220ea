//! The machine as `/proc` and `/sys` tell it.

use std::path::Path;

use pareto_bits_samples::Machine;

pub fn read(path: impl AsRef<Path>) -> Option<String> {
    std::fs::read_to_string(path)
        .ok()
        .map(|text| text.trim().to_owned())
}

fn field(path: &str, key: &str, separator: char) -> Option<String> {
    let text = read(path)?;
    let (_, value) = text
        .lines()
        .filter_map(|line| line.split_once(separator))
        .find(|(name, _)| name.trim() == key)?;
    Some(value.trim().trim_matches('"').to_owned())
}

/// Reads `48K`, `16384 kB` or `64`.
fn bytes(text: &str) -> Option<u64> {
    let (digits, unit) = text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    let shift = match unit.trim() {
        "" => 0,
        "K" | "kB" => 10,
        "M" => 20,
        _ => return None,
    };
    Some(digits.parse::<u64>().ok()? << shift)
}

fn data_cache(level: &str, property: &str) -> Option<u64> {
    let of = |index: u32, file: &str| {
        read(format!(
            "/sys/devices/system/cpu/cpu0/cache/index{index}/{file}"
        ))
    };
    let is_wanted = |&index: &u32| {
        of(index, "level").as_deref() == Some(level)
            && of(index, "type").as_deref() != Some("Instruction")
    };
    bytes(&of((0..8).find(is_wanted)?, property)?)
}

/// Who gets them in this process.
fn huge_pages() -> &'static str {
    let is_allowed = field("/proc/self/status", "THP_enabled", ':').as_deref() != Some("0");
    match read("/sys/kernel/mm/transparent_hugepage/enabled").filter(|_| is_allowed) {
        Some(policy) if policy.contains("[always]") => "transparent, for all",
        Some(policy) if policy.contains("[madvise]") => {
            "only for those who ask, as our library does"
        }
        _ => "off for all",
    }
}

pub fn describe(known: Machine) -> Machine {
    // A container may be allowed less than the machine has.
    let memory_limits = [
        field("/proc/meminfo", "MemTotal", ':'),
        read("/sys/fs/cgroup/memory.max"),
        read("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
    ];
    let distribution =
        field("/etc/os-release", "PRETTY_NAME", '=').unwrap_or_else(|| "Linux".to_owned());
    let kernel = read("/proc/sys/kernel/osrelease").unwrap_or_default();
    Machine {
        cpu: field("/proc/cpuinfo", "model name", ':').unwrap_or(known.cpu),
        os_version: format!(
            "{distribution}, kernel {}",
            kernel.split('-').next().unwrap_or_default()
        ),
        memory_bytes: memory_limits
            .iter()
            .flatten()
            .filter_map(|limit| bytes(limit))
            .min(),
        l1d_bytes: data_cache("1", "size"),
        l2_bytes: data_cache("2", "size"),
        l3_bytes: data_cache("3", "size"),
        cache_line_bytes: data_cache("1", "coherency_line_size"),
        huge_pages: huge_pages().to_owned(),
        ..known
    }
}
