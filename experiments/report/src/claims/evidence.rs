//! The timings of one form of the paper's structures, on the paper's own inputs.

use pareto_bits_samples::{Contestant, Form};

use super::check::Ratio;
use crate::data::{Case, Measured, Query};
use crate::paper::reference::{Layout, MAIN_PERCENT, MAIN_SIZE, PERCENTS};
use crate::stats::Quantity;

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

/// Times from different heats are no evidence: the machine may have changed its speed in between.
pub fn by_round(first: Option<&Quantity>, second: Option<&Quantity>) -> Option<Quantity> {
    first
        .filter(|first| second.is_some_and(|second| first.shares_rounds_with(second)))?
        .over(second?)
}

impl<'a> Evidence<'a> {
    pub fn who(self, layout: &Layout) -> Contestant {
        layout.in_form(self.form)
    }

    pub fn main_input(self) -> Option<Case<'a>> {
        self.run.uniform(MAIN_SIZE, MAIN_PERCENT)
    }

    pub fn at_size(self, who: Contestant, query: Query, len: u64) -> Option<&'a Quantity> {
        self.run.uniform(len, MAIN_PERCENT)?.rounds(who, query)
    }

    pub fn at_density(self, who: Contestant, query: Query, percent: f64) -> Option<&'a Quantity> {
        self.run.uniform(MAIN_SIZE, percent)?.rounds(who, query)
    }

    /// The time of one over that of the other, at 50% ones.
    pub fn lead(self, contestants: [Contestant; 2], query: Query, len: u64) -> Option<Quantity> {
        let [slower, faster] = contestants.map(|who| self.at_size(who, query, len));
        by_round(slower, faster)
    }

    /// A structure's time for one query over its time for another, on the main input.
    pub fn across_queries(self, layout: &Layout, queries: [Query; 2]) -> Option<Quantity> {
        let [first, second] = queries.map(|query| self.at_size(self.who(layout), query, MAIN_SIZE));
        by_round(first, second)
    }

    /// A structure's time at one density over its time at another.
    pub fn across_densities(
        self,
        layout: &Layout,
        query: Query,
        [first, second]: [usize; 2],
    ) -> Ratio {
        let paper = if query == Query::RANK {
            layout.rank_by_density
        } else {
            layout.select_by_density
        };
        let time = |density: usize| self.at_density(self.who(layout), query, PERCENTS[density]);
        Ratio {
            quantity: format!(
                "{}'s {} time at {}% ones over that at {}%",
                layout.name,
                query.label(),
                PERCENTS[first],
                PERCENTS[second]
            ),
            paper: paper[first] / paper[second],
            ours: by_round(time(first), time(second)),
        }
    }

    /// SDSL where it ran, or else its stand-in.
    pub fn sdsl_or(self, stand_in: Contestant) -> Contestant {
        if self.run.has(Contestant::SdslPlain) {
            Contestant::SdslPlain
        } else {
            stand_in
        }
    }
}

/// What to call the outcome of [`Evidence::sdsl_or`].
pub fn rival_name(rival: Contestant) -> &'static str {
    if rival.is_sdsl() {
        "SDSL"
    } else {
        rival.label()
    }
}
