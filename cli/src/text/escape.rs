//! Showing any bytes as text that a terminal does not act on.

use std::fmt::{self, Write};
use std::io;

use serde::{Serialize, Serializer};

/// Whether a terminal acts on a character: it is a control character, breaks the line or turns its
/// direction.
fn acts(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Displays UTF-8 as it is, and all else in escapes like Rust's.
pub struct Escaped<'a> {
    bytes: &'a [u8],
    keeps_layout: bool,
}

impl<'a> Escaped<'a> {
    /// Shows the bytes as one field of one line, from which they can be recovered.
    pub fn field(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            keeps_layout: false,
        }
    }

    /// Shows the bytes as running text, with its lines, tabs and backslashes as they are.
    pub fn prose(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            keeps_layout: true,
        }
    }
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.bytes.utf8_chunks() {
            let text = chunk.valid();
            for (at, character) in text.char_indices() {
                match character {
                    '\n' | '\t' | '\\' if self.keeps_layout => f.write_char(character)?,
                    '\r' if self.keeps_layout && text[at..].starts_with("\r\n") => {
                        f.write_char('\r')?
                    }
                    '\\' | '\0'..' ' | '\x7F' => (character as u8).escape_ascii().fmt(f)?,
                    _ if acts(character) => character.escape_unicode().fmt(f)?,
                    _ => f.write_char(character)?,
                }
            }
            chunk.invalid().escape_ascii().fmt(f)?;
        }
        Ok(())
    }
}

/// Bytes as a JSON string, in which what is not UTF-8 becomes U+FFFD.
pub struct Bytes<'a>(pub &'a [u8]);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&String::from_utf8_lossy(self.0))
    }
}

/// Passes JSON on, with escapes for the acting characters that JSON allows within a string.
/// `serde_json` writes whole characters.
pub struct JsonText<W>(pub W);

impl<W: io::Write> io::Write for JsonText<W> {
    fn write(&mut self, json: &[u8]) -> io::Result<usize> {
        let needs_escape = |character: char| character != '\n' && acts(character);
        let text = String::from_utf8_lossy(json);
        let mut written = 0;
        for (at, acting) in text.match_indices(needs_escape) {
            self.0.write_all(text[written..at].as_bytes())?;
            acting
                .encode_utf16()
                .try_for_each(|unit| write!(self.0, "\\u{unit:04x}"))?;
            written = at + acting.len();
        }
        self.0.write_all(text[written..].as_bytes())?;
        Ok(json.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// `bytes` without the rest of a character that began before them.
pub fn without_cut_start(bytes: &[u8]) -> &[u8] {
    let continues = |byte: &&u8| **byte & 0xC0 == 0x80;
    &bytes[bytes.iter().take(3).take_while(continues).count()..]
}

/// `bytes` without the start of a character that ends after them.
pub fn without_cut_end(bytes: &[u8]) -> &[u8] {
    let unfinished = |start: &usize| {
        str::from_utf8(&bytes[*start..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    let cut = (bytes.len().saturating_sub(3)..bytes.len()).find(unfinished);
    &bytes[..cut.unwrap_or(bytes.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_acts_is_left() {
        let bytes = [
            "a\\\t\r\n\r\0\x1B[2J\x7F\"é\u{9B}\u{202E}".as_bytes(),
            b"\xFF",
        ]
        .concat();
        assert_eq!(
            Escaped::field(&bytes).to_string(),
            r#"a\\\t\r\n\r\x00\x1b[2J\x7f"é\u{9b}\u{202e}\xff"#
        );
        assert_eq!(
            Escaped::prose(&bytes[..8]).to_string(),
            "a\\\t\r\n\\r\\x00\\x1b"
        );
        let mut json = JsonText(Vec::new());
        serde_json::to_writer(&mut json, "é\x7F\u{9B}!").unwrap();
        assert_eq!(json.0, "\"é\\u007f\\u009b!\"".as_bytes());
    }

    #[test]
    fn only_cut_characters_are_dropped() {
        let text = "€a€".as_bytes();
        assert_eq!(without_cut_start(&text[1..]), "a€".as_bytes());
        assert_eq!(without_cut_end(&text[..6]), "€a".as_bytes());
        assert_eq!(without_cut_end(without_cut_start(text)), text);
        assert_eq!(without_cut_end(b"a\xFF"), b"a\xFF");
    }
}
