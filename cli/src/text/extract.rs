//! `pbits extract`.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::Args;

use super::escape::{Escaped, without_cut_end};
use super::parts::{Document, Index};
use crate::arguments::length;
use crate::failure::{Cause, Failure};
use crate::terminal;

/// A document is written in pieces of this many bytes, so that its size does not matter.
const PIECE: usize = 1 << 18;

#[derive(Args)]
pub struct Arguments {
    /// A file that `pbits index` wrote
    index: PathBuf,
    /// A name as `pbits info` lists it, or a number counted from 0
    document: OsString,
    /// The bytes from START up to END, counted from 0; either may be left out [default: all]
    #[arg(value_name = "START..END", value_parser = span)]
    span: Option<Span>,
    /// Take DOCUMENT as a number, even where names are numbers too
    #[arg(long)]
    number: bool,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    end: Option<usize>,
}

fn span(text: &str) -> Result<Span, String> {
    let (start, end) = text
        .split_once("..")
        .ok_or("write it like 10..20, 10.. or ..20")?;
    if end.starts_with('.') {
        return Err("write it with two dots".into());
    }
    let bound = |text: &str| (!text.is_empty()).then(|| length(text)).transpose();
    let (start, end) = (bound(start)?.unwrap_or(0), bound(end)?);
    if end.is_some_and(|end| end < start) {
        return Err("it ends before it starts".into());
    }
    Ok(Span { start, end })
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let index = Index::open(&arguments.index)?;
    let refuse = |message| Failure::about(&arguments.index, Cause::BadData, message);
    let wanted = arguments.document.as_encoded_bytes();
    let document = find(&index, wanted, arguments.number).map_err(refuse)?;
    let len = document.len();
    let Span { mut start, end } = arguments.span.unwrap_or_default();
    let end = end.unwrap_or(len);
    if start.max(end) > len {
        let (name, offset) = (Escaped::field(wanted), start.max(end));
        return Err(refuse(format!(
            "`{name}` has {len} bytes, so {offset} lies past its end"
        )));
    }

    let shown = io::stdout().is_terminal();
    let mut out = terminal::stdout();
    while start < end {
        let text = document.text(start..end.min(start + PIECE))?;
        let last = start + text.len() == end;
        let piece = if last { &text } else { without_cut_end(&text) };
        start += piece.len();
        let written = if shown {
            let closing = if last && !piece.ends_with(b"\n") {
                "\n"
            } else {
                ""
            };
            write!(out, "{}{closing}", Escaped::prose(piece))
        } else {
            out.write_all(piece)
        };
        written.map_err(Failure::from_stdout)?;
    }
    out.flush().map_err(Failure::from_stdout)
}

fn number(text: &[u8]) -> Option<usize> {
    str::from_utf8(text).ok()?.parse().ok()
}

/// Where names are numbers, as those of chromosomes are, a number that is no name is a mistake.
fn find<'a>(index: &'a Index, wanted: &[u8], by_number: bool) -> Result<Document<'a>, String> {
    let is_numbered = |document: Document| number(document.name()).is_some();
    let shown = Escaped::field(wanted);
    if !by_number {
        // `search` and `info` print names with escapes.
        let escaped = wanted.contains(&b'\\');
        let is_wanted = |name: &[u8]| {
            name == wanted || (escaped && Escaped::field(name).to_string().as_bytes() == wanted)
        };
        let mut named = index
            .documents()
            .filter(|document| is_wanted(document.name()));
        match (named.next(), named.next()) {
            (Some(document), None) => return Ok(document),
            (Some(first), Some(second)) => {
                let (first, second) = (first.number(), second.number());
                return Err(format!(
                    "documents {first} and {second} are both named `{shown}`. Give the number of one, with --number"
                ));
            }
            _ if number(wanted).is_none() || index.documents().any(is_numbered) => {
                return Err(format!(
                    "no document is named `{shown}`. `pbits info` lists them"
                ));
            }
            _ => {}
        }
    }
    let count = index.document_count();
    number(wanted)
        .and_then(|number| index.document(number))
        .ok_or_else(|| {
            format!("no document has the number `{shown}`: there are {count}, counted from 0")
        })
}
