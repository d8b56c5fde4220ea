//! Describes the machine of an experiment, and checks that it is fit to be timed. What a system
//! does not tell stays unknown.
//!
//! This library serves `pareto-bits-run` and `pareto-bits-measure`; its interface is not stable.

mod linux;
mod macos;
mod power;
mod sdsl;

use std::env::consts::{ARCH, OS};
use std::process::Command;

use pareto_bits_samples::{CoreKind, Machine};

pub use macos::ask_for_performance_cores;
pub use power::Power;
pub use sdsl::Sdsl;

/// Refuses a machine whose timings would mislead. Otherwise keeps it awake until this process
/// ends, and warns of what would slow it down.
pub fn prepare() -> Result<(), String> {
    if OS == "macos" && macos::is_translated(ARCH, macos::sysctl) {
        return Err(
            "this Rust is for Intel Macs and runs under Rosetta, so its timings would be \
            those of the translation. Install the native one from a native terminal: \
            `rustup set default-host aarch64-apple-darwin && rustup default stable`"
                .to_owned(),
        );
    }
    power::keep_awake();
    for warning in Power::now().warnings() {
        eprintln!("warning: {warning}");
    }
    Ok(())
}

/// The kinds of core, fastest first, where the system names them.
pub fn core_kinds() -> Vec<CoreKind> {
    match OS {
        "macos" => macos::core_kinds(macos::sysctl),
        _ => Vec::new(),
    }
}

/// The hardware and the operating system.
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
        "macos" => macos::describe(known_everywhere, macos::sysctl),
        _ => known_everywhere,
    }
}

/// Over the last minute.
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
fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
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
