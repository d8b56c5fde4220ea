//! Where an index goes: checked before a long read, and written after it, a record at a time.
//!
//! A regular file is replaced as `docs/format.md` describes it under "Saving a file".

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

use pareto_bits::{Error, Persist};
use same_file::Handle;

use crate::failure::{Cause, Failure};
use crate::interrupt::temporary_file;
use crate::terminal::{self, is_standard_stream};

/// Linux follows this many symbolic links.
const MOST_LINKS: usize = 40;

pub struct Output<'a> {
    pub path: &'a Path,
    target: Target,
    /// The target is opened when the first record is written.
    sink: Option<Sink>,
}

enum Target {
    StandardOutput,
    StandardError,
    /// A device, a pipe or an inherited descriptor is written to, and not replaced.
    Stream {
        is_file: bool,
    },
    /// A regular file is replaced. The path is no link, so that links to it are kept.
    File(PathBuf),
}

enum Sink {
    Stream(BufWriter<Box<dyn Write>>),
    Temporary(Temporary),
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
        let sink = None;
        Ok(Self { path, target, sink })
    }

    /// Writes a file of one record.
    pub fn save(mut self, record: &impl Persist) -> Result<(), Failure> {
        self.append(record)?;
        self.finish()
    }

    /// Until [`finish`](Self::finish), neither a failure nor Ctrl-C harms an old file or leaves a
    /// temporary one.
    pub fn append(&mut self, record: &impl Persist) -> Result<(), Failure> {
        let written = match self.sink() {
            Ok(out) => record.write_to(out),
            Err(error) => Err(error.into()),
        };
        written.map_err(|error| match (error, &self.target) {
            (Error::Io(error), Target::StandardOutput) => Failure::from_stdout(error),
            (error, _) => Failure::from_library(self.path, error),
        })
    }

    pub fn finish(self) -> Result<(), Failure> {
        match (self.sink, &self.target) {
            (Some(Sink::Temporary(temporary)), Target::File(file)) => temporary
                .replace(file)
                .map_err(|error| Failure::about(self.path, Cause::Io, error)),
            // Writing a record has flushed the stream.
            _ => Ok(()),
        }
    }

    fn sink(&mut self) -> io::Result<&mut dyn Write> {
        let sink = match self.sink.take() {
            Some(sink) => sink,
            None => self.target.open(self.path)?,
        };
        Ok(match self.sink.insert(sink) {
            Sink::Stream(stream) => stream,
            Sink::Temporary(temporary) => &mut temporary.file,
        })
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        let links = std::iter::successors(Some(path.to_owned()), |link| {
            Some(folder_of(link).join(fs::read_link(link).ok()?))
        });
        let mut links: Vec<PathBuf> = links.take(MOST_LINKS + 1).collect();
        let descriptor = links.iter().find(|link| is_descriptor(link));
        if is_standard_stream(path) || descriptor.is_some_and(|link| link.ends_with("1")) {
            return Ok(Self::StandardOutput);
        } else if descriptor.is_some_and(|link| link.ends_with("2")) {
            return Ok(Self::StandardError);
        }
        let existing = existing(path)?.map(|metadata| metadata.file_type());
        let refuse = |cause| Err(io::Error::other(cause));
        if existing.is_some_and(|kind| kind.is_dir())
            || path.to_string_lossy().ends_with(is_separator)
        {
            return refuse("is a folder. Give -o the name of a file");
        }
        let is_file = existing.is_some_and(|kind| kind.is_file());
        match (existing, descriptor) {
            (Some(_), Some(link)) if fs::symlink_metadata(link)?.permissions().readonly() => {
                refuse("is a descriptor that is open only for reading")
            }
            (Some(_), Some(_)) => Ok(Self::Stream { is_file }),
            // Opening a pipe now would wait for its reader, and closing it would end the reading.
            (Some(kind), None) if is_pipe(kind) => Ok(Self::Stream { is_file }),
            (Some(_), None) if !is_file => {
                File::options().write(true).open(path)?;
                Ok(Self::Stream { is_file })
            }
            _ => {
                let file = links.pop().unwrap_or_default();
                if !folder_of(&file).is_dir() {
                    return refuse("its folder does not exist. Create the folder first");
                } else if is_file && !file.exists() {
                    return refuse("links to a file that has no name");
                }
                // Permission bits do not tell: a disk may be read-only, and root may pass them by.
                Temporary::beside(&file).map_err(|error| {
                    io::Error::other(format!("cannot create a file in its folder: {error}"))
                })?;
                Ok(Self::File(file))
            }
        }
    }

    fn open(&self, path: &Path) -> io::Result<Sink> {
        let stream: Box<dyn Write> = match *self {
            Self::StandardOutput => Box::new(io::stdout()),
            Self::StandardError => Box::new(io::stderr()),
            Self::Stream { is_file } => {
                Box::new(File::options().write(true).append(is_file).open(path)?)
            }
            Self::File(ref file) => return Temporary::beside(file).map(Sink::Temporary),
        };
        Ok(Sink::Stream(BufWriter::new(stream)))
    }
}

/// A file that is to replace another. It is removed if it is dropped before that.
struct Temporary {
    file: BufWriter<File>,
    path: PathBuf,
}

impl Temporary {
    fn beside(target: &Path) -> io::Result<Self> {
        let old = existing(target)?;
        let mut options = File::options();
        options.write(true).create_new(true);
        // The file is closed to others until it has the permissions of the old one.
        #[cfg(unix)]
        if old.is_some() {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let mut recorded = temporary_file();
        let mut number = 0;
        let temporary = loop {
            let name = format!(".pbits-{}-{number}.tmp", std::process::id());
            let path = folder_of(target).join(name);
            match options.open(&path) {
                // A killed process with the same number has left it.
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                created => {
                    let file = BufWriter::new(created?);
                    break Self { file, path };
                }
            }
        };
        *recorded = Some(temporary.path.clone());
        drop(recorded);
        if let Some(old) = old {
            where_supported(inherit_access(temporary.file.get_ref(), &old))?;
        }
        Ok(temporary)
    }

    fn replace(mut self, target: &Path) -> io::Result<()> {
        self.file.flush()?;
        where_supported(self.file.get_ref().sync_all())?;
        let mut recorded = temporary_file();
        fs::rename(&self.path, target)?;
        *recorded = None;
        // The file is in place whatever this gives, and some systems cannot sync a folder.
        let _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = temporary_file().take().map(fs::remove_file);
    }
}

/// Ignores the errors by which a file system, such as a Mac's SMB share, says that it lacks a call.
fn where_supported(result: io::Result<()>) -> io::Result<()> {
    #[cfg(unix)]
    let lacking = [
        libc::ENOTSUP,
        libc::EOPNOTSUPP,
        libc::EPERM,
        libc::EINVAL,
        libc::ENOSYS,
    ];
    #[cfg(not(unix))]
    let lacking = [];
    result.or_else(|error| match error.raw_os_error() {
        Some(code) if lacking.contains(&code) => Ok(()),
        _ => Err(error),
    })
}

/// A user may give a file to a group of their own, and only root may give it away, so each is tried
/// by itself. The owner comes last, since only an owner can set permissions.
#[cfg(unix)]
fn inherit_access(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let _ = fchown(file, None, Some(old.gid()));
    let new = file.metadata()?;
    let mode = inherited_mode(old.mode(), new.gid() == old.gid());
    let result = file.set_permissions(fs::Permissions::from_mode(mode));
    if new.uid() != old.uid() {
        let _ = fchown(file, Some(old.uid()), None);
    }
    result
}

/// The rights of the old file's group must not pass to another group.
#[cfg(unix)]
fn inherited_mode(old_mode: u32, keeps_group: bool) -> u32 {
    const GROUP_BITS: u32 = 0o2070;
    old_mode & if keeps_group { !0 } else { !GROUP_BITS }
}

#[cfg(not(unix))]
fn inherit_access(file: &File, old: &Metadata) -> io::Result<()> {
    file.set_permissions(old.permissions())
}

fn existing(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        found => found.map(Some),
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

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_call_that_the_file_system_lacks_is_no_failure() {
        let after = |code| where_supported(Err(io::Error::from_raw_os_error(code))).is_ok();
        assert!(after(libc::ENOTSUP) && after(libc::EPERM));
        assert!(!after(libc::EIO) && !after(libc::ENOSPC));
    }

    #[test]
    fn another_group_gains_no_rights() {
        assert_eq!(inherited_mode(0o640, true), 0o640);
        assert_eq!(inherited_mode(0o2664, false), 0o604);
    }
}
