//! A table, independent of the format that it is written in.

mod cell;
mod csv;
mod latex;
mod markdown;
mod terminal;

use serde::Serialize;

pub use cell::{Cell, Tone};
pub use latex::document as latex_document;
pub use markdown::escape as escape_markdown;

#[derive(Clone, Debug, Serialize)]
struct Column {
    /// Neighbours of the same group share a line above their names.
    group: String,
    name: String,
    /// Whether its cells are sentences, which wrap.
    is_prose: bool,
    cells: Vec<Cell>,
}

/// All text in a table is plain; each format escapes it.
#[derive(Clone, Debug, Serialize)]
pub struct Table {
    /// The stem of the table's files, and the key to its title and caption.
    pub name: String,
    columns: Vec<Column>,
}

/// A table in the making. Each column is a heading and the function that gives a row's cell.
pub struct Columns<R> {
    rows: Vec<R>,
    columns: Vec<Column>,
}

/// A column's name, or a pair of its group and its name.
pub trait Heading {
    fn group_and_name(self) -> [String; 2];
}

impl Heading for &str {
    fn group_and_name(self) -> [String; 2] {
        [String::new(), self.to_owned()]
    }
}

impl Heading for String {
    fn group_and_name(self) -> [String; 2] {
        [String::new(), self]
    }
}

impl<G: Into<String>, N: Into<String>> Heading for (G, N) {
    fn group_and_name(self) -> [String; 2] {
        [self.0.into(), self.1.into()]
    }
}

impl<R> Columns<R> {
    pub fn column<C: Into<Cell>>(mut self, heading: impl Heading, cell: impl Fn(&R) -> C) -> Self {
        let [group, name] = heading.group_and_name();
        let cells = self.rows.iter().map(|row| cell(row).into()).collect();
        self.columns.push(Column {
            group,
            name,
            is_prose: false,
            cells,
        });
        self
    }

    pub fn prose<C: Into<Cell>>(self, name: &str, cell: impl Fn(&R) -> C) -> Self {
        let (last, mut table) = (self.columns.len(), self.column(name, cell));
        table.columns[last].is_prose = true;
        table
    }

    /// Adds one column for each item.
    pub fn across<T: Copy, H: Heading, C: Into<Cell>>(
        self,
        items: impl IntoIterator<Item = T>,
        heading: impl Fn(T) -> H,
        cell: impl Fn(&R, T) -> C,
    ) -> Self {
        self.each(items, |table, item| {
            table.column(heading(item), |row| cell(row, item))
        })
    }

    /// Adds any columns for each item.
    pub fn each<T>(
        self,
        items: impl IntoIterator<Item = T>,
        add: impl Fn(Self, T) -> Self,
    ) -> Self {
        items.into_iter().fold(self, add)
    }

    /// Keeps only the rows that hold a number.
    pub fn measured_rows(mut self) -> Self {
        for row in (0..self.rows.len()).rev() {
            if !self
                .columns
                .iter()
                .any(|own| own.cells[row].estimate().is_some())
            {
                self.rows.remove(row);
                self.columns
                    .iter_mut()
                    .for_each(|own| drop(own.cells.remove(row)));
            }
        }
        self
    }

    /// Finishes the table, without the columns in which every cell is missing.
    pub fn named(self, name: impl Into<String>) -> Table {
        let (name, mut columns) = (name.into(), self.columns);
        columns.retain(|own| own.cells.iter().any(|cell| !matches!(cell, Cell::Missing)));
        Table { name, columns }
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
            .column(("Fast", "ns"), |&time| Cell::number(time))
            .column(("Fast", "brief"), |&time| Cell::brief(time))
            .column(("Fast", "paper"), |_| Cell::Missing)
            .measured_rows()
            .named("demo")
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
                .to_latex("Demo", "")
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
        assert!(table.to_latex("Demo", "").contains(
            r"=a\textbar{}b\_\textbackslash{}x\{\%\} \textless{}i\textgreater{}é{[}U+6F22{]} &"
        ));
        assert!(table.to_csv().unwrap().contains("\n'=a|b_"));
    }

    #[test]
    fn latex_continues_a_table_only_when_it_is_too_tall() {
        let floats = |rows: usize| {
            let latex = Table::over(0..rows)
                .column("Text", |_| "short")
                .named("demo")
                .to_latex("Demo", "");
            assert_eq!(latex.matches("short").count(), rows);
            latex.matches(r"\begin{table}").count()
        };
        assert_eq!([20, 60].map(floats), [1, 2]);
    }
}
