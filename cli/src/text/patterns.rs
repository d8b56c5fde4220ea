//! The patterns of a search: those typed, those in a file, and their reverse complements.

use std::collections::TryReserveError;
use std::path::Path;

use pareto_bits_input::unstable::{Contents, Text};
use pareto_bits_input::{ByteCount, available_memory};
use serde::Serialize;

use super::batch::Batch;
use super::escape::Escaped;
use super::sequences::{Format, Sequences};
use crate::failure::{Cause, Failure};
use crate::input::Input;
use crate::terminal::note;

const PIECE_BYTES: usize = 1 << 16;
/// The library's batch calls take this many queries at a time, which bounds their own memory.
const QUERIES_PER_CALL: usize = 1 << 14;
/// Each IUPAC code of a base stands above that of its complement.
const BASES: &[u8] = b"ACGTURYKMBVDHSWN-.";
const COMPLEMENTS: &[u8] = b"TGCAAYRMKVBHDSWN-.";

#[derive(Clone, Copy, Serialize)]
pub enum Strand {
    /// The pattern itself occurs in the text as it is written.
    #[serde(rename = "+")]
    Forward,
    /// Its reverse complement does.
    #[serde(rename = "-")]
    Reverse,
}

/// A *query* is a string that is looked up. Each pattern has one, or with both strands two in a row.
pub struct Patterns {
    given: Batch,
    reverse_complements: Option<Batch>,
    /// The patterns may take a quarter of the memory at hand. Their reverse complements take as much
    /// again, and the index and the matches need the rest.
    most_bytes: u64,
}

impl Patterns {
    pub fn new<'a>(typed: impl Iterator<Item = &'a [u8]>) -> Result<Self, Failure> {
        let mut patterns = Self {
            given: Batch::default(),
            reverse_complements: None,
            most_bytes: available_memory().unwrap_or(u64::MAX) / 4,
        };
        for pattern in typed {
            patterns.grow(|given| given.begin(b"").and_then(|()| given.extend(pattern)))?;
        }
        Ok(patterns)
    }

    /// Adds the records of a FASTA or FASTQ file, or the lines of any other.
    pub fn add_file(&mut self, path: &Path, always_lines: bool) -> Result<(), Failure> {
        let failure = |error| Failure::from_input(path, error);
        let contents = Contents::open_decoded(Input::open(path)?.bytes).map_err(failure)?;
        if let Some(format) = contents.opaque_format() {
            let message = format!("is {format}. Save the patterns as text, one a line");
            return Err(Failure::about(path, Cause::BadData, message));
        }
        let format = Format::evident(contents.head()).filter(|_| !always_lines);
        if format.is_none() && !always_lines && contents.head().starts_with(b">") {
            note(
                path,
                "starts with `>` and goes on unlike FASTA, so each line is a pattern",
            );
        }
        let text = contents.into_text().map_err(failure)?;
        let Some(format) = format.map(Format::name) else {
            return self.add_lines(text, path);
        };
        note(
            path,
            format_args!("took each {format} record as a pattern; --lines takes each line"),
        );
        self.add_records(Sequences::new(text), path)
    }

    /// Line ends and empty lines do not count. Spaces do, even where they cannot be seen.
    fn add_lines(&mut self, mut text: Text, path: &Path) -> Result<(), Failure> {
        let failure = |error| Failure::from_input(path, error);
        let (mut is_begun, mut first_with_space) = (false, None);
        while let piece @ [_, ..] = text.peek_line(0, PIECE_BYTES).map_err(failure)? {
            let (bytes, ends_line) = (
                piece.len(),
                piece.len() < PIECE_BYTES || piece.ends_with(b"\n"),
            );
            let piece = piece.strip_suffix(b"\n").unwrap_or(piece);
            self.add_piece(b"", piece, &mut is_begun)?;
            if ends_line && matches!(piece, [.., b' ' | b'\t']) {
                first_with_space.get_or_insert(text.line);
            }
            text.consume(bytes);
            text.line += u64::from(ends_line);
            is_begun &= !ends_line;
        }
        if let Some(line) = first_with_space {
            note(
                path,
                format_args!("line {line} ends in white space, which is part of its pattern"),
            );
        }
        Ok(())
    }

    /// An empty record would match everywhere, so it is skipped like an empty line.
    fn add_records(&mut self, mut records: Sequences, path: &Path) -> Result<(), Failure> {
        let failure = |error| Failure::from_input(path, error);
        let (mut name, mut piece, mut empty) = (Vec::new(), vec![0; PIECE_BYTES], 0u64);
        while records.next_record(&mut name).map_err(failure)? {
            let mut is_begun = false;
            while let read @ 1.. = records.read(&mut piece).map_err(failure)? {
                self.add_piece(&name, &piece[..read], &mut is_begun)?;
            }
            empty += u64::from(!is_begun);
        }
        records.notes().for_each(|message| note(path, message));
        if empty > 0 {
            let plural = if empty == 1 { "" } else { "s" };
            note(
                path,
                format_args!("skipped {empty} record{plural} without a sequence"),
            );
        }
        Ok(())
    }

    /// Lengthens the last pattern, or begins one at its first piece that is not empty.
    fn add_piece(&mut self, name: &[u8], piece: &[u8], is_begun: &mut bool) -> Result<(), Failure> {
        if piece.is_empty() {
            return Ok(());
        } else if !std::mem::replace(is_begun, true) {
            self.grow(|given| given.begin(name))?;
        }
        self.grow(|given| given.extend(piece))
    }

    fn grow(
        &mut self,
        grow: impl FnOnce(&mut Batch) -> Result<(), TryReserveError>,
    ) -> Result<(), Failure> {
        if grow(&mut self.given).is_err() || self.given.bytes_in_memory() as u64 > self.most_bytes {
            return Err(self.too_large());
        }
        Ok(())
    }

    fn too_large(&self) -> Failure {
        let message = format!(
            "the patterns are too large for the memory at hand: the first {} take {}. Split them \
             among several searches",
            self.given.len(),
            ByteCount(self.given.bytes_in_memory() as u64)
        );
        Failure::new(Cause::TooLarge, message)
    }

    /// Adds a query for the reverse complement of each pattern. In RNA, the complement of A is U.
    pub fn add_reverse_strand(&mut self, is_rna: bool) -> Result<(), Failure> {
        let mut complement_of = [None; 256];
        for (&base, &complement) in BASES.iter().zip(COMPLEMENTS) {
            let complement = if is_rna && complement == b'T' {
                b'U'
            } else {
                complement
            };
            complement_of[usize::from(base)] = Some(complement);
            complement_of[usize::from(base.to_ascii_lowercase())] =
                Some(complement.to_ascii_lowercase());
        }
        let (mut all, mut reversed) = (Batch::default(), Vec::new());
        for pattern in (0..self.len()).map(|number| self.given.text(number)) {
            reversed.clear();
            for &byte in pattern.iter().rev() {
                reversed
                    .push(complement_of[usize::from(byte)].ok_or_else(|| no_base(pattern, byte))?);
            }
            (all.begin(b"").and_then(|()| all.extend(&reversed))).map_err(|_| self.too_large())?;
        }
        self.reverse_complements = Some(all);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.given.len()
    }

    pub fn text(&self, pattern: usize) -> &[u8] {
        self.given.text(pattern)
    }

    /// Only a pattern that was a record has a name.
    pub fn name(&self, pattern: usize) -> Option<&[u8]> {
        Some(self.given.name(pattern)).filter(|name| !name.is_empty())
    }

    pub fn queries_per_pattern(&self) -> usize {
        1 + usize::from(self.reverse_complements.is_some())
    }

    pub fn query_count(&self) -> usize {
        self.len() * self.queries_per_pattern()
    }

    pub fn pattern_of(&self, query: usize) -> usize {
        query / self.queries_per_pattern()
    }

    /// It is `None` unless both strands are searched.
    pub fn strand_of(&self, query: usize) -> Option<Strand> {
        let strand = [Strand::Forward, Strand::Reverse][query % 2];
        self.reverse_complements.is_some().then_some(strand)
    }

    pub fn query(&self, query: usize) -> &[u8] {
        match &self.reverse_complements {
            Some(reversed) if query % 2 == 1 => reversed.text(query / 2),
            _ => self.text(self.pattern_of(query)),
        }
    }

    /// All queries in order, in groups for the library's batch calls. No pattern's two are parted.
    pub fn query_groups(&self) -> impl Iterator<Item = QueryGroup<'_>> {
        let count = self.query_count();
        (0..count).step_by(QUERIES_PER_CALL).map(move |first| {
            let numbers = first..count.min(first + QUERIES_PER_CALL);
            let queries = numbers.map(|query| self.query(query)).collect();
            QueryGroup { first, queries }
        })
    }
}

pub struct QueryGroup<'a> {
    /// The number of its first query.
    pub first: usize,
    pub queries: Vec<&'a [u8]>,
}

impl QueryGroup<'_> {
    pub fn counts_in(&self, index: &pareto_bits::FmIndex) -> Vec<usize> {
        let mut counts = vec![0; self.queries.len()];
        index.count_batch(&self.queries, &mut counts);
        counts
    }
}

fn no_base(pattern: &[u8], byte: u8) -> Failure {
    const SHOWN: usize = 60;
    let message = format!(
        "the pattern `{}{}` has no reverse complement, since `{}` is no base. Correct it, or leave \
         out --both-strands",
        Escaped::field(&pattern[..pattern.len().min(SHOWN)]),
        if pattern.len() > SHOWN { "..." } else { "" },
        Escaped::field(&[byte])
    );
    Failure::new(Cause::BadData, message)
}
