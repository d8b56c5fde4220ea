//! Turns text in any common encoding into bytes that agree with ASCII.
//!
//! Positions are ASCII in every legacy code page, so only UTF-16 and UTF-32 need decoding.

use std::io::{self, BufReader, Cursor, Read};

use crate::Error;

pub(crate) type Text<'a> = BufReader<Box<dyn Read + 'a>>;

const BUFFER_BYTES: usize = 1 << 16;

/// What people pass by mistake, by its first bytes.
const FOREIGN: [(&[u8], &str); 4] = [
    (
        b"\x1f\x8b",
        "is compressed with gzip. Pipe it through `gzip -dc`, and read `-`",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        "is compressed with zstd. Pipe it through `zstd -dc`, and read `-`",
    ),
    (
        b"PK\x03\x04",
        "is a zip archive or a spreadsheet. Unpack it, or save it as CSV",
    ),
    (b"{\\rtf", "is rich text. Save it as plain text"),
];

/// Reads no further ahead than it must, since the other end may be waiting for an answer.
pub(crate) fn decode<'a>(mut input: impl Read + 'a) -> Result<Text<'a>, Error> {
    let mut head = Vec::new();
    input.by_ref().take(2).read_to_end(&mut head)?;
    let ended = head.len() < 2;
    if !ended && !head.iter().any(|&byte| byte == b'\n' || byte == b'\r') {
        while head.len() < 5 && !head.ends_with(b"\n") {
            if input.by_ref().take(1).read_to_end(&mut head)? == 0 {
                break;
            }
        }
    }
    if let Some((_, cause)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(Error::Malformed((*cause).into()));
    }
    let (mark_bytes, units) = match head[..] {
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [0xff, 0xfe, 0, 0, ..] => (4, Some(Units::Little32)),
        [0, 0, 0xfe, 0xff, ..] => (4, Some(Units::Big32)),
        [0xff, 0xfe, ..] => (2, Some(Units::Little16)),
        [0xfe, 0xff, ..] => (2, Some(Units::Big16)),
        [b'\t'..=b'~', 0, ..] => (0, Some(Units::Little16)),
        [0, b'\t'..=b'~', ..] => (0, Some(Units::Big16)),
        _ => (0, None),
    };
    // A terminal would wait for a second end of input.
    let rest = input.take(if ended { 0 } else { u64::MAX });
    let bytes = Cursor::new(head.split_off(mark_bytes)).chain(rest);
    let decoded: Box<dyn Read + 'a> = match units {
        Some(units) => Box::new(Wide {
            input: bytes,
            units,
            raw: Vec::new(),
            utf8: Cursor::default(),
        }),
        None => Box::new(bytes),
    };
    Ok(BufReader::with_capacity(BUFFER_BYTES, decoded))
}

#[derive(Clone, Copy)]
enum Units {
    Little16,
    Big16,
    Little32,
    Big32,
}

impl Units {
    fn bytes(self) -> usize {
        match self {
            Self::Little16 | Self::Big16 => 2,
            Self::Little32 | Self::Big32 => 4,
        }
    }

    /// Surrogates can only be part of a title, so each becomes the replacement character.
    fn character(self, unit: &[u8]) -> char {
        let append = |code: u32, byte: &u8| code << 8 | u32::from(*byte);
        let code = match self {
            Self::Little16 | Self::Little32 => unit.iter().rev().fold(0, append),
            Self::Big16 | Self::Big32 => unit.iter().fold(0, append),
        };
        char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

/// UTF-16 or UTF-32, read as UTF-8.
struct Wide<R> {
    input: R,
    units: Units,
    raw: Vec<u8>,
    utf8: Cursor<Vec<u8>>,
}

impl<R: Read> Read for Wide<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.utf8.position() == self.utf8.get_ref().len() as u64 {
            let mut block = [0; 1 << 13];
            let read = self.input.read(&mut block)?;
            if read == 0 && self.raw.is_empty() {
                return Ok(0);
            } else if read == 0 {
                return Err(io::Error::other(Error::Malformed(
                    "starts as UTF-16 or UTF-32 text but ends in the middle of a character. Save \
                     it again, or check --format"
                        .into(),
                )));
            }
            self.raw.extend_from_slice(&block[..read]);
            let units = self.raw.chunks_exact(self.units.bytes());
            let left_over = units.remainder().len();
            let text: String = units.map(|unit| self.units.character(unit)).collect();
            self.raw.drain(..self.raw.len() - left_over);
            self.utf8 = Cursor::new(text.into_bytes());
        }
        self.utf8.read(out)
    }
}
