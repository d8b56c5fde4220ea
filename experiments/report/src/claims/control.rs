//! A test of the intervals on the run itself: one contestant, entered twice, must tie with itself.

use pareto_bits_samples::Contestant::{FastPublished, FastTwin};
use pareto_bits_samples::InputKind;

use crate::data::{Case, Measured, Query};
use crate::stats::Estimate;
use crate::table::{Cell, Column, Table};
use crate::unit::Unit;

/// Of 13 sound intervals, this many or more miss in under one run in 300.
const TOO_MANY_MISSES: usize = 4;

struct Trial<'a> {
    case: Case<'a>,
    query: Query,
    ratio: Estimate,
}

pub struct Control<'a>(Vec<Trial<'a>>);

impl<'a> Control<'a> {
    pub fn of(run: &'a Measured) -> Self {
        let trials = |case: Case<'a>| {
            case.queries(FastTwin).filter_map(move |query| {
                let ratio = case.time_ratio(FastTwin, FastPublished, query)?.estimate();
                Some(Trial { case, query, ratio })
            })
        };
        Self(
            run.of_kinds(&[InputKind::Uniform])
                .into_iter()
                .flat_map(trials)
                .collect(),
        )
    }

    fn misses(&self) -> usize {
        self.0.iter().filter(|trial| !trial.ratio.is_tie()).count()
    }

    pub fn sentence(&self) -> Option<String> {
        let errors = self.0.iter().map(|trial| (trial.ratio.value - 1.0).abs());
        Some(format!(
            "As a control, Fast ran twice, and should tie with itself. {} of {} intervals hold 1, and no ratio is \
             more than {:.1}% from it.",
            self.0.len() - self.misses(),
            self.0.len(),
            (errors.reduce(f64::max)? * 1000.0).ceil() / 10.0
        ))
    }

    pub fn warning(&self) -> Option<String> {
        (self.misses() >= TOO_MANY_MISSES).then(|| {
            format!(
                "Two copies of one structure differed in {} of {} comparisons, so this run's intervals are too narrow.",
                self.misses(),
                self.0.len()
            )
        })
    }

    pub fn table(&self) -> Table {
        let columns = [
            "Input",
            "Query",
            "Second copy's time over the first's",
            "Holds 1",
        ];
        let mut table = Table::new("control", "Fast against itself", columns.map(Column::new));
        for Trial { case, query, ratio } in &self.0 {
            table.push([
                Cell::text(case.label()),
                Cell::text(query.label()),
                Unit::FineFactor.cell(Some(*ratio)),
                Cell::text(if ratio.is_tie() { "yes" } else { "no" }),
            ]);
        }
        table
    }
}
