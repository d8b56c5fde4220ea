//! The orchestrator as installed, beside shell scripts that only note how they were called.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

/// A folder with this program and `others` in it.
fn installation(others: &[&str]) -> TempDir {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let (program, installed) = (
        env!("CARGO_BIN_EXE_pareto-bits-run"),
        folder.path().join("pareto-bits-run"),
    );
    fs::hard_link(program, &installed)
        .or_else(|_| fs::copy(program, &installed).map(drop))
        .unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/note-call.sh");
    for other in others {
        symlink(&script, folder.path().join(format!("pareto-bits-{other}"))).unwrap();
    }
    folder
}

/// The outcome, and the calls that the scripts noted.
fn run(folder: &TempDir, arguments: &str, failing: &str) -> (Output, Vec<String>) {
    let mut command = Command::new(folder.path().join("pareto-bits-run"));
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .env_remove("CARGO_MANIFEST_DIR")
        .env("FAILING", failing);
    let output = command.output().unwrap();
    let calls = fs::read_to_string(folder.path().join("calls")).unwrap_or_default();
    (output, calls.lines().map(str::to_owned).collect())
}

const ALL: &[&str] = &["verify", "measure", "report"];

#[test]
fn it_verifies_then_measures_then_reports() {
    let (output, calls) = run(
        &installation(ALL),
        "reproduce quick --output out --sizes 1M,2K --seed 3",
        "",
    );
    assert!(output.status.success());
    assert!(calls[0].starts_with("pareto-bits-verify --quick --output "));
    assert!(calls[1].starts_with("pareto-bits-measure paper --results=out/results --quick --sizes=1000000 --sizes=2000 --seed=3 --verify="));
    assert_eq!(
        calls[2..],
        ["pareto-bits-report --results=out/results --output=out --summary=paper"]
    );
}

#[test]
fn a_failed_verification_stops_the_run() {
    let (output, calls) = run(
        &installation(ALL),
        "reproduce --output out",
        "pareto-bits-verify",
    );
    assert_eq!((output.status.code(), calls.len()), (Some(1), 1));
}

#[test]
fn mistakes_are_named_before_anything_runs() {
    for (others, arguments, cause) in [
        (
            &ALL[..2],
            "reproduce --output out",
            "pareto-bits-report is not in",
        ),
        (ALL, "reproduce", "--output DIR"),
        (ALL, "reproduce slow", "invalid value 'slow'"),
        (
            ALL,
            "reproduce --densities 150",
            "a density is a percentage",
        ),
        (
            ALL,
            "reproduce --output pareto-bits-run/out",
            "cannot write to",
        ),
        (ALL, "report --update-readme --output out", "cannot be used"),
        (ALL, "sdsl", "--into DIR"),
        (ALL, "compare --positions nowhere", "'nowhere'"),
    ] {
        let (output, calls) = run(&installation(others), arguments, "");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && calls.is_empty() && message.contains(cause),
            "{arguments}: {message}"
        );
    }
}
