//! Fetching SDSL. Apart from cargo's downloads, nothing else in the experiments uses the network.

use std::fs;
use std::path::{self, Path};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::options::Fetch;
use crate::programs::Checkout;

/// A header that every version of SDSL has.
const HEADER: &str = "include/sdsl/int_vector.hpp";

pub fn fetch(options: &Fetch, checkout: Option<&Checkout>) -> Result<()> {
    let found_by_runs = checkout.map(Checkout::sdsl);
    let folder = options.into.as_ref().or(found_by_runs.as_ref());
    let folder = folder.context("outside a checkout, name a folder with --into DIR")?;
    let folder = path::absolute(folder)?;
    if folder.exists() {
        let head = run(git(&folder).args(["rev-parse", "HEAD"]));
        ensure!(
            head.is_ok_and(|head| head == options.commit) && folder.join(HEADER).is_file(),
            "{} is there, but it is not SDSL at {}. Remove it, and run this again",
            folder.display(),
            options.commit
        );
    } else {
        clone(options, &folder)?;
    }
    eprintln!("SDSL {} is in {}", options.commit, folder.display());
    if found_by_runs.as_ref() != Some(&folder) {
        let headers = folder.join("include");
        eprintln!("For runs to find it, set CXXFLAGS=-I{}", headers.display());
    }
    Ok(())
}

/// The clone gets its name only when it is whole.
fn clone(Fetch { url, commit, .. }: &Fetch, folder: &Path) -> Result<()> {
    let parent = folder.parent().context("the folder has no parent")?;
    let scratch = fs::create_dir_all(parent)
        .and_then(|()| tempfile::TempDir::with_prefix_in("sdsl-lite.", parent))
        .with_context(|| format!("cannot write to {}", parent.display()))?;
    let fresh = scratch.path().join("clone");
    fs::create_dir(&fresh)?;
    eprintln!("Fetching SDSL from {}", url.display());
    run(git(&fresh).args(["init", "--quiet"]))?;
    run(git(&fresh)
        .args(["fetch", "--quiet", "--depth=1", "--"])
        .arg(url)
        .arg(commit))
    .with_context(|| format!("cannot fetch {commit} from {}", url.display()))?;
    run(git(&fresh).args(["checkout", "--quiet", "--detach", commit]))?;
    ensure!(
        fresh.join(HEADER).is_file(),
        "that commit is not SDSL, since it has no {HEADER}"
    );
    fs::rename(fresh, folder).with_context(|| format!("cannot create {}", folder.display()))
}

/// The repository is named outright, so that git never takes one that surrounds it.
fn git(folder: &Path) -> Command {
    let mut git = Command::new("git");
    git.env("GIT_DIR", folder.join(".git"))
        .env("GIT_WORK_TREE", folder)
        .env_remove("GIT_INDEX_FILE")
        .env("GIT_TERMINAL_PROMPT", "0");
    git
}

fn run(git: &mut Command) -> Result<String> {
    let output = git.output().context("cannot start git")?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
    ensure!(output.status.success(), "{}", text(&output.stderr));
    Ok(text(&output.stdout))
}
