//! One goal, its readings, and its status.

use crate::data::Case;
use crate::stats::{Estimate, Quantity};
use crate::table::{Cell, Column, Tone};
use crate::unit::{Bound, Unit};

/// How a goal's inputs combine into one figure.
#[derive(Clone, Copy)]
pub enum Over {
    GeometricMean,
    Worst,
}

/// From best to worst, for those that were measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Met,
    TooClose,
    Missed,
    NotMeasured,
}

impl Status {
    pub const ALL: [Self; 4] = [Self::Met, Self::Missed, Self::TooClose, Self::NotMeasured];

    pub fn label(self) -> &'static str {
        match self {
            Self::Met => "met",
            Self::TooClose => "too close to call",
            Self::Missed => "missed",
            Self::NotMeasured => "not measured",
        }
    }
}

/// A goal's quantity on one input, or on one collection.
pub struct Reading {
    pub input: String,
    pub value: Quantity,
}

pub struct Target {
    pub goal: String,
    unit: Unit,
    bound: Bound,
    over: Over,
    readings: Vec<Reading>,
    inputs_named: usize,
}

impl Target {
    /// `value` gives a ratio of times, or an exact number.
    pub fn new<V: Into<Quantity>>(
        goal: impl Into<String>,
        bound: Bound,
        over: Over,
        inputs: &[Option<Case>],
        value: impl Fn(Case) -> Option<V>,
    ) -> Self {
        let reading = |case: Case| {
            Some(Reading {
                input: case.label(),
                value: value(case)?.into(),
            })
        };
        Self::of_readings(
            goal,
            bound,
            over,
            inputs.iter().map(|case| case.and_then(reading)).collect(),
        )
    }

    pub fn of_readings(
        goal: impl Into<String>,
        bound: Bound,
        over: Over,
        readings: Vec<Option<Reading>>,
    ) -> Self {
        Self {
            goal: goal.into(),
            unit: Unit::Factor,
            bound,
            over,
            inputs_named: readings.len(),
            readings: readings.into_iter().flatten().collect(),
        }
    }

    pub fn in_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    fn status_of(&self, estimate: Estimate) -> Status {
        match self.bound.accepts(estimate) {
            Some(true) => Status::Met,
            Some(false) => Status::Missed,
            None => Status::TooClose,
        }
    }

    /// Of those with the worst status, the one with the least to spare.
    fn worst(&self) -> Option<(&Reading, Estimate)> {
        let [low, high] = self.bound.ends();
        let slack = |estimate: Estimate| (estimate.value - low).min(high - estimate.value);
        let estimates = self
            .readings
            .iter()
            .map(|reading| (reading, reading.value.estimate()));
        estimates.min_by(|&(_, a), &(_, b)| {
            self.status_of(b)
                .cmp(&self.status_of(a))
                .then(slack(a).total_cmp(&slack(b)))
        })
    }

    pub fn measured(&self) -> Option<Estimate> {
        match self.over {
            Over::GeometricMean => {
                Quantity::geometric_mean(self.readings.iter().map(|reading| &reading.value))
                    .map(|mean| mean.estimate())
            }
            Over::Worst => self.worst().map(|(_, estimate)| estimate),
        }
    }

    pub fn status(&self) -> Status {
        self.measured()
            .map_or(Status::NotMeasured, |estimate| self.status_of(estimate))
    }

    pub fn columns() -> impl Iterator<Item = Column> {
        let outcome = [
            "Goal",
            "Measured",
            "Status",
            "Judged by",
            "Inputs",
            "Worst",
            "Worst input",
        ];
        [Column::prose("Quantity")]
            .into_iter()
            .chain(outcome.map(Column::new))
    }

    pub fn row(&self) -> [Cell; 8] {
        let (status, worst) = (self.status(), self.worst());
        let is_partial = (1..self.inputs_named).contains(&self.readings.len());
        let tone = match status {
            Status::Met => Tone::Good,
            Status::Missed => Tone::Bad,
            Status::TooClose | Status::NotMeasured => Tone::Open,
        };
        let over = match self.over {
            Over::GeometricMean => "mean",
            Over::Worst => "worst",
        };
        [
            Cell::text(&self.goal),
            Cell::text(self.bound.describe(self.unit)),
            self.unit.cell(self.measured()),
            Cell::Judged(
                tone,
                format!(
                    "{}{}",
                    status.label(),
                    if is_partial { " where measured" } else { "" }
                ),
            ),
            Cell::text(over),
            Cell::text(format!("{} of {}", self.readings.len(), self.inputs_named)),
            self.unit
                .cell(worst.map(|(_, estimate)| Estimate::exact(estimate.value))),
            worst.map_or(Cell::Missing, |(reading, _)| Cell::text(&reading.input)),
        ]
    }
}
