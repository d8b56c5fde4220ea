//! Finding SDSL, and saying how to get it.

use std::env::{self, consts::OS};
use std::io::Write;
use std::process::{Command, Stdio};

use crate::output_of;

/// Where Debian's `libseqan3-dev` and Homebrew put headers that the compiler does not search.
const KNOWN_FOLDERS: [&str; 2] = [
    "/usr/include/seqan3/submodules/sdsl-lite/include",
    "/opt/homebrew/include",
];

/// Preprocesses to the version. SDSL 2 has no header for it.
const PROBE: &str = "#if __has_include(<sdsl/version.hpp>)
#include <sdsl/version.hpp>
sdsl_is SDSL_VERSION_MAJOR SDSL_VERSION_MINOR SDSL_VERSION_PATCH
#elif __has_include(<sdsl/int_vector.hpp>)
sdsl_is 2
#endif
";

/// An installation of SDSL, and how to compile against it.
#[derive(Debug, Clone, Hash)]
pub struct Sdsl {
    /// Such as `3.0.1`, or `2`.
    pub version: String,
    /// `CXX`, or else `c++`.
    pub compiler: String,
    /// The first line of the compiler's `--version`.
    pub compiler_version: String,
    /// `CXXFLAGS`, or else the folder of the headers.
    pub flags: Vec<String>,
}

impl Sdsl {
    /// Looks where `CXXFLAGS` says. Without it, looks in the usual places and prefers version 3.
    /// The error says what is missing.
    pub fn find() -> Result<Self, String> {
        let compiler = env::var("CXX").unwrap_or_else(|_| "c++".to_owned());
        let described = output_of(&compiler, &["--version"])
            .ok_or_else(|| format!("there is no C++ compiler `{compiler}`"))?;
        let chosen = env::var("CXXFLAGS").unwrap_or_default();
        let mut places = vec![Vec::from_iter(chosen.split_whitespace().map(str::to_owned))];
        if places[0].is_empty() {
            places.extend(KNOWN_FOLDERS.map(|folder| vec![format!("-I{folder}")]));
        }
        let found = places.into_iter().filter_map(|flags| {
            Some(Self {
                version: version_in(&preprocess(&compiler, &flags)?)?,
                compiler: compiler.clone(),
                compiler_version: described.lines().next()?.to_owned(),
                flags,
            })
        });
        found
            .min_by_key(Self::needs_library)
            .ok_or_else(|| "SDSL is not installed".to_owned())
    }

    /// Version 2 needs `-lsdsl`, and version 3 is only headers.
    pub fn needs_library(&self) -> bool {
        self.version == "2"
    }

    /// What to tell the user where SDSL cannot run for this reason.
    pub fn warning(reason: &str) -> String {
        format!(
            "{reason}, so Rust crates will stand in for SDSL. To measure SDSL itself, {}",
            how_to_get(OS, output_of("apt-get", &["--version"]).is_some())
        )
    }
}

fn preprocess(compiler: &str, flags: &[String]) -> Option<String> {
    let mut child = Command::new(compiler)
        .args(flags)
        .args(["-std=c++17", "-E", "-P", "-x", "c++", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let written = child.stdin.take()?.write_all(PROBE.as_bytes());
    let output = child.wait_with_output().ok()?;
    written.ok().and(String::from_utf8(output.stdout).ok())
}

fn version_in(preprocessed: &str) -> Option<String> {
    let (_, numbers) = preprocessed.rsplit_once("sdsl_is")?;
    Some(Vec::from_iter(numbers.split_whitespace()).join("."))
}

fn how_to_get(os: &str, has_apt: bool) -> String {
    const HEADERS: &str = "get the headers of version 3 and run the command again:\n    \
        git clone https://github.com/xxsds/sdsl-lite ~/sdsl-lite\n    \
        export CXXFLAGS=-I$HOME/sdsl-lite/include";
    match os {
        "macos" => format!("have Apple's compiler (`xcode-select --install`), {HEADERS}"),
        _ if has_apt => "install version 3 and run the command again:\n    \
            sudo apt-get install --no-install-recommends g++ libseqan3-dev"
            .to_owned(),
        _ => format!("have a C++17 compiler, {HEADERS}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_follows_whatever_the_headers_hold() {
        let versions = ["namespace sdsl {}\nsdsl_is 3 0 1\n", "sdsl_is 2\n", "\n"].map(version_in);
        assert_eq!(versions, [Some("3.0.1".into()), Some("2".into()), None]);
    }

    #[test]
    fn advice_fits_the_system() {
        assert!(how_to_get("macos", true).contains("git clone"));
        assert!(how_to_get("linux", true).contains("apt-get install"));
        assert!(!how_to_get("linux", false).contains("apt-get"));
    }
}
