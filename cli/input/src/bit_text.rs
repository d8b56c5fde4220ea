//! Text of `0` and `1`, with any separators between them.

use std::io::{BufRead, Read};

use crate::error::printable;
use crate::lexer::{END_OF_FILE_MARK, LONGEST_FIELD};
use crate::sink::{Bounded, Sink};
use crate::{Error, Note, Problem, text};

pub(crate) fn read(
    input: &mut dyn Read,
    sink: &mut Bounded<impl Sink>,
    notes: &mut Vec<Note>,
) -> Result<(), Error> {
    let mut text = text::decode(input)?;
    let (mut len, mut word) = (0u64, 0u64);
    let (mut line, mut previous) = (1, 0);
    let mut header = None;
    while let Some(byte) = text.by_ref().bytes().next().transpose()? {
        match byte {
            b'0' | b'1' => {
                word |= u64::from(byte - b'0') << (len % 64);
                len += 1;
                if len % 64 == 0 {
                    store(sink, len, std::mem::take(&mut word)).map_err(|e| e.on_line(line))?;
                }
            }
            b'\n' if previous == b'\r' => {}
            b'\n' | b'\r' => line += 1,
            b' ' | b'\t' | b',' | b';' | b'_' | b'"' | b'\'' | b'[' | b']' | END_OF_FILE_MARK => {}
            _ => {
                let rest = rest_of_line(byte, &mut text)?;
                let is_header = len == 0
                    && header.is_none()
                    && (byte.is_ascii_alphabetic() || !byte.is_ascii())
                    && rest.len() < LONGEST_FIELD
                    && !rest.iter().any(|byte| matches!(byte, b'0' | b'1' | 0));
                if is_header {
                    notes.push(Note::Header {
                        line,
                        text: printable(&rest),
                    });
                    header = Some(Error::text(line, &rest, Problem::NotABit));
                } else if byte == b'#' && !crate::number::is_spreadsheet_error(&rest) {
                    match notes.last_mut() {
                        Some(Note::Comments { count, .. }) => *count += 1,
                        _ => notes.push(Note::Comments {
                            first_line: line,
                            count: 1,
                        }),
                    }
                } else if byte.is_ascii_control() {
                    return Err(Error::text(line, &[byte], Problem::Binary));
                } else {
                    return Err(Error::text(line, &rest, Problem::NotABit));
                }
            }
        }
        previous = byte;
    }
    match header {
        Some(error) if len == 0 => Err(error),
        _ => store(sink, len, word),
    }
}

/// Stores the word that holds bit `len - 1`.
fn store(sink: &mut Bounded<impl Sink>, len: u64, word: u64) -> Result<(), Error> {
    sink.reach(len.into())?;
    sink.insert_word(len.saturating_sub(1) / 64, word)
}

/// Skips to the end of the line, and returns the start of what was there.
fn rest_of_line(first: u8, text: &mut impl BufRead) -> Result<Vec<u8>, Error> {
    let mut rest = vec![first];
    while let Some(&byte) = text
        .fill_buf()?
        .first()
        .filter(|byte| !b"\r\n".contains(byte))
    {
        if rest.len() < LONGEST_FIELD {
            rest.push(byte);
        }
        text.consume(1);
    }
    Ok(rest)
}
