//! Compiling the C++ driver, where SDSL is installed.
//!
//! SDSL is optional, and its version 2 is under the GPL, so the driver is a separate program, built
//! on the user's machine.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};

use pareto_bits_machine::Sdsl;

const SOURCE: &str = include_str!("../../sdsl/driver.cpp");
const TEXT_SOURCE: &str = include_str!("../../sdsl/text.hpp");

pub struct SdslDriver {
    pub program: PathBuf,
    /// The compiler and its flags.
    pub description: String,
    pub version: String,
}

impl SdslDriver {
    /// Compiles the driver into `cache`, unless it is there. `CXX` and `CXXFLAGS` are honoured.
    pub fn compile(fetched: Option<&Path>, cache: &Path, with_text: bool) -> Result<Self> {
        let sdsl = Sdsl::find(fetched).map_err(anyhow::Error::msg)?;
        // Version 2 needs two more libraries to sort suffixes.
        let with_text = with_text && !sdsl.needs_library();
        let native = if cfg!(target_os = "macos") {
            ""
        } else {
            " -march=native"
        };
        let flags = format!("-std=c++17 -O3 -DNDEBUG{native}");
        let description = format!(
            "{} {flags} {}",
            sdsl.compiler_version,
            env::var("CXXFLAGS").unwrap_or_default()
        )
        .trim()
        .to_owned();

        let mut key = DefaultHasher::new();
        (
            SOURCE,
            with_text.then_some(TEXT_SOURCE),
            &flags,
            &sdsl,
            pareto_bits_machine::describe().cpu,
        )
            .hash(&mut key);
        let program = cache.join(format!(
            "sdsl-driver-{:016x}{}",
            key.finish(),
            env::consts::EXE_SUFFIX
        ));
        if !program.exists() {
            fs::create_dir_all(cache)
                .with_context(|| format!("cannot create {}", cache.display()))?;
            let scratch = tempfile::tempdir_in(cache)?;
            let (source, built) = (
                scratch.path().join("driver.cpp"),
                scratch.path().join("driver.out"),
            );
            fs::write(&source, SOURCE)?;
            fs::write(scratch.path().join("text.hpp"), TEXT_SOURCE)?;
            eprintln!("Compiling the driver for SDSL {}", sdsl.version);
            let mut command = Command::new(&sdsl.compiler);
            command
                .args(flags.split(' '))
                .args(with_text.then_some("-DWITH_TEXT"))
                .arg(&source)
                .args(&sdsl.flags)
                .args(sdsl.needs_library().then_some("-lsdsl"))
                .arg("-o")
                .arg(&built);
            let output = command.output()?;
            if !output.status.success() {
                let diagnostics = String::from_utf8_lossy(&output.stderr);
                let error = diagnostics
                    .lines()
                    .find_map(|line| Some(line.split_once("error: ")?.1));
                bail!(
                    "SDSL {} does not compile here ({})",
                    sdsl.version,
                    error.unwrap_or("the compiler gave no reason")
                );
            }
            fs::rename(built, &program)?;
        }
        Ok(Self {
            program,
            description,
            version: sdsl.version,
        })
    }
}
