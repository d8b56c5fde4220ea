//! The scales of axes, as coordinates for plotters.
//!
//! plotters has no logit scale, and its logarithmic one marks only powers of ten, which leaves a
//! range such as 1.5 to 9 without a tick.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use crate::format;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// A linear scale that includes zero.
    Linear,
    Log,
    /// A logarithmic scale with ticks such as 10M.
    Count,
    /// A fraction from 0 to 1, as a percentage.
    Percent,
    /// A fraction on a logit scale, which opens up both ends.
    Logit,
}

#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub label: &'static str,
    pub scale: Scale,
}

/// The part of a scale that one panel shows.
pub(super) struct Extent {
    scale: Scale,
    /// The ends, transformed so that they are linear in pixels.
    ends: Range<f64>,
}

const MOST_TICKS: usize = 8;

/// The ticks within one decade, from the finest choice to the coarsest.
const DECADE_TICKS: [&[f64]; 5] = [
    &[1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0],
    &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
    &[1.0, 2.0, 5.0],
    &[1.0, 3.0],
    &[1.0],
];

impl Scale {
    pub const fn axis(self, label: &'static str) -> Axis {
        Axis { label, scale: self }
    }

    pub(super) fn can_show(self, value: f64) -> bool {
        self.transform(value).is_finite()
    }

    fn transform(self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Percent => value,
            Self::Log | Self::Count => value.log10(),
            Self::Logit => (value / (1.0 - value)).log10(),
        }
    }

    fn invert(self, transformed: f64) -> f64 {
        match self {
            Self::Linear | Self::Percent => transformed,
            Self::Log | Self::Count => 10_f64.powf(transformed),
            Self::Logit => 1.0 / (1.0 + 10_f64.powf(-transformed)),
        }
    }

    /// The extent that holds these values, with a share of their span to spare on each side.
    pub(super) fn extent(self, values: impl Iterator<Item = f64>, spare: f64) -> Extent {
        let values = Vec::from_iter(values.map(|value| self.transform(value)));
        let low = values.iter().copied().fold(f64::INFINITY, f64::min);
        let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let padded = |low: f64, high: f64| low - spare * (high - low)..high + spare * (high - low);
        let ends = match self {
            Self::Percent => -0.04..1.04,
            Self::Linear => low.min(0.0)..high.max(1e-9) * (1.0 + spare),
            _ if high - low < 0.2 => padded(low - 0.15, high + 0.15),
            _ => padded(low, high),
        };
        Extent { scale: self, ends }
    }
}

impl Extent {
    /// The finest set of round values that does not crowd the axis.
    fn ticks(&self) -> Vec<f64> {
        let decades = |steps: &[f64], stride: usize| -> Vec<f64> {
            let decade = |power| steps.iter().map(move |step| step * 10_f64.powi(power));
            (-12..=15).step_by(stride).flat_map(decade).collect()
        };
        let mirrored = |stride| {
            let small = decades(&[1.0], stride).into_iter().filter(|&p| p < 0.5);
            let large = small.clone().rev().map(|p| 1.0 - p);
            Vec::from_iter(small.chain([0.5]).chain(large))
        };
        let choices = match self.scale {
            Scale::Linear => return RangedCoordf64::from(self.range()).key_points(MOST_TICKS),
            Scale::Percent => return vec![0.0, 0.25, 0.5, 0.75, 1.0],
            Scale::Logit => vec![mirrored(1), mirrored(2)],
            Scale::Count if self.ends.end - self.ends.start > 2.0 => {
                vec![decades(&[1.0], 1), decades(&[1.0], 3)]
            }
            Scale::Log | Scale::Count => {
                let finer = DECADE_TICKS.map(|steps| decades(steps, 1));
                [&finer[..], &[decades(&[1.0], 3)]].concat()
            }
        };
        let range = self.range();
        let within =
            |ticks: Vec<f64>| Vec::from_iter(ticks.into_iter().filter(|tick| range.contains(tick)));
        let mut choices = choices.into_iter().map(within);
        choices
            .find(|ticks| ticks.len() <= MOST_TICKS)
            .unwrap_or_default()
    }
}

impl Ranged for Extent {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.ends.clone()).map(&self.scale.transform(*value), pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.ticks()
        }
    }

    fn range(&self) -> Range<f64> {
        self.scale.invert(self.ends.start)..self.scale.invert(self.ends.end)
    }
}

impl ValueFormatter<f64> for Extent {
    fn format_ext(&self, &value: &f64) -> String {
        match self.scale {
            Scale::Linear | Scale::Log => format::trimmed(value, 4),
            Scale::Count => format::count(value.round() as u64),
            Scale::Percent | Scale::Logit => format::trimmed(value * 100.0, 6),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, values: &[f64]) -> String {
        let extent = scale.extent(values.iter().copied(), 0.05);
        Vec::from_iter(extent.ticks().iter().map(|tick| extent.format_ext(tick))).join(" ")
    }

    #[test]
    fn ticks_are_round_and_few() {
        assert_eq!(labels(Scale::Log, &[2.0, 170.0]), "2 5 10 20 50 100 200");
        assert_eq!(labels(Scale::Count, &[1e5, 4e9]), "100K 1M 10M 100M 1G");
        assert_eq!(labels(Scale::Logit, &[0.001, 0.99]), "0.1 1 10 50 90 99");
        assert_eq!(labels(Scale::Linear, &[1.7]), "0 0.5 1 1.5");
    }

    #[test]
    fn a_single_value_still_gets_an_axis() {
        assert_eq!(labels(Scale::Count, &[1e6]), "800K 1M 1.2M");
    }
}
