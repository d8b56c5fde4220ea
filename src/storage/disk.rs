//! Reading records from files and streams.

use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::header::{HEADER_BYTES, Header};
use super::reader::reserve_record;
use crate::{Error, Kind};

/// The least that memory grows by while a stream is read.
const FIRST_STEP: u64 = 1 << 16;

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
    let mut bytes = read_header(&mut input)?;
    let header = Header::parse(&bytes)?;
    header.kind.must_be(kind)?;
    if let Some(len) = known_len {
        header.must_fill(len)?;
    }
    read_up_to(input, &mut bytes, known_len, header.record_bytes)?;
    header.must_fit(bytes.len() as u64)?;
    Ok(bytes)
}

/// Appends to `bytes` until there are `limit` or the input ends. It reserves all memory itself, as
/// `read_to_end` would take too much, and could abort.
fn read_up_to(
    mut input: impl Read,
    bytes: &mut Vec<u8>,
    expected: Option<u64>,
    limit: u64,
) -> Result<(), Error> {
    let mut wanted = expected.unwrap_or(FIRST_STEP);
    loop {
        wanted = wanted.min(limit);
        reserve_record(bytes, wanted)?;
        (&mut input)
            .take(wanted - bytes.len() as u64)
            .read_to_end(bytes)?;
        if (bytes.len() as u64) < wanted || wanted == limit {
            return Ok(());
        }
        wanted = wanted.saturating_mul(2);
    }
}

/// Reads a file, or a pipe, to its end.
pub fn read_all(path: &Path) -> Result<Vec<u8>, Error> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let mut bytes = Vec::new();
    let len = metadata.is_file().then_some(metadata.len());
    read_up_to(file, &mut bytes, len, len.unwrap_or(u64::MAX))?;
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
