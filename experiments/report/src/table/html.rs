//! Tables as HTML, whose text maud escapes.

use maud::{Markup, html};

use super::{Cell, Table, Tone, one_line};

impl Table {
    /// The table and its notes, without the title.
    pub fn to_html(&self) -> Markup {
        let class = |column: usize| match &self.columns[column] {
            column if column.is_prose => Some("prose"),
            _ => self.is_numeric(column).then_some("number"),
        };
        let has_groups = self.columns.iter().any(|column| !column.group.is_empty());
        html! {
            div.scroll { table {
                thead {
                    @if has_groups { tr {
                        @for run in self.columns.chunk_by(|a, b| a.group == b.group) {
                            th.group[!run[0].group.is_empty()] colspan=(run.len()) { (one_line(&run[0].group)) }
                        }
                    } }
                    tr { @for (index, column) in self.columns.iter().enumerate() {
                        th class=[class(index)] scope="col" { (one_line(&column.name)) }
                    } }
                }
                tbody { @for row in &self.rows { tr {
                    @for (index, cell) in row.iter().enumerate() { td class=[class(index)] { (content(cell)) } }
                } } }
            } }
            @if !self.notes.is_empty() { p.note { (one_line(&self.notes.join(" "))) } }
        }
    }
}

fn content(cell: &Cell) -> Markup {
    let text = one_line(&cell.display());
    let class = |tone: &Tone| match tone {
        Tone::Good => "good",
        Tone::Mixed => "mixed",
        Tone::Open => "open",
        Tone::Bad => "bad",
    };
    match cell {
        Cell::Judged(tone, _) => html! { strong.verdict.(class(tone)) { (text) } },
        _ if cell.is_bold() => html! { strong { (text) } },
        _ => html! { (text) },
    }
}
