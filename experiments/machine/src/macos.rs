//! The machine as `sysctl` tells it, and the request for a performance core.
#![allow(unsafe_code)]

use pareto_bits_samples::{CoreKind, Machine};

use crate::output_of;

pub fn sysctl(key: &str) -> Option<String> {
    output_of("/usr/sbin/sysctl", &["-n", key])
}

fn positive(value: Option<String>) -> Option<u64> {
    value?.parse().ok().filter(|&number| number > 0)
}

pub fn core_kinds(sysctl: impl Fn(&str) -> Option<String>) -> Vec<CoreKind> {
    let kind = |level: u64| {
        let of = |key: &str| sysctl(&format!("hw.perflevel{level}.{key}"));
        CoreKind {
            name: of("name").unwrap_or_else(|| format!("Level {level}")),
            cores: positive(of("logicalcpu")).map(|cores| cores as u32),
            l1d_bytes: positive(of("l1dcachesize")),
            l2_bytes: positive(of("l2cachesize")),
        }
    };
    let levels = positive(sysctl("hw.nperflevels")).unwrap_or(0);
    (0..levels).map(kind).collect()
}

pub fn describe(known: Machine, sysctl: impl Fn(&str) -> Option<String>) -> Machine {
    let number = |key: &str| positive(sysctl(key));
    // On Apple Silicon the plain keys describe the slowest core. Intel Macs have only those.
    let fastest = |key: &str| {
        number(&format!("hw.perflevel0.{key}")).or_else(|| number(&format!("hw.{key}")))
    };
    // The second kind need not be an efficiency core.
    let kinds = core_kinds(&sysctl);
    let efficiency = kinds.iter().find(|kind| kind.name == "Efficiency");
    Machine {
        cpu: sysctl("machdep.cpu.brand_string").unwrap_or(known.cpu),
        os_version: format!(
            "macOS {}",
            sysctl("kern.osproductversion").unwrap_or_default()
        ),
        memory_bytes: number("hw.memsize"),
        l1d_bytes: fastest("l1dcachesize"),
        l2_bytes: fastest("l2cachesize"),
        l3_bytes: fastest("l3cachesize"),
        efficiency_cores: efficiency.and_then(|kind| kind.cores),
        efficiency_l1d_bytes: efficiency.and_then(|kind| kind.l1d_bytes),
        efficiency_l2_bytes: efficiency.and_then(|kind| kind.l2_bytes),
        cache_line_bytes: number("hw.cachelinesize"),
        ..known
    }
}

/// Whether a program for `arch` runs under Rosetta. `sysctl` is another process, which may be
/// translated too or run natively, so either sign counts.
pub fn is_translated(arch: &str, sysctl: impl Fn(&str) -> Option<String>) -> bool {
    let signs = ["sysctl.proc_translated", "hw.optional.arm64"];
    arch == "x86_64" && signs.into_iter().any(|key| positive(sysctl(key)).is_some())
}

/// macOS cannot pin a thread, but prefers performance cores for this class of work.
/// Other systems are left to their schedulers.
pub fn ask_for_performance_cores() {
    #[cfg(target_os = "macos")]
    // SAFETY: the call takes no pointers, and changes only the calling thread's scheduling.
    if unsafe {
        libc::pthread_set_qos_class_self_np(libc::qos_class_t::QOS_CLASS_USER_INTERACTIVE, 0)
    } != 0
    {
        eprintln!("warning: macOS refused the request for performance cores");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sysctl<'a>(keys: &'a [(&str, &str)]) -> impl Fn(&str) -> Option<String> + 'a {
        |key| Some(keys.iter().find(|entry| entry.0 == key)?.1.to_owned())
    }

    #[test]
    fn kinds_of_core_are_told_apart_by_name() {
        for (names, efficiency_cores) in [
            (["Performance", "Efficiency"], Some(4)),
            (["Super", "Performance"], None),
        ] {
            let keys = [
                ("machdep.cpu.brand_string", "Apple M1"),
                ("hw.nperflevels", "2"),
                ("hw.l1dcachesize", "65536"),
                ("hw.perflevel0.name", names[0]),
                ("hw.perflevel0.l1dcachesize", "131072"),
                ("hw.perflevel1.name", names[1]),
                ("hw.perflevel1.l1dcachesize", "65536"),
                ("hw.perflevel1.logicalcpu", "4"),
            ];
            let machine = describe(Machine::default(), sysctl(&keys));
            assert_eq!(machine.cpu, "Apple M1");
            assert_eq!((machine.l1d_bytes, machine.l3_bytes), (Some(131_072), None));
            assert_eq!(machine.efficiency_cores, efficiency_cores);
            let kinds = core_kinds(sysctl(&keys));
            assert!(kinds.iter().map(|kind| &kind.name).eq(names));
            assert_eq!(kinds[1].l1d_bytes, Some(65_536));
        }
    }

    #[test]
    fn rosetta_is_seen_from_either_side() {
        let (native, translated) = (
            [("hw.optional.arm64", "1")],
            [("sysctl.proc_translated", "1")],
        );
        assert!(is_translated("x86_64", sysctl(&native)));
        assert!(is_translated("x86_64", sysctl(&translated)));
        assert!(!is_translated("aarch64", sysctl(&native)));
        assert!(!is_translated(
            "x86_64",
            sysctl(&[("hw.optional.arm64", "0")])
        ));
    }
}
