//! Tables as aligned lines of text.

use std::iter::{once, repeat_n};

use super::Table;

impl Table {
    pub fn to_terminal(&self) -> Vec<String> {
        let mut rows: Vec<Vec<String>> = vec![
            self.columns
                .chunk_by(|a, b| a.group == b.group)
                .flat_map(|run| {
                    once(run[0].group.clone()).chain(repeat_n(String::new(), run.len() - 1))
                })
                .collect(),
            self.columns
                .iter()
                .map(|column| column.name.clone())
                .collect(),
        ];
        rows.extend(
            self.rows
                .iter()
                .map(|row| row.iter().map(|cell| cell.display()).collect()),
        );
        let width = |column: usize| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .fold(0, usize::max)
        };
        let aligned = |(column, text): (usize, &String)| match self.is_numeric(column) {
            true => format!("  {text:>0$}", width(column)),
            false => format!("  {text:<0$}", width(column)),
        };
        let lines = rows
            .iter()
            .map(|row| row.iter().enumerate().map(aligned).collect::<String>());
        lines
            .map(|line| line.trim_end().to_owned())
            .filter(|line| !line.is_empty())
            .collect()
    }
}
