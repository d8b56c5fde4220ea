//! A product of powers of times, such as a ratio of two or a geometric mean of many ratios.

use std::collections::BTreeMap;

use super::Estimate;

/// The samples of one contestant for one query on one input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SeriesId {
    /// Only series of one heat shared their rounds.
    pub heat: u32,
    pub number: u32,
}

#[derive(Clone, Debug)]
pub struct Quantity {
    /// Each series' time enters the product with this exponent.
    pub(super) exponents: BTreeMap<SeriesId, f64>,
    /// The part of the product that is known already, such as a ratio of sizes.
    pub(super) factor: Estimate,
}

impl From<Estimate> for Quantity {
    fn from(factor: Estimate) -> Self {
        Self {
            exponents: BTreeMap::new(),
            factor,
        }
    }
}

impl From<SeriesId> for Quantity {
    fn from(series: SeriesId) -> Self {
        Self {
            exponents: [(series, 1.0)].into(),
            factor: 1.0.into(),
        }
    }
}

impl Quantity {
    pub fn times(mut self, other: &Self) -> Self {
        for (&series, exponent) in &other.exponents {
            *self.exponents.entry(series).or_default() += exponent;
        }
        self.exponents.retain(|_, exponent| exponent.abs() > 1e-12);
        Self {
            factor: self.factor.times(other.factor),
            ..self
        }
    }

    pub fn over(self, other: &Self) -> Self {
        self.times(&other.clone().powf(-1.0))
    }

    fn powf(mut self, power: f64) -> Self {
        self.exponents
            .values_mut()
            .for_each(|exponent| *exponent *= power);
        Self {
            factor: self.factor.powf(power),
            ..self
        }
    }

    /// The result is `None` if there are no quantities.
    pub fn geometric_mean(quantities: impl IntoIterator<Item = Self>) -> Option<Self> {
        let all = Vec::from_iter(quantities);
        let share = 1.0 / all.len() as f64;
        all.into_iter()
            .map(|quantity| quantity.powf(share))
            .reduce(|mean, next| mean.times(&next))
    }

    /// Whether all its times were taken side by side.
    pub fn is_of_one_heat(&self) -> bool {
        let heat = |series: Option<&SeriesId>| series.map(|series| series.heat);
        heat(self.exponents.keys().next()) == heat(self.exponents.keys().next_back())
    }
}
