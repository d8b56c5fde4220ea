//! Where an index goes: checked before a long read, and written after it, a record at a time.
//!
//! The library replaces a regular file, as `docs/format.md` describes under "Saving a file".

use std::io;
use std::path::{Path, is_separator};

use pareto_bits::lab::{Sink, Target};
use pareto_bits::{Error, Persist};
use same_file::Handle;

use crate::failure::{Cause, Failure};
use crate::interrupt::{self, open_removably};
use crate::terminal::{self, is_standard_stream};

pub struct Output<'a> {
    pub path: &'a Path,
    is_standard_output: bool,
    /// Any other target is opened when the first record is written.
    sink: Option<Sink>,
}

impl<'a> Output<'a> {
    /// Fails unless `path` can be written, and is none of the `inputs`. Leaves it as it is.
    pub fn prepare<'b>(
        path: &'a Path,
        inputs: impl IntoIterator<Item = &'b Path>,
    ) -> Result<Self, Failure> {
        if inputs.into_iter().any(|input| is_same_file(input, path)) {
            let message = "is the input, which would be overwritten. Give -o another name";
            return Err(Failure::about(path, Cause::Usage, message));
        }
        let is_standard_output = is_standard_stream(path)
            || Target::of(path).is_ok_and(|target| target.is_standard_output());
        if is_standard_output {
            terminal::check_binary_stdout("an index")?;
        } else {
            check_writable(path).map_err(|error| Failure::about(path, Cause::Io, error))?;
        }
        Ok(Self {
            path,
            is_standard_output,
            sink: None,
        })
    }

    /// Writes the last record, or the only one, and puts the file in its place.
    pub fn save(mut self, record: &impl Persist) -> Result<(), Failure> {
        self.append(record)?;
        let finished = self.sink.map_or(Ok(()), interrupt::finish);
        finished.map_err(|error| Failure::about(self.path, Cause::Io, error))
    }

    /// Until [`save`](Self::save), neither a failure nor Ctrl-C harms an old file or leaves a
    /// temporary one.
    pub fn append(&mut self, record: &impl Persist) -> Result<(), Failure> {
        self.write(record).map_err(|error| match error {
            Error::Io(error) if self.is_standard_output => Failure::from_stdout(error),
            error => Failure::from_library(self.path, error),
        })
    }

    fn write(&mut self, record: &impl Persist) -> Result<(), Error> {
        if self.is_standard_output {
            return record.write_to(terminal::stdout());
        }
        let sink = match self.sink.take() {
            Some(sink) => sink,
            None => open_removably(&Target::of(self.path)?)?,
        };
        record.write_to(self.sink.insert(sink).writer())
    }
}

/// Opens the target and drops it, since permission bits do not tell: a disk may be read-only, and root
/// may pass them by.
fn check_writable(path: &Path) -> io::Result<()> {
    let refuse = |cause: &str| Err(io::Error::other(cause));
    if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
        return refuse("is a folder. Give -o the name of a file");
    }
    let target = Target::of(path)?;
    match target.folder() {
        // Opening a pipe now would wait for its reader, and closing it would end the reading.
        None if is_pipe(path) => Ok(()),
        None => target.open().map(drop),
        Some(folder) if !folder.is_dir() => {
            refuse("its folder does not exist. Create the folder first")
        }
        Some(_) => (open_removably(&target).map(interrupt::discard))
            .or_else(|error| refuse(&format!("cannot create a file in its folder: {error}"))),
    }
}

#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    path.metadata()
        .is_ok_and(|found| found.file_type().is_fifo())
}

#[cfg(not(unix))]
fn is_pipe(path: &Path) -> bool {
    !path.is_file()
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
    !is_standard_stream(output) && input.is_some() && input == handle(output)
}
