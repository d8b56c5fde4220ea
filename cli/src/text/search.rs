//! `pbits search`.

use std::ffi::OsString;
use std::fmt;
use std::io::{self, Write};
use std::ops::Range;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::escape::{Bytes, Escaped, json_text, without_cut_end, without_cut_start};
use super::order::{Hit, first_hits};
use super::{Index, label, patterns};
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
    /// Print how often each pattern occurs, one number a line
    #[arg(long)]
    count: bool,
    /// Read more patterns, one a line, from a file or from `-`
    #[arg(long = "patterns", value_name = "FILE")]
    pattern_file: Option<PathBuf>,
    /// Print only the first N matches; counts stay whole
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
        return Err(Failure {
            cause: Cause::Usage,
            message: "standard input cannot hold both the index and the patterns".into(),
        });
    }
    let index = Index::open(&arguments.index)?;
    let listed = file.map_or(Ok(Vec::new()), patterns::read)?;
    let typed = arguments
        .patterns
        .iter()
        .map(|pattern| pattern.as_encoded_bytes());
    let patterns = Vec::from_iter(typed.chain(listed.iter().map(Vec::as_slice)));

    let mut out = Lines {
        out: terminal::stdout(),
        json: arguments.json,
        started: false,
    };
    if arguments.count {
        let mut counts = vec![0; patterns.len()];
        index.documents.count_batch(&patterns, &mut counts);
        for (pattern, count) in patterns.iter().zip(counts) {
            out.push(&Count {
                pattern: Bytes(pattern),
                count,
            })?;
        }
    } else {
        let progress = spinner("searching");
        let hits = first_hits(&index, &patterns, arguments.limit.unwrap_or(usize::MAX))?;
        drop(progress);
        let listing = Listing {
            index: &index,
            patterns: &patterns,
            context: arguments.context,
            names_patterns: patterns.len() > 1 || file.is_some(),
        };
        listing.print(&hits, &mut out)?;
    }
    out.finish().map_err(Failure::from_stdout)
}

struct Listing<'a> {
    index: &'a Index<'a>,
    patterns: &'a [&'a [u8]],
    context: usize,
    names_patterns: bool,
}

impl Listing<'_> {
    fn matched(&self, hit: &Hit) -> Range<usize> {
        hit.at.offset..hit.at.offset + self.patterns[hit.pattern].len()
    }

    fn surroundings(&self, hit: &Hit) -> Range<usize> {
        let Range { start, end } = self.matched(hit);
        let after = self
            .context
            .min(self.index.len_of(hit.at.document).saturating_sub(end));
        start.saturating_sub(self.context)..end + after
    }

    fn print(&self, hits: &[Hit], out: &mut Lines<impl Write>) -> Result<(), Failure> {
        let near = |one: &Hit, next: &Hit| {
            one.at.document == next.at.document
                && self.surroundings(next).start <= self.surroundings(one).end + NEAR
        };
        for group in hits
            .chunk_by(near)
            .flat_map(|group| group.chunks(MOST_TOGETHER))
        {
            let (document, first) = (group[0].at.document, self.surroundings(&group[0]).start);
            let end = group
                .iter()
                .fold(first, |end, hit| end.max(self.surroundings(hit).end));
            let text = self.index.text(document, first..end)?;
            let name = label(&self.index.documents, document);
            for hit in group {
                let (matched, around) = (self.matched(hit), self.surroundings(hit));
                let mut before = &text[around.start - first..matched.start - first];
                let mut after = &text[matched.end - first..around.end - first];
                if around.start > 0 {
                    before = without_cut_start(before);
                }
                if around.end < self.index.len_of(document) {
                    after = without_cut_end(after);
                }
                out.push(&Found {
                    document,
                    name: Bytes(&name),
                    offset: hit.at.offset,
                    before: Bytes(before),
                    matched: Bytes(&text[matched.start - first..matched.end - first]),
                    after: Bytes(after),
                    pattern: Bytes(self.patterns[hit.pattern]),
                    names_pattern: self.names_patterns,
                })?;
            }
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Count<'a> {
    pattern: Bytes<'a>,
    count: usize,
}

impl fmt::Display for Count<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.count.fmt(f)
    }
}

#[derive(Serialize)]
struct Found<'a> {
    document: usize,
    name: Bytes<'a>,
    offset: usize,
    before: Bytes<'a>,
    #[serde(rename = "match")]
    matched: Bytes<'a>,
    after: Bytes<'a>,
    pattern: Bytes<'a>,
    #[serde(skip)]
    names_pattern: bool,
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = [self.before.0, self.matched.0, self.after.0].concat();
        write!(
            f,
            "{}\t{}\t{}",
            Escaped::field(self.name.0),
            self.offset,
            Escaped::field(&text)
        )?;
        if self.names_pattern {
            write!(f, "\t{}", Escaped::field(self.pattern.0))?;
        }
        Ok(())
    }
}

/// Results, one a line. As JSON they form an array, which is written as it grows.
struct Lines<W> {
    out: W,
    json: bool,
    started: bool,
}

impl<W: Write> Lines<W> {
    fn push(&mut self, result: &(impl Serialize + fmt::Display)) -> Result<(), Failure> {
        let opening = if self.started { "," } else { "[" };
        self.started = true;
        let written = if self.json {
            serde_json::to_string(result)
                .map_err(io::Error::from)
                .and_then(|json| write!(self.out, "{opening}\n  {}", json_text(&json)))
        } else {
            writeln!(self.out, "{result}")
        };
        written.map_err(Failure::from_stdout)
    }

    fn finish(mut self) -> io::Result<()> {
        if self.json {
            writeln!(self.out, "{}]", if self.started { "\n" } else { "[" })?;
        }
        self.out.flush()
    }
}
