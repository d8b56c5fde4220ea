//! Compiling the C++ driver, where SDSL is installed.
//!
//! SDSL is under the GPL, so the driver is a separate program, built on the user's machine.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};

use crate::machine;

const SOURCE: &str = include_str!("../../sdsl/driver.cpp");

pub struct SdslDriver {
    pub program: PathBuf,
    /// The compiler and its flags.
    pub description: String,
}

impl SdslDriver {
    /// Compiles the driver into `cache`, unless it is there. `CXX` and `CXXFLAGS` are honoured.
    pub fn compile(cache: &Path) -> Result<Self> {
        let compiler = env::var("CXX").unwrap_or_else(|_| "c++".to_owned());
        let version = machine::output_of(&compiler, &["--version"])
            .with_context(|| format!("there is no C++ compiler `{compiler}`"))?;
        let native = if cfg!(target_os = "macos") {
            ""
        } else {
            " -march=native"
        };
        let flags = format!("-std=c++17 -O3 -DNDEBUG{native}");
        let user_flags = env::var("CXXFLAGS").unwrap_or_default();
        let description = format!(
            "{} {flags} {user_flags}",
            version.lines().next().unwrap_or_default()
        )
        .trim()
        .to_owned();

        let mut key = DefaultHasher::new();
        (SOURCE, &description, machine::describe().cpu).hash(&mut key);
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
            eprintln!("Looking for SDSL, and compiling its driver if it is there");
            let mut command = Command::new(&compiler);
            command
                .args(flags.split(' '))
                .arg(&source)
                .args(user_flags.split_whitespace())
                .args(["-lsdsl", "-o"])
                .arg(&built);
            let output = command.output()?;
            if !output.status.success() {
                bail!("{}", explain(&String::from_utf8_lossy(&output.stderr)));
            }
            fs::rename(built, &program)?;
        }
        Ok(Self {
            program,
            description,
        })
    }
}

fn explain(diagnostics: &str) -> String {
    if diagnostics.contains("SDSL is not installed") {
        return "SDSL is not installed (on Debian: libsdsl-dev)".to_owned();
    }
    let error = diagnostics
        .lines()
        .find_map(|line| Some(line.split_once("error: ")?.1));
    format!(
        "the SDSL driver does not compile: {}",
        error.unwrap_or("the compiler gave no reason")
    )
}
