//! Without `--column`: whether the lines below a header are a table that leaves no choice.

use std::cmp::Reverse;

use super::candidate::{Candidate, Fit, counts_from};
use super::header::are_names_of_pandas;
use super::line::Line;
use super::{Head, diagnose};
use crate::cells::table::{Table, Unchosen, Use, whole_number};
use crate::column::Meaning;

/// These are the names that pandas and R give to row numbers, when writing and on rereading.
const UNNAMED: [&[u8]; 4] = [b"", b"Unnamed: 0", b"Unnamed: 0.1", b"...1"];

/// The best reading of the text that has this line as its header.
fn reading_below(head: &Head<'_>, header: &Line) -> Option<Candidate> {
    let candidates = head
        .dialects(header.start)
        .into_iter()
        .filter_map(|dialect| {
            let sample = head.sample(header.start, dialect).ok()?;
            let first = sample
                .first()
                .filter(|first| first.row.start == header.start)?
                .clone();
            Some(Candidate::new(head, dialect, sample, Some(first)))
        });
    // A name may have a space in it, so any other delimiter that fits is better.
    candidates.min_by_key(|table| {
        Reverse((
            table.fit > Fit::OneColumn && !table.has_spaces(),
            table.evidence(head),
        ))
    })
}

pub(super) fn is_header_of_pandas(head: &Head<'_>, line: &Line) -> bool {
    matches!(&line.first.text[..], b"0" | b"Unnamed:")
        && reading_below(head, line).is_some_and(|Candidate { header, rows, .. }| {
            let rows = header.zip(rows.first());
            rows.is_some_and(|(header, row)| are_names_of_pandas(&header.row, row, head.meaning))
        })
}

/// A text is a table if its header names several columns. All but one of them must be row numbers,
/// unless there is only one row. `line` is the first below the header.
pub(super) fn table(head: &Head<'_>, header: &Line, line: &Line) -> Option<Table> {
    let table = reading_below(head, header).filter(|table| table.fit > Fit::OneColumn)?;
    let (row, first_rows) = (table.rows.first()?, &table.rows[..table.rows.len().min(2)]);
    let unnamed = (0..table.width - 1)
        .take_while(|&index| UNNAMED.contains(&table.name(index)))
        .count();
    let is_table = if unnamed == 0 {
        // Otherwise the header is a title with a comma or a space in it.
        let filled = row.cells().filter(|cell| !cell.is_empty()).count();
        !table.has_spaces() && table.header.as_ref()?.filled > 1 && filled > 1
    } else if table.fit == Fit::UnnamedFirst {
        let is_from_r = row
            .text
            .strip_prefix(b"\"1\"")
            .is_some_and(|rest| !rest.contains(&b'"'));
        let is_counted = counts_from(first_rows, 0, 2)
            || counts_from(first_rows, 1, if is_from_r { 1 } else { 2 });
        is_counted && line.words + line.values == row.width
    } else {
        !row.cell(0).is_empty()
    };
    let use_of = |(index, cell): (usize, &[u8])| match whole_number(cell) {
        _ if cell.is_empty() && table.name(index).is_empty() => Use::Empty,
        first if index < unnamed => Use::RowNumbers(u8::from(first == Some(1))),
        _ => Use::Read,
    };
    let uses: Vec<Use> = is_table.then(|| row.cells().enumerate().map(use_of).collect())?;
    // `id,position` above `1,17` is no list, unless the user says so.
    let is_list =
        table.rows.len() == 1 && (head.reader.header.is_some() || head.meaning == Meaning::Bits);
    let most_rows = match uses.iter().filter(|&&how| how == Use::Read).count() {
        0 => 0,
        1 => u64::MAX,
        _ => u64::from(is_list),
    };
    let problem = head.meaning.several_columns();
    let refusal = diagnose::explain(Some(header), line, None, head.meaning, problem);
    let (dialect, unchosen) = (table.dialect, Some(Unchosen { most_rows, refusal }));
    Some(Table {
        dialect,
        uses,
        unchosen,
    })
}
