//! How the rows of a table are split into cells.

use std::io::Read;

use csv::{ByteRecord, ReaderBuilder, Terminator};

use crate::cells::top::Line;
use crate::column::number::trim;

/// The rarer ones first, since cells between them may hold the commoner ones.
const SEPARATORS: [u8; 5] = *b"\t;|, ";

#[derive(Clone, Copy)]
pub(in crate::cells) struct Dialect {
    /// A space stands for any run of blanks.
    pub separator: u8,
    /// Rows start and end with a bar, as in Markdown.
    is_framed: bool,
}

/// The cells of a line, each without quotes and blanks.
pub(in crate::cells) type Cells = Vec<Vec<u8>>;

impl Dialect {
    /// Splits no row that holds one number.
    const ONE_COLUMN: Self = Self {
        separator: b'\t',
        is_framed: false,
    };

    /// Those that split `line` or its frame, or the one that the file has declared.
    fn candidates(line: &Line, declared: Option<u8>) -> impl Iterator<Item = Self> {
        let is_framed = matches!(line.text.trim_ascii(), [b'|', .., b'|']);
        let separators = match declared {
            Some(separator) => vec![separator],
            None if is_framed => vec![b'|'],
            None => SEPARATORS.to_vec(),
        };
        let dialects = separators.into_iter().map(move |separator| Self {
            separator,
            is_framed,
        });
        dialects.filter(move |dialect| {
            let splits =
                || line.text.contains(&dialect.separator) && dialect.split(&line.text).len() > 1;
            declared.is_some() || is_framed || splits()
        })
    }

    /// The one that gives `line` as many cells as `next`, if there is a next.
    pub fn shared(line: &Line, next: Option<&Line>, declared: Option<u8>) -> Option<Self> {
        Self::candidates(line, declared).find(|dialect| {
            next.is_none_or(|next| {
                dialect.split(&line.text).len() == dialect.split(&next.text).len()
            })
        })
    }

    /// The one under which `header` has a name for each cell of `row`, with those names. R and
    /// pandas may leave out the first, which is then empty.
    pub fn naming(header: &Line, row: &Line, declared: Option<u8>) -> Option<(Self, Cells)> {
        Self::candidates(row, declared).find_map(|dialect| {
            let (mut names, cells) = (dialect.split(&header.text), dialect.split(&row.text));
            let width = cells.len();
            // Without such a sign, `1,234` and `1 234` may be one number under one name.
            let may_lack_first = b"\t;".contains(&dialect.separator)
                || (row.text.starts_with(b"\"")
                    && cells.first().is_some_and(|cell| !cell.contains(&b'"')))
                || (dialect.separator == b' ' && header.text.starts_with(b" "));
            let ends_empty = |cells: &Cells| cells.last().is_some_and(Vec::is_empty);
            if names.len() + 1 == width && ends_empty(&cells) {
                names.push(Vec::new());
            } else if names.len() + 1 == width && may_lack_first {
                names.insert(0, Vec::new());
            } else if names.len() == width + 1 && ends_empty(&names) {
                names.pop();
            }
            (names.len() == width && width > 0).then_some((dialect, names))
        })
    }

    /// As [`naming`](Self::naming), but a row that does not fit is left to be refused later.
    pub fn of_header(header: &Line, row: Option<&Line>, declared: Option<u8>) -> (Self, Cells) {
        row.and_then(|row| Self::naming(header, row, declared))
            .unwrap_or_else(|| Self::of_row(header, row, declared))
    }

    /// As [`shared`](Self::shared), with the cells of `line`. If none is shared, spaces do not
    /// split it: `row id` above `3` is one name.
    pub fn of_row(line: &Line, next: Option<&Line>, declared: Option<u8>) -> (Self, Cells) {
        let dialect = Self::shared(line, next, declared)
            .or_else(|| Self::candidates(line, declared).find(|dialect| dialect.separator != b' '))
            .unwrap_or(Self::ONE_COLUMN);
        (dialect, dialect.split(&line.text))
    }

    pub fn reader<R: Read>(self, input: R) -> csv::Reader<R> {
        ReaderBuilder::new()
            .delimiter(self.separator)
            .terminator(Terminator::Any(b'\n'))
            .has_headers(false)
            .flexible(true)
            .from_reader(input)
    }

    /// Appends a line as [`reader`](Self::reader) is to see it, without its line end.
    pub fn prepare(self, line: &[u8], out: &mut Vec<u8>) {
        match line.trim_ascii() {
            [b'|', inner @ .., b'|'] if self.is_framed => out.extend_from_slice(inner),
            line if self.separator == b' ' => {
                let words = line
                    .split(u8::is_ascii_whitespace)
                    .filter(|word| !word.is_empty());
                for (index, word) in words.enumerate() {
                    out.extend((index > 0).then_some(b' '));
                    out.extend_from_slice(word);
                }
            }
            _ => out.extend_from_slice(line),
        }
    }

    pub fn split(self, line: &[u8]) -> Cells {
        let (mut prepared, mut record) = (Vec::new(), ByteRecord::new());
        self.prepare(line, &mut prepared);
        // Neither a slice nor a flexible reader has a way to fail.
        let _ = self.reader(&prepared[..]).read_byte_record(&mut record);
        record.iter().map(|cell| trim(cell).to_vec()).collect()
    }
}

/// Where a name stands in a header; in another letter case, if it stands nowhere as it is.
pub(in crate::cells) fn places_of(name: &str, names: &Cells) -> Vec<usize> {
    let places = |fold: fn(&str) -> String| -> Vec<usize> {
        let agrees = |&index: &usize| fold(&decoded(&names[index])) == fold(name.trim());
        (0..names.len()).filter(agrees).collect()
    };
    let exact = places(str::to_owned);
    if exact.is_empty() {
        places(str::to_lowercase)
    } else {
        exact
    }
}

/// What is not UTF-8 is most often Latin-1.
fn decoded(name: &[u8]) -> String {
    String::from_utf8(name.to_vec())
        .unwrap_or_else(|_| name.iter().map(|&byte| char::from(byte)).collect())
}

/// The `;` of Excel's `sep=;`.
pub(in crate::cells) fn declared_separator(line: &[u8]) -> Option<u8> {
    match line {
        [b's', b'e', b'p', b'=', separator] | [b'"', b's', b'e', b'p', b'=', separator, b'"'] => {
            Some(*separator)
        }
        _ => None,
    }
}

/// A quote opens only at the start of a cell.
pub(in crate::cells) fn is_in_quotes_at_end(line: &[u8], mut in_quotes: bool) -> bool {
    let mut previous = b',';
    for &byte in line {
        if byte == b'"' {
            in_quotes = !in_quotes && (previous == b'"' || SEPARATORS.contains(&previous));
        }
        previous = byte;
    }
    in_quotes
}
