//! The units of claims and targets, and the values that they accept.

use crate::format;
use crate::stats::Estimate;
use crate::table::{Cell, Precision};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Factor,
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
            Self::Factor => "×",
            Self::Percent => "%",
            Self::Nanoseconds => " ns",
            Self::Milliseconds => " ms",
            Self::BitsPerBit | Self::Mean | Self::Count => "",
        }
    }

    pub fn cell(self, estimate: Option<Estimate>) -> Cell {
        let precision = match self {
            Self::BitsPerBit => Precision::Decimals(4),
            Self::Count => Precision::Decimals(0),
            _ => Precision::Significant,
        };
        Cell::estimate(estimate, precision).with_suffix(self.suffix())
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

    pub fn accepts(self, value: f64) -> bool {
        let [low, high] = self.ends();
        (low..=high).contains(&value)
    }

    pub fn describe(self, unit: Unit) -> String {
        match self {
            Self::AtLeast(low) => format!("at least {}", unit.show(low)),
            Self::AtMost(high) => format!("at most {}", unit.show(high)),
            Self::Between(low, high) => format!("{} to {}", unit.show(low), unit.show(high)),
        }
    }
}
