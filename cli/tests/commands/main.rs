//! `pbits`, run as a user runs it.

mod advice;
mod combine;
mod formats;
#[cfg(target_os = "linux")]
mod memory;
mod parts;
mod sequences;
#[cfg(unix)]
mod terminal;
mod text;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

const KINDS: [&str; 6] = ["dense", "rapid", "compressed", "block", "fast", "rrr"];

/// The bytes of a file, by its path from the crate's folder.
fn fixture(path: &str) -> Vec<u8> {
    fs::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
    units.flat_map(u16::to_le_bytes).collect()
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pbits"));
        command.current_dir(self.0.path()).args(line.split(' '));
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str, input: impl AsRef<[u8]>) -> Output {
        let mut child = self.command(line).spawn().unwrap();
        // A command that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        child.wait_with_output().unwrap()
    }

    #[track_caller]
    fn succeeds(&self, line: &str, input: impl AsRef<[u8]>) -> String {
        let output = self.run(line, input);
        assert!(
            output.status.success(),
            "{line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn fails(&self, line: &str, input: &str, code: i32, cause: &str) {
        let output = self.run(line, input);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "{line}: {message}");
        assert!(message.contains(cause), "{line}: {message}");
        assert!(output.stdout.is_empty());
    }

    /// Runs a command that succeeds, and returns what it said on standard error.
    #[track_caller]
    fn notes(&self, line: &str, input: impl AsRef<[u8]>) -> String {
        let output = self.run(line, input);
        let notes = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{line}: {notes}");
        notes
    }

    fn json(&self, line: &str, input: &str) -> Value {
        serde_json::from_str(&self.succeeds(line, input)).unwrap()
    }
}

#[test]
fn every_kind_answers_every_query() {
    let folder = Folder::new();
    for kind in KINDS {
        folder.succeeds(
            &format!("build - -o x --len 1002 --kind {kind}"),
            "1000,3,64,17",
        );
        for (query, answers) in [
            ("rank1 0 64 65 18446744073709551615", "0\n2\n3\n4\n"),
            ("rank0 4 5000", "3\n998\n"),
            ("select1 0 3 4", "3\n1000\nnone\n"),
            ("select0 3 997 998", "4\n1001\nnone\n"),
            ("get 3 4 1002", "1\n0\nnone\n"),
            ("next-one 3 4 1001", "3\n17\nnone\n"),
            ("next-zero 3 4 1002", "4\n4\nnone\n"),
            ("prev-one 2 17 5000", "none\n17\n1000\n"),
            ("prev-zero 3 4 5000", "2\n4\n1001\n"),
        ] {
            assert_eq!(
                folder.succeeds(&format!("query x {query}"), ""),
                answers,
                "{kind}"
            );
        }
        assert_eq!(
            folder.succeeds("query x select1", "1\r\n9 0"),
            "17\nnone\n3\n"
        );
        assert_eq!(folder.succeeds("dump x", ""), "3\n17\n64\n1000\n");
        assert_eq!(folder.json("info x --json", "")["kind"], kind);

        folder.succeeds(&format!("build - -o x --kind {kind}"), "");
        assert_eq!(folder.succeeds("query x get 0", ""), "none\n");
        assert_eq!(folder.json("info x --json", "")["entropy"], 0.0);
    }
}

#[test]
fn info_gives_entropy_and_components_that_add_up() {
    let folder = Folder::new();
    folder.succeeds("build - -o x --format bits", "01000100");
    let info = folder.json("info x --json", "");
    assert_eq!(
        (&info["kind"], &info["len"], &info["ones"]),
        (&"dense".into(), &8.into(), &2.into())
    );
    assert!((info["entropy"].as_f64().unwrap() - 0.811_278_124).abs() < 1e-9);
    let components = info["components"].as_object().unwrap().values();
    assert_eq!(
        info["bytes"],
        components.map(|bytes| bytes.as_u64().unwrap()).sum::<u64>()
    );
    assert!(
        folder
            .succeeds("info x", "")
            .contains("0.8113 bits per bit")
    );
}

#[test]
fn binary_formats_and_indexes_pass_through_pipes() {
    let folder = Folder::new();
    let sdsl = [16u64, 0x8001].map(u64::to_le_bytes).concat();
    let roaring = b"\x3a\x30\0\0\x01\0\0\0\0\0\x01\0\x10\0\0\0\0\0\x0f\0";
    for (format, bytes) in [
        ("raw", &[1, 0x80][..]),
        ("sdsl", &sdsl),
        ("roaring", roaring),
    ] {
        let index = folder
            .run(&format!("build - -o - --format {format}"), bytes)
            .stdout;
        assert_eq!(folder.succeeds("dump -", index), "0\n15\n", "{format}");
    }
}

#[test]
fn only_what_was_skipped_is_reported() {
    let folder = Folder::new();
    assert_eq!(folder.run("build - -o clean", "3,17\n").stderr, b"");
    let output = folder.run("build - -o saved", "\u{feff}row\r\n17\r\n\r\n3.0\r\n17\r\n");
    let notes = String::from_utf8(output.stderr).unwrap();
    for skipped in [
        "line 1 as a header: `row`",
        "1 empty row",
        "1 repeated position",
    ] {
        assert!(notes.contains(skipped), "{notes}");
    }
    assert_eq!(folder.read("saved"), folder.read("clean"));
}

#[test]
fn failures_have_their_own_codes_and_keep_the_old_file() {
    let folder = Folder::new();
    folder.succeeds("build - -o x", "3,17");
    let old = folder.read("x");
    folder.fails("build - -o x", "4\n-3\n", 1, "line 2: `-3` is negative");
    folder.fails("build - -o x --len 10", "10", 1, "position 10");
    folder.fails("build - -o x --kind other", "", 2, "other");
    folder.fails("query x rank1 -1", "", 2, "negative");
    folder.fails("query x rank1", "\nten\n", 1, "line 2: `ten`");
    folder.fails("query x rank1", "1,234\n", 1, "thousands");
    folder.fails("query x rank 5", "", 2, "exists: 'rank1'");
    folder.fails("query x select 5", "", 2, "exists: 'select1'");
    folder.fails("build - -o x --header --no-header", "", 2, "--no-header");
    folder.fails("build absent -o x", "", 3, "absent");
    folder.fails("build - -o absent/x", "1", 3, "folder");
    folder.fails("info absent", "", 3, "absent");
    assert_eq!(folder.read("x"), old);

    folder.write("cut", &old[..old.len() - 8]);
    folder.fails("info cut", "", 1, "truncated");
    let mut damaged = old;
    let middle = damaged.len() / 2;
    damaged[middle] ^= 1;
    folder.write("damaged", damaged);
    folder.fails("query damaged rank1 5", "", 1, "damaged");
    folder.write("text", "3,17\n");
    folder.fails("dump text", "", 1, "pbits build");
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("ones", "3,17");
    fs::hard_link(folder.0.path().join("ones"), folder.0.path().join("link")).unwrap();
    folder.fails("build ones -o ./ones", "", 2, "overwritten");
    folder.fails("build link -o ones", "", 2, "overwritten");
    let redirected = fs::File::open(folder.0.path().join("ones")).unwrap();
    let output = folder
        .command("build - -o ones")
        .stdin(redirected)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(folder.read("ones"), b"3,17");
}

#[test]
#[cfg(unix)]
fn an_unwritable_output_is_refused_before_the_input_is_read() {
    let folder = Folder::new();
    folder.write("file", "");
    std::os::unix::fs::symlink("absent/x", folder.0.path().join("link")).unwrap();
    let too_long = "x".repeat(300);
    // Not even root can create a file in /proc, and macOS lacks it.
    for output in [".", "new/", "file/x", "link", "/proc/x", &too_long] {
        let mut child = folder
            .command(&format!("build - -o {output}"))
            .spawn()
            .unwrap();
        let _open = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(3), "{output}");
    }
    assert_eq!(folder.names(), ["file", "link"]);
}

#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let (file, link) = (folder.0.path().join("x"), folder.0.path().join("link"));
    folder.write("x", "old");
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("x", &link).unwrap();
    folder.succeeds("build - -o link", "3");
    assert_eq!(folder.succeeds("dump x", ""), "3\n");
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert!(link.is_symlink());
}

#[test]
#[cfg(unix)]
fn dev_stdout_is_written_to_and_not_replaced() {
    let folder = Folder::new();
    folder.write("ones", "3,17");
    folder.succeeds("build ones -o x", "");
    for output in ["/dev/stdout", "/dev/fd/1"] {
        let line = format!("build ones -o {output}");
        assert_eq!(folder.run(&line, "").stdout, folder.read("x"));
        folder.write("log", "before");
        let log = fs::File::options()
            .append(true)
            .open(folder.0.path().join("log"));
        let status = folder.command(&line).stdout(log.unwrap()).status();
        assert!(status.unwrap().success());
        assert_eq!(
            folder.read("log"),
            [b"before", &folder.read("x")[..]].concat()
        );
    }
    folder.succeeds("build ones -o /dev/null", "");
}

#[test]
#[cfg(unix)]
fn an_interrupted_save_leaves_the_old_file_and_nothing_else() {
    use std::os::unix::process::ExitStatusExt;

    let folder = Folder::new();
    let is_saving = || folder.names().iter().any(|name| name.ends_with("-0.tmp"));
    // The save may win the race against the signal, and then the test tries again.
    let was_interrupted = (0..20).any(|_| {
        folder.write("x", "old");
        let mut build = folder.command("build - -o x --kind block --len 400000000");
        let mut child = build.stdin(Stdio::null()).spawn().unwrap();
        while child.try_wait().unwrap().is_none() {
            if is_saving() {
                // A test that runs in the background ignores SIGINT, and so would the command.
                let kill = format!("kill -TERM {}", child.id());
                Command::new("sh").args(["-c", &kill]).status().unwrap();
                break;
            }
        }
        let signal = child.wait().unwrap().signal();
        assert_eq!(folder.names(), ["x"]);
        signal == Some(15) && folder.read("x") == b"old"
    });
    assert!(was_interrupted);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_huge_length_is_for_the_compressed_kind() {
    let folder = Folder::new();
    let last = "1099511627775";
    for kind in ["dense", "rapid", "block", "fast", "rrr"] {
        folder.fails(
            &format!("build - -o x --kind {kind}"),
            last,
            4,
            "--kind compressed",
        );
    }
    // Standard input stays open: the refusal must not wait for it.
    let mut waiting = folder
        .command("build - -o x --len 1099511627776")
        .spawn()
        .unwrap();
    let _open = waiting.stdin.take();
    assert_eq!(waiting.wait().unwrap().code(), Some(4));

    folder.succeeds("build - -o x --kind compressed", format!("{last} 5"));
    assert!(folder.read("x").len() < 1 << 20);
    assert_eq!(
        folder.succeeds("query x select1 1", ""),
        format!("{last}\n")
    );
    let report = folder.json("compare - --json", last);
    assert_eq!(report["recommended"], "compressed");
    assert_eq!(report["skipped"].as_array().unwrap().len(), KINDS.len() - 1);
}

#[test]
fn each_answer_comes_before_the_next_question() {
    let folder = Folder::new();
    folder.succeeds("build - -o x", "3,17");
    let mut child = folder.command("query x select1").spawn().unwrap();
    let mut questions = child.stdin.take().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let (sender, answers) = mpsc::channel();
    std::thread::spawn(move || {
        lines
            .map(Result::unwrap)
            .try_for_each(|line| sender.send(line))
    });
    for (question, answer) in [("1\n", "17"), ("0\r\n", "3"), ("200\n", "none")] {
        questions.write_all(question.as_bytes()).unwrap();
        // The limit only turns a deadlock into a failure.
        assert_eq!(
            answers.recv_timeout(Duration::from_secs(120)).unwrap(),
            answer
        );
    }
    drop(questions);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    folder.write("ones", "3,17");
    folder.succeeds("build ones -o x", "");
    for line in [
        "dump x",
        "dump x --format roaring",
        "completions zsh",
        "info x",
        "info x --json",
        "query x get",
        "query x get 1",
        "build ones -o -",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let input = fs::File::open(folder.0.path().join("ones")).unwrap();
        let output = folder
            .command(line)
            .stdin(input)
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(0), Vec::new()),
            "{line}"
        );
    }
}

#[test]
fn compare_measures_every_kind_and_picks_one() {
    let folder = Folder::new();
    let report = folder.json("compare - --json", "7,2000,300000");
    let kinds = report["kinds"].as_array().unwrap();
    assert!(kinds.iter().map(|kind| &kind["kind"]).eq(KINDS));
    assert!(kinds.iter().all(|kind| kind["select1_ns"].is_number()));
    assert_eq!(report["recommended"], "compressed");

    let no_zeros = folder.json("compare - --json --format bits", "1111");
    assert!(no_zeros["kinds"][0]["select0_ns"].is_null());
    assert!(
        folder
            .succeeds("compare - --len 100", "")
            .contains("Recommended: --kind")
    );
    folder.fails("compare -", "", 1, "nothing to compare");
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().succeeds(&format!("completions {shell}"), "");
        for word in ["compare", "no-header", "ranges"] {
            assert!(script.contains(word), "{shell}: {word}");
        }
    }
}
