//! Ratios of times, taken round by round, and their confidence intervals.
//!
//! A [`Quantity`] says which series to multiply and divide. [`Rounds`] holds the samples, pairs them
//! with polars, and gives an [`Estimate`] of it.

mod quantity;
mod rounds;
#[cfg(test)]
mod simulation;

use statrs::distribution::{ChiSquared, ContinuousCDF};

pub use quantity::{Quantity, SeriesId};
pub use rounds::{Rounds, collect, floats, integers};

/// The ends of a 95% interval are these quantiles.
const QUANTILES: [f64; 2] = [0.025, 0.975];

/// The samples of one series, each taken by itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub count: usize,
    pub median: f64,
    /// The standard deviation, which is 0 for a single sample.
    pub deviation: f64,
}

impl Summary {
    /// The standard deviation with its chi-squared interval, if there are several samples.
    pub fn deviation_estimate(self) -> Option<Estimate> {
        let freedom = self.count as f64 - 1.0;
        let distribution = ChiSquared::new(freedom).ok()?;
        let [high, low] =
            QUANTILES.map(|p| self.deviation * (freedom / distribution.inverse_cdf(p)).sqrt());
        Some(Estimate {
            value: self.deviation,
            low,
            high,
        })
    }
}

/// A positive quantity with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl From<f64> for Estimate {
    fn from(exact: f64) -> Self {
        Self::with_log_margin(exact, 0.0)
    }
}

impl Estimate {
    /// A single sample bounds nothing, so its margin is infinite.
    pub fn with_log_margin(value: f64, margin: f64) -> Self {
        Self {
            value,
            low: value / margin.exp(),
            high: value * margin.exp(),
        }
    }

    fn log_margin(self) -> f64 {
        if self.low == self.high {
            0.0
        } else {
            (self.high / self.value).ln()
        }
    }

    pub fn is_from_one_sample(self) -> bool {
        self.high.is_infinite()
    }

    /// The best that can be said without an interval is the value itself.
    pub fn or_at_face_value(self) -> Self {
        if self.is_from_one_sample() {
            self.value.into()
        } else {
            self
        }
    }

    /// Whether the interval of this ratio holds 1.
    pub fn is_tie(self) -> bool {
        !self.is_from_one_sample() && (self.low..=self.high).contains(&1.0)
    }

    /// The product of two independent estimates. Adding their margins in quadrature is Banerjee's
    /// interval, which is conservative whatever their variances.
    pub fn times(self, other: Self) -> Self {
        Self::with_log_margin(
            self.value * other.value,
            self.log_margin().hypot(other.log_margin()),
        )
    }

    fn powf(self, exponent: f64) -> Self {
        Self::with_log_margin(
            self.value.powf(exponent),
            self.log_margin() * exponent.abs(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_is_less_certain_than_its_parts_and_a_mean_more() {
        let estimate = Estimate::with_log_margin(2.0, 0.1241);
        assert!((estimate.times(estimate.powf(-1.0)).high - 1.1919).abs() < 1e-3);
        assert!((estimate.times(estimate).powf(0.5).high - 2.1834).abs() < 1e-3);
    }

    #[test]
    fn one_sample_bounds_nothing() {
        let ratio = Estimate::with_log_margin(1.0, f64::INFINITY).times(2.0.into());
        assert_eq!((ratio.low, ratio.high), (0.0, f64::INFINITY));
        assert!(ratio.is_from_one_sample() && !ratio.is_tie());
        assert_eq!(ratio.or_at_face_value(), 2.0.into());
    }

    #[test]
    fn a_deviation_has_the_published_chi_squared_interval() {
        let of = |count| {
            Summary {
                count,
                median: 1.0,
                deviation: 1.0,
            }
            .deviation_estimate()
        };
        let Estimate { low, high, .. } = of(11).unwrap();
        assert!((low - 0.699).abs() < 1e-3 && (high - 1.755).abs() < 1e-3);
        assert_eq!(of(1), None);
    }
}
