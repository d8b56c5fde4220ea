//! Reading and replacing files.

use alloc::format;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::header::{HEADER_BYTES, Header};
use super::reader::allocate;
use crate::{Error, Kind};

/// The bytes of a header, or fewer at the end of the input.
pub fn read_header(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(HEADER_BYTES);
    input.take(HEADER_BYTES as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads one record and no more. Memory is reserved ahead only once `known_len` confirms the
/// stated length; otherwise it grows with the bytes that really arrive.
pub fn read_record(
    mut input: impl Read,
    kind: Kind,
    known_len: Option<u64>,
) -> Result<Vec<u8>, Error> {
    let start = read_header(&mut input)?;
    let header = Header::parse(&start)?;
    header.kind.must_be(kind)?;
    let mut bytes = match known_len {
        Some(len) => header.must_fill(len).and_then(|()| allocate(len))?,
        None => Vec::new(),
    };
    bytes.extend_from_slice(&start);
    input
        .take(header.record_bytes - HEADER_BYTES as u64)
        .read_to_end(&mut bytes)?;
    header.must_fit(bytes.len() as u64)?;
    Ok(bytes)
}

/// Reads a file that holds one record. A pipe has no length to check ahead, so it is read past the end.
pub fn read_only_record(path: &Path, kind: Kind) -> Result<Vec<u8>, Error> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let bytes = read_record(&file, kind, metadata.is_file().then_some(metadata.len()))?;
    match io::copy(&mut file.take(1), &mut io::sink())? {
        0 => Ok(bytes),
        _ => Err(Error::TrailingBytes {
            end: bytes.len() as u64,
        }),
    }
}

/// Writes a new file beside `path` and renames it over `path` once it is safely on disk.
pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> Result<(), Error>,
) -> Result<(), Error> {
    let path = follow_links(path)?;
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::new(
            ErrorKind::InvalidInput,
            "it exists and is not a regular file",
        )
        .into());
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let (temporary, file) = create_temporary(folder, old.is_some())?;
    let finish = || {
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        let mut out = BufWriter::new(file);
        write(&mut out)?;
        out.into_inner().map_err(io::Error::from)?.sync_all()?;
        Ok(fs::rename(&temporary, &path)?)
    };
    let result: Result<(), Error> = finish();
    // Neither failure below changes the outcome, and some systems cannot sync a folder.
    let _ = match result {
        Ok(()) => File::open(folder).and_then(|folder| folder.sync_all()),
        Err(_) => fs::remove_file(&temporary),
    };
    result
}

/// What `path` names, even if that does not exist yet, so that saving through a link keeps the link.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("it is a loop of symbolic links"))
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
