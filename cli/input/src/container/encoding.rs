//! Turns UTF-16 and UTF-32 into UTF-8. Legacy code pages agree with ASCII, and pass as they are.

use std::io::{self, Cursor, ErrorKind, Read};

use super::is_text;
use crate::Error;

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const BLOCK_BYTES: usize = 1 << 16;

/// An encoding whose code units are wider than a byte.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    unit_bytes: usize,
    is_big_endian: bool,
    has_mark: bool,
}

impl Wide {
    /// The encoding that the first four bytes of a text suggest.
    fn suggested_by(head: &[u8]) -> Option<Self> {
        let (unit_bytes, is_big_endian, has_mark) = match head {
            [0xff, 0xfe, 0, 0, ..] => (4, false, true),
            [0, 0, 0xfe, 0xff, ..] => (4, true, true),
            [0xff, 0xfe, ..] => (2, false, true),
            [0xfe, 0xff, ..] => (2, true, true),
            [b'\t'..=b'~', 0, ..] => (2, false, false),
            [0, b'\t'..=b'~', ..] => (2, true, false),
            _ => return None,
        };
        Some(Self {
            unit_bytes,
            is_big_endian,
            has_mark,
        })
    }

    /// The encoding of a file that could also be binary. All of `head` must decode as text, and
    /// without a byte-order mark nearly all of it as ASCII.
    pub fn shown_by(head: &[u8]) -> Option<Self> {
        let encoding = Self::suggested_by(head)?;
        let mut text = String::new();
        let units = encoding.decode(head, &mut text) / encoding.unit_bytes;
        let ascii = text.bytes().filter(u8::is_ascii).count();
        // The logs of Windows programs may hold the escapes that colour a terminal.
        let is_clean = is_text(text.replace('\x1b', "").as_bytes());
        let is_clean = is_clean && !text.contains(char::REPLACEMENT_CHARACTER);
        let is_shown = if encoding.has_mark {
            is_clean || ascii * 2 > units
        } else {
            is_clean && ascii * 4 > units * 3
        };
        is_shown.then_some(encoding)
    }

    pub fn name(self) -> &'static str {
        match self.unit_bytes {
            2 => "UTF-16",
            _ => "UTF-32",
        }
    }

    /// Appends the whole characters at the start of `bytes`, and returns how many bytes they took.
    /// A unit that is no character becomes U+FFFD.
    fn decode(self, bytes: &[u8], out: &mut String) -> usize {
        let append = |code: u32, byte: &u8| code << 8 | u32::from(*byte);
        let units = bytes.chunks_exact(self.unit_bytes).map(|unit| {
            if self.is_big_endian {
                unit.iter().fold(0, append)
            } else {
                unit.iter().rfold(0, append)
            }
        });
        let mut whole = units.len();
        if self.unit_bytes == 4 {
            out.extend(
                units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)),
            );
        } else {
            // A leading surrogate waits for the unit after it.
            whole -= usize::from(matches!(units.clone().next_back(), Some(0xd800..0xdc00)));
            let characters = char::decode_utf16(units.take(whole).map(|unit| unit as u16));
            out.extend(characters.map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)));
        }
        whole * self.unit_bytes
    }

    /// The UTF-8 of `input`, which starts at the start of the text, without the byte-order mark.
    pub fn decoder<'a>(self, mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        if self.has_mark {
            input.read_exact(&mut [0; 4][..self.unit_bytes])?;
        }
        Ok(Box::new(Decoder {
            input,
            encoding: self,
            block: vec![0; BLOCK_BYTES],
            undecoded: 0,
            decoded: Cursor::default(),
        }))
    }
}

/// Reads the first bytes of a stream: four or more, unless a line or the input ends sooner, since
/// `7\n` may be all that comes for now. Returns them, and the stream that goes on after them.
pub(super) fn read_start<'a>(
    mut input: impl Read + 'a,
) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let (mut start, mut block) = (Vec::new(), [0; 1024]);
    while start.len() < 4 && !matches!(start[..], [_, .., b'\n' | b'\r']) {
        match input.read(&mut block) {
            // A terminal would wait for a second end of input.
            Ok(0) => return Ok((start, Box::new(io::empty()))),
            Ok(read) => start.extend_from_slice(&block[..read]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok((start, Box::new(input)))
}

/// The bytes of a stream that is known to be text, without a byte-order mark.
pub(crate) fn decoded<'a>(input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (start, rest) = read_start(input)?;
    let encoding = Wide::suggested_by(&start);
    let start = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&start);
    let whole = Cursor::new(start.to_vec()).chain(rest);
    match encoding {
        Some(encoding) => encoding.decoder(whole),
        None => Ok(Box::new(whole)),
    }
}

struct Decoder<R> {
    input: R,
    encoding: Wide,
    /// The first `undecoded` bytes of it wait for the rest of their character.
    block: Vec<u8>,
    undecoded: usize,
    decoded: Cursor<String>,
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let filled = match self.input.read(&mut self.block[self.undecoded..])? {
                0 if self.undecoded == 0 => return Ok(0),
                0 => {
                    return Err(io::Error::other(Error::Malformed(format!(
                        "starts as {} text but ends in the middle of a character. Copy it again, \
                         or save it as UTF-8",
                        self.encoding.name()
                    ))));
                }
                read => self.undecoded + read,
            };
            self.decoded.set_position(0);
            self.decoded.get_mut().clear();
            let used = (self.encoding).decode(&self.block[..filled], self.decoded.get_mut());
            self.block.copy_within(used..filled, 0);
            self.undecoded = filled - used;
        }
        self.decoded.read(out)
    }
}
