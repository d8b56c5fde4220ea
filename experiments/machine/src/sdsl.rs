//! Finding SDSL, and saying how to get it.

use std::env::{self, consts::OS};
use std::io::Write;
use std::path::Path;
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
    /// `CXXFLAGS`, and the folder of the headers if the compiler needs it.
    pub flags: Vec<String>,
}

impl Sdsl {
    /// Looks where `CXXFLAGS` says, and then in the clone at `fetched`, if there is one. With
    /// neither, it looks in the usual places and prefers version 3. The error says what is missing.
    pub fn find(fetched: Option<&Path>) -> Result<Self, String> {
        let compiler = env::var("CXX").unwrap_or_else(|_| "c++".to_owned());
        let described = output_of(&compiler, &["--version"])
            .ok_or_else(|| format!("there is no C++ compiler `{compiler}`"))?;
        let chosen = env::var("CXXFLAGS").unwrap_or_default();
        let chosen = Vec::from_iter(chosen.split_whitespace().map(str::to_owned));
        let headers = fetched.map(|clone| clone.join("include"));
        let places = match headers.filter(|headers| headers.is_dir()) {
            Some(headers) => vec![[chosen, vec![format!("-I{}", headers.display())]].concat()],
            None if chosen.is_empty() => {
                let known = KNOWN_FOLDERS.map(|folder| vec![format!("-I{folder}")]);
                [chosen].into_iter().chain(known).collect()
            }
            None => vec![chosen],
        };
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
        let compiler = if OS == "macos" {
            "Apple's compiler (`xcode-select --install`)"
        } else {
            "a C++17 compiler"
        };
        format!(
            "{reason}, so Rust crates will stand in for SDSL. To measure SDSL itself, have \
            {compiler}, run `just sdsl` (or `cargo sdsl`), and start this command again"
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_follows_whatever_the_headers_hold() {
        let versions = ["namespace sdsl {}\nsdsl_is 3 0 1\n", "sdsl_is 2\n", "\n"].map(version_in);
        assert_eq!(versions, [Some("3.0.1".into()), Some("2".into()), None]);
    }
}
