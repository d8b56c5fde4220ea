//! A file of patterns, one a line.

use std::io::Read;
use std::path::Path;

use pareto_bits_input::decompressed;

use crate::failure::{Cause, Failure};
use crate::input::Input;

/// Spaces count, but line ends, empty lines and a byte-order mark do not.
pub fn read(path: &Path) -> Result<Vec<Vec<u8>>, Failure> {
    let mut bytes = Vec::new();
    decompressed(Input::open(path)?.bytes)
        .and_then(|mut contents| Ok(contents.read_to_end(&mut bytes)?))
        .map_err(|error| Failure::from_input(path, error))?;
    let text = without_mark(bytes).ok_or_else(|| {
        Failure::about(
            path,
            Cause::BadData,
            "starts as UTF-16 and does not go on so. Save it as UTF-8",
        )
    })?;
    let lines = text.split(|byte| b"\r\n".contains(byte));
    Ok(lines
        .filter(|line| !line.is_empty())
        .map(<[u8]>::to_vec)
        .collect())
}

/// UTF-16, which Windows tools write, becomes UTF-8.
fn without_mark(bytes: Vec<u8>) -> Option<Vec<u8>> {
    let (unit, rest): (fn([u8; 2]) -> u16, _) = match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => (u16::from_le_bytes, rest),
        [0xFE, 0xFF, rest @ ..] => (u16::from_be_bytes, rest),
        [0xEF, 0xBB, 0xBF, rest @ ..] => return Some(rest.to_vec()),
        _ => return Some(bytes),
    };
    let (pairs, []) = rest.as_chunks() else {
        return None;
    };
    let units = Vec::from_iter(pairs.iter().copied().map(unit));
    Some(String::from_utf16(&units).ok()?.into_bytes())
}
