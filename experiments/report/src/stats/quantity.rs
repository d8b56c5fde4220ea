//! A quantity that keeps its rounds for as long as it can, so that ratios cancel what the machine
//! did to both sides.

use std::collections::BTreeMap;

use super::Estimate;

/// A round's place in its heat. The structures were built anew for each block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Round {
    pub block: u32,
    pub within_block: u32,
}

#[derive(Clone, Debug)]
pub enum Quantity {
    /// The logarithm of its value in each of one or more rounds.
    ByRound {
        heat: u32,
        logs: BTreeMap<Round, f64>,
    },
    /// An exact value, or one that combines several heats.
    Pooled(Estimate),
}

impl From<f64> for Quantity {
    fn from(exact: f64) -> Self {
        Self::Pooled(Estimate::exact(exact))
    }
}

impl Quantity {
    /// Each block gives one value, and the interval comes from how the blocks differ. Rounds of one
    /// block share their structures' places in memory, so they are not independent.
    pub fn estimate(&self) -> Estimate {
        let logs = match self {
            Self::Pooled(estimate) => return *estimate,
            Self::ByRound { logs, .. } => Vec::from_iter(logs),
        };
        let of_block = |rounds: &[(&Round, &f64)]| {
            Some(
                Estimate::of_logs(rounds.iter().map(|(_, log)| **log).collect())?
                    .value
                    .ln(),
            )
        };
        let blocks = logs.chunk_by(|a, b| a.0.block == b.0.block);
        Estimate::of_logs(blocks.filter_map(of_block).collect()).expect("there is a round")
    }

    pub fn shares_rounds_with(&self, other: &Self) -> bool {
        matches!((self, other), (Self::ByRound { heat: a, .. }, Self::ByRound { heat: b, .. }) if a == b)
    }

    /// Round by round within a heat. Across heats, the interval does not cover the machine's drift
    /// from one to the other. `None` if page faults left no round to both.
    pub fn over(&self, other: &Self) -> Option<Self> {
        Self::by_round(&[self, other], |logs| logs[0] - logs[1])
            .unwrap_or_else(|| Some(Self::Pooled(self.estimate().over(other.estimate()))))
    }

    /// `None` if there are none.
    pub fn geometric_mean<'a>(quantities: impl IntoIterator<Item = &'a Self>) -> Option<Self> {
        let all = Vec::from_iter(quantities);
        Self::by_round(&all, |logs| logs.iter().sum::<f64>() / logs.len() as f64).unwrap_or_else(
            || {
                Estimate::geometric_mean(all.iter().map(|quantity| quantity.estimate()))
                    .map(Self::Pooled)
            },
        )
    }

    /// Combines the logarithms of each round that all have; the outer `None` if they are not of one heat.
    fn by_round(all: &[&Self], combine: impl Fn(&[f64]) -> f64) -> Option<Option<Self>> {
        let Self::ByRound { heat, logs } = all.first()? else {
            return None;
        };
        let in_round = |round: &Round| {
            let log = |quantity: &&Self| match quantity {
                Self::ByRound { logs, .. } => logs.get(round).copied(),
                Self::Pooled(_) => None,
            };
            Some((
                *round,
                combine(&all.iter().map(log).collect::<Option<Vec<f64>>>()?),
            ))
        };
        all.iter()
            .all(|other| other.shares_rounds_with(all[0]))
            .then(|| {
                let logs: BTreeMap<Round, f64> = logs.keys().filter_map(in_round).collect();
                (!logs.is_empty()).then_some(Self::ByRound { heat: *heat, logs })
            })
    }
}
