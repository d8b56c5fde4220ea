//! Records how this program is compiled, for the description of a run.

use std::{env, process::Command};

fn main() {
    let variable = |name| env::var(name).unwrap_or_default();
    let rustc = Command::new(variable("RUSTC"))
        .arg("--version")
        .output()
        .expect("rustc runs");
    let mut flags = format!(
        "-Copt-level={} {}",
        variable("OPT_LEVEL"),
        variable("CARGO_ENCODED_RUSTFLAGS").replace('\x1f', " ")
    );
    if let Ok(lto) = env::var("CARGO_PROFILE_RELEASE_LTO") {
        flags = format!("{} -Clto={lto}", flags.trim());
    }
    println!(
        "cargo::rustc-env=BUILT_RUSTC={}",
        String::from_utf8_lossy(&rustc.stdout).trim()
    );
    println!("cargo::rustc-env=BUILT_FLAGS={}", flags.trim());
    println!(
        "cargo::rustc-env=BUILT_FEATURES={}",
        variable("CARGO_CFG_TARGET_FEATURE").replace(',', " ")
    );
    println!("cargo::rerun-if-env-changed=CARGO_PROFILE_RELEASE_LTO");
}
