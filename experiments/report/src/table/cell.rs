//! One cell, and how many digits it shows.

use crate::format::{decimals_for, grouped};
use crate::stats::{Estimate, Quantity, Summary};

#[derive(Clone, Copy, Debug)]
pub enum Precision {
    /// Three significant digits at most.
    Significant,
    Decimals(usize),
}

#[derive(Clone, Copy, Debug)]
pub enum Uncertainty {
    None,
    Spread(f64),
    Interval { low: f64, high: f64 },
}

#[derive(Clone, Debug)]
pub struct Number {
    pub value: f64,
    pub uncertainty: Uncertainty,
    precision: Precision,
    suffix: &'static str,
    is_bold: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Tone {
    Good,
    Mixed,
    Open,
    Bad,
}

#[derive(Clone, Debug)]
pub enum Cell {
    Missing,
    Text(String),
    /// A verdict, in bold and where possible in colour.
    Judged(Tone, String),
    Number(Number),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    fn new(value: f64, uncertainty: Uncertainty, precision: Precision) -> Self {
        if !value.is_finite() {
            return Self::Missing;
        }
        Self::Number(Number {
            value,
            uncertainty,
            precision,
            suffix: "",
            is_bold: false,
        })
    }

    pub fn number(value: Option<f64>, precision: Precision) -> Self {
        value.map_or(Self::Missing, |value| {
            Self::new(value, Uncertainty::None, precision)
        })
    }

    pub fn significant(value: Option<f64>) -> Self {
        Self::number(value, Precision::Significant)
    }

    pub fn fixed(value: Option<f64>, decimals: usize) -> Self {
        Self::number(value, Precision::Decimals(decimals))
    }

    pub fn with_spread(value: f64, spread: f64) -> Self {
        Self::new(value, Uncertainty::Spread(spread), Precision::Significant)
    }

    /// The median and the spread, in multiples of `unit`.
    pub fn summary(summary: Option<Summary>, unit: f64) -> Self {
        match summary {
            Some(summary) if summary.count > 1 => {
                Self::with_spread(summary.median / unit, summary.spread / unit)
            }
            other => Self::significant(other.map(|summary| summary.median / unit)),
        }
    }

    pub fn factor(value: Option<f64>) -> Self {
        Self::significant(value).with_suffix("×")
    }

    /// A measured ratio, with its interval.
    pub fn ratio(ratio: Option<Quantity>) -> Self {
        Self::estimate(ratio.map(|ratio| ratio.estimate()), Precision::Significant).with_suffix("×")
    }

    /// With its confidence interval, unless it is exact or unbounded.
    pub fn estimate(estimate: Option<Estimate>, precision: Precision) -> Self {
        match estimate {
            Some(Estimate { value, low, high }) if low < high && high.is_finite() => {
                Self::new(value, Uncertainty::Interval { low, high }, precision)
            }
            other => Self::number(other.map(|estimate| estimate.value), precision),
        }
    }

    /// A unit, for every format but CSV.
    pub fn with_suffix(self, suffix: &'static str) -> Self {
        match self {
            Self::Number(number) => Self::Number(Number { suffix, ..number }),
            other => other,
        }
    }

    pub fn bold_if(self, is_bold: bool) -> Self {
        match self {
            Self::Number(number) => Self::Number(Number { is_bold, ..number }),
            other => other,
        }
    }

    pub fn value(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number.value),
            _ => None,
        }
    }

    /// Sets the least of these exact numbers in bold.
    pub fn mark_least<'a>(cells: impl IntoIterator<Item = &'a mut Cell>) {
        let cells: Vec<&mut Cell> = cells.into_iter().collect();
        let least = cells
            .iter()
            .filter_map(|cell| cell.value())
            .fold(f64::INFINITY, f64::min);
        for cell in cells {
            if let Self::Number(number) = cell {
                number.is_bold = number.value == least;
            }
        }
    }

    pub(super) fn is_bold(&self) -> bool {
        matches!(
            self,
            Self::Judged(..) | Self::Number(Number { is_bold: true, .. })
        )
    }

    pub fn display(&self) -> String {
        match self {
            Self::Missing => "–".to_owned(),
            Self::Text(text) | Self::Judged(_, text) => text.clone(),
            Self::Number(number) => number.display(),
        }
    }
}

impl Number {
    fn display(&self) -> String {
        let mut decimals = match self.precision {
            Precision::Significant => decimals_for(self.value, 3),
            Precision::Decimals(decimals) => decimals,
        };
        if let Uncertainty::Spread(spread @ f64::MIN_POSITIVE..) = self.uncertainty {
            // Digits far below the noise would only mislead.
            decimals = decimals.min(decimals_for(spread, 2));
        }
        let show = |value| grouped(value, decimals);
        let value = format!("{}{}", show(self.value), self.suffix);
        match self.uncertainty {
            Uncertainty::None => value,
            Uncertainty::Spread(spread) => format!("{value} ± {}", show(spread)),
            Uncertainty::Interval { low, high } => {
                format!("{value} [{}, {}]", show(low), show(high))
            }
        }
    }
}
