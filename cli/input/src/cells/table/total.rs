//! The row of totals that a spreadsheet may have below its data.

use csv::ByteRecord;

use crate::column::number::trim;

const LABELS: [&str; 9] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "all",
    "gesamt",
    "summe",
    "totaal",
    "totale",
];

#[derive(Default)]
pub(super) struct Total {
    sum: u64,
}

impl Total {
    /// Adds the value of a row, and says whether it was the sum so far and is labelled as such.
    #[inline]
    pub fn is_stated_by(&mut self, value: u64, row: &ByteRecord) -> bool {
        let sum = self.sum;
        self.sum = sum.saturating_add(value);
        value == sum && row.iter().any(is_label)
    }
}

fn is_label(cell: &[u8]) -> bool {
    let cell = trim(cell.strip_suffix(b":").unwrap_or(cell));
    LABELS
        .iter()
        .any(|label| label.as_bytes().eq_ignore_ascii_case(cell))
}
