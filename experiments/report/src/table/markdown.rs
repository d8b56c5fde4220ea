//! Tables as GitHub's Markdown.

use super::{Cell, Column, Table};
use crate::format::one_line;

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

fn content(cell: &Cell) -> String {
    let shown = if cell.estimate().is_some() {
        cell.display()
    } else {
        escape(&cell.display())
    };
    if cell.is_bold() {
        format!("**{shown}**")
    } else {
        shown
    }
}

impl Table {
    /// The table without its title.
    pub fn to_markdown(&self) -> String {
        let line = |text: &dyn Fn(&Column) -> String| {
            format!(
                "| {} |\n",
                Vec::from_iter(self.columns.iter().map(text)).join(" | ")
            )
        };
        let heading = line(&|column| escape(&column.full_name()));
        let rule = line(&|column| if column.is_numeric() { "--:" } else { "---" }.to_owned());
        let rows = (0..self.height()).map(|row| line(&|column| content(&column.cells[row])));
        [heading, rule].into_iter().chain(rows).collect()
    }
}
