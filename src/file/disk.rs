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

/// Writes a new file beside `path` and renames it over `path` once it is safely on disk.
pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> Result<(), Error>,
) -> Result<(), Error> {
    // Through a symbolic link, the file that it names is replaced and the link stays.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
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
    let (temporary, file) = create_temporary(folder)?;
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

fn create_temporary(folder: &Path) -> io::Result<(PathBuf, File)> {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    loop {
        let path = folder.join(format!(".pbits-{}.tmp", NEXT.fetch_add(1, Relaxed)));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
}
