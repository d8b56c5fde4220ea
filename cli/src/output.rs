//! Where an index goes: checked before a long read, and written after it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf, is_separator};

use pareto_bits::{Error, Persist};
use same_file::Handle;

use crate::failure::{Cause, Failure};
use crate::interrupt::{temporary_prefix, with_cleanup};
use crate::terminal::{self, is_standard_stream};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub struct Output<'a> {
    path: &'a Path,
    target: Target,
}

enum Target {
    StandardOutput,
    /// A device, a pipe or an inherited descriptor: written to, not replaced.
    Stream,
    /// A regular file, replaced by way of a temporary one in this folder.
    FileIn(PathBuf),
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
        let target = Target::of(path).map_err(|error| Failure::about(path, Cause::Io, error))?;
        if let Target::StandardOutput = target {
            terminal::check_binary_stdout("an index")?;
        }
        Ok(Self { path, target })
    }

    /// Neither a failure nor Ctrl-C harms an old file, or leaves a temporary one.
    pub fn save(self, built: &impl Persist) -> Result<(), Failure> {
        let saved = match &self.target {
            Target::StandardOutput => match built.write_to(terminal::stdout()) {
                Err(Error::Io(error)) => return Err(Failure::from_stdout(error)),
                other => other,
            },
            Target::Stream => built.save(self.path),
            Target::FileIn(folder) => with_cleanup(folder, || built.save(self.path)),
        };
        saved.map_err(|error| Failure::from_library(self.path, error))
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        let links = std::iter::successors(Some(path.to_owned()), |link| {
            Some(folder_of(link).join(fs::read_link(link).ok()?))
        });
        let links: Vec<PathBuf> = links.take(MOST_LINKS).collect();
        let descriptor = links.iter().find(|link| is_descriptor(link));
        if is_standard_stream(path) || descriptor.is_some_and(|link| link.ends_with("1")) {
            return Ok(Self::StandardOutput);
        }
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            other => Some(other?.file_type()),
        };
        if existing.is_some_and(|kind| kind.is_dir())
            || path.to_string_lossy().ends_with(is_separator)
        {
            return Err(io::Error::other("is a folder. Give -o the name of a file"));
        }
        match existing {
            // Opening a pipe would wait for its reader, and closing it would end the reading.
            Some(kind) if descriptor.is_some() || is_pipe(kind) => return Ok(Self::Stream),
            Some(kind) if !kind.is_file() => {
                return File::options().write(true).open(path).map(|_| Self::Stream);
            }
            _ => {}
        }
        let folder = folder_of(&links[links.len() - 1]);
        try_to_create_file_in(folder)?;
        Ok(Self::FileIn(folder.to_owned()))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether it is like `/dev/fd/1`, to which `/dev/stdout` leads.
fn is_descriptor(path: &Path) -> bool {
    let descriptors = fs::canonicalize("/dev/fd").ok();
    descriptors.is_some() && fs::canonicalize(folder_of(path)).ok() == descriptors
}

#[cfg(unix)]
fn is_pipe(kind: fs::FileType) -> bool {
    std::os::unix::fs::FileTypeExt::is_fifo(&kind)
}

#[cfg(not(unix))]
fn is_pipe(kind: fs::FileType) -> bool {
    !kind.is_file()
}

/// Permission bits do not tell: a disk may be read-only, and root may pass them by.
fn try_to_create_file_in(folder: &Path) -> io::Result<()> {
    if !folder.is_dir() {
        let message = "its folder does not exist. Create the folder first";
        return Err(io::Error::other(message));
    }
    let trial = folder.join(format!("{}trial.tmp", temporary_prefix()));
    let tried = with_cleanup(folder, || {
        File::create_new(&trial).and_then(|_| fs::remove_file(&trial))
    });
    match tried {
        // A killed process with the same number left it, so files can be created there.
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(()),
        Err(error) => Err(io::Error::other(format!(
            "cannot create a file in its folder: {error}"
        ))),
        Ok(()) => Ok(()),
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
    !is_standard_stream(output) && input.is_some() && input == handle(output)
}
