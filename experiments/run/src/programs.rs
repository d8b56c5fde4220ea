//! Where the other programs come from: built in the checkout, or installed beside this one.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pareto_bits_samples::Build;

pub const MEASURE: &str = "pareto-bits-measure";
pub const VERIFY: &str = "pareto-bits-verify";
pub const REPORT: &str = "pareto-bits-report";

/// Twice LLVM's usual threshold. Below it the rank of sucds stays a call, even with fat LTO and one
/// code-generation unit, while the C++ driver has all of SDSL inlined.
const INLINING: &str = "-Cllvm-args=-inline-threshold=500";

/// How a program is compiled. Each way has a target folder of its own, so that none undoes another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    /// For this CPU, with thin LTO and [`INLINING`], so that rivals are inlined as we are.
    Native,
    /// As `cargo build --release` would.
    Default,
    /// As the native one, but for a level of x86-64, and with no better kernel chosen at run time.
    Level(Build),
    /// polars builds several times faster so, and the report has little to compute.
    Unoptimized,
}

/// The builds that a comparison has beside the native one, each with the option that names it.
pub fn other_builds() -> Vec<(&'static str, Flavour)> {
    #[cfg(target_arch = "x86_64")]
    let [has_v3, has_v2] = [
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2"),
        is_x86_feature_detected!("popcnt"),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let [has_v3, has_v2] = [false; 2];
    let builds = [
        Some(("default-build", Flavour::Default)),
        has_v3.then_some(("v3-build", Flavour::Level(Build::X86V3))),
        has_v2.then_some(("v2-build", Flavour::Level(Build::X86V2))),
    ];
    builds.into_iter().flatten().collect()
}

/// Which rivals the measuring program is built with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rivals {
    StandIns,
    Field,
    /// The field, and a rival that is too slow to compile in every flavour.
    FieldAndAwry,
}

pub struct Checkout {
    pub root: PathBuf,
    pub target: PathBuf,
}

impl Checkout {
    /// The checkout in which `cargo run` started this program, if it did.
    pub fn find() -> Option<Self> {
        let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR")?);
        let root = package.parent()?.parent()?.to_owned();
        let is_ours = package.ends_with("experiments/run")
            && root.join("experiments/measure/Cargo.toml").is_file();
        let target = env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
        is_ours.then_some(Self {
            root,
            target: std::path::absolute(target).ok()?,
        })
    }

    /// Where `just sdsl` puts SDSL. It is outside the target folder, so `cargo clean` spares it.
    pub fn sdsl(&self) -> PathBuf {
        self.root.join("sdsl-lite")
    }

    fn target_of(&self, flavour: Flavour) -> PathBuf {
        match flavour {
            Flavour::Native => self.target.join("native"),
            Flavour::Default => self.target.join("default"),
            Flavour::Level(level) => self.target.join(level.id()),
            Flavour::Unoptimized => self.target.clone(),
        }
    }

    pub fn cargo(
        &self,
        subcommand: &str,
        flavour: Flavour,
        packages: &[&str],
        rivals: Rivals,
    ) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo
            .current_dir(&self.root)
            .arg(subcommand)
            .arg("--target-dir")
            .arg(self.target_of(flavour));
        cargo.args(packages.iter().flat_map(|package| ["--package", package]));
        let feature = match rivals {
            Rivals::StandIns => None,
            Rivals::Field => Some("field"),
            Rivals::FieldAndAwry => Some("awry"),
        };
        cargo.args(feature.map(|feature| format!("--features={MEASURE}/{feature}")));
        // This variable overrides RUSTFLAGS and every configuration file. On macOS the default CPU
        // is already an M1, and `native` has mistaken newer chips for older ones.
        match flavour {
            Flavour::Native => {
                let flags = if cfg!(all(target_os = "macos", target_arch = "aarch64")) {
                    INLINING.to_owned()
                } else {
                    format!("-Ctarget-cpu=native\x1f{INLINING}")
                };
                cargo
                    .env("CARGO_ENCODED_RUSTFLAGS", flags)
                    .env("CARGO_PROFILE_RELEASE_LTO", "thin");
            }
            Flavour::Level(level) => {
                let flags = format!(
                    "-Ctarget-cpu={level}\x1f{INLINING}\x1f--cfg=pareto_bits_compiled_kernel"
                );
                cargo
                    .env("CARGO_ENCODED_RUSTFLAGS", flags)
                    .env("CARGO_PROFILE_RELEASE_LTO", "thin");
            }
            Flavour::Default => {
                cargo
                    .env("CARGO_ENCODED_RUSTFLAGS", "")
                    .env_remove("CARGO_PROFILE_RELEASE_LTO");
            }
            Flavour::Unoptimized => {}
        }
        cargo
    }

    pub fn build<const N: usize>(
        &self,
        flavour: Flavour,
        packages: [&str; N],
        rivals: Rivals,
    ) -> Result<[PathBuf; N]> {
        let optimized = flavour != Flavour::Unoptimized;
        run(self
            .cargo("build", flavour, &packages, rivals)
            .args(optimized.then_some("--release")))?;
        let folder = self
            .target_of(flavour)
            .join(if optimized { "release" } else { "debug" });
        Ok(packages.map(|package| executable(&folder, package)))
    }

    /// The commit, marked if the sources that decide a measurement differ from it.
    pub fn commit(&self) -> Option<String> {
        let git = |arguments: &[&str]| {
            let output = Command::new("git")
                .current_dir(&self.root)
                .args(arguments)
                .output()
                .ok()?;
            output
                .status
                .success()
                .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
        };
        // An unpacked archive may lie inside somebody else's repository.
        let commit = git(&["rev-parse", "--short=12", "HEAD"])
            .filter(|_| self.root.join(".git").exists())?;
        let changes = git(&[
            "status",
            "--porcelain",
            "--",
            "src",
            "experiments/machine",
            "experiments/measure",
            "Cargo.toml",
            "Cargo.lock",
        ])?;
        Some(if changes.is_empty() {
            commit
        } else {
            format!("{commit}-dirty")
        })
    }
}

/// Builds the programs in a checkout; elsewhere, finds them beside this one.
pub fn obtain<const N: usize>(
    checkout: Option<&Checkout>,
    flavour: Flavour,
    packages: [&str; N],
    rivals: Rivals,
) -> Result<[PathBuf; N]> {
    if let Some(checkout) = checkout {
        return checkout.build(flavour, packages, rivals);
    }
    let this = env::current_exe()?;
    let folder = this.parent().context("this program has no folder")?;
    for package in packages {
        ensure!(
            executable(folder, package).is_file(),
            "{package} is not in {}: add it with `cargo install`",
            folder.display()
        );
    }
    Ok(packages.map(|package| executable(folder, package)))
}

fn executable(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}{}", env::consts::EXE_SUFFIX))
}

pub fn run(command: &mut Command) -> Result<()> {
    let name = Path::new(command.get_program())
        .file_name()
        .unwrap_or_default()
        .display()
        .to_string();
    let status = command
        .status()
        .with_context(|| format!("cannot start {name}"))?;
    ensure!(status.success(), "{name} failed ({status})");
    Ok(())
}
