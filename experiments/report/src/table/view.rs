//! A table as the HTML template sees it, row by row.

use serde::Serialize;

use super::{Cell, Column, Table, Tone};

#[derive(Serialize)]
pub struct View {
    groups: Vec<Group>,
    headings: Vec<Entry>,
    rows: Vec<Vec<Entry>>,
}

#[derive(Serialize)]
struct Group {
    name: String,
    span: usize,
}

#[derive(Serialize)]
struct Entry {
    text: String,
    is_numeric: bool,
    is_prose: bool,
    /// Whether its column quotes the paper.
    is_quoted: bool,
    is_bold: bool,
    tone: Option<Tone>,
}

impl Table {
    pub fn view(&self) -> View {
        let entry = |column: &Column, cell: &Cell| Entry {
            text: cell.display(),
            is_numeric: column.is_numeric(),
            is_prose: column.is_prose,
            is_quoted: column.name.eq_ignore_ascii_case("paper"),
            is_bold: cell.is_bold(),
            tone: if let Cell::Judged(tone, _) = cell {
                Some(*tone)
            } else {
                None
            },
        };
        let group = |run: &[Column]| Group {
            name: run[0].group.clone(),
            span: run.len(),
        };
        let row = |row: usize| {
            self.columns
                .iter()
                .map(|column| entry(column, &column.cells[row]))
                .collect()
        };
        View {
            groups: self.groups().into_iter().map(group).collect(),
            headings: self
                .columns
                .iter()
                .map(|column| entry(column, &column.name.as_str().into()))
                .collect(),
            rows: (0..self.height()).map(row).collect(),
        }
    }
}
