//! A table, independent of the format that it is written in.

mod cell;
mod csv;
mod latex;
mod markdown;
mod terminal;
mod view;

pub use cell::{Cell, Tone};
pub use latex::document as latex_document;
pub use markdown::escape as escape_markdown;

#[derive(Clone, Debug)]
struct Column {
    /// Neighbours of the same group share a line above their names.
    group: String,
    name: String,
    /// Whether its cells are sentences, which wrap.
    is_prose: bool,
    cells: Vec<Cell>,
}

/// All text in a table is plain; each format escapes it.
#[derive(Clone, Debug)]
pub struct Table {
    /// The stem of the table's files, and its key among the captions.
    pub name: String,
    pub title: String,
    columns: Vec<Column>,
}

/// A table in the making. Each column is a heading and the function that gives a row's cell.
pub struct Columns<R> {
    rows: Vec<R>,
    columns: Vec<Column>,
}

impl<R> Columns<R> {
    pub fn column<C: Into<Cell>>(self, name: impl Into<String>, cell: impl Fn(&R) -> C) -> Self {
        self.under("", name, cell)
    }

    pub fn under<C: Into<Cell>>(
        mut self,
        group: impl Into<String>,
        name: impl Into<String>,
        cell: impl Fn(&R) -> C,
    ) -> Self {
        let cells = self.rows.iter().map(|row| cell(row).into()).collect();
        self.columns.push(Column {
            group: group.into(),
            name: name.into(),
            is_prose: false,
            cells,
        });
        self
    }

    pub fn prose<C: Into<Cell>>(self, name: &str, cell: impl Fn(&R) -> C) -> Self {
        let mut table = self.column(name, cell);
        table
            .columns
            .last_mut()
            .expect("a column was just added")
            .is_prose = true;
        table
    }

    /// Adds the columns of each item.
    pub fn each<T>(
        self,
        items: impl IntoIterator<Item = T>,
        add: impl Fn(Self, T) -> Self,
    ) -> Self {
        items.into_iter().fold(self, add)
    }

    /// Keeps only the rows that hold a number.
    pub fn measured_rows(mut self) -> Self {
        let has_number = |row: usize| {
            self.columns
                .iter()
                .any(|column| column.cells[row].estimate().is_some())
        };
        let is_kept = Vec::from_iter((0..self.rows.len()).map(has_number));
        fn keep<T>(items: &mut Vec<T>, is_kept: &[bool]) {
            let mut is_kept = is_kept.iter();
            items.retain(|_| is_kept.next() == Some(&true));
        }
        keep(&mut self.rows, &is_kept);
        self.columns
            .iter_mut()
            .for_each(|column| keep(&mut column.cells, &is_kept));
        self
    }

    /// Finishes the table, without the columns in which every cell is missing.
    pub fn named(mut self, name: impl Into<String>, title: impl Into<String>) -> Table {
        self.columns.retain(|column| {
            column
                .cells
                .iter()
                .any(|cell| !matches!(cell, Cell::Missing))
        });
        Table {
            name: name.into(),
            title: title.into(),
            columns: self.columns,
        }
    }
}

impl Column {
    fn full_name(&self) -> String {
        if self.group.is_empty() {
            self.name.clone()
        } else {
            format!("{}, {}", self.group, self.name)
        }
    }

    fn is_numeric(&self) -> bool {
        self.cells.iter().any(|cell| cell.estimate().is_some())
    }
}

impl Table {
    pub fn over<R>(rows: impl IntoIterator<Item = R>) -> Columns<R> {
        Columns {
            rows: rows.into_iter().collect(),
            columns: Vec::new(),
        }
    }

    pub fn height(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn is_empty(&self) -> bool {
        self.height() == 0
    }

    pub fn first_rows(&self, most: usize) -> Self {
        let mut table = self.clone();
        table
            .columns
            .iter_mut()
            .for_each(|column| column.cells.truncate(most));
        table
    }

    /// The widest of the intervals that the cells do not show, in whole percent either way.
    pub fn hidden_margin_percent(&self) -> Option<u32> {
        let margins = self
            .columns
            .iter()
            .flat_map(|column| &column.cells)
            .filter_map(Cell::hidden_margin);
        margins
            .reduce(f64::max)
            .map(|margin| (margin * 100.0).ceil() as u32)
            .filter(|&percent| percent > 0)
    }

    /// The runs of neighbouring columns that share a group. There are none if no column has one.
    fn groups(&self) -> Vec<&[Column]> {
        let has_groups = self.columns.iter().any(|column| !column.group.is_empty());
        self.columns
            .chunk_by(|a, b| a.group == b.group)
            .filter(|_| has_groups)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::Estimate;

    fn table(label: &str) -> Table {
        let time = Estimate {
            value: 12.345,
            low: 12.0,
            high: 12.7,
        };
        Table::over([Some(time), None])
            .column("Input", |_| label)
            .under("Fast", "ns", |&time| Cell::number(time))
            .under("Fast", "brief", |&time| Cell::brief(time))
            .under("Fast", "paper", |_| Cell::Missing)
            .measured_rows()
            .named("demo", "Demo")
    }

    #[test]
    fn every_format_has_the_interval_and_none_has_what_is_empty() {
        let table = table("a");
        assert!(
            table
                .to_markdown()
                .ends_with("--: |\n| a | 12.3 [12.0, 12.7] | 12.3 |\n")
        );
        assert!(
            table
                .to_latex("CPU", "")
                .contains(r"a & 12.3 {[}12.0, 12.7{]} & 12.3 \\")
        );
        assert!(
            table
                .to_csv()
                .unwrap()
                .ends_with("brief, 95% high\"\na,12.345,12,12.7,12.345,12,12.7\n")
        );
        assert_eq!(table.hidden_margin_percent(), Some(3));
    }

    #[test]
    fn a_figure_from_one_sample_says_so() {
        let once = Some(Estimate::with_log_margin(17.8, f64::INFINITY));
        for cell in [Cell::number(once), Cell::brief(once)] {
            assert_eq!(cell.with_suffix("×").display(), "17.8× (one sample)");
        }
    }

    #[test]
    fn a_file_name_stays_text() {
        let table = table("=a|b_\\x{%}\n<i>é漢");
        assert!(table.to_markdown().contains(r"| =a\|b\_\\x{%} \<i\>é漢 |"));
        assert!(table.to_latex("CPU", "").contains(
            r"=a\textbar{}b\_\textbackslash{}x\{\%\} \textless{}i\textgreater{}é{[}U+6F22{]} &"
        ));
        assert!(table.to_csv().unwrap().contains("\n'=a|b_"));
    }

    #[test]
    fn latex_continues_a_table_only_when_it_is_too_tall() {
        let floats = |rows: usize| {
            let latex = Table::over(0..rows)
                .column("Text", |_| "short")
                .named("demo", "Demo")
                .to_latex("CPU", "");
            assert_eq!(latex.matches("short").count(), rows);
            latex.matches(r"\begin{table}").count()
        };
        assert_eq!([20, 60].map(floats), [1, 2]);
    }
}
