//! Where and how a run was made.

use serde::{Deserialize, Serialize};

use crate::Build;

named_enum! {
    /// One of the two experiments; also the name of its folder.
    Experiment {
        /// The paper's grid, run by `just reproduce`.
        Paper = "paper",
        /// The field of rivals and the wavelet workloads, run by `just compare`.
        Compare = "compare",
    }
}

/// The hardware and operating system: `machine.csv`. What the system does not tell is `None`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    /// The CPU's brand, such as `Apple M2 Pro`.
    pub cpu: String,
    /// Rust's name for the architecture, such as `aarch64`.
    pub arch: String,
    /// Rust's name for the operating system, such as `macos`.
    pub os: String,
    /// The system's release, in words.
    pub os_version: String,
    /// Logical cores.
    pub cores: u32,
    /// Physical memory.
    pub memory_bytes: Option<u64>,
    /// First-level data cache; of a performance core, where there are two kinds.
    pub l1d_bytes: Option<u64>,
    /// Second-level cache, likewise.
    pub l2_bytes: Option<u64>,
    /// Third-level cache.
    pub l3_bytes: Option<u64>,
    /// Efficiency cores, where there are two kinds.
    pub efficiency_cores: Option<u32>,
    /// First-level data cache of an efficiency core.
    pub efficiency_l1d_bytes: Option<u64>,
    /// Second-level cache of an efficiency core.
    pub efficiency_l2_bytes: Option<u64>,
    /// Cache line.
    pub cache_line_bytes: Option<u64>,
    /// The huge-page policy, which is the same for every contestant.
    pub huge_pages: String,
}

impl Machine {
    /// Whether this is the kind of machine that the paper measured.
    pub fn is_apple_silicon(&self) -> bool {
        self.arch == "aarch64" && (self.os == "macos" || self.cpu.starts_with("Apple"))
    }
}

/// The software and the protocol: `run.csv`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// The day it began, as `YYYY-MM-DD` in UTC.
    pub date: String,
    /// Seconds spent measuring.
    pub seconds: u64,
    /// Whether the protocol was the short one, whose timings only show that the pipeline works.
    pub quick: bool,
    /// The git commit, with `-dirty` if sources differed; outside a checkout, the package version.
    pub commit: String,
    /// The seed of all inputs and queries.
    pub seed: u64,
    /// The most samples of any series.
    pub repetitions: u32,
    /// The longest warm-up of a contestant on an input, before its first sample.
    pub warm_up_ms: u64,
    /// The one-minute load average when it began.
    pub load_average: Option<f64>,
    /// The Rust compiler's version.
    pub rustc: String,
    /// The flags of [`Build::Native`](crate::Build).
    pub rustflags: String,
    /// The target features of that build, separated by spaces.
    pub features: String,
    /// The kernel that the library chose in that build.
    pub kernel: String,
    /// The target features of [`Build::Default`](crate::Build), if it ran.
    pub default_features: Option<String>,
    /// The kernel that the library chose in the default build, if it ran.
    pub default_kernel: Option<String>,
    /// The C++ compiler and flags of the SDSL driver, if it ran.
    pub cxx: Option<String>,
    /// The rival crates and their versions, separated by `; `.
    pub rivals: String,
}

/// What may differ between runs on one machine: `conditions.csv`. What is unknown is `None`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    /// Whether it drew on its battery, at the start or after any group of inputs.
    pub on_battery: Option<bool>,
    /// Whether macOS was in Low Power Mode, likewise.
    pub low_power_mode: Option<bool>,
    /// The version of SDSL, if it ran.
    pub sdsl_version: Option<String>,
}

/// One kind of core: `cores.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CoreKind {
    /// The system's name for it, such as `Performance`.
    pub name: String,
    /// Logical cores.
    pub cores: Option<u32>,
    /// First-level data cache.
    pub l1d_bytes: Option<u64>,
    /// Second-level cache.
    pub l2_bytes: Option<u64>,
}

/// A build that [`Run`] does not describe: `builds.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OtherBuild {
    /// Which.
    pub build: Build,
    /// The kernel that the library used.
    pub kernel: String,
    /// The target features, separated by spaces.
    pub features: String,
}
