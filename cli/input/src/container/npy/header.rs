//! The header of a `.npy` file: a Python dictionary with the type, order and shape of the array.

use std::io::Read;

use super::{MAGIC, malformed, read_exactly};
use crate::Error;
use crate::error::printable;

/// A longer header is damaged: NumPy itself refuses a tenth of this.
const LONGEST: u64 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Boolean,
    Signed,
    Unsigned,
    Float,
}

#[derive(Clone, Copy)]
pub(super) struct Element {
    pub class: Class,
    pub bytes: usize,
    pub is_big_endian: bool,
}

pub(super) struct Header {
    pub element: Element,
    pub is_column_major: bool,
    pub shape: Vec<u64>,
}

impl Header {
    pub fn read(input: &mut dyn Read) -> Result<Self, Error> {
        let damaged = || malformed("with a damaged header. Save it again with `numpy.save`");
        let len_bytes = match read_exactly(input, MAGIC.len() as u64 + 2)?[MAGIC.len()] {
            1 => 2,
            2 | 3 => 4,
            _ => return Err(damaged()),
        };
        let len = read_exactly(input, len_bytes)?;
        let len = len.iter().rfold(0, |len, &byte| len << 8 | u64::from(byte));
        if len > LONGEST {
            return Err(damaged());
        }
        let text = read_exactly(input, len)?;
        let text = String::from_utf8_lossy(&text)
            .replace(' ', "")
            .replace('"', "'");
        let entry = |key: &str| Some(text.split_once(&format!("'{key}':"))?.1);
        let shape = entry("shape").and_then(parse_shape).ok_or_else(damaged)?;
        let order = entry("fortran_order").ok_or_else(damaged)?;
        Ok(Self {
            element: Element::parse(entry("descr").ok_or_else(damaged)?)?,
            is_column_major: order.starts_with("True"),
            shape,
        })
    }
}

/// Reads `(3,4)` from the start of `text`. Python 2 wrote `(3L,4L)`.
fn parse_shape(text: &str) -> Option<Vec<u64>> {
    let sizes = text
        .strip_prefix('(')?
        .split_once(')')?
        .0
        .split_terminator(',');
    sizes
        .map(|size| size.trim_end_matches('L').parse().ok())
        .collect()
}

impl Element {
    /// Reads `'<i8'` from the start of `text`.
    fn parse(text: &str) -> Result<Self, Error> {
        let Some((name, _)) = text
            .strip_prefix('\'')
            .and_then(|text| text.split_once('\''))
        else {
            return Err(malformed("of records. Save one field, as `array['name']`"));
        };
        let (class, bytes) = match name.trim_start_matches(['<', '>', '|']).as_bytes() {
            b"b1" => (Class::Boolean, b'1'),
            &[b'i', bytes @ (b'1' | b'2' | b'4' | b'8')] => (Class::Signed, bytes),
            &[b'u', bytes @ (b'1' | b'2' | b'4' | b'8')] => (Class::Unsigned, bytes),
            &[b'f', bytes @ (b'4' | b'8')] => (Class::Float, bytes),
            _ => {
                return Err(malformed(format_args!(
                    "of the type `{}`. Save positions with `.astype('int64')`, or bits with \
                     `.astype(bool)`",
                    printable(name.as_bytes())
                )));
            }
        };
        Ok(Self {
            class,
            bytes: usize::from(bytes - b'0'),
            is_big_endian: name.starts_with('>'),
        })
    }
}
