//! What is different on a terminal.

use std::fs::File;
use std::io::Write;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::Folder;

struct Terminal {
    keyboard: File,
    /// What a command sees.
    device: File,
}

fn terminal() -> Terminal {
    let keyboard = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&keyboard)
        .and_then(|()| unlockpt(&keyboard))
        .unwrap();
    let name = ptsname(&keyboard, Vec::new())
        .unwrap()
        .into_string()
        .unwrap();
    let mut options = File::options();
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NOCTTY);
    Terminal {
        device: options.read(true).write(true).open(name).unwrap(),
        keyboard: keyboard.into(),
    }
}

#[test]
fn a_typo_does_not_end_the_queries() {
    let folder = Folder::new();
    folder.succeeds("build - -o x", "3,17");
    let Terminal {
        mut keyboard,
        device,
    } = terminal();
    // A slip, an arrow key and a thousands separator, and at last Ctrl-D.
    keyboard
        .write_all(b"0\n1O 0\n\x1b[A\n1,000\n1\n\x04")
        .unwrap();
    let output = folder
        .command("query x select1")
        .stdin(device)
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(0), &b"3\n17\n"[..])
    );
    let messages = String::from_utf8(output.stderr).unwrap();
    assert_eq!(messages.matches("error").count(), 3, "{messages}");
}

#[test]
fn binary_output_is_refused() {
    let folder = Folder::new();
    folder.succeeds("build - -o x", "3,17");
    for line in [
        "dump x --format raw",
        "dump x --format roaring",
        "build x -o -",
        "build x -o /dev/stdout",
    ] {
        let Terminal {
            keyboard: _open,
            device,
        } = terminal();
        let output = folder.command(line).stdout(device).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{line}");
    }
}
