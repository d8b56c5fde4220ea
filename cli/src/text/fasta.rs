//! FASTA: records of a `>` line and the lines of a sequence.

use super::index::Document;

/// A line that holds a sequence before any record has begun, counted from 1.
#[derive(Debug, PartialEq)]
pub struct Headless {
    pub line: usize,
}

/// A record's name is the first word after its `>`. Lines may end in LF, CRLF or CR. White space within a
/// sequence and lines that start with `;` are left out.
pub fn records(text: &[u8]) -> Result<Vec<Document>, Headless> {
    let mut records: Vec<Document> = Vec::new();
    let lines = text.split(|&byte| byte == b'\n');
    for (number, line) in
        (1..).zip(lines.flat_map(|line| line.trim_ascii_end().split(|&byte| byte == b'\r')))
    {
        // Files that were joined have a byte-order mark in the middle.
        let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
        let words = |bytes| <[u8]>::split(bytes, u8::is_ascii_whitespace);
        match line.trim_ascii_start() {
            [] | [b';', ..] => {}
            [b'>', header @ ..] => records.push(Document {
                name: words(header.trim_ascii_start())
                    .next()
                    .unwrap_or_default()
                    .to_vec(),
                text: Vec::new(),
            }),
            sequence => {
                let record = records.last_mut().ok_or(Headless { line: number })?;
                words(sequence).for_each(|word| record.text.extend_from_slice(word));
            }
        }
    }
    Ok(records)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_records() {
        let clean = ">one first\nACGT\nAC\n>empty\n>two\nGG\n";
        for text in [
            clean.into(),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            format!("\u{FEFF}{}", clean.trim_end()),
            "; old\n\n> one\tfirst\nAC GT \n\n;x\nAC\n>empty\n\u{FEFF}>two\nGG\n\n".into(),
        ] {
            let found = records(text.as_bytes()).unwrap();
            let found = Vec::from_iter(
                found
                    .iter()
                    .map(|record| [&record.name[..], &record.text].join(&b'=')),
            );
            assert_eq!(
                found,
                ["one=ACGTAC", "empty=", "two=GG"].map(str::as_bytes),
                "{text:?}"
            );
        }
    }

    #[test]
    fn a_sequence_needs_a_header() {
        assert_eq!(
            records(b"\r\n;\r\nACGT\r\n>late").err(),
            Some(Headless { line: 3 })
        );
    }
}
