//! Tables as aligned lines of text.

use super::{Cell, Table};
use crate::format::one_line;

impl Table {
    pub fn to_terminal(&self) -> String {
        let mut lines = vec![String::new(); 2 + self.height()];
        for run in self.columns.chunk_by(|a, b| a.group == b.group) {
            for (index, column) in run.iter().enumerate() {
                let group = if index == 0 {
                    column.group.clone()
                } else {
                    String::new()
                };
                let texts = [group, column.name.clone()]
                    .into_iter()
                    .chain(column.cells.iter().map(Cell::display));
                let width = texts
                    .clone()
                    .map(|text| text.chars().count())
                    .fold(0, usize::max);
                let is_numeric = column.is_numeric();
                for (line, text) in lines.iter_mut().zip(texts) {
                    *line += &if is_numeric {
                        format!("  {text:>width$}")
                    } else {
                        format!("  {text:<width$}")
                    };
                }
            }
        }
        let shown = lines
            .iter()
            .map(|line| one_line(line.trim_end()))
            .filter(|line| !line.is_empty());
        Vec::from_iter(shown).join("\n")
    }
}
