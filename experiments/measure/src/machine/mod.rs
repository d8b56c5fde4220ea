//! Describing the machine and this program. What a system does not tell stays unknown.

mod linux;
mod macos;

use std::env::consts::{ARCH, OS};
use std::process::Command;

use pareto_bits::lab::KernelKind;
use pareto_bits_samples::Machine;

pub use macos::ask_for_performance_cores;

/// What a build of this program can use of the CPU.
pub struct Compiled {
    pub kernel: String,
    pub features: String,
}

impl Compiled {
    pub fn this_program() -> Self {
        Self {
            kernel: KernelKind::active().name().to_owned(),
            features: env!("BUILT_FEATURES").to_owned(),
        }
    }
}

pub fn describe() -> Machine {
    let known_everywhere = Machine {
        cpu: format!("{ARCH} CPU"),
        arch: ARCH.to_owned(),
        os: OS.to_owned(),
        os_version: OS.to_owned(),
        cores: std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32),
        huge_pages: "not requested".to_owned(),
        ..Machine::default()
    };
    match OS {
        "linux" => linux::describe(known_everywhere),
        "macos" => macos::describe(known_everywhere),
        _ => known_everywhere,
    }
}

pub fn load_average() -> Option<f64> {
    let text =
        linux::read("/proc/loadavg").or_else(|| output_of("sysctl", &["-n", "vm.loadavg"]))?;
    text.split_whitespace()
        .find_map(|word| word.replace(',', ".").parse().ok())
}

/// A folder name such as `apple-m2-pro-macos`.
pub fn default_name(machine: &Machine) -> String {
    let plain = format!("{} {}", machine.cpu, machine.os)
        .to_lowercase()
        .replace("(r)", "")
        .replace("(tm)", "");
    let words = plain
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words
        .collect::<Vec<_>>()
        .join("-")
        .chars()
        .take(100)
        .collect()
}

/// What a program prints, if it runs and succeeds.
pub fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_brand_becomes_a_folder_name() {
        let machine = Machine {
            cpu: "Intel(R) Core(TM) i7-8700 @ 3.20GHz".into(),
            os: "linux".into(),
            ..Machine::default()
        };
        assert_eq!(default_name(&machine), "intel-core-i7-8700-3-20ghz-linux");
    }
}
