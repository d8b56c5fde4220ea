//! `pbits completions`.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::failure::Failure;
use crate::terminal;

pub fn run(shell: Shell) -> Result<(), Failure> {
    // The generator panics if a write fails, as one to a closed pipe would.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pbits", &mut script);
    let mut out = terminal::stdout();
    out.write_all(&script)
        .and_then(|()| out.flush())
        .map_err(Failure::from_stdout)
}
