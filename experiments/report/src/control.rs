//! A test of the intervals on the run itself: a contestant that is entered twice must tie with itself.

use pareto_bits_samples::unstable::ContestantId as Id;
use serde::Serialize;
use statrs::distribution::{Binomial, DiscreteCDF};

use crate::checks::Unit;
use crate::data::{Case, Measured, Query};
use crate::stats::{Estimate, Quantity};
use crate::table::Table;

/// A sound interval misses the truth this often.
const MISS_RATE: f64 = 0.05;
/// The intervals are called too narrow if sound ones would miss as often in fewer runs than this.
const UNLIKELY: f64 = 1.0 / 300.0;

/// A copy's time over the original's, for one query on one input.
struct Trial<'a> {
    case: Case<'a>,
    copy: Id,
    original: Id,
    query: Query,
    ratio: Estimate,
}

pub struct Controls<'a>(Vec<Trial<'a>>);

/// How one copy fared.
#[derive(Serialize)]
pub struct Control {
    copy: String,
    original: String,
    pub trials: usize,
    ties: usize,
    /// The distance from 1 of the farthest ratio.
    farthest_percent: f64,
    pub differs: bool,
}

impl<'a> Controls<'a> {
    pub fn of(run: &'a Measured) -> Self {
        let mut pairs = Vec::new();
        for (copy, original) in run
            .dataset
            .contestants
            .iter()
            .filter_map(|profile| Some((profile.id, profile.copy_of?)))
        {
            for case in run.all_cases() {
                let queries = case.queries(copy).into_iter();
                pairs.extend(queries.filter_map(|query| {
                    Some((
                        case,
                        copy,
                        original,
                        query,
                        case.time_ratio(copy, original, query)?,
                    ))
                }));
            }
        }
        run.prepare(pairs.iter().map(|(.., ratio)| ratio));
        let trial = |(case, copy, original, query, ratio): (_, _, _, _, Quantity)| {
            let ratio = run
                .estimate(&ratio)
                .filter(|ratio| !ratio.is_from_one_sample())?;
            Some(Trial {
                case,
                copy,
                original,
                query,
                ratio,
            })
        };
        Self(pairs.into_iter().filter_map(trial).collect())
    }

    pub fn summaries(&self) -> Vec<Control> {
        let summary = |trials: &[Trial]| {
            let ties = trials.iter().filter(|trial| trial.ratio.is_tie()).count();
            let farthest = trials
                .iter()
                .map(|trial| (trial.ratio.value - 1.0).abs())
                .fold(0.0, f64::max);
            let sound = Binomial::new(1.0 - MISS_RATE, trials.len() as u64)
                .expect("the rate is a probability");
            Control {
                copy: trials[0].case.run.label(trials[0].copy),
                original: trials[0].case.run.label(trials[0].original),
                trials: trials.len(),
                ties,
                farthest_percent: (farthest * 1000.0).ceil() / 10.0,
                differs: sound.cdf(ties as u64) < UNLIKELY,
            }
        };
        self.0
            .chunk_by(|a, b| a.copy == b.copy)
            .map(summary)
            .collect()
    }

    pub fn table(&self) -> Table {
        Table::over(&self.0)
            .column("Copy", |trial| trial.case.run.label(trial.copy))
            .column("Input", |trial| trial.case.label())
            .column("Query", |trial| trial.query.full_label())
            .column("The copy's time over the original's", |trial| {
                Unit::FineFactor.cell(Some(trial.ratio))
            })
            .column("Holds 1", |trial| trial.ratio.is_tie())
            .named("control")
    }
}
