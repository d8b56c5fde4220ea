//! The project's design goals for speed and space, and whether a run meets them. A goal is written
//! down before it is measured, and is never dropped.

mod figures;
mod inputs;
mod rows;
#[cfg(test)]
mod tests;

use anyhow::Result;
use pareto_bits_samples::Experiment;

use crate::checks::{Outcome, Over, evaluate};
use crate::data::Measured;
use crate::format;
use crate::table::{Cell, Table, Tone};
use inputs::Inputs;
use rows::Goal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Met,
    Missed,
    TooClose,
    NotMeasured,
}

impl Status {
    const ALL: [Self; 4] = [Self::Met, Self::Missed, Self::TooClose, Self::NotMeasured];

    /// A figure from one sample has no interval, so its value decides. Its cell says so.
    fn of(outcome: &Outcome) -> Self {
        let estimate = outcome.estimate.map(|own| own.or_at_face_value());
        match estimate.map(|own| outcome.check.bound.accepts(own)) {
            Some(Some(true)) => Self::Met,
            Some(Some(false)) => Self::Missed,
            Some(None) => Self::TooClose,
            None => Self::NotMeasured,
        }
    }

    fn label_and_tone(self) -> (&'static str, Tone) {
        match self {
            Self::Met => ("met", Tone::Good),
            Self::Missed => ("missed", Tone::Bad),
            Self::TooClose => ("too close to call", Tone::Open),
            Self::NotMeasured => ("not measured", Tone::Open),
        }
    }
}

/// The goals that one experiment bears on, each with its outcome.
pub struct Goals<'a>(Vec<(Goal, Outcome<'a>)>);

impl<'a> Goals<'a> {
    pub fn judge(run: &'a Measured, experiment: Experiment) -> Result<Self> {
        let mut goals = rows::goals(run)?;
        goals.retain(|goal| (goal.area == "paper") == (experiment == Experiment::Paper));
        let checks: Result<Vec<_>> = goals.iter().map(|goal| goal.check(run)).collect();
        let outcomes = evaluate(run, checks?);
        Ok(Self(goals.into_iter().zip(outcomes).collect()))
    }

    /// Such as "3 met, 1 missed, 0 too close to call and 0 not measured".
    pub fn tally(&self) -> String {
        format::list(Status::ALL.map(|status| {
            let alike = self.0.iter().filter(|(_, own)| Status::of(own) == status);
            format!("{} {}", alike.count(), status.label_and_tone().0)
        }))
    }

    /// One table for each part of the project.
    pub fn tables(&self) -> Vec<Table> {
        let areas = self.0.chunk_by(|a, b| a.0.area == b.0.area);
        areas.map(table).collect()
    }
}

fn table(goals: &[(Goal, Outcome)]) -> Table {
    let counts = |own: &Outcome| (own.readings.len(), own.check.inputs.len());
    let status = |(_, own): &&(Goal, Outcome)| {
        let ((label, tone), (measured, named)) = (Status::of(own).label_and_tone(), counts(own));
        let is_partial = (1..named).contains(&measured);
        let scope = if is_partial { " where measured" } else { "" };
        Cell::Judged(tone, format!("{label}{scope}"))
    };
    let worst = |own: &Outcome| {
        own.check
            .unit
            .cell(own.worst().map(|own| own.estimate.value))
    };
    let worst_input = |(goal, own): &&(Goal, Outcome)| match own.worst()?.case {
        case if goal.inputs == Inputs::Collections => case.collection().map(str::to_owned),
        case => Some(case.label()),
    };
    Table::over(goals)
        .prose("Quantity", |(_, own)| own.check.text.clone())
        .column("Goal", |(_, own)| own.check.bound.describe(own.check.unit))
        .column("Measured", |(_, own)| own.check.unit.cell(own.estimate))
        .column("Status", status)
        .column("Judged by", |(_, own)| match own.check.over {
            Over::Mean => "mean",
            Over::Worst => "worst",
        })
        .column("Inputs", |(_, own)| {
            format!("{} of {}", counts(own).0, counts(own).1)
        })
        .column("Worst", |(_, own)| worst(own))
        .column("Worst input", worst_input)
        .named(format!("targets-{}", goals[0].0.area))
}
