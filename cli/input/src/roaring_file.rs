//! Roaring bitmaps in the portable format.

use std::io::{self, BufReader, Read};

use roaring::RoaringBitmap;

use crate::Error;
use crate::sink::{Bounded, Sink};

const COOKIE_WITHOUT_RUNS: u32 = 12346;
const COOKIE_WITH_RUNS: u16 = 12347;

/// A 32-bit file starts with a cookie. A 64-bit file is a count of 32-bit bitmaps, each after
/// the high half of its values; they are read one at a time.
pub(crate) fn read(input: &mut dyn Read, sink: &mut Bounded<impl Sink>) -> Result<(), Error> {
    let mut input = BufReader::new(input);
    let mut head = Vec::new();
    input.by_ref().take(16).read_to_end(&mut head)?;
    let mut input = head.as_slice().chain(input);
    let is_64_bit = head == [0; 8] || (head.get(4..8) == Some(&[0; 4]) && has_cookie(&head, 12));
    if is_64_bit {
        let bitmaps = u64::from_le_bytes(read_array(&mut input)?);
        for _ in 0..bitmaps {
            let high = u32::from_le_bytes(read_array(&mut input)?);
            read_bitmap(&mut input, u64::from(high) << 32, sink)?;
        }
    } else if has_cookie(&head, 0) {
        read_bitmap(&mut input, 0, sink)?;
    } else {
        return Err(Error::Malformed(
            "is not a Roaring bitmap in the portable format. Save it with a portable serializer, \
             or check --format"
                .into(),
        ));
    }
    match io::copy(&mut input, &mut io::sink())? {
        0 => Ok(()),
        extra => Err(Error::Malformed(format!(
            "has {extra} more bytes after its Roaring bitmap. Save one bitmap a file"
        ))),
    }
}

fn has_cookie(head: &[u8], at: usize) -> bool {
    head.get(at..)
        .and_then(<[u8]>::first_chunk)
        .is_some_and(|&bytes| {
            let cookie = u32::from_le_bytes(bytes);
            cookie == COOKIE_WITHOUT_RUNS || cookie as u16 == COOKIE_WITH_RUNS
        })
}

fn read_bitmap(input: impl Read, base: u64, sink: &mut Bounded<impl Sink>) -> Result<(), Error> {
    let bitmap = RoaringBitmap::deserialize_from(input).map_err(describe)?;
    if let Some(last) = bitmap.max() {
        sink.reach(u128::from(base + u64::from(last)) + 1)?;
    }
    bitmap
        .iter()
        .try_for_each(|low| sink.insert(base + u64::from(low)))
}

fn read_array<const N: usize>(mut input: impl Read) -> Result<[u8; N], Error> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes).map_err(describe)?;
    Ok(bytes)
}

fn describe(error: io::Error) -> Error {
    match error.kind() {
        _ if error.raw_os_error().is_some() => Error::Io(error),
        io::ErrorKind::UnexpectedEof => {
            Error::Malformed("is a truncated Roaring bitmap. Copy or save it again".into())
        }
        _ => Error::Malformed(format!(
            "is a damaged Roaring bitmap ({error}). Copy or save it again"
        )),
    }
}
