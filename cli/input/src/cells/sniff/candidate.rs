//! A table's header and first rows as one dialect reads them, and the evidence for that reading.

use std::cmp::Reverse;

use super::Head;
use super::sample::Sampled;
use crate::cells::rows::{Dialect, Look, Row};
use crate::cells::table::whole_number;

/// How the names of a header line up with the cells below it. The later ways are better evidence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// The first two rows, of which one may be the header, differ in width.
    None,
    OneColumn,
    /// R and pandas may write no name above their row numbers.
    UnnamedFirst,
    /// The rows end in a delimiter, and the header does not.
    UnnamedLast,
    Exact,
}

pub(super) struct Candidate {
    pub dialect: Dialect,
    /// The titles and comments above the header or, without one, above the first row.
    pub top: Vec<Row>,
    pub header: Option<Sampled>,
    /// The rows that are no comments.
    pub rows: Vec<Row>,
    pub width: usize,
    pub fit: Fit,
}

impl Candidate {
    /// `header` is one of the rows of `sample`.
    pub fn new(
        head: &Head<'_>,
        dialect: Dialect,
        sample: Vec<Sampled>,
        header: Option<Sampled>,
    ) -> Self {
        let mut top = Vec::from_iter(sample.into_iter().map(|sampled| sampled.row));
        let is_row = |row: &Row| {
            row.look != Look::Comment
                && header
                    .as_ref()
                    .is_none_or(|header| row.line > header.row.line)
        };
        let mut rows = top.split_off(top.iter().position(is_row).unwrap_or(top.len()));
        rows.retain(is_row);
        // If every line starts with `#`, the last shows the width that a table of them would have.
        rows.extend(
            top.last()
                .filter(|_| header.is_none() && rows.is_empty())
                .cloned(),
        );

        let names = header.as_ref().map(|header| &header.row).or(rows.first());
        let named = names.map_or(0, |names| names.width);
        let below = rows
            .get(usize::from(header.is_none()))
            .filter(|row| row.look != Look::StrayQuote);
        let cells = below.map_or(named, |row| row.width);
        let ends_empty = |row: &Row| row.cell(row.width.saturating_sub(1)).is_empty();
        let (width, fit) = match header.as_ref().map(|header| &header.row).zip(below) {
            _ if cells == named && named <= 1 && dialect != Dialect::Framed => {
                (named, Fit::OneColumn)
            }
            _ if cells == named => (named, Fit::Exact),
            Some((_, row)) if cells == named + 1 && ends_empty(row) => (cells, Fit::UnnamedLast),
            Some((names, _))
                if cells == named + 1 && has_row_names(head, dialect, names, &rows) =>
            {
                (cells, Fit::UnnamedFirst)
            }
            Some((names, _)) if cells + 1 == named && ends_empty(names) => (cells, Fit::Exact),
            _ => (named, Fit::None),
        };
        Self {
            dialect,
            top,
            header,
            rows,
            width,
            fit,
        }
    }

    /// The name of a column. It is empty if there is no header.
    pub fn name(&self, index: usize) -> &[u8] {
        let index = index.checked_sub(usize::from(self.fit == Fit::UnnamedFirst));
        (self.header.as_ref().zip(index)).map_or(&[], |(header, index)| header.row.cell(index))
    }

    pub fn has_spaces(&self) -> bool {
        self.dialect.delimiter() == b' '
    }

    pub fn is_even(&self) -> bool {
        self.rows.iter().all(|row| row.width == self.width)
    }

    /// More is better. A wrong dialect leaves rows of several widths, and leaves in the cells the
    /// quotes that should enclose them. Spaces are alignment unless they are declared, so the reading
    /// in which each of them is a delimiter ranks last.
    pub fn evidence(&self, head: &Head<'_>) -> Option<impl Ord + use<>> {
        let rows = self
            .header
            .iter()
            .map(|header| &header.row)
            .chain(&self.rows);
        let bytes = rows.flat_map(Row::cells).flatten();
        let quotes = bytes.filter(|&&byte| byte == b'"').count();
        let is_usual = self.dialect != Dialect::Delimited(b' ') || head.delimiter.is_some();
        is_usual.then_some((self.fit, self.is_even(), Reverse(quotes)))
    }
}

/// Whether there are `fewest` rows or more, whose first cells count them from `first`.
pub(super) fn counts_from(rows: &[Row], first: u64, fewest: usize) -> bool {
    let counts = |(number, row): (u64, &Row)| whole_number(row.cell(0)) == Some(number);
    rows.len() >= fewest && (first..).zip(rows).all(counts)
}

/// Whether rows that are one cell wider than their header start with a name or a number of their own.
/// Without some sign of that, `1,234` and `1 234` may be one number under one name.
fn has_row_names(head: &Head<'_>, dialect: Dialect, header: &Row, rows: &[Row]) -> bool {
    let is_quoted = rows[0].text.starts_with(b"\"") && !rows[0].untrimmed(0).contains(&b'"');
    let is_grouped = |row: &Row| row.cells().skip(1).all(|cell| cell.len() == 3);
    let is_counted = counts_from(rows, 1, 2) && !rows.iter().all(is_grouped);
    let is_indented = head.bytes.get(header.start) == Some(&b' ');
    is_quoted
        || head.reader.delimiter.is_some()
        || b"\t;".contains(&dialect.delimiter())
        || (dialect == Dialect::Aligned && (is_indented || is_counted))
}
