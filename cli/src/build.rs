//! `pbits build`.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use pareto_bits::{CompressedBitVec, Persist};
use same_file::Handle;

use crate::arguments::Source;
use crate::failure::{Cause, Failure};
use crate::kind::{BitKind, with_structure};
use crate::terminal::{self, is_standard_stream, spinner};

pub fn run(source: &Source, output: &Path, kind: BitKind) -> Result<(), Failure> {
    check_output(&source.input, output)?;
    if kind == BitKind::Compressed {
        let bits = source.sparse()?;
        let _progress = spinner("building");
        let len = bits.len();
        let built = CompressedBitVec::from_positions(bits.into_ones(), len)
            .map_err(|error| Failure::from_library(&source.input, error))?;
        save(&built, output)
    } else {
        let bits = source.plain(kind)?;
        let _progress = spinner("building");
        with_structure!(kind, B => save(&B::from(bits), output))
    }
}

/// Finds the usual mistakes before a long read rather than after it.
fn check_output(input: &Path, output: &Path) -> Result<(), Failure> {
    let refuse = |cause, message| Err(Failure::about(output, cause, message));
    let folder = output
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    if is_standard_stream(output) {
        if io::stdout().is_terminal() {
            let message = "an index is binary: redirect standard output, or give -o a file".into();
            return Err(Failure {
                cause: Cause::Usage,
                message,
            });
        }
        Ok(())
    } else if output.is_dir() {
        refuse(Cause::Io, "is a folder. Give -o the name of a file")
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        refuse(
            Cause::Io,
            "its folder does not exist. Create the folder first",
        )
    } else if is_same_file(input, output) {
        refuse(
            Cause::Usage,
            "is the input, which would be overwritten. Give -o another name",
        )
    } else {
        Ok(())
    }
}

fn is_same_file(input: &Path, output: &Path) -> bool {
    // Opening anything but a regular file could block, or take data from a pipe.
    let handle = |path: &Path| {
        path.is_file()
            .then(|| Handle::from_path(path).ok())
            .flatten()
    };
    let input = if is_standard_stream(input) {
        Handle::stdin().ok()
    } else {
        handle(input)
    };
    input.is_some() && input == handle(output)
}

fn save(built: &impl Persist, output: &Path) -> Result<(), Failure> {
    let stream = |out: &mut dyn Write| -> Result<(), pareto_bits::Error> {
        built.write_to(&mut *out)?;
        Ok(out.flush()?)
    };
    let saved = if is_standard_stream(output) {
        match stream(&mut terminal::stdout()) {
            Err(pareto_bits::Error::Io(error)) => return Err(Failure::from_stdout(error)),
            other => other,
        }
    } else if fs::metadata(output).is_ok_and(|existing| !existing.is_file()) {
        // A device or a pipe must be written to, not replaced.
        File::create(output)
            .map_err(Into::into)
            .and_then(|file| stream(&mut BufWriter::new(file)))
    } else {
        built.save(output)
    };
    saved.map_err(|error| Failure::from_library(output, error))
}
