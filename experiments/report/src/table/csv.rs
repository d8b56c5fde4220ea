//! Tables as CSV: plain numbers, with any interval in columns of its own.

use std::iter::once;

use super::{Cell, Column, Table};
use crate::format::{one_line, trimmed};
use crate::stats::Estimate;

/// Keeps a spreadsheet from running the text as a formula.
fn escape(text: &str) -> String {
    let text = one_line(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

/// The CSV columns that a table's column becomes, each with its heading first.
fn fields(column: &Column) -> Vec<Vec<String>> {
    let field = |suffix: &str, text: &dyn Fn(&Cell) -> Option<String>| {
        let cells = column
            .cells
            .iter()
            .map(|cell| text(cell).unwrap_or_default());
        Vec::from_iter(once(escape(&column.full_name()) + suffix).chain(cells))
    };
    let value = |cell: &Cell| match cell {
        Cell::Missing => None,
        Cell::Number(number) => Some(trimmed(number.estimate.value, 6)),
        Cell::Text(text) | Cell::Judged(_, text) => Some(escape(text)),
    };
    let interval = |cell: &Cell| {
        cell.estimate()
            .filter(|own: &Estimate| own.low < own.high && !own.is_from_one_sample())
    };
    let mut fields = vec![field("", &value)];
    if column.cells.iter().any(|cell| interval(cell).is_some()) {
        fields.push(field(", 95% low", &|cell| {
            Some(trimmed(interval(cell)?.low, 6))
        }));
        fields.push(field(", 95% high", &|cell| {
            Some(trimmed(interval(cell)?.high, 6))
        }));
    }
    fields
}

impl Table {
    pub fn to_csv(&self) -> anyhow::Result<String> {
        let fields = Vec::from_iter(self.columns.iter().flat_map(fields));
        let mut writer = ::csv::Writer::from_writer(Vec::new());
        for line in 0..=self.height() {
            writer.write_record(fields.iter().map(|field| &field[line]))?;
        }
        Ok(String::from_utf8(writer.into_inner()?)?)
    }
}
