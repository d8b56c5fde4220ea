//! With `--column`: the head is read in every dialect, and the reading with the most evidence wins.
//! What that leaves in doubt is an error or a note that names the option which settles it.

use std::cmp::Reverse;

use super::candidate::{Candidate, Fit, counts_from};
use super::header::{HeaderSearch, are_numbered, places_of};
use super::{Body, Head, Layout};
use crate::cells::lexer::is_plain_comment;
use crate::cells::list::Header;
use crate::cells::rows::{Look, Row};
use crate::cells::table::{Table, Use, whole_number};
use crate::column::{Meaning, is_name};
use crate::error::printable;
use crate::{Column, Error, Note, Problem};

/// An error shows no more names than this.
const MOST_NAMES: usize = 12;

/// Any text is a table once a column is asked for, unless it is empty.
pub(super) fn with_column(head: &Head<'_>, column: &Column) -> Result<Layout, Error> {
    let mut candidates = Vec::new();
    for dialect in head.dialects(head.start) {
        let sample = head.sample(head.start, dialect)?;
        let search = HeaderSearch {
            head,
            dialect,
            sample: &sample,
        };
        let header = search.find(column);
        candidates.push(Candidate::new(head, dialect, sample, header));
    }
    candidates.sort_by_cached_key(|table| {
        let titles = table
            .top
            .iter()
            .filter(|row| row.look != Look::Comment)
            .count();
        let evidence = table
            .evidence(head)
            .map(|evidence| (index_of(column, table).is_some(), evidence));
        (Reverse(evidence), table.has_spaces(), titles)
    });
    let (table, others) = candidates.split_first().expect("there is always a dialect");
    let Some(index) = index_of(column, table) else {
        let is_empty =
            table.header.is_none() && table.rows.iter().all(|row| row.look == Look::Comment);
        return match (table.rows.first(), column) {
            (Some(row), _) if row.look == Look::StrayQuote => Err(row.error(Problem::StrayQuote)),
            (_, Column::Number(_)) if is_empty && head.is_whole => Ok(Layout {
                header: None,
                start: head.bytes.len(),
                body: Body::List(Header::default()),
                notes: Vec::new(),
            }),
            _ => Err(no_such_column(column, table)),
        };
    };
    let mut uses = vec![Use::Ignored; table.width];
    // An empty last cell without a name could also be a missing value, after a row number.
    if table.fit == Fit::UnnamedLast && !table.name(0).is_empty() {
        uses[table.width - 1] = Use::Empty;
    }
    uses[index] = Use::Read;
    let (dialect, unchosen) = (table.dialect, None);
    let body = Table {
        dialect,
        uses,
        unchosen,
    };

    let choice = Choice {
        head,
        column,
        table,
        index,
    };
    let doubts = [
        choice.doubt_delimiter(others),
        choice.doubt_name(),
        choice.doubt_comment(&body),
        choice.doubt_header(),
    ];
    let notes = doubts
        .into_iter()
        .filter_map(Result::transpose)
        .collect::<Result<_, _>>()?;
    let is_row =
        |row: &&Row| head.reader.header == Some(false) && body.fits_comment(row, head.meaning);
    let first_row = table.top.iter().find(is_row).or(table.rows.first());
    let header = table.header.as_ref();
    Ok(Layout {
        header: header.map(|header| header.row.start),
        start: header
            .map(|header| header.end)
            .or(first_row.map(|row| row.start))
            .unwrap_or(head.start),
        body: Body::Table(body),
        notes,
    })
}

fn places_in(column: &Column, table: &Candidate) -> Vec<usize> {
    let named = table.header.as_ref().map_or(0, |_| table.width);
    places_of(
        &column.to_string(),
        (0..named).map(|index| table.name(index)),
    )
}

/// A number past the last column is tried as a name.
fn index_of(column: &Column, table: &Candidate) -> Option<usize> {
    match column {
        Column::Number(number) if number.get() <= table.width => Some(number.get() - 1),
        _ => places_in(column, table).first().copied(),
    }
}

fn no_such_column(column: &Column, table: &Candidate) -> Error {
    let cell = |index| match (&table.header, table.rows.first()) {
        (None, Some(row)) => printable(row.cell(index)),
        _ => printable(table.name(index)),
    };
    Error::NoSuchColumn {
        wanted: printable(column.to_string().as_bytes()),
        columns: table.width,
        first_row: (0..table.width.min(MOST_NAMES)).map(cell).collect(),
    }
}

/// The winning reading, and the place of the user's column in it.
struct Choice<'a> {
    head: &'a Head<'a>,
    column: &'a Column,
    table: &'a Candidate,
    index: usize,
}

/// A grave doubt is an error, and a slight one a note.
type Doubt = Result<Option<Note>, Error>;

impl Choice<'_> {
    /// Another dialect may find values where this one does not, or be as good. Spaces are never as good
    /// as a delimiter, since cells commonly hold them.
    fn doubt_delimiter(&self, others: &[Candidate]) -> Doubt {
        let (head, table) = (self.head, self.table);
        let (None, Some(first)) = (head.delimiter, table.rows.first()) else {
            return Ok(None);
        };
        let is_as_good = |other: &Candidate| {
            table.width > 1 && !other.has_spaces() && other.evidence(head) == table.evidence(head)
        };
        let is_rival = |other: &Candidate| {
            let fits = other.fit == Fit::Exact && other.is_even();
            self.has_values(other) && (is_as_good(other) || (fits && !self.has_values(table)))
        };
        if others.iter().any(is_rival) {
            return Err(first.error(Problem::Delimiters));
        }
        let delimiter = table.dialect.delimiter();
        let is_slight =
            others.iter().any(is_as_good) || (table.fit == Fit::UnnamedFirst && delimiter == b';');
        Ok(is_slight.then_some(Note::Delimiter(delimiter)))
    }

    /// Whether the column has values in this reading, and nothing else.
    fn has_values(&self, table: &Candidate) -> bool {
        index_of(self.column, table).is_some_and(|index| {
            let mut cells = table
                .rows
                .iter()
                .map(|row| row.cell(index))
                .filter(|cell| !cell.is_empty());
            cells.clone().next().is_some()
                && cells.all(|cell| self.head.meaning.parse(cell).is_ok())
        })
    }

    fn is_by_number(&self) -> bool {
        matches!(self.column, Column::Number(number) if number.get() == self.index + 1)
    }

    /// Another column may have the name, or be named by the number.
    fn doubt_name(&self) -> Doubt {
        let has_other = places_in(self.column, self.table)
            .iter()
            .any(|&other| other != self.index);
        match self.table.header.as_ref().filter(|_| has_other) {
            Some(header) if !self.is_by_number() => Err(header.row.error(Problem::RepeatedName)),
            header => Ok(header.map(|_| Note::ColumnByNumber {
                number: self.index + 1,
                name: printable(self.table.name(self.index)),
            })),
        }
    }

    /// Without a header, a comment at the top may be the first row, as `#ff0000,1` would be.
    fn doubt_comment(&self, body: &Table) -> Doubt {
        let meaning = self.head.meaning;
        let is_open = self.table.header.is_none() && self.head.reader.header.is_none();
        let is_row = |row: &&Row| {
            is_open
                && body.fits_comment(row, meaning)
                && meaning.parse(row.cell(self.index)).is_ok()
        };
        let mut rows = self.table.top.iter().filter(is_row);
        match rows.clone().find(|row| !is_plain_comment(&row.text)) {
            Some(row) => Err(row.error(Problem::CommentOrData)),
            None => Ok(rows.next().map(|row| Note::RowAsComment(row.line))),
        }
    }

    /// The header may be a row whose value is missing, and the first row may be a header.
    fn doubt_header(&self) -> Doubt {
        let Self {
            head, table, index, ..
        } = *self;
        match (&table.header, &table.rows[..]) {
            _ if head.reader.header.is_some() || !self.is_by_number() => Ok(None),
            (Some(header), _) => {
                let matters =
                    index > 0 || (head.meaning == Meaning::Bits && table.fit != Fit::UnnamedFirst);
                let is_doubtful = matters && header.is_only_words() && !is_name(table.name(index));
                if is_doubtful {
                    Err(header.row.error(Problem::HeaderOrData))
                } else {
                    Ok(None)
                }
            }
            (None, [first, second, ..]) => {
                let mut columns = first.cells().zip(second.cells());
                let names_numbers =
                    columns.any(|(name, cell)| is_name(name) && whole_number(cell).is_some());
                // pandas names columns 0, 1 and so on. Data often starts `0,1`, and seldom `0,1,2`.
                let is_numbered = first.width > 1
                    && are_numbered(first.cells())
                    && !counts_from(&table.rows, 0, 3);
                if names_numbers || (is_numbered && first.width > 2) {
                    return Err(first.error(Problem::HeaderOrData));
                }
                Ok(is_numbered.then_some(Note::NumberedRow(first.line)))
            }
            (None, _) => Ok(None),
        }
    }
}
