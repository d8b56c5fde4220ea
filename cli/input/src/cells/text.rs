//! Turns text in any common encoding into bytes that agree with ASCII, with `\n` for line ends.
//!
//! Numbers are ASCII in every legacy code page, so only UTF-16 and UTF-32 need decoding.

use std::io::{self, ErrorKind, Read};

use crate::Error;

const BLOCK_BYTES: usize = 1 << 16;

/// Reads no further ahead than it is asked to, since the other end may be waiting for an answer.
pub(crate) struct Text<'a> {
    /// `None` once it has ended: a terminal would wait for a second end.
    input: Option<Box<dyn Read + 'a>>,
    units: Option<Units>,
    /// Bytes that were read, of which the first `undecoded` wait for the rest of their character.
    block: Vec<u8>,
    undecoded: usize,
    /// The carriage returns since the last other byte.
    returns: u64,
    decoded: Vec<u8>,
    consumed: usize,
    /// The line of the next byte, counted from 1.
    pub line: u64,
}

impl<'a> Text<'a> {
    pub fn new(input: impl Read + 'a) -> Result<Self, Error> {
        let mut text = Self {
            input: Some(Box::new(input)),
            block: vec![0; BLOCK_BYTES],
            ..Self::of_decoded(&[], 1)
        };
        // Four bytes tell the encoding, but `7\n` may be all that comes for now.
        while text.undecoded < 4
            && !matches!(text.block[..text.undecoded], [_, .., b'\n' | b'\r'])
            && text.read_block()?
        {}
        let (mark_bytes, units) = Units::of(&text.block[..text.undecoded]);
        text.block.copy_within(mark_bytes.., 0);
        (text.undecoded, text.units) = (text.undecoded - mark_bytes, units);
        text.decode()?;
        Ok(text)
    }

    pub fn of_decoded(bytes: &[u8], line: u64) -> Self {
        Self {
            input: None,
            units: None,
            block: Vec::new(),
            undecoded: 0,
            returns: 0,
            decoded: bytes.to_vec(),
            consumed: 0,
            line,
        }
    }

    /// The bytes ahead: at least `least` of them, unless the text ends first.
    #[inline]
    pub fn peek(&mut self, least: usize) -> Result<&[u8], Error> {
        while self.decoded.len() - self.consumed < least && self.input.is_some() {
            self.refill()?;
        }
        Ok(&self.decoded[self.consumed..])
    }

    /// The bytes from `offset` ahead to the end of their line, with the `\n`; at most `most`.
    pub fn peek_line(&mut self, offset: usize, most: usize) -> Result<&[u8], Error> {
        let mut end = offset;
        while end - offset < most {
            let fresh = &self.peek(end + 1)?[end..];
            let fresh = &fresh[..fresh.len().min(most - (end - offset))];
            let line_end = fresh.iter().position(|&byte| byte == b'\n');
            end += line_end.map_or(fresh.len(), |at| at + 1);
            if line_end.is_some() || fresh.is_empty() {
                break;
            }
        }
        Ok(&self.decoded[self.consumed..][offset..end])
    }

    /// The caller counts any line ends among them.
    #[inline]
    pub fn consume(&mut self, bytes: usize) {
        self.consumed += bytes;
    }

    /// Passes the next line end, in constant memory.
    pub fn skip_line(&mut self) -> Result<(), Error> {
        loop {
            let piece = self.peek_line(0, BLOCK_BYTES)?;
            let (bytes, is_last) = (piece.len(), piece.last().is_none_or(|&last| last == b'\n'));
            self.consume(bytes);
            if is_last {
                self.line += 1;
                return Ok(());
            }
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        self.decoded.drain(..self.consumed);
        self.consumed = 0;
        self.read_block()?;
        self.decode()
    }

    /// Whether anything came.
    fn read_block(&mut self) -> io::Result<bool> {
        while let Some(input) = &mut self.input {
            match input.read(&mut self.block[self.undecoded..]) {
                Ok(0) => self.input = None,
                Ok(read) => {
                    self.undecoded += read;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }

    fn decode(&mut self) -> Result<(), Error> {
        let bytes = &self.block[..self.undecoded];
        let Some(units) = self.units else {
            append_with_plain_line_ends(bytes, &mut self.returns, &mut self.decoded);
            self.undecoded = 0;
            return Ok(());
        };
        let whole = bytes.chunks_exact(units.bytes);
        let left_over = whole.remainder().len();
        let utf8: String = whole.map(|unit| units.character(unit)).collect();
        append_with_plain_line_ends(utf8.as_bytes(), &mut self.returns, &mut self.decoded);
        self.block
            .copy_within(self.undecoded - left_over..self.undecoded, 0);
        self.undecoded = left_over;
        if left_over > 0 && self.input.is_none() {
            return Err(Error::Malformed(
                "starts as UTF-16 or UTF-32 text but ends in the middle of a character. Save it \
                 again, or check --format"
                    .into(),
            ));
        }
        Ok(())
    }
}

/// Lines end in `\n`, `\r`, `\r\n` or `\r\r\n`, which Python's `csv` module can write on
/// Windows. The first `\r` is passed on at once, since it may end a question.
fn append_with_plain_line_ends(bytes: &[u8], returns: &mut u64, out: &mut Vec<u8>) {
    if *returns == 0 && !bytes.contains(&b'\r') {
        return out.extend_from_slice(bytes);
    }
    for &byte in bytes {
        match (byte, *returns) {
            (b'\r', 1) | (b'\n', 1..) => {}
            (b'\r', _) => out.push(b'\n'),
            (_, 2..) => out.extend([b'\n', byte]),
            _ => out.push(byte),
        }
        *returns = if byte == b'\r' { *returns + 1 } else { 0 };
    }
}

#[derive(Clone, Copy)]
struct Units {
    bytes: usize,
    is_big_endian: bool,
}

impl Units {
    /// The size of the byte-order mark, and the units unless they are single bytes.
    fn of(head: &[u8]) -> (usize, Option<Self>) {
        let units = |bytes, is_big_endian| {
            Some(Self {
                bytes,
                is_big_endian,
            })
        };
        match head {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0xff, 0xfe, 0, 0, ..] => (4, units(4, false)),
            [0, 0, 0xfe, 0xff, ..] => (4, units(4, true)),
            [0xff, 0xfe, ..] => (2, units(2, false)),
            [0xfe, 0xff, ..] => (2, units(2, true)),
            [b'\t'..=b'~', 0, ..] => (0, units(2, false)),
            [0, b'\t'..=b'~', ..] => (0, units(2, true)),
            _ => (0, None),
        }
    }

    /// Surrogates cannot be part of a number, so each becomes the replacement character.
    fn character(self, unit: &[u8]) -> char {
        let append = |code: u32, byte: &u8| code << 8 | u32::from(*byte);
        let code = if self.is_big_endian {
            unit.iter().fold(0, append)
        } else {
            unit.iter().rfold(0, append)
        };
        char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}
