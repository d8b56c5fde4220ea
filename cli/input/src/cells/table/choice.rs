//! Whether a text is a table, and what becomes of each of its columns.

use super::dialect::{Cells, Dialect, places_of};
use super::{Table, Use, row_number};
use crate::cells::lexer::{Kind, is_plain_comment};
use crate::cells::skipped::Skipped;
use crate::cells::top::{Line, Top, misfit};
use crate::column::{Meaning, is_name};
use crate::error::printable;
use crate::{Column, Error, Note, Problem};

/// An error shows no more names than this.
const MOST_NAMES: usize = 12;

impl Table {
    /// Any text is a table once a column is asked for, unless it is empty.
    pub fn with_column(
        column: &Column,
        top: &Top,
        skipped: &mut Skipped,
    ) -> Result<Option<Self>, Error> {
        let commented = commented_header(column, top);
        let header = top.header.as_ref().or(commented.as_ref());
        let (dialect, cells) = match (header, &top.first_row) {
            (Some(header), row) => Dialect::of_header(header, row.as_ref(), top.separator),
            (None, Some(row)) => Dialect::of_row(row, top.second_row.as_ref(), top.separator),
            (None, None) if matches!(column, Column::Number(_)) => return Ok(None),
            (None, None) => return Err(no_such_column(column, &[])),
        };
        let places = header.map_or(Vec::new(), |_| places_of(&column.to_string(), &cells));
        let index = match (column, &places[..], header) {
            (Column::Number(number), ..) if number.get() <= cells.len() => {
                let (number, index) = (number.get(), number.get() - 1);
                check_header(top, dialect, &cells, index)?;
                if places.iter().any(|&other| other != index) {
                    let name = printable(&cells[index]);
                    skipped.note(Note::ColumnByNumber { number, name });
                }
                index
            }
            (_, &[index], _) => index,
            (_, [_, ..], Some(header)) => return Err(header.error(Problem::RepeatedName)),
            _ => return Err(no_such_column(column, &cells)),
        };
        check_comment(top, dialect, cells.len(), index)?;
        let mut uses = vec![Use::Ignored; cells.len()];
        // An empty last cell without a name could also be a missing value, after a row number.
        if header.is_some_and(|header| dialect.split(&header.text).len() < cells.len())
            && !cells[0].is_empty()
        {
            uses[cells.len() - 1] = Use::Empty;
        }
        uses[index] = Use::Read;
        Ok(Some(Self {
            dialect,
            uses,
            most_rows: u64::MAX,
            refusal: None,
        }))
    }

    /// Otherwise a table has a header that names several columns. All but one must be row
    /// numbers, unless there is only one row.
    pub fn without_column(top: &Top) -> Option<Self> {
        let (header, row) = (top.header.as_ref()?, top.first_row.as_ref()?);
        let (dialect, names) = Dialect::naming(header, row, top.separator)?;
        let cells = dialect.split(&row.text);
        let filled = |cells: &Cells| cells.iter().filter(|cell| !cell.is_empty()).count();
        let unnamed = names[..names.len() - 1]
            .iter()
            .take_while(|name| is_unnamed(name))
            .count();
        let is_table = if unnamed == 0 {
            // If not, the header is a title with a comma in it.
            dialect.separator != b' ' && filled(&names) > 1 && filled(&cells) > 1
        } else if dialect.split(&header.text).len() < names.len() {
            starts_counting(row, top.second_row.as_ref(), dialect)
        } else {
            !cells[0].is_empty()
        };
        if !is_table || row.first.kind == Kind::Open {
            return None;
        }
        let use_of = |(index, cell): (usize, &Vec<u8>)| match row_number(cell) {
            _ if cell.is_empty() && names[index].is_empty() => Use::Empty,
            first if index < unnamed => Use::RowNumbers(u64::from(first == Some(1))),
            _ => Use::Read,
        };
        let uses: Vec<Use> = cells.iter().enumerate().map(use_of).collect();
        let most_rows = match uses.iter().filter(|&&how| how == Use::Read).count() {
            0 => 0,
            1 => u64::MAX,
            _ if top.second_row.is_some() => 0,
            // `id,position` above `1,17` is no list, unless the user says so.
            _ => u64::from(top.has_header.is_some() || top.meaning == Meaning::Bits),
        };
        let problem = top.meaning.several_columns();
        Some(Self {
            dialect,
            uses,
            most_rows,
            refusal: Some(misfit::explain(
                Some(header),
                row,
                None,
                top.meaning,
                problem,
            )),
        })
    }
}

/// The names that pandas and R give to a column of row numbers, when writing and on rereading.
fn is_unnamed(name: &[u8]) -> bool {
    matches!(name, b"" | b"Unnamed: 0" | b"Unnamed: 0.1" | b"...1")
}

/// Whether rows that are one cell wider than their header start with 0 and 1, 1 and 2, or R's `"1"`.
fn starts_counting(row: &Line, next: Option<&Line>, dialect: Dialect) -> bool {
    let number = |row: &Line| row_number(&row.first.text);
    row.words + row.values == dialect.split(&row.text).len()
        && match (number(row), next.map(number)) {
            (Some(first @ 0..=1), Some(second)) => second == Some(first + 1),
            (Some(1), None) => row
                .text
                .strip_prefix(b"\"1\"")
                .is_some_and(|rest| !rest.contains(&b'"')),
            _ => false,
        }
}

/// `numpy.savetxt` writes its header as a comment.
fn commented_header(column: &Column, top: &Top) -> Option<Line> {
    let names = top.comment.as_ref()?.uncommented();
    let (_, cells) = Dialect::of_header(&names, top.first_row.as_ref(), top.separator);
    matches!(column, Column::Name(name) if !places_of(name, &cells).is_empty()).then_some(names)
}

/// Fails if a header could be the first row of data, or that row a header. `first` are the cells
/// of the header, or without one those of the first row.
fn check_header(top: &Top, dialect: Dialect, first: &Cells, index: usize) -> Result<(), Error> {
    let doubtful = match (&top.header, &top.second_row) {
        _ if top.has_header.is_some() => None,
        (Some(header), _) => Some(header)
            .filter(|header| header.is_only_words() && index > 0 && !is_name(&first[index])),
        (None, Some(second)) => {
            let mut columns = first.iter().zip(dialect.split(&second.text));
            let names_numbers =
                columns.any(|(name, cell)| is_name(name) && row_number(&cell).is_some());
            top.first_row.as_ref().filter(|_| names_numbers)
        }
        (None, None) => None,
    };
    doubtful.map_or(Ok(()), |line| Err(line.error(Problem::HeaderOrData)))
}

/// Fails if the first row was taken for a comment, as `#ff0000,1` would be.
fn check_comment(top: &Top, dialect: Dialect, width: usize, index: usize) -> Result<(), Error> {
    let doubtful = top.comment.as_ref().filter(|comment| {
        let cells = dialect.split(&comment.text);
        !is_plain_comment(&comment.text)
            && cells.len() == width
            && top.meaning.parse(&cells[index]).is_ok()
    });
    doubtful.map_or(Ok(()), |line| Err(line.error(Problem::CommentOrData)))
}

fn no_such_column(column: &Column, first_row: &[Vec<u8>]) -> Error {
    Error::NoSuchColumn {
        wanted: printable(column.to_string().as_bytes()),
        columns: first_row.len(),
        first_row: first_row
            .iter()
            .take(MOST_NAMES)
            .map(|cell| printable(cell))
            .collect(),
    }
}
