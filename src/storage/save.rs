//! Writing to a path: replacing the regular file that it names, or streaming to whatever else it does.

use alloc::format;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Error;

/// A path may lead through this many symbolic links, which is as many as Linux follows.
const MOST_LINKS: usize = 40;

/// What a path names. Finding that out opens nothing, so `pbits` can check its output before a build.
pub struct Target {
    /// For a regular file this is no link, so that links to it are kept.
    path: PathBuf,
    old: Option<Metadata>,
    way: Way,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    /// A regular file, which need not exist yet, is replaced.
    Replace,
    /// A pipe or a device is written to.
    Stream,
    /// So is an open descriptor, whatever it leads to.
    #[cfg(unix)]
    Descriptor,
}

/// An open [`Target`]. Dropping it before [`finish`](Self::finish) leaves an old file as it was.
pub struct Sink {
    out: BufWriter<File>,
    /// It follows `out`, so that the file is closed before it is removed.
    temporary: Option<Temporary>,
}

/// A new file that is to replace `target`. It is removed unless it has done so.
struct Temporary {
    path: PathBuf,
    target: PathBuf,
    is_renamed: bool,
}

pub fn save(path: &Path, write: impl Fn(&mut dyn Write) -> Result<(), Error>) -> Result<(), Error> {
    let mut sink = Target::of(path)?.open()?;
    write(sink.writer())?;
    Ok(sink.finish()?)
}

impl Target {
    /// Follows the links of a path, and refuses one that cannot be a file.
    pub fn of(given: &Path) -> io::Result<Self> {
        // Only the system knows what a path names: the text of a link may say something else.
        let old = match fs::metadata(given) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if old.as_ref().is_some_and(Metadata::is_dir) {
            return Err(refusal("it is a folder"));
        }
        let mut path = given.to_path_buf();
        for _ in 0..=MOST_LINKS {
            #[cfg(unix)]
            if let Some(named) = old.as_ref().filter(|_| unix::is_descriptor(&path)) {
                let is_own = unix::own_stream(&path, named).is_some();
                if !is_own && fs::symlink_metadata(&path)?.permissions().readonly() {
                    return Err(refusal("it is a descriptor that is open only for reading"));
                }
                let way = Way::Descriptor;
                return Ok(Self { path, old, way });
            }
            if let Ok(target) = fs::read_link(&path) {
                path = folder_of(&path).join(target);
                continue;
            }
            let (path, way) = match &old {
                Some(old) if !old.is_file() => (given.to_path_buf(), Way::Stream),
                Some(_) if path != given && !path.exists() => {
                    return Err(refusal("it links to a file that has no name"));
                }
                _ => (path, Way::Replace),
            };
            return Ok(Self { path, old, way });
        }
        Err(refusal("it is a loop of symbolic links"))
    }

    /// The folder in which a regular file will be replaced. A stream has none.
    #[must_use]
    pub fn folder(&self) -> Option<&Path> {
        (self.way == Way::Replace).then(|| folder_of(&self.path))
    }

    /// Whether it is this process's standard output, as `/dev/stdout` is.
    #[must_use]
    pub fn is_standard_output(&self) -> bool {
        #[cfg(unix)]
        if let (Way::Descriptor, Some(named)) = (self.way, &self.old) {
            return self.path.ends_with("1") && unix::own_stream(&self.path, named).is_some();
        }
        false
    }

    /// Opens a stream, or creates a temporary file beside a regular one. A pipe waits for its reader.
    pub fn open(&self) -> io::Result<Sink> {
        let file = match (self.way, &self.old) {
            (Way::Replace, old) => return Sink::replacing(&self.path, old.as_ref()),
            #[cfg(unix)]
            (Way::Descriptor, Some(named)) => unix::open_descriptor(&self.path, named)?,
            _ => File::options().write(true).open(&self.path)?,
        };
        let (out, temporary) = (BufWriter::new(file), None);
        Ok(Sink { out, temporary })
    }
}

impl Sink {
    fn replacing(target: &Path, old: Option<&Metadata>) -> io::Result<Self> {
        let (path, file) = create_temporary(folder_of(target), old.is_some())?;
        let sink = Self {
            out: BufWriter::new(file),
            temporary: Some(Temporary {
                path,
                target: target.to_path_buf(),
                is_renamed: false,
            }),
        };
        if let Some(old) = old {
            inherit_access(sink.out.get_ref(), old)?;
        }
        Ok(sink)
    }

    /// Takes the bytes, and buffers them.
    pub fn writer(&mut self) -> &mut dyn Write {
        &mut self.out
    }

    /// The file that a program should remove if it ends without dropping this.
    #[must_use]
    pub fn temporary_path(&self) -> Option<&Path> {
        Some(&self.temporary.as_ref()?.path)
    }

    /// Flushes a stream, or renames the new file over the old one once it is safely on disk.
    pub fn finish(self) -> io::Result<()> {
        let file = self.out.into_inner()?;
        let Some(mut temporary) = self.temporary else {
            return Ok(());
        };
        let synced = sync(&file);
        drop(file);
        synced?;
        fs::rename(&temporary.path, &temporary.target)?;
        temporary.is_renamed = true;
        // The file is in place whatever this gives, and some systems cannot sync a folder.
        let _ = File::open(folder_of(&temporary.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn refusal(cause: &'static str) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, cause)
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether the file system does not offer an operation, as opposed to having failed at it. Network shares
/// and FUSE mounts say so in many ways.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    if let Some(code) = error.raw_os_error() {
        use libc::{EINVAL, ENOSYS, ENOTSUP, ENOTTY, EOPNOTSUPP, EPERM};
        // `EACCES` is left out: from a sync on NFS, it means that the server refused the data.
        return [ENOTSUP, EOPNOTSUPP, ENOSYS, ENOTTY, EINVAL, EPERM].contains(&code);
    }
    error.kind() == ErrorKind::Unsupported
}

fn unless_unsupported(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if is_unsupported(&error) => Ok(()),
        result => result,
    }
}

/// Makes the file as durable as its file system can. An error such as a full disk still fails the save.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        // On macOS `sync_all` is `F_FULLFSYNC`, which an SMB share refuses although it has `fsync`.
        #[cfg(unix)]
        Err(error) if is_unsupported(&error) => unless_unsupported(unix::fsync(file)),
        result => unless_unsupported(result),
    }
}

/// Sets the permissions, unless the file system cannot or will not.
fn try_set_permissions(file: &File, permissions: fs::Permissions) -> io::Result<()> {
    match file.set_permissions(permissions) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        result => unless_unsupported(result),
    }
}

#[cfg(not(unix))]
fn inherit_access(file: &File, old: &Metadata) -> io::Result<()> {
    try_set_permissions(file, old.permissions())
}

/// Gives the new file the old one's group, permissions and owner, as far as this process may.
///
/// A user may give a file to a group of their own, and only root may give it to another owner, so each
/// is tried by itself. The owner comes last, as only an owner can set permissions. Where those cannot be
/// set, the file stays as private as it was created.
#[cfg(unix)]
fn inherit_access(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let _ = fchown(file, None, Some(old.gid()));
    let new = file.metadata()?;
    let mode = if new.gid() == old.gid() {
        old.mode()
    } else {
        unix::mode_for_another_group(old.mode())
    };
    try_set_permissions(file, fs::Permissions::from_mode(mode))?;
    if new.uid() != old.uid() {
        let _ = fchown(file, Some(old.uid()), None);
    }
    Ok(())
}

/// A `private` file is closed to others until it gets the permissions of the file that it replaces.
fn create_temporary(folder: &Path, private: bool) -> io::Result<(PathBuf, File)> {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    // WebAssembly has no process numbers.
    let process = if cfg!(target_family = "wasm") {
        0
    } else {
        std::process::id()
    };
    let mut options = File::options();
    options.write(true).create_new(true);
    if private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    loop {
        let path = folder.join(format!(
            ".pbits-{process}-{}.tmp",
            NEXT.fetch_add(1, Relaxed)
        ));
        match options.open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
}

#[cfg(unix)]
mod unix {
    use std::os::fd::{AsFd, AsRawFd};
    use std::os::unix::fs::MetadataExt;

    use super::*;

    #[allow(unsafe_code)]
    pub fn fsync(file: &File) -> io::Result<()> {
        // SAFETY: the call touches no memory, and `file` keeps the descriptor open.
        match unsafe { libc::fsync(file.as_raw_fd()) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    /// The permissions that let nobody newly in when a file changes its group. The new group gets none.
    /// The members of the old group now count as others, so others keep only what that group had too.
    pub fn mode_for_another_group(mode: u32) -> u32 {
        const SET_GROUP_ID: u32 = 0o2000;
        mode & !(SET_GROUP_ID | 0o077) | mode & mode >> 3 & 0o007
    }

    #[test]
    fn another_group_gains_nothing() {
        let modes = [0o640, 0o664, 0o604, 0o2775].map(mode_for_another_group);
        assert_eq!(modes, [0o600, 0o604, 0o600, 0o705]);
    }

    /// Whether it is like `/dev/fd/1` or `/proc/self/fd/1`, to which `/dev/stdout` leads.
    pub fn is_descriptor(path: &Path) -> bool {
        fs::canonicalize(folder_of(path)).is_ok_and(|folder| {
            folder == Path::new("/dev/fd")
                || (folder.starts_with("/proc") && folder.ends_with("fd"))
        })
    }

    /// A copy of this process's standard output or error, if that is the descriptor. `named` is what
    /// the descriptor leads to.
    pub fn own_stream(path: &Path, named: &Metadata) -> Option<File> {
        let own = match path.file_name()?.to_str()? {
            "1" => io::stdout().as_fd().try_clone_to_owned(),
            "2" => io::stderr().as_fd().try_clone_to_owned(),
            _ => return None,
        };
        let own = File::from(own.ok()?);
        let found = own.metadata().ok()?;
        ((found.dev(), found.ino()) == (named.dev(), named.ino())).then_some(own)
    }

    /// If the descriptor leads to a file, that keeps what it holds.
    pub fn open_descriptor(path: &Path, named: &Metadata) -> io::Result<File> {
        // Linux would open the file anew, with an offset of its own that later output overwrites.
        if let Some(own) = own_stream(path, named) {
            io::stdout().flush()?;
            return Ok(own);
        }
        File::options()
            .write(true)
            .append(named.is_file())
            .open(path)
    }
}
