//! FASTA and FASTQ files, read as a stream in constant memory.
//!
//! ```text
//! >name description          @name description
//! ACGTAC                     ACGTACGT
//! GT                         +
//!                            IIIIHHHH    one score for each base
//! ```
//!
//! In both formats a sequence may be wrapped over several lines, and white space within it is left
//! out. A line of scores may itself start with `@`, so only their number shows where a record ends.

use pareto_bits_input::Error;
use pareto_bits_input::unstable::Text;

use super::escape::Escaped;

/// No name is nearly this long, so a longer word is a sequence that has run into its header.
const LONGEST_NAME: usize = 1 << 20;
/// Files that were joined with `cat` have this in the middle.
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Fasta,
    Fastq,
}

impl Format {
    /// The format of a file that the user has declared to hold sequences.
    pub fn declared(head: &[u8]) -> Option<Self> {
        match lines(head).next() {
            Some([b'>', ..]) | None => Some(Self::Fasta),
            // SAM files start with `@` too, and go on without a sequence.
            Some(_) => Self::evident(head),
        }
    }

    /// The format of a file that could be any text, such as mail with quotations. It must start with
    /// a header, and go on with nothing but a sequence.
    pub fn evident(head: &[u8]) -> Option<Self> {
        let mut lines = lines(head).peekable();
        match lines.next()? {
            // These are operators and prompts, which somebody may search code for.
            [b'>', b'>' | b'=', ..] => None,
            [b'>', ..] => {
                let sequence = lines.find(|line| !line.starts_with(b">"))?;
                is_sequence(sequence).then_some(Self::Fasta)
            }
            [b'@', ..] => {
                let is_separator = |line: &&[u8]| line.starts_with(b"+");
                let end = lines.find(|line| is_separator(line) || !is_sequence(line));
                // One long read may fill all of the head.
                let is_cut = || head.len() >= 1 << 16;
                end.map_or_else(is_cut, |end| is_separator(&end))
                    .then_some(Self::Fastq)
            }
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fasta => "FASTA",
            Self::Fastq => "FASTQ",
        }
    }
}

/// The lines that are neither empty nor comments.
fn lines(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = head.split(|byte| b"\r\n".contains(byte));
    let lines = lines.map(|line| {
        line.strip_prefix(BYTE_ORDER_MARK)
            .unwrap_or(line)
            .trim_ascii()
    });
    lines.filter(|line| !matches!(line, [] | [b';', ..]))
}

/// Whether it is the code of a base or an amino acid, a gap or a stop.
fn is_residue(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, b'*' | b'-' | b'.')
}

/// Prose has letters and spaces too, so a line with spaces or digits must have only bases besides.
fn is_sequence(line: &[u8]) -> bool {
    let is_spaced_base = |byte: &u8| b"ACGTUN0123456789 \t".contains(&byte.to_ascii_uppercase());
    line.iter().all(|&byte| is_residue(byte)) || line.iter().all(is_spaced_base)
}

/// Old DOS programs end a text file with Ctrl-Z.
fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x1a
}

pub struct Sequences<'a> {
    text: Text<'a>,
    /// The record whose sequence is being read.
    record: Option<Record>,
    is_at_line_start: bool,
    /// The first byte of the file that no sequence has, described for the user.
    odd_byte: Option<String>,
    /// The first header that does not start a line, described for the user.
    joined_header: Option<String>,
}

#[derive(Clone, Copy)]
struct Record {
    format: Format,
    line: u64,
    len: u64,
}

impl<'a> Sequences<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self {
            text,
            record: None,
            is_at_line_start: true,
            odd_byte: None,
            joined_header: None,
        }
    }

    /// What the user should be told about the records so far.
    pub fn notes(&self) -> impl Iterator<Item = &String> {
        self.odd_byte.iter().chain(&self.joined_header)
    }

    /// Moves to the next record, once the last has been read to its end, and returns whether there is
    /// one. `name` becomes the first word of its header.
    pub fn next_record(&mut self, name: &mut Vec<u8>) -> Result<bool, Error> {
        let format = match self.skip_layout()? {
            None => return Ok(false),
            Some(b'>') => Format::Fasta,
            Some(b'@') => Format::Fastq,
            Some(_) => {
                let cause = "this is not FASTA or FASTQ, whose records start with `>` or `@`";
                return Err(malformed(self.text.line, cause));
            }
        };
        let line = self.text.line;
        let header = self.text.peek_line(1, LONGEST_NAME)?;
        let mut words = header.trim_ascii_start().split(u8::is_ascii_whitespace);
        name.clear();
        name.extend_from_slice(words.next().unwrap_or_default());
        if name.len() == LONGEST_NAME {
            let cause = "the record's name is longer than 1 MiB. Check for a missing line break";
            return Err(malformed(line, cause));
        }
        self.text.skip_line()?;
        self.is_at_line_start = true;
        self.record = Some(Record {
            format,
            line,
            len: 0,
        });
        Ok(true)
    }

    /// Reads more of the current sequence, and returns how many bytes it wrote: 0 at its end.
    pub fn read(&mut self, out: &mut [u8]) -> Result<usize, Error> {
        let mut filled = 0;
        while let Some(record) = self.record
            && filled < out.len()
        {
            let run = match (self.skip_layout()?, record.format) {
                (Some(byte), _) if is_residue(byte) => {
                    let ahead = self.text.peek(1)?.iter().take(out.len() - filled);
                    ahead.take_while(|&&byte| is_residue(byte)).count()
                }
                (None | Some(b'>'), Format::Fasta) => {
                    self.end_fasta_record()?;
                    break;
                }
                (Some(b'+'), Format::Fastq) if self.is_at_line_start => {
                    self.end_fastq_record(record)?;
                    break;
                }
                (None | Some(b'@' | b'>'), Format::Fastq) => {
                    let cause = "the FASTQ record has no line of `+`. The file may be cut short";
                    return Err(malformed(record.line, cause));
                }
                (Some(byte), _) => {
                    self.odd_byte.get_or_insert_with(|| {
                        format!(
                            "line {}: `{}` is no base or amino acid. Such bytes were kept, so \
                             remove them if they are no part of the sequence",
                            self.text.line,
                            Escaped::field(&[byte])
                        )
                    });
                    1
                }
            };
            out[filled..filled + run].copy_from_slice(&self.text.peek(run)?[..run]);
            self.text.consume(run);
            filled += run;
            self.is_at_line_start = false;
            let len = record.len + run as u64;
            self.record = Some(Record { len, ..record });
        }
        Ok(filled)
    }

    /// Passes white space and lines that start with `;`, and shows the byte after them.
    fn skip_layout(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match *self.text.peek(BYTE_ORDER_MARK.len())? {
                [b'\n', ..] => {
                    self.text.consume(1);
                    self.text.line += 1;
                    self.is_at_line_start = true;
                }
                [b';', ..] if self.is_at_line_start => self.text.skip_line()?,
                [byte, ..] if is_blank(byte) => self.text.consume(1),
                ref ahead if ahead.starts_with(BYTE_ORDER_MARK) => {
                    self.text.consume(BYTE_ORDER_MARK.len());
                }
                ref ahead => return Ok(ahead.first().copied()),
            }
        }
    }

    /// Joining a file that lacks its last line break with another puts a header after a sequence.
    fn end_fasta_record(&mut self) -> Result<(), Error> {
        self.record = None;
        if !self.is_at_line_start && !self.text.peek(1)?.is_empty() {
            let line = self.text.line;
            self.joined_header.get_or_insert_with(|| {
                format!("line {line}: took the `>` within the line as the start of a record")
            });
        }
        Ok(())
    }

    /// Passes the line of `+`, and lines of scores until there is a score for each base.
    fn end_fastq_record(&mut self, record: Record) -> Result<(), Error> {
        self.record = None;
        self.text.skip_line()?;
        let (mut scores, mut is_line_open) = (0, false);
        while (scores < record.len || is_line_open)
            && let piece @ [_, ..] = self.text.peek_line(0, 1 << 16)?
        {
            scores += piece.iter().filter(|&&byte| !is_blank(byte)).count() as u64;
            is_line_open = !piece.ends_with(b"\n");
            let bytes = piece.len();
            self.text.consume(bytes);
            self.text.line += u64::from(!is_line_open);
        }
        if scores != record.len {
            let cause = format!(
                "the FASTQ record does not have one score for each of its {} bases. The file may \
                 be cut short, or lack a line break",
                record.len
            );
            return Err(malformed(record.line, &cause));
        }
        Ok(())
    }
}

fn malformed(line: u64, cause: &str) -> Error {
    Error::Malformed(format!("line {line}: {cause}"))
}

#[cfg(test)]
mod tests {
    use pareto_bits_input::unstable::Contents;

    use super::*;

    /// The records like `name=ACGT`, and then the notes. The sequences are read three bytes at a time.
    fn read(file: &str) -> Result<Vec<String>, Error> {
        let mut sequences = Sequences::new(Contents::open(file.as_bytes())?.into_text()?);
        let (mut records, mut record, mut buffer) = (Vec::new(), Vec::new(), [0; 3]);
        while sequences.next_record(&mut record)? {
            record.push(b'=');
            while let read @ 1.. = sequences.read(&mut buffer)? {
                record.extend(&buffer[..read]);
            }
            records.push(String::from_utf8_lossy(&record).into_owned());
        }
        records.extend(sequences.notes().cloned());
        Ok(records)
    }

    #[test]
    fn every_spelling_gives_the_same_records() {
        for clean in [
            ">one first\nACGT\nAC\n>empty\n>two\nGG\n",
            "; old\n\n> one\tfirst\nAC GT \n\n;x\nAC\n>empty\n\u{FEFF}>two\nGG\n\n\x1a",
            "@one first\nACGTAC\n+\n@+>;II\n@empty\n\n+\n\n@two\nGG\n+two\n;@\n",
            "@one\nACGT\nAC\n+\nIIII\n@I\n\n@empty\n+\n>two\nGG\n",
        ] {
            for text in [
                clean.into(),
                clean.replace('\n', "\r\n"),
                clean.replace('\n', "\r"),
                format!("\u{FEFF}{}", clean.trim_end()),
            ] {
                assert_eq!(
                    read(&text).unwrap(),
                    ["one=ACGTAC", "empty=", "two=GG"],
                    "{text:?}"
                );
                assert!(Format::evident(text.as_bytes()).is_some(), "{text:?}");
            }
        }
    }

    #[test]
    fn what_no_sequence_has_is_noted_with_its_line() {
        for (text, records, note) in [
            (
                ">a\nACGT>b x\nGGCC",
                "a=ACGT b=GGCC",
                "line 2: took the `>`",
            ),
            (">a\nAC\u{FEFF}>b\nGG", "a=AC b=GG", "line 2: took the `>`"),
            (
                ">a\nACGT\n5 TTGA\n9",
                "a=ACGT5TTGA9",
                "line 3: `5` is no base",
            ),
            (">a\nAC\0GT", "a=AC\0GT", "line 2: `\\x00` is no base"),
        ] {
            let mut found = read(text).unwrap();
            assert!(found.pop().unwrap().starts_with(note), "{text:?}");
            assert_eq!(found.join(" "), records);
        }
        assert_eq!(read(">p\nMKV*-.x").unwrap(), ["p=MKV*-.x"]);
    }

    #[test]
    fn a_broken_record_is_refused_with_its_line() {
        let long_name = format!(">{}", "A".repeat(LONGEST_NAME + 9));
        for (text, cause) in [
            ("\r\n;\r\nACGT\r\n>late", "line 3: this is not FASTA"),
            (
                "@a\nAC\n+\nII\n@b\nACGT\n",
                "line 5: the FASTQ record has no line of `+`",
            ),
            (
                "@a\nAC\n@b\nAC\n+\nII",
                "line 1: the FASTQ record has no line of `+`",
            ),
            (
                "@a\nACGT\n+\nII",
                "line 1: the FASTQ record does not have one score",
            ),
            (
                "@a\nAC\n+\nII@b\nAC\n+\nII",
                "line 1: the FASTQ record does not have one score",
            ),
            ("@a\nAC\n+\nII\nAC\n", "line 5: this is not FASTA"),
            (&long_name, "line 1: the record's name"),
        ] {
            let error = read(text).unwrap_err().to_string();
            assert!(error.starts_with(cause), "{error}");
        }
    }

    #[test]
    fn other_text_is_not_taken_for_sequences() {
        for text in [
            "> a quotation\nand an answer",
            ">>> import os\n>>> os.name",
            "@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:9",
            ">=\nwhile",
            "@alice\nbob\ncarol",
            "ACGT\n>late\nACGT",
        ] {
            assert_eq!(Format::evident(text.as_bytes()), None, "{text:?}");
        }
    }
}
