//! Axes: their scales, ranges and ticks.

use std::ops::Range;

use crate::format;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// Includes zero.
    Linear,
    Log,
    /// Logarithmic, with ticks such as 10M.
    Count,
    /// A fraction from 0 to 1, as a percentage.
    Percent,
    /// A fraction on a logit scale, which opens up both ends.
    Logit,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub label: &'static str,
    pub scale: Scale,
}

pub(super) struct Tick {
    pub place: f64,
    pub label: String,
}

const MOST_TICKS: usize = 8;

impl Scale {
    pub(super) fn can_show(self, value: f64) -> bool {
        self.place(value).is_finite()
    }

    /// Where a value lies along the axis.
    pub(super) fn place(self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Percent => value,
            Self::Log | Self::Count => value.log10(),
            Self::Logit => (value / (1.0 - value)).log10(),
        }
    }

    /// The places that hold these values, with a share of their span to spare on each side.
    pub(super) fn range(self, values: impl Iterator<Item = f64>, spare: f64) -> Range<f64> {
        let (mut low, mut high) = values
            .map(|value| self.place(value))
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), place| {
                (low.min(place), high.max(place))
            });
        match self {
            Self::Percent => return -0.04..1.04,
            Self::Linear => return low.min(0.0)..high.max(1e-9) * (1.0 + spare),
            _ if high - low < 0.2 => (low, high) = (low - 0.15, high + 0.15),
            _ => {}
        }
        low - spare * (high - low)..high + spare * (high - low)
    }

    /// The finest set of round values that does not crowd the axis.
    pub(super) fn ticks(self, range: &Range<f64>) -> Vec<Tick> {
        let decades = |steps: &[f64], stride: usize| -> Vec<f64> {
            (-12..=15)
                .step_by(stride)
                .flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)))
                .collect()
        };
        let choices: Vec<Vec<f64>> = match self {
            Self::Percent => vec![vec![0.0, 0.25, 0.5, 0.75, 1.0]],
            Self::Logit => [
                &[1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.5][..],
                &[1e-6, 1e-4, 0.01, 0.5],
            ]
            .map(|low| {
                low.iter()
                    .copied()
                    .chain(low.iter().rev().skip(1).map(|p| 1.0 - p))
                    .collect()
            })
            .into(),
            Self::Linear => decades(&[1.0, 2.0, 5.0], 1)
                .iter()
                .map(|step| (0..=MOST_TICKS).map(|index| index as f64 * step).collect())
                .collect(),
            Self::Count if range.end - range.start > 2.0 => {
                vec![decades(&[1.0], 1), decades(&[1.0], 3)]
            }
            Self::Log | Self::Count => vec![
                decades(&[1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0], 1),
                decades(&[1.0, 1.5, 2.0, 3.0, 5.0, 7.0], 1),
                decades(&[1.0, 2.0, 5.0], 1),
                decades(&[1.0, 3.0], 1),
                decades(&[1.0], 1),
                decades(&[1.0], 3),
            ],
        };
        let within = |values: Vec<f64>| -> Vec<f64> {
            values
                .into_iter()
                .filter(|&value| range.contains(&self.place(value)))
                .collect()
        };
        let values = choices
            .into_iter()
            .map(within)
            .find(|values| values.len() <= MOST_TICKS)
            .unwrap_or_default();
        values
            .into_iter()
            .map(|value| Tick {
                place: self.place(value),
                label: self.label(value),
            })
            .collect()
    }

    fn label(self, value: f64) -> String {
        match self {
            Self::Linear | Self::Log => format::trimmed(value, 4),
            Self::Count => format::count(value.round() as u64),
            Self::Percent | Self::Logit => format::trimmed(value * 100.0, 6),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, values: &[f64]) -> Vec<String> {
        let range = scale.range(values.iter().copied(), 0.05);
        scale
            .ticks(&range)
            .into_iter()
            .map(|tick| tick.label)
            .collect()
    }

    #[test]
    fn ticks_are_round_and_few() {
        assert_eq!(
            labels(Scale::Log, &[2.0, 170.0]),
            ["2", "5", "10", "20", "50", "100", "200"]
        );
        assert_eq!(
            labels(Scale::Count, &[1e5, 4e9]),
            ["100K", "1M", "10M", "100M", "1G"]
        );
        assert_eq!(
            labels(Scale::Logit, &[0.001, 0.99]),
            ["0.1", "1", "10", "50", "90", "99"]
        );
        assert_eq!(labels(Scale::Linear, &[1.7]), ["0", "0.5", "1", "1.5"]);
    }

    #[test]
    fn a_single_value_still_gets_an_axis() {
        assert_eq!(labels(Scale::Count, &[1e6]), ["800K", "1M", "1.2M"]);
    }
}
