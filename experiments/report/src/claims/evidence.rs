//! The timings of one form of the paper's structures, on the paper's own inputs.

use pareto_bits_samples::{Contestant, Form};

use super::Check;
use crate::data::{Measured, Query};
use crate::paper::reference::{Layout, MAIN_PERCENT, MAIN_SIZE, PERCENTS};
use crate::stats::Estimate;

/// Places in [`PERCENTS`].
pub const AT_1: usize = 0;
pub const AT_10: usize = 1;
pub const AT_50: usize = 2;
pub const AT_90: usize = 3;
pub const AT_99: usize = 4;
pub const OFF_CENTRE: [usize; 4] = [AT_1, AT_10, AT_90, AT_99];

#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub run: &'a Measured,
    pub form: Form,
}

pub fn ratio(first: Option<Estimate>, second: Option<Estimate>) -> Option<Estimate> {
    Some(first?.over(second?))
}

impl Evidence<'_> {
    pub fn at_size(self, layout: &Layout, query: Query, len: u64) -> Option<Estimate> {
        self.run
            .uniform(len, MAIN_PERCENT)?
            .estimate(layout.in_form(self.form), query)
    }

    pub fn at_density(self, layout: &Layout, query: Query, percent: f64) -> Option<Estimate> {
        self.run
            .uniform(MAIN_SIZE, percent)?
            .estimate(layout.in_form(self.form), query)
    }

    pub fn on_main_input(self, layout: &Layout, query: Query) -> Option<Estimate> {
        self.at_size(layout, query, MAIN_SIZE)
    }

    /// Applies `check` to a structure's time at one density over its time at another.
    pub fn across_densities(
        self,
        check: fn(String, f64, Option<Estimate>) -> Check,
        layout: &Layout,
        query: Query,
        [first, second]: [usize; 2],
    ) -> Check {
        let paper = if query == Query::RANK {
            layout.rank_by_density
        } else {
            layout.select_by_density
        };
        check(
            format!(
                "{}'s {} time at {}% ones over that at {}%",
                layout.name,
                query.label(),
                PERCENTS[first],
                PERCENTS[second]
            ),
            paper[first] / paper[second],
            ratio(
                self.at_density(layout, query, PERCENTS[first]),
                self.at_density(layout, query, PERCENTS[second]),
            )
            .map(|ratio| ratio.over(self.drift())),
        )
    }

    /// A ratio of 1, as uncertain as the machine's speed is from one input to another.
    fn drift(self) -> Estimate {
        let (mut squares, mut freedom) = (0.0, 0);
        for control in [Contestant::WordRead, Contestant::SucdsRank9Sel] {
            let times = PERCENTS.iter().filter_map(|&percent| {
                self.run
                    .uniform(MAIN_SIZE, percent)?
                    .time(control, Query::RANK)
            });
            let logs: Vec<f64> = times.map(f64::ln).collect();
            let mean = logs.iter().sum::<f64>() / logs.len() as f64;
            squares += logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>();
            freedom += logs.len().saturating_sub(1);
        }
        // Two inputs take part in a ratio, and each drifts.
        Estimate::from_logs(0.0, (2.0 * squares / freedom as f64).sqrt(), freedom + 1)
    }

    /// SDSL where it ran, or else its stand-in; with the name to show.
    pub fn sdsl_or(self, stand_in: Contestant) -> (Contestant, String) {
        if self.run.has(Contestant::SdslPlain) {
            (Contestant::SdslPlain, "SDSL".to_owned())
        } else {
            (
                stand_in,
                format!("{} (stand-in for SDSL)", stand_in.label()),
            )
        }
    }
}
