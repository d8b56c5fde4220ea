//! The machine as `sysctl` tells it, and the request for a performance core.
#![allow(unsafe_code)]

use pareto_bits_samples::Machine;

use super::output_of;

pub fn describe(known: Machine) -> Machine {
    from_sysctl(known, |key| output_of("/usr/sbin/sysctl", &["-n", key]))
}

fn from_sysctl(known: Machine, sysctl: impl Fn(&str) -> Option<String>) -> Machine {
    let number = |key: &str| {
        sysctl(key)?
            .parse::<u64>()
            .ok()
            .filter(|&number| number > 0)
    };
    // On Apple Silicon the plain keys describe an efficiency core. Intel Macs have only those.
    let performance = |key: &str| {
        number(&format!("hw.perflevel0.{key}")).or_else(|| number(&format!("hw.{key}")))
    };
    Machine {
        cpu: sysctl("machdep.cpu.brand_string").unwrap_or(known.cpu),
        os_version: format!(
            "macOS {}",
            sysctl("kern.osproductversion").unwrap_or_default()
        ),
        memory_bytes: number("hw.memsize"),
        l1d_bytes: performance("l1dcachesize"),
        l2_bytes: performance("l2cachesize"),
        l3_bytes: performance("l3cachesize"),
        efficiency_cores: number("hw.perflevel1.logicalcpu").map(|cores| cores as u32),
        efficiency_l1d_bytes: number("hw.perflevel1.l1dcachesize"),
        efficiency_l2_bytes: number("hw.perflevel1.l2cachesize"),
        cache_line_bytes: number("hw.cachelinesize"),
        ..known
    }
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

    #[test]
    fn the_two_kinds_of_core_are_told_apart() {
        let keys = [
            ("machdep.cpu.brand_string", "Apple M1"),
            ("hw.l1dcachesize", "65536"),
            ("hw.perflevel0.l1dcachesize", "131072"),
            ("hw.perflevel1.l1dcachesize", "65536"),
            ("hw.perflevel1.logicalcpu", "4"),
        ];
        let sysctl = |key: &str| {
            keys.iter()
                .find(|entry| entry.0 == key)
                .map(|entry| entry.1.to_owned())
        };
        let machine = from_sysctl(Machine::default(), sysctl);
        assert_eq!(machine.cpu, "Apple M1");
        assert_eq!(
            (machine.l1d_bytes, machine.efficiency_l1d_bytes),
            (Some(131_072), Some(65_536))
        );
        assert_eq!(
            (machine.efficiency_cores, machine.l3_bytes),
            (Some(4), None)
        );
    }
}
