//! Results go to standard output; messages and progress to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

use crate::failure::{Cause, Failure};
use crate::text::JsonText;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The name of an input, safe to show on a terminal.
pub fn display_name(path: &Path) -> String {
    if is_standard_stream(path) {
        return "standard input".into();
    }
    let mut name = String::new();
    for character in path.to_string_lossy().chars() {
        if character.is_control() {
            name.extend(character.escape_debug());
        } else {
            name.push(character);
        }
    }
    name
}

/// A path as it would be typed in a command, and safe to show on a terminal.
pub fn shell_word(path: &Path) -> String {
    if is_standard_stream(path) {
        return "-".into();
    }
    let name = display_name(path);
    let folder = if name.starts_with('-') { "./" } else { "" };
    let is_plain = |character: char| character.is_alphanumeric() || "/._-+,:@".contains(character);
    if name.chars().all(is_plain) {
        format!("{folder}{name}")
    } else {
        format!("'{folder}{}'", name.replace('\'', r"'\''"))
    }
}

pub fn tell(message: impl Display) {
    // Unlike `eprintln!`, this survives a closed pipe.
    let _ = writeln!(io::stderr(), "pbits: {message}");
}

/// Tells what was skipped or assumed in a file.
pub fn note(path: &Path, message: impl Display) {
    tell(format_args!("note: {}: {message}", display_name(path)));
}

pub fn stdout() -> BufWriter<io::StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// Fails if standard output is a terminal, which the bytes of `what` would garble.
pub fn check_binary_stdout(what: &str) -> Result<(), Failure> {
    if io::stdout().is_terminal() {
        let message = format!("{what} is binary. Send it to a file or a pipe, not to the terminal");
        return Err(Failure::new(Cause::Usage, message));
    }
    Ok(())
}

pub fn print(report: &(impl Serialize + Display), json: bool) -> Result<(), Failure> {
    let mut out = stdout();
    let written = if json {
        serde_json::to_writer_pretty(JsonText(&mut out), report)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out))
    } else {
        write!(out, "{report}")
    };
    written
        .and_then(|()| out.flush())
        .map_err(Failure::from_stdout)
}

/// Bars draw only on a terminal, and clear themselves when dropped.
fn bar(len: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    ProgressBar::with_draw_target(len, indicatif::ProgressDrawTarget::stderr())
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}

pub fn reading_bar(bytes: Option<u64>) -> ProgressBar {
    match bytes {
        Some(_) => bar(
            bytes,
            "reading {wide_bar} {bytes}/{total_bytes}, {eta} left",
        ),
        None => bar(None, "reading {spinner} {bytes}"),
    }
}

pub fn steps_bar(steps: usize) -> ProgressBar {
    bar(
        Some(steps as u64),
        "measuring {msg:10} {wide_bar} {pos}/{len}",
    )
}

pub fn spinner(activity: &'static str) -> ProgressBar {
    let spinner = bar(None, "{msg} {spinner} {elapsed}").with_message(activity);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(100));
    }
    spinner
}
