//! The results of a search, each as a line of fields or as an object of a JSON array.

use std::fmt;
use std::io::{self, Write};

use serde::Serialize;

use super::escape::{Bytes, Escaped, JsonText};
use super::patterns::Strand;
use crate::failure::Failure;

#[derive(Serialize)]
pub struct Pattern<'a> {
    #[serde(rename = "pattern")]
    pub text: Bytes<'a>,
    #[serde(rename = "pattern_name", skip_serializing_if = "Option::is_none")]
    pub name: Option<Bytes<'a>>,
}

/// How often a pattern occurs.
#[derive(Serialize)]
pub struct PatternCount<'a> {
    #[serde(flatten)]
    pub pattern: Pattern<'a>,
    pub count: usize,
}

impl fmt::Display for PatternCount<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.count.fmt(f)
    }
}

/// How many matches a document has.
#[derive(Serialize)]
pub struct DocumentCount<'a> {
    pub document: usize,
    pub name: Bytes<'a>,
    pub count: usize,
}

impl fmt::Display for DocumentCount<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\t{}", Escaped::field(self.name.0), self.count)
    }
}

/// A match with the text around it.
#[derive(Serialize)]
pub struct Found<'a> {
    pub document: usize,
    pub name: Bytes<'a>,
    pub offset: usize,
    pub before: Bytes<'a>,
    #[serde(rename = "match")]
    pub matched: Bytes<'a>,
    pub after: Bytes<'a>,
    #[serde(flatten)]
    pub pattern: Pattern<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strand: Option<Strand>,
    /// The line has a field for the pattern.
    #[serde(skip)]
    pub shows_pattern: bool,
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = [self.before.0, self.matched.0, self.after.0].concat();
        let (name, text) = (Escaped::field(self.name.0), Escaped::field(&text));
        write!(f, "{name}\t{}\t{text}", self.offset)?;
        if self.shows_pattern {
            write!(f, "\t{}", Escaped::field(self.pattern.text.0))?;
        }
        match self.strand {
            Some(Strand::Forward) => f.write_str("\t+"),
            Some(Strand::Reverse) => f.write_str("\t-"),
            None => Ok(()),
        }
    }
}

/// Writes results, one a line. As JSON they form an array, which is written as it grows.
pub struct Results<W> {
    out: W,
    json: bool,
    /// The results so far.
    pub len: usize,
}

impl<W: Write> Results<W> {
    pub fn new(out: W, json: bool) -> Self {
        Self { out, json, len: 0 }
    }

    pub fn push(&mut self, result: &(impl Serialize + fmt::Display)) -> Result<(), Failure> {
        self.len += 1;
        self.write(result).map_err(Failure::from_stdout)
    }

    fn write(&mut self, result: &(impl Serialize + fmt::Display)) -> io::Result<()> {
        if !self.json {
            return writeln!(self.out, "{result}");
        }
        write!(self.out, "{}\n  ", if self.len == 1 { "[" } else { "," })?;
        Ok(serde_json::to_writer(JsonText(&mut self.out), result)?)
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.json {
            writeln!(self.out, "{}]", if self.len > 0 { "\n" } else { "[" })?;
        }
        self.out.flush()
    }
}
