//! The units of claims and goals, and the values that they accept.

use serde::Deserialize;

use crate::format;
use crate::stats::Estimate;
use crate::table::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Factor,
    /// A factor near 1.
    FineFactor,
    Percent,
    BitsPerBit,
    Nanoseconds,
    Milliseconds,
    Mean,
    Count,
}

impl Unit {
    fn suffix(self) -> &'static str {
        match self {
            Self::Factor | Self::FineFactor => "×",
            Self::Percent => "%",
            Self::Nanoseconds => " ns",
            Self::Milliseconds => " ms",
            Self::BitsPerBit | Self::Mean | Self::Count => "",
        }
    }

    pub fn cell(self, value: Option<impl Into<Estimate>>) -> Cell {
        let cell = match self {
            Self::BitsPerBit => Cell::fixed(value, 4),
            Self::FineFactor => Cell::fixed(value, 3),
            Self::Count => Cell::fixed(value, 0),
            Self::Factor | Self::Percent | Self::Nanoseconds | Self::Milliseconds | Self::Mean => {
                Cell::number(value)
            }
        };
        cell.with_suffix(self.suffix())
    }

    fn show(self, value: f64) -> String {
        match self {
            Self::Count => format::grouped(value, 0),
            Self::BitsPerBit => format::trimmed(value, 5),
            _ => format::trimmed(value, 3) + self.suffix(),
        }
    }
}

/// Accepted values, ends included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
    Between(f64, f64),
}

impl Bound {
    pub fn within_factor(centre: f64, factor: f64) -> Self {
        Self::Between(centre / factor, centre * factor)
    }

    pub fn within(centre: f64, margin: f64) -> Self {
        Self::Between(centre - margin, centre + margin)
    }

    pub fn ends(self) -> [f64; 2] {
        match self {
            Self::AtLeast(low) => [low, f64::INFINITY],
            Self::AtMost(high) => [f64::NEG_INFINITY, high],
            Self::Between(low, high) => [low, high],
        }
    }

    /// Decided only if the whole confidence interval is on one side.
    pub fn accepts(self, estimate: Estimate) -> Option<bool> {
        let [least, most] = self.ends();
        if least <= estimate.low && estimate.high <= most {
            Some(true)
        } else {
            (estimate.high < least || most < estimate.low).then_some(false)
        }
    }

    pub fn describe(self, unit: Unit) -> String {
        match self {
            Self::AtLeast(low) => format!("at least {}", unit.show(low)),
            Self::AtMost(high) => format!("at most {}", unit.show(high)),
            Self::Between(low, high) => format!("{} to {}", unit.show(low), unit.show(high)),
        }
    }
}
