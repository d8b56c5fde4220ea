//! Tables as CSV: plain numbers, with any uncertainty in columns of its own.

use super::cell::{Number, Uncertainty};
use super::{Cell, Table, one_line};
use crate::format::trimmed;

/// One of the CSV columns that a table's column becomes.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Value,
    Spread,
    Low,
    High,
}

impl Part {
    fn heading(self) -> &'static str {
        match self {
            Self::Value => "",
            Self::Spread => ", spread",
            Self::Low => ", 95% low",
            Self::High => ", 95% high",
        }
    }

    fn of_number(self, number: &Number) -> Option<f64> {
        match (self, number.uncertainty) {
            (Self::Value, _) => Some(number.value),
            (Self::Spread, Uncertainty::Spread(spread)) => Some(spread),
            (Self::Low, Uncertainty::Interval { low, .. }) => Some(low),
            (Self::High, Uncertainty::Interval { high, .. }) => Some(high),
            _ => None,
        }
    }

    fn of(self, cell: &Cell) -> Option<String> {
        match cell {
            Cell::Number(number) => self.of_number(number).map(|value| trimmed(value, 6)),
            Cell::Text(text) | Cell::Judged(_, text) if self == Self::Value => Some(escape(text)),
            _ => None,
        }
    }
}

/// Keeps a spreadsheet from running the text as a formula.
fn escape(text: &str) -> String {
    let text = one_line(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

impl Table {
    pub fn to_csv(&self) -> anyhow::Result<String> {
        let fields: Vec<(usize, Part)> = (0..self.columns.len())
            .flat_map(|column| {
                [Part::Value, Part::Spread, Part::Low, Part::High].map(|part| (column, part))
            })
            .filter(|&(column, part)| {
                part == Part::Value || self.cells(column).any(|cell| part.of(cell).is_some())
            })
            .collect();
        let mut writer = ::csv::Writer::from_writer(Vec::new());
        writer.write_record(
            fields
                .iter()
                .map(|&(column, part)| escape(&self.columns[column].full_name()) + part.heading()),
        )?;
        for row in &self.rows {
            writer.write_record(
                fields
                    .iter()
                    .map(|&(column, part)| part.of(&row[column]).unwrap_or_default()),
            )?;
        }
        Ok(String::from_utf8(writer.into_inner()?)?)
    }
}
