//! One cell, and how many digits it shows.

use serde::{Serialize, Serializer};

use crate::format::{decimals_for, grouped};
use crate::stats::Estimate;

/// How a number shows its confidence interval. CSV always has it, in columns of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Interval {
    InBrackets,
    /// A note under the table bounds all such intervals at once.
    InNote,
}

#[derive(Clone, Debug)]
pub struct Number {
    pub estimate: Estimate,
    interval: Interval,
    decimals: usize,
    /// The unit, for every format but CSV.
    suffix: &'static str,
    is_bold: bool,
}

/// The colour of a verdict.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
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

/// A cell as the templates see it.
impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct View {
            text: String,
            is_number: bool,
            is_bold: bool,
            tone: Option<Tone>,
        }
        let view = View {
            text: self.display(),
            is_number: self.estimate().is_some(),
            is_bold: self.is_bold(),
            tone: match self {
                Self::Judged(tone, _) => Some(*tone),
                _ => None,
            },
        };
        view.serialize(serializer)
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<bool> for Cell {
    fn from(answer: bool) -> Self {
        if answer { "yes" } else { "no" }.into()
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(content: Option<T>) -> Self {
        content.map_or(Self::Missing, Into::into)
    }
}

impl Cell {
    /// A number to three significant digits, with its interval if it has one.
    pub fn number(estimate: Option<impl Into<Estimate>>) -> Self {
        match estimate.map(Into::into) {
            Some(estimate) if estimate.value.is_finite() => Self::Number(Number {
                estimate,
                interval: Interval::InBrackets,
                decimals: decimals_for(estimate.value, 3),
                suffix: "",
                is_bold: false,
            }),
            _ => Self::Missing,
        }
    }

    pub fn fixed(value: Option<impl Into<Estimate>>, decimals: usize) -> Self {
        Self::number(value).changed(|number| number.decimals = decimals)
    }

    /// A number that leaves its interval to the table's note.
    pub fn brief(estimate: Option<Estimate>) -> Self {
        Self::number(estimate).changed(|number| number.interval = Interval::InNote)
    }

    pub fn with_suffix(self, suffix: &'static str) -> Self {
        self.changed(|number| number.suffix = suffix)
    }

    pub fn bold_if(self, is_bold: bool) -> Self {
        self.changed(|number| number.is_bold = is_bold)
    }

    fn changed(mut self, change: impl FnOnce(&mut Number)) -> Self {
        if let Self::Number(number) = &mut self {
            change(number);
        }
        self
    }

    pub(super) fn estimate(&self) -> Option<Estimate> {
        match self {
            Self::Number(number) => Some(number.estimate),
            _ => None,
        }
    }

    /// How far an interval that the cell does not show reaches, as a share of its value.
    pub(super) fn hidden_margin(&self) -> Option<f64> {
        let Self::Number(Number {
            estimate,
            interval: Interval::InNote,
            ..
        }) = self
        else {
            return None;
        };
        Some(estimate.high / estimate.value - 1.0).filter(|margin| margin.is_finite())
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
            Self::Number(Number {
                estimate,
                interval,
                decimals,
                suffix,
                ..
            }) => {
                let [value, low, high] = [estimate.value, estimate.low, estimate.high]
                    .map(|number| grouped(number, *decimals));
                match interval {
                    _ if estimate.is_from_one_sample() => format!("{value}{suffix} (one sample)"),
                    Interval::InBrackets if estimate.low < estimate.high => {
                        format!("{value}{suffix} [{low}, {high}]")
                    }
                    _ => format!("{value}{suffix}"),
                }
            }
        }
    }
}
