//! Fetching SDSL, from a local repository that stands in for it.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use pareto_bits_machine::Sdsl;
use tempfile::TempDir;

/// A checkout in which the program believes that cargo started it, and a repository beside it.
struct Site(TempDir);

impl Site {
    fn new() -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        site.write("checkout/experiments/measure/Cargo.toml", "");
        site.write("origin/README", "");
        site.git("init --quiet");
        site
    }

    fn write(&self, file: &str, text: &str) {
        let path = self.0.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn git(&self, arguments: &str) -> String {
        let output = Command::new("git")
            .args("-c user.name=a -c user.email=a@b -c commit.gpgsign=false".split(' '))
            .args(arguments.split(' '))
            .current_dir(self.0.path().join("origin"))
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    fn commit(&self) -> String {
        self.git("add .");
        self.git("commit --quiet --message=next");
        self.git("rev-parse HEAD")
    }

    fn commit_version(&self, patch: u32) -> String {
        self.write("origin/include/sdsl/int_vector.hpp", "");
        let version = format!(
            "#define SDSL_VERSION_MAJOR 3\n#define SDSL_VERSION_MINOR 9\n\
            #define SDSL_VERSION_PATCH {patch}\n"
        );
        self.write("origin/include/sdsl/version.hpp", &version);
        self.commit()
    }

    fn fetch(&self, url: &str, commit: &str) -> Result<(), String> {
        let output = Command::new(env!("CARGO_BIN_EXE_pareto-bits-run"))
            .args(["sdsl", "--url", url, "--commit", commit])
            .current_dir(&self.0)
            .env(
                "CARGO_MANIFEST_DIR",
                self.0.path().join("checkout/experiments/run"),
            )
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr).into_owned();
        output.status.success().then_some(()).ok_or(message)
    }
}

fn patch_in(clone: &Path) -> char {
    let version = fs::read_to_string(clone.join("include/sdsl/version.hpp")).unwrap();
    version.trim().chars().last().unwrap()
}

#[test]
fn the_pinned_commit_is_fetched_once_and_then_found() {
    let site = Site::new();
    let (pinned, newer) = (site.commit_version(1), site.commit_version(2));
    let clone = site.0.path().join("checkout/sdsl-lite");
    site.fetch("origin", &pinned).unwrap();
    assert_eq!(patch_in(&clone), '1');

    site.fetch("not-needed-again", &pinned).unwrap();
    let refusal = site.fetch("origin", &newer).unwrap_err();
    assert!(refusal.contains("Remove it"), "{refusal}");
    assert_eq!(patch_in(&clone), '1');

    match Sdsl::find(Some(&clone)) {
        _ if std::env::var_os("CXXFLAGS").is_some() => {}
        Ok(sdsl) => assert_eq!(sdsl.version, "3.9.1"),
        Err(reason) => assert!(reason.contains("no C++ compiler"), "{reason}"),
    }
}

#[test]
fn a_failure_is_named_and_leaves_nothing_behind() {
    let site = Site::new();
    let without_headers = site.commit();
    for (url, commit, cause) in [
        ("nowhere", without_headers.as_str(), "cannot fetch"),
        ("origin", &"0123456789".repeat(4), "cannot fetch"),
        ("origin", "main", "all 40"),
        ("origin", &without_headers, "is not SDSL"),
    ] {
        let message = site.fetch(url, commit).unwrap_err();
        assert!(message.contains(cause), "{message}");
        let entries = fs::read_dir(site.0.path().join("checkout")).unwrap();
        assert_eq!(entries.count(), 1);
    }
}
