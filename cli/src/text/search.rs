//! `pbits search`. The parts of an index hold the documents in order, so they are searched in turn.

use std::ffi::OsString;
use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use clap::Args;

use super::escape::{Bytes, without_cut_end, without_cut_start};
use super::order::{Hit, counts_by_document, first_hits};
use super::parts::{Index, Part};
use super::patterns::Patterns;
use super::results::{DocumentCount, Found, Pattern, PatternCount, Results};
use crate::arguments::length;
use crate::failure::{Cause, Failure};
use crate::terminal::{self, is_standard_stream, spinner};

/// Matches whose surroundings are this close are extracted together, which is faster for each byte.
const NEAR: usize = 256;
/// The most matches that are extracted together.
const MOST_TOGETHER: usize = 4096;

#[derive(Args)]
pub struct Arguments {
    /// A file that `pbits index` wrote
    index: PathBuf,
    /// The bytes to find, as they are; put `--` before one that starts with `-`
    #[arg(value_name = "PATTERN", required_unless_present = "pattern_file")]
    patterns: Vec<OsString>,
    /// Read more patterns from a file or from `-`: one a line, or one a FASTA or FASTQ record
    #[arg(long = "patterns", value_name = "FILE")]
    pattern_file: Option<PathBuf>,
    /// Take each line of that file as a pattern, even if it looks like FASTA or FASTQ
    #[arg(long, requires = "pattern_file")]
    lines: bool,
    /// Also find the reverse complement of each pattern, and end each line with the strand, + or -
    #[arg(long)]
    both_strands: bool,
    /// Print how often each pattern occurs, one number a line
    #[arg(long)]
    count: bool,
    /// Print each document that has matches, with their number
    #[arg(long, conflicts_with = "count")]
    documents: bool,
    /// Print only the first N matches or documents; counts stay whole
    #[arg(long, value_name = "N", value_parser = length, allow_negative_numbers = true)]
    limit: Option<usize>,
    /// The bytes to show on each side of a match
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = length, allow_negative_numbers = true)]
    context: usize,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let file = arguments.pattern_file.as_deref();
    if is_standard_stream(&arguments.index) && file.is_some_and(is_standard_stream) {
        let message = "standard input cannot hold both the index and the patterns";
        return Err(Failure::new(Cause::Usage, message));
    }
    let index = Index::open(&arguments.index)?;
    let typed = arguments.patterns.iter();
    let mut patterns = Patterns::new(typed.map(|pattern| pattern.as_encoded_bytes()))?;
    if let Some(file) = file {
        patterns.add_file(file, arguments.lines)?;
        if patterns.len() == arguments.patterns.len() {
            terminal::note(file, "holds no pattern");
        }
    }
    if arguments.both_strands {
        patterns.add_reverse_strand(is_rna(&index))?;
    }

    let mut search = Search {
        arguments,
        patterns: &patterns,
        results: Results::new(terminal::stdout(), arguments.json),
    };
    if arguments.count {
        search.count(&index)?;
    } else {
        let limit = arguments.limit.unwrap_or(usize::MAX);
        for part in &index.parts {
            match limit - search.results.len {
                0 => break,
                left if arguments.documents => search.list_documents(part, left)?,
                left => search.list_matches(part, left)?,
            }
        }
    }
    search.results.finish().map_err(Failure::from_stdout)
}

/// Headers that were indexed with the sequences may have either letter, so the commoner one decides.
fn is_rna(index: &Index) -> bool {
    index.count(b"U") + index.count(b"u") > index.count(b"T") + index.count(b"t")
}

struct Search<'a, W> {
    arguments: &'a Arguments,
    patterns: &'a Patterns,
    results: Results<W>,
}

impl<'a, W: Write> Search<'a, W> {
    fn count(&mut self, index: &Index) -> Result<(), Failure> {
        for group in self.patterns.query_groups() {
            let mut totals = vec![0; group.queries.len()];
            for part in &index.parts {
                let counts = totals.iter_mut().zip(group.counts_in(&part.index));
                counts.for_each(|(total, count)| *total += count);
            }
            let strands = self.patterns.queries_per_pattern();
            for (query, totals) in (group.first..).step_by(strands).zip(totals.chunks(strands)) {
                self.results.push(&PatternCount {
                    pattern: self.pattern_of(query),
                    count: totals.iter().sum(),
                })?;
            }
        }
        Ok(())
    }

    fn list_documents(&mut self, part: &Part, limit: usize) -> Result<(), Failure> {
        let progress = spinner("searching");
        let counts = part
            .documents()
            .zip(counts_by_document(part, self.patterns)?);
        drop(progress);
        for (document, count) in counts.filter(|&(_, count)| count > 0).take(limit) {
            self.results.push(&DocumentCount {
                document: document.number(),
                name: Bytes(&document.label()),
                count,
            })?;
        }
        Ok(())
    }

    fn list_matches(&mut self, part: &Part, limit: usize) -> Result<(), Failure> {
        let progress = spinner("searching");
        let hits = first_hits(part, self.patterns, limit)?;
        drop(progress);
        let (patterns, context) = (self.patterns, self.arguments.context);
        let matched = |hit: &Hit| hit.at.offset..hit.at.offset + patterns.query(hit.query).len();
        let surroundings = |hit: &Hit| {
            let Range { start, end } = matched(hit);
            let after = part.document(hit.at.document).len().saturating_sub(end);
            start.saturating_sub(context)..end + after.min(context)
        };
        let near = |one: &Hit, next: &Hit| {
            one.at.document == next.at.document
                && surroundings(next).start <= surroundings(one).end + NEAR
        };
        for group in hits
            .chunk_by(near)
            .flat_map(|group| group.chunks(MOST_TOGETHER))
        {
            let document = part.document(group[0].at.document);
            let first = surroundings(&group[0]).start;
            let end = (group.iter()).fold(first, |end, hit| end.max(surroundings(hit).end));
            let (text, name) = (document.text(first..end)?, document.label());
            for hit in group {
                let (matched, around) = (matched(hit), surroundings(hit));
                let mut before = &text[around.start - first..matched.start - first];
                let mut after = &text[matched.end - first..around.end - first];
                if around.start > 0 {
                    before = without_cut_start(before);
                }
                if around.end < document.len() {
                    after = without_cut_end(after);
                }
                self.results.push(&Found {
                    document: document.number(),
                    name: Bytes(&name),
                    offset: hit.at.offset,
                    before: Bytes(before),
                    matched: Bytes(&text[matched.start - first..matched.end - first]),
                    after: Bytes(after),
                    pattern: self.pattern_of(hit.query),
                    strand: patterns.strand_of(hit.query),
                    shows_pattern: patterns.len() > 1 || self.arguments.pattern_file.is_some(),
                })?;
            }
        }
        Ok(())
    }

    fn pattern_of(&self, query: usize) -> Pattern<'a> {
        let pattern = self.patterns.pattern_of(query);
        Pattern {
            text: Bytes(self.patterns.text(pattern)),
            name: self.patterns.name(pattern).map(Bytes),
        }
    }
}
