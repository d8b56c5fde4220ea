//! Text with a window on the bytes ahead, and with `\n` for every kind of line end.

use std::io::{self, ErrorKind, Read};

use crate::Error;
use crate::container::encoding;

const BLOCK_BYTES: usize = 1 << 16;

/// Text whose bytes agree with ASCII, and whose lines end in `\n`.
///
/// It reads no further ahead than it is asked to, since the other end may be waiting for an answer.
pub struct Text<'a> {
    /// It is `None` once the input has ended: a terminal would wait for a second end.
    input: Option<Box<dyn Read + 'a>>,
    block: Vec<u8>,
    /// The carriage returns since the last other byte.
    returns: u64,
    window: Vec<u8>,
    consumed: usize,
    /// The line of the next byte, counted from 1.
    pub line: u64,
}

impl<'a> Text<'a> {
    /// Decodes a text of numbers, whose first four bytes tell its encoding.
    pub(crate) fn new(input: impl Read + 'a) -> Result<Self, Error> {
        Ok(Self::of_stream(encoding::decoded(input)?))
    }

    /// Takes a stream that is decoded already.
    pub(crate) fn of_stream(input: Box<dyn Read + 'a>) -> Self {
        Self {
            input: Some(input),
            block: vec![0; BLOCK_BYTES],
            ..Self::of_decoded(&[], 1)
        }
    }

    pub(crate) fn of_decoded(bytes: &[u8], line: u64) -> Self {
        Self {
            input: None,
            block: Vec::new(),
            returns: 0,
            window: bytes.to_vec(),
            consumed: 0,
            line,
        }
    }

    /// The bytes ahead: at least `least` of them, unless the text ends first.
    #[inline]
    pub fn peek(&mut self, least: usize) -> Result<&[u8], Error> {
        while self.window.len() - self.consumed < least && self.input.is_some() {
            self.refill()?;
        }
        Ok(&self.window[self.consumed..])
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
        Ok(&self.window[self.consumed..][offset..end])
    }

    /// Passes bytes that were peeked at. The caller counts any line ends among them.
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
    fn refill(&mut self) -> io::Result<()> {
        self.window.drain(..self.consumed);
        self.consumed = 0;
        let Some(input) = &mut self.input else {
            return Ok(());
        };
        match input.read(&mut self.block) {
            Ok(0) => self.input = None,
            Ok(read) => {
                append_with_plain_line_ends(
                    &self.block[..read],
                    &mut self.returns,
                    &mut self.window,
                );
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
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
