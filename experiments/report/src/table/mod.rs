//! A table, independent of the format that it is written in.

mod cell;
mod csv;
mod html;
mod latex;
mod markdown;
mod terminal;

pub use cell::{Cell, Precision, Tone};
pub use latex::document as latex_document;
pub use markdown::escape as escape_markdown;

pub const SPREAD_NOTE: &str = "Measured times are the median of the repetitions ± their spread (the median absolute deviation, \
    scaled to estimate a standard deviation).";

pub const TIE_NOTE: &str = "The fastest is in bold, and so is whoever is within the noise of it.";

/// A column's heading. Neighbours of the same group share a line above theirs.
#[derive(Clone, Debug)]
pub struct Column {
    group: String,
    name: String,
    is_prose: bool,
}

impl Column {
    pub fn new(name: impl Into<String>) -> Self {
        Self::under("", name)
    }

    pub fn under(group: impl Into<String>, name: impl Into<String>) -> Self {
        Self {
            group: group.into(),
            name: name.into(),
            is_prose: false,
        }
    }

    /// A column of sentences, which wrap.
    pub fn prose(name: impl Into<String>) -> Self {
        Self {
            is_prose: true,
            ..Self::new(name)
        }
    }

    fn full_name(&self) -> String {
        if self.group.is_empty() {
            self.name.clone()
        } else {
            format!("{}, {}", self.group, self.name)
        }
    }
}

/// All text in a table is plain; each format escapes it.
#[derive(Clone, Debug)]
pub struct Table {
    /// The stem of the table's files.
    pub name: String,
    pub title: String,
    notes: Vec<String>,
    columns: Vec<Column>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(
        name: &str,
        title: impl Into<String>,
        columns: impl IntoIterator<Item = Column>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            title: title.into(),
            notes: Vec::new(),
            columns: columns.into_iter().collect(),
            rows: Vec::new(),
        }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        let row: Vec<Cell> = row.into_iter().collect();
        assert_eq!(
            row.len(),
            self.columns.len(),
            "a row of {} has the wrong width",
            self.name
        );
        self.rows.push(row);
    }

    /// Adds the row only if it holds a number.
    pub fn push_measured(&mut self, row: impl IntoIterator<Item = Cell>) {
        let row: Vec<Cell> = row.into_iter().collect();
        if row.iter().any(|cell| cell.value().is_some()) {
            self.push(row);
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn notes(self, notes: impl IntoIterator<Item = String>) -> Self {
        notes.into_iter().fold(self, Self::note)
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Sets the least number of one column in bold, among the rows from `first_row` on.
    pub fn mark_least(&mut self, column: usize, first_row: usize) {
        Cell::mark_least(
            self.rows[first_row..]
                .iter_mut()
                .map(|row| &mut row[column]),
        );
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// At most this many rows, with a note if there are more.
    pub fn shortened(&self, most: usize) -> Self {
        let mut table = self.clone();
        table.rows.truncate(most);
        let all = self.rows.len();
        table.notes((all > most).then(|| {
            format!("These are the first {most} of {all} rows; the CSV file has them all.")
        }))
    }

    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.columns.len()).rev() {
            if self.cells(column).all(|cell| matches!(cell, Cell::Missing)) {
                self.columns.remove(column);
                for row in &mut self.rows {
                    row.remove(column);
                }
            }
        }
        self
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| &row[column])
    }

    fn is_numeric(&self, column: usize) -> bool {
        self.cells(column).any(|cell| cell.value().is_some())
    }
}

/// Replaces line breaks and other control characters, which no format can hold in a cell or a label.
pub fn one_line(text: &str) -> String {
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars()
        .map(|c| if is_unprintable(c) { ' ' } else { c })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(label: &str) -> Table {
        let columns = [
            Column::new("Input"),
            Column::under("Fast", "ns"),
            Column::under("Fast", "paper"),
        ];
        let mut table = Table::new("demo", "Demo", columns);
        table.push([
            Cell::text(label),
            Cell::with_spread(12.345, 0.42),
            Cell::Missing,
        ]);
        table
    }

    #[test]
    fn every_format_shows_the_spread() {
        let table = table("a");
        assert!(table.to_markdown().contains("| a | 12.3 ± 0.4 | – |"));
        assert!(
            table
                .to_latex("CPU")
                .contains(r"a & 12.3 $\pm$ 0.4 & -- \\")
        );
        assert_eq!(
            table.to_csv().unwrap(),
            "Input,\"Fast, ns\",\"Fast, ns, spread\",\"Fast, paper\"\na,12.345,0.42,\n"
        );
    }

    #[test]
    fn a_file_name_stays_text() {
        let table = table("=a|b_\\x{%}\n<i>é漢");
        assert!(table.to_markdown().contains(r"| =a\|b\_\\x{%} \<i\>é漢 |"));
        assert!(table.to_latex("CPU").contains(
            r"=a\textbar{}b\_\textbackslash{}x\{\%\} \textless{}i\textgreater{}é{[}U+6F22{]} &"
        ));
        assert!(table.to_csv().unwrap().contains("\n'=a|b_"));
        assert!(table.to_html().into_string().contains("&lt;i&gt;é漢"));
    }

    #[test]
    fn latex_continues_a_table_only_when_it_is_too_tall() {
        let floats = |rows: usize| {
            let mut table = Table::new("demo", "Demo", [Column::prose("Text")]);
            table.push([Cell::text("long ".repeat(60))]);
            (1..rows).for_each(|_| table.push([Cell::text("short")]));
            let latex = table.to_latex("CPU");
            assert_eq!(latex.matches("short").count(), rows - 1);
            latex.matches(r"\begin{table}").count()
        };
        assert_eq!([20, 60].map(floats), [1, 2]);
    }

    #[test]
    fn empty_columns_can_be_dropped() {
        assert!(
            !table("a")
                .without_empty_columns()
                .to_markdown()
                .contains("paper")
        );
    }
}
