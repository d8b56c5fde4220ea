//! Under a limit on memory, a command works or exits with 4. macOS does not enforce `ulimit -v`.

use std::process::{Command, Output};

use crate::Folder;

/// Runs a line of the shell, in which `pbits` has `kib` KiB for its data.
fn limited(folder: &Folder, kib: u32, line: &str) -> Output {
    let script = format!("pbits() {{ (ulimit -d {kib}; exec \"$0\" \"$@\"); }}; {line}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_pbits")]);
    shell.current_dir(folder.0.path()).output().unwrap()
}

#[test]
fn an_endless_input_exits_with_4_and_leaves_no_file() {
    let folder = Folder::new();
    folder.succeeds("index - -o x", "ACGT");
    for (line, cause) in [
        (
            "yes A | pbits search x --count --patterns -",
            "patterns are too large",
        ),
        (
            "pbits search x --patterns /dev/zero",
            "patterns are too large",
        ),
        ("yes | pbits index - -o y", "`-` is too large"),
        (
            "(echo '>big'; yes ACGTACGTACGT) | pbits index - -o y --fasta",
            "`big` is too large",
        ),
        (
            "yes 7, | tr -d '\\n' | pbits build - -o y --column 1",
            "too ",
        ),
        // An allocation that cannot report a refusal fails here.
        (
            "pbits build /dev/urandom -o y --format raw --kind compressed",
            "too large",
        ),
    ] {
        let output = limited(&folder, 8_000, line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(4), "{line}: {message}");
        assert!(message.contains(cause), "{line}: {message}");
    }
    assert_eq!(folder.names(), ["x"]);
}

#[test]
fn many_short_records_are_built_in_parts() {
    let folder = Folder::new();
    folder.write("reads", ">r\nACGTTGCAACGTTGCAACGTTG\n".repeat(60_000));
    assert!(
        limited(&folder, 12_000, "pbits index reads -o x --fasta")
            .status
            .success()
    );
    assert_eq!(folder.succeeds("search x CAAC --count", ""), "120000\n");
    assert!(folder.succeeds("info x", "").contains("parts"));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_roaring_file_is_written_as_it_is_made() {
    let folder = Folder::new();
    folder.succeeds(
        "build - -o x --kind compressed --format ranges",
        "0-1099511627775",
    );
    let output = limited(&folder, 30_000, "pbits dump x --format roaring | head -c 8");
    assert_eq!(
        (output.stdout, output.stderr),
        (256u64.to_le_bytes().into(), Vec::new())
    );
}
