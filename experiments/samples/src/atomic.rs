//! Replacing a file all at once.

use std::io::{self, Write};
use std::{fs, path::Path};

use crate::Error;

/// Replaces the file at `path`, creating its folder if need be.
/// A kill or a full disk leaves the old file whole.
pub fn write_atomic(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    replace(path, contents.as_ref())
        .map_err(|error| Error::file(path, format!("cannot write: {error}")))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions, where a temporary file would be private.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(contents)?;
    unless_unsupported(file.as_file().sync_all())?;
    file.persist(path)
        .map(drop)
        .map_err(|failure| failure.error)
}

/// Forgives a file system that does not offer an operation, as a Mac's network share refuses to sync.
/// A failure such as a full disk stays an error.
fn unless_unsupported(result: io::Result<()>) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    let Err(error) = result else { return Ok(()) };
    #[cfg(unix)]
    if let Some(libc::ENOTSUP | libc::ENOTTY) = error.raw_os_error() {
        return Ok(());
    }
    match error.kind() {
        Unsupported | PermissionDenied | InvalidInput => Ok(()),
        _ => Err(error),
    }
}

#[cfg(all(test, unix))]
#[test]
fn a_refusal_to_sync_is_forgiven_and_a_failure_is_not() {
    let is_forgiven = |code| unless_unsupported(Err(io::Error::from_raw_os_error(code))).is_ok();
    for code in [libc::ENOTSUP, libc::ENOTTY, libc::EPERM, libc::EINVAL] {
        assert!(is_forgiven(code), "{code}");
    }
    for code in [libc::EIO, libc::ENOSPC, libc::EDQUOT] {
        assert!(!is_forgiven(code), "{code}");
    }
}
