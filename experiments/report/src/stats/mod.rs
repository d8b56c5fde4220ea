//! Summaries of repeated timings, and confidence intervals for their ratios.

mod quantity;
#[cfg(test)]
mod simulation;

pub use quantity::{Quantity, Round};

/// The repetitions of one measurement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub count: usize,
    pub median: f64,
    /// The median absolute deviation, scaled to estimate a standard deviation. One interrupted sample does not move it.
    pub spread: f64,
    /// The standard deviation; zero for a single repetition.
    pub deviation: f64,
}

impl Summary {
    /// The standard deviation, with its chi-squared interval.
    pub fn deviation_estimate(&self) -> Estimate {
        if self.count < 2 {
            return Estimate {
                value: 0.0,
                low: 0.0,
                high: f64::INFINITY,
            };
        }
        let freedom = self.count - 1;
        let bound = |quantile: f64| self.deviation * (freedom as f64 / quantile).sqrt();
        let [low, high] = chi_squared(freedom);
        Estimate {
            value: self.deviation,
            low: bound(high),
            high: bound(low),
        }
    }
}

/// A positive quantity with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn exact(value: f64) -> Self {
        Self {
            value,
            low: value,
            high: value,
        }
    }

    /// The geometric mean without the least and the greatest fifth, with Yuen's interval on the
    /// logarithms; `None` if there are none.
    pub fn of_logs(mut logs: Vec<f64>) -> Option<Self> {
        let (count, trimmed) = (logs.len(), logs.len() / 5);
        logs.sort_by(f64::total_cmp);
        let kept = &logs[trimmed..count - trimmed];
        let (least, most) = (*kept.first()?, *kept.last()?);
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let winsorized: Vec<f64> = logs.iter().map(|log| log.clamp(least, most)).collect();
        let centre = mean(&winsorized);
        let squares: f64 = winsorized.iter().map(|log| (log - centre).powi(2)).sum();
        let variance_of_mean = squares / (kept.len() * (kept.len() - 1)) as f64;
        Some(Self::from_logs(
            mean(kept),
            variance_of_mean.sqrt(),
            kept.len(),
        ))
    }

    /// Whether the interval of this ratio holds 1. One that is unbounded shows nothing.
    pub fn is_tie(self) -> bool {
        self.high.is_finite() && (self.low..=self.high).contains(&1.0)
    }

    /// From the mean of some logarithms and its standard error, by Student's distribution.
    fn from_logs(mean: f64, standard_error: f64, count: usize) -> Self {
        Self::from_log(
            mean,
            if count < 2 {
                f64::INFINITY
            } else {
                student_t(count - 1) * standard_error
            },
        )
    }

    fn from_log(log: f64, margin: f64) -> Self {
        Self {
            value: log.exp(),
            low: (log - margin).exp(),
            high: (log + margin).exp(),
        }
    }

    fn log_margin(self) -> f64 {
        if self.low == self.high {
            0.0
        } else {
            (self.high / self.value).ln()
        }
    }

    /// The ratio of two independent estimates. Adding their margins in quadrature is Banerjee's
    /// interval, which is conservative whatever their variances.
    fn over(self, other: Self) -> Self {
        Self::from_log(
            (self.value / other.value).ln(),
            self.log_margin().hypot(other.log_margin()),
        )
    }

    /// Of independent estimates; `None` if there are none.
    fn geometric_mean(estimates: impl IntoIterator<Item = Self>) -> Option<Self> {
        let (mut count, mut log_sum, mut margin) = (0.0, 0.0, 0.0_f64);
        for estimate in estimates {
            count += 1.0;
            log_sum += estimate.value.ln();
            margin = margin.hypot(estimate.log_margin());
        }
        (count > 0.0).then(|| Self::from_log(log_sum / count, margin / count))
    }
}

const NORMAL_975: f64 = 1.959_964;

/// The 97.5% quantile: tabulated, then by its expansion in 1 / freedom.
fn student_t(freedom: usize) -> f64 {
    const SMALL: [f64; 6] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447];
    let n = freedom as f64;
    SMALL
        .get(freedom - 1)
        .copied()
        .unwrap_or(NORMAL_975 + 2.372 / n + 2.823 / (n * n) + 2.556 / (n * n * n))
}

/// The 2.5% and 97.5% quantiles: tabulated, then by Wilson and Hilferty's approximation.
fn chi_squared(freedom: usize) -> [f64; 2] {
    const SMALL: [[f64; 2]; 6] = [
        [0.000_982, 5.024],
        [0.0506, 7.378],
        [0.216, 9.348],
        [0.484, 11.143],
        [0.831, 12.833],
        [1.237, 14.449],
    ];
    let n = freedom as f64;
    let variance = 2.0 / (9.0 * n);
    let approximate = |z: f64| n * (1.0 - variance + z * variance.sqrt()).powi(3);
    SMALL
        .get(freedom - 1)
        .copied()
        .unwrap_or([-NORMAL_975, NORMAL_975].map(approximate))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_published_tables() {
        for (freedom, expected) in [(4, 2.776), (7, 2.365), (10, 2.228), (30, 2.042)] {
            assert!((student_t(freedom) - expected).abs() < 0.002, "{freedom}");
        }
        let [low, high] = chi_squared(10);
        assert!((low - 3.247).abs() < 0.03 && (high - 20.483).abs() < 0.03);
    }

    #[test]
    fn a_ratio_is_less_certain_than_its_parts_and_a_mean_more() {
        let estimate = Estimate::from_logs(2.0_f64.ln(), 0.1 / 5.0_f64.sqrt(), 5);
        assert!((estimate.high - 2.2644).abs() < 1e-3);
        assert!((estimate.over(estimate).high - 1.1919).abs() < 1e-3);
        assert!((Estimate::geometric_mean([estimate; 4]).unwrap().high - 2.1281).abs() < 1e-3);
    }

    #[test]
    fn one_interrupted_sample_moves_nothing() {
        let with_slowest = |slowest| {
            Estimate::of_logs([10.0, 11.0, slowest, 9.0, 12.0].map(f64::ln).into()).unwrap()
        };
        let calm = with_slowest(13.0);
        assert_eq!(calm, with_slowest(900.0));
        assert!(
            (calm.value - 10.970).abs() < 1e-3 && (calm.high - 15.112).abs() < 1e-2,
            "{calm:?}"
        );
    }

    #[test]
    fn one_repetition_bounds_nothing() {
        let ratio = Estimate::from_logs(0.5, 0.0, 1).over(Estimate::exact(2.0));
        assert_eq!((ratio.low, ratio.high), (0.0, f64::INFINITY));
    }
}
