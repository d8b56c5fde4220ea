//! Files as people and programs save them: the right bits, or the line and the cause.

mod binary;
mod bits;
mod lists;
mod tables;
mod written_by_csv;

use std::io::Read;

use pareto_bits_input::{Error, Notation, Note, Problem, Reader};

#[derive(Debug, PartialEq)]
struct Bits {
    len: usize,
    ones: Vec<usize>,
}

fn bits(len: usize, ones: impl IntoIterator<Item = usize>) -> Bits {
    let ones = ones.into_iter().collect();
    Bits { len, ones }
}

/// Gives one byte a call, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(out)
    }
}

/// A reader from words like `bits column=2 header`.
fn reader(settings: &str) -> Reader {
    let mut reader = Reader::default();
    for setting in settings.split_whitespace() {
        match setting.split_once('=').unwrap_or((setting, "")) {
            ("bits", _) => reader.notation = Notation::Bits,
            ("ranges", _) => reader.notation = Notation::Ranges,
            ("raw", _) => reader.notation = Notation::Raw,
            ("sdsl", _) => reader.notation = Notation::Sdsl,
            ("roaring", _) => reader.notation = Notation::Roaring,
            ("header", _) => reader.header = Some(true),
            ("no-header", _) => reader.header = Some(false),
            ("column", column) => reader.column = column.parse().ok(),
            ("delimiter", "space") => reader.delimiter = Some(b' '),
            ("delimiter", delimiter) => reader.delimiter = delimiter.bytes().next(),
            ("len", len) => reader.len = len.parse().ok(),
            _ => panic!("unknown setting {setting}"),
        }
    }
    reader
}

/// Reads as a stream into packed bits and as a file into plain bits, which must agree.
#[track_caller]
fn read(input: impl AsRef<[u8]>, settings: &str) -> Result<Bits, Error> {
    let (input, mut reader) = (input.as_ref(), reader(settings));
    let sparse = reader.sparse(Trickle(input));
    let sparse = sparse.map(|read| (bits(read.bits.len(), read.bits.ones()), read.notes));
    reader.input_bytes = Some(input.len() as u64);
    let plain = reader.plain(input).map(|read| {
        let ones = (0..read.bits.len()).filter(|&i| read.bits.get(i) == Some(true));
        (bits(read.bits.len(), ones), read.notes)
    });
    assert_eq!(plain.as_ref().ok(), sparse.as_ref().ok());
    plain.map(|(bits, _)| bits)
}

fn notes(input: impl AsRef<[u8]>, settings: &str) -> Vec<Note> {
    reader(settings).sparse(input.as_ref()).unwrap().notes
}

/// Each text, read with its settings, gives `expected`.
#[track_caller]
fn all_give(expected: Bits, cases: &[(&str, &str)]) {
    for (text, settings) in cases {
        let found = read(text, settings).map_err(|error| error.to_string());
        assert_eq!(found.as_ref(), Ok(&expected), "{text:?} {settings}");
    }
}

/// Each text, read with its settings, is refused at its line for its problem.
#[track_caller]
fn all_fail(cases: &[(&str, &str, u64, Problem)]) {
    let mut wrong = Vec::new();
    for &(text, settings, at, cause) in cases {
        let found = read(text, settings);
        if !matches!(found, Err(Error::Text { line, problem, .. }) if (line, problem) == (at, cause))
        {
            wrong.push(format!("{text:?} {settings}: {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
