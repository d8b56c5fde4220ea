//! Tables as GitHub's Markdown.

use super::{Table, one_line};

/// Makes plain text safe in a paragraph, a heading or a cell.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in one_line(text).chars() {
        if r"\`*_[]<>|&~$#".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

fn line(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
}

impl Table {
    /// The table and its notes, without the title.
    pub fn to_markdown(&self) -> String {
        let mut text = line(
            self.columns
                .iter()
                .map(|column| escape(&column.full_name())),
        );
        let alignment = |column| {
            if self.is_numeric(column) {
                "--:"
            } else {
                "---"
            }
            .to_owned()
        };
        text += &line((0..self.columns.len()).map(alignment));
        for row in &self.rows {
            text += &line(row.iter().map(|cell| {
                let shown = if cell.value().is_some() {
                    cell.display()
                } else {
                    escape(&cell.display())
                };
                if cell.is_bold() {
                    format!("**{shown}**")
                } else {
                    shown
                }
            }));
        }
        if !self.notes.is_empty() {
            text += &format!("\n{}\n", escape(&self.notes.join(" ")));
        }
        text
    }
}
