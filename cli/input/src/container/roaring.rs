//! Roaring bitmaps in the portable format.
//!
//! A 32-bit file starts with a cookie. A 64-bit file is a count of 32-bit bitmaps, each after the
//! high half of its values. A count can equal a cookie, so only parsing tells the two apart.

use std::io::{self, BufReader, Read};

use roaring::RoaringBitmap;

use super::{Peeked, expect_end};
use crate::Error;
use crate::sink::Ones;

const COOKIE_WITHOUT_RUNS: &[u8] = &12346u32.to_le_bytes();
const COOKIE_WITH_RUNS: &[u8] = &12347u16.to_le_bytes();
const NAME: &str = "Roaring bitmap";

pub(super) fn could_be_32_bit(head: &[u8]) -> bool {
    head.starts_with(COOKIE_WITHOUT_RUNS) || head.starts_with(COOKIE_WITH_RUNS)
}

pub(super) fn could_be_64_bit(head: &[u8]) -> bool {
    head == [0; 8]
        || (head.get(4..8) == Some(&[0; 4]) && head.get(12..).is_some_and(could_be_32_bit))
}

pub(super) fn read(input: &mut dyn Read, ones: &mut Ones<'_>) -> Result<(), Error> {
    let mut input = Peeked::new(BufReader::new(input), 16)?;
    match (could_be_32_bit(input.head()), could_be_64_bit(input.head())) {
        (true, false) => insert(&parse_32_bit(input)?, 0, ones),
        (false, true) => read_64_bit(input, ones),
        (true, true) => {
            let mut bytes = Vec::new();
            input.read_to_end(&mut bytes)?;
            match parse_32_bit(&bytes[..]) {
                Ok(bitmap) => insert(&bitmap, 0, ones),
                Err(_) => read_64_bit(&bytes[..], ones),
            }
        }
        (false, false) => Err(Error::Malformed(
            "is not a Roaring bitmap in the portable format. Save it with a portable serializer, \
             or check --format"
                .into(),
        )),
    }
}

fn parse_32_bit(mut input: impl Read) -> Result<RoaringBitmap, Error> {
    let bitmap = parse_bitmap(&mut input)?;
    expect_end(input, NAME).map(|()| bitmap)
}

/// Only one of the file's bitmaps is in memory at a time.
fn read_64_bit(mut input: impl Read, ones: &mut Ones<'_>) -> Result<(), Error> {
    for _ in 0..u64::from_le_bytes(read_array(&mut input)?) {
        let high = u32::from_le_bytes(read_array(&mut input)?);
        insert(&parse_bitmap(&mut input)?, u64::from(high) << 32, ones)?;
    }
    expect_end(input, NAME)
}

fn parse_bitmap(input: &mut dyn Read) -> Result<RoaringBitmap, Error> {
    RoaringBitmap::deserialize_from(input).map_err(describe)
}

fn insert(bitmap: &RoaringBitmap, base: u64, ones: &mut Ones<'_>) -> Result<(), Error> {
    let position = |low: u32| base + u64::from(low);
    if let Some(last) = bitmap.max() {
        ones.reach(u128::from(position(last)) + 1)?;
    }
    let mut values = bitmap.iter();
    while let Some(run) = values.next_range() {
        ones.insert_run(position(*run.start()), position(*run.end()))?;
    }
    Ok(())
}

fn read_array<const N: usize>(mut input: impl Read) -> Result<[u8; N], Error> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes).map_err(describe)?;
    Ok(bytes)
}

fn describe(error: io::Error) -> Error {
    match Error::from(error) {
        Error::Io(error) if error.raw_os_error().is_none() => {
            Error::Malformed(match error.kind() {
                io::ErrorKind::UnexpectedEof => {
                    format!("is a truncated {NAME}. Copy or save it again")
                }
                _ => format!("is a damaged {NAME} ({error}). Copy or save it again"),
            })
        }
        other => other,
    }
}
