//! Which of a table's first rows, as one dialect reads them, is its header.

use super::sample::Sampled;
use super::{Head, MOST_TITLES};
use crate::Column;
use crate::cells::rows::{Dialect, Row, Rows};
use crate::cells::table::whole_number;
use crate::cells::text::Text;
use crate::column::{Meaning, Value, truth};

pub(super) struct HeaderSearch<'a> {
    pub head: &'a Head<'a>,
    pub dialect: Dialect,
    pub sample: &'a [Sampled],
}

impl HeaderSearch<'_> {
    pub fn find(&self, column: &Column) -> Option<Sampled> {
        match column {
            Column::Name(name) => self.by_name(name).or_else(|| self.by_shape()),
            Column::Number(_) => self.by_shape(),
        }
    }

    /// The first row that has the name and a value below it, or else the first that has the name. A
    /// row with values counts only if it differs from the row above, as the start of a table does.
    fn by_name(&self, name: &str) -> Option<Sampled> {
        let (mut fallback, mut titles) = (None, 0);
        for (at, sampled) in self.sample.iter().enumerate() {
            let is_like = |above: &Sampled| above.filled == sampled.filled;
            let is_data = !sampled.is_set_apart
                && !sampled.is_only_words()
                && self.sample[..at].last().is_some_and(is_like);
            titles += usize::from(!sampled.is_comment());
            if titles > MOST_TITLES
                || (!sampled.is_comment() && (is_data || self.head.reader.header == Some(false)))
            {
                continue;
            }
            for header in self.readings(sampled) {
                let (places, width) = (places_of(name, header.row.cells()), header.row.width);
                let mut below = self.sample[at + 1..].iter();
                let next = below.find(|next| !next.is_comment() || next.row.width == width);
                // That row may be one cell wider, if it starts with a number that has no name.
                let next = next.filter(|next| (width..=width + 1).contains(&next.row.width));
                match (places.first(), next) {
                    (None, _) => {}
                    (Some(&place), Some(next))
                        if !self.head.meaning.is_word(next.row.cell(place)) =>
                    {
                        return Some(header);
                    }
                    _ if fallback.is_none() || (titles == 1 && !sampled.is_comment()) => {
                        fallback = Some(header)
                    }
                    _ => {}
                }
            }
        }
        fallback
    }

    /// The first row below any titles, if it holds names or the user has said so.
    fn by_shape(&self) -> Option<Sampled> {
        let rows = Vec::from_iter(self.sample.iter().filter(|sampled| !sampled.is_comment()));
        let mut rows = &rows[..];
        while self.starts_with_title(rows) {
            rows = &rows[1..];
        }
        let is_from_pandas = matches!(rows, [first, next, ..] if are_names_of_pandas(&first.row, &next.row, self.head.meaning));
        let first = rows.first().copied();
        match self.head.reader.header {
            Some(false) => None,
            _ if is_from_pandas || self.starts_with_names(rows) => first.cloned(),
            None => None,
            // The header that the user expects may start with `#`.
            Some(true) => {
                let width = first.as_ref().map(|first| first.row.width);
                let fits =
                    |names: &Row| names.width > 1 && width.is_none_or(|width| names.width == width);
                let comments = self
                    .sample
                    .iter()
                    .take_while(|sampled| sampled.is_comment());
                let mut headers = comments.flat_map(|comment| self.readings(comment));
                headers
                    .find(|header| fits(&header.row))
                    .or_else(|| first.cloned())
            }
        }
    }

    /// A title stands above a header that has more cells, or that is set apart. Several
    /// titles of one cell may follow one another.
    fn starts_with_title(&self, rows: &[&Sampled]) -> bool {
        let [title, next, ..] = rows else {
            return false;
        };
        let below = (1..rows.len()).find(|&below| title.filled != 1 || rows[below].filled > 1);
        let is_above_header = below.is_some_and(|below| {
            title.filled < rows[below].filled && self.starts_with_names(&rows[below..])
        });
        (is_above_header && (title.words > 0 || title.filled == 0))
            || (next.is_set_apart && next.is_only_words() && title.is_only_words())
    }

    /// Whether the first row holds only names. Above digits or a rule, `f` and `true` are names too.
    fn starts_with_names(&self, rows: &[&Sampled]) -> bool {
        let Some(first) = rows.first().filter(|first| first.row.width > 0) else {
            return false;
        };
        let has_digits = |next: &&Sampled| {
            let cells = || next.row.cells();
            cells().any(|cell| whole_number(cell).is_some())
                && !cells().any(|cell| truth(cell).is_some())
        };
        let is_truth_a_name = first.end > first.row.end || rows.get(1).is_some_and(has_digits);
        first.row.cells().all(|cell| {
            cell.is_empty()
                || self.head.meaning.is_word(cell)
                || (is_truth_a_name && truth(cell).is_some())
        })
    }

    /// The row itself, and before that a comment without its `#`, as `numpy.savetxt` writes a header.
    fn readings(&self, sampled: &Sampled) -> Vec<Sampled> {
        let mut readings = vec![sampled.clone()];
        if sampled.is_comment() {
            let text = sampled.row.text.trim_ascii_start()[1..].trim_ascii_start();
            let text = Text::of_decoded(text, sampled.row.line);
            let mut row = Row::default();
            if let Ok(true) = Rows::new(text, self.dialect, self.head.meaning).next(&mut row) {
                (row.start, row.end) = (sampled.row.start, sampled.end);
                readings.insert(0, Sampled::new(row, false, self.head.meaning));
            }
        }
        readings
    }
}

/// pandas makes up names with numbers in them. These cannot be data: `Unnamed: 0`, `,0,1` above
/// row 0, and `0` above bits like `True`.
pub(super) fn are_names_of_pandas(row: &Row, next: &Row, meaning: Meaning) -> bool {
    let is_spelled_bit = |cell| matches!(meaning.parse(cell), Ok(Value::Bit(_)));
    match row.cell(0) {
        _ if row.cells().any(|name| name == b"Unnamed: 0") => true,
        _ if row.width != next.width => false,
        [] => row.width > 1 && are_numbered(row.cells().skip(1)) && next.cell(0) == b"0",
        _ => are_numbered(row.cells()) && next.cells().any(is_spelled_bit),
    }
}

/// Whether the cells are `0`, `1` and so on.
pub(super) fn are_numbered<'a>(cells: impl Iterator<Item = &'a [u8]>) -> bool {
    (0u64..)
        .zip(cells)
        .all(|(number, cell)| cell == number.to_string().as_bytes())
}

/// Where a name stands among cells; in another letter case, if it stands nowhere as it is.
pub(super) fn places_of<'a>(name: &str, cells: impl Iterator<Item = &'a [u8]>) -> Vec<usize> {
    let (name, mut exact, mut folded) = (name.trim(), Vec::new(), Vec::new());
    for (index, cell) in cells.enumerate() {
        // What is not UTF-8 is most often Latin-1.
        let latin_1 = |_| cell.iter().map(|&byte| char::from(byte)).collect();
        let cell: String = str::from_utf8(cell).map_or_else(latin_1, Into::into);
        exact.extend((cell == name).then_some(index));
        folded.extend((cell.to_lowercase() == name.to_lowercase()).then_some(index));
    }
    if exact.is_empty() { folded } else { exact }
}
