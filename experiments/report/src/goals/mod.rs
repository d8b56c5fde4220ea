//! The project's design goals for speed and space, and whether a run meets them.
//!
//! Each file lists the goals of one part of the project, as rows for the evaluator in
//! [`checks`](crate::checks). A goal is written down before it is measured, and is never dropped.

mod compressed;
mod dense;
mod paper;
mod sequences;
#[cfg(test)]
mod tests;
mod text;

use crate::checks::{Bound, Check, Formula, Outcome, Over, Unit, evaluate};
use crate::data::{Case, Measured};
use crate::format;
use crate::table::{Cell, Table, Tone};

/// The inputs that a goal names; `None` for one that the run lacks.
type Inputs<'a> = [Option<Case<'a>>];

/// The goals of one part of the project.
struct Area {
    /// The stem of its table's file.
    name: &'static str,
    title: &'static str,
    goals: fn(&Measured) -> Vec<Check<'_>>,
}

#[rustfmt::skip]
const OF_THE_PAPER: [Area; 1] = [
    Area { name: "targets-paper", title: "Goals for the paper's structures", goals: paper::goals },
];

#[rustfmt::skip]
const OF_THE_FIELD: [Area; 5] = [
    Area { name: "targets-dense", title: "Goals for DenseBitVec", goals: dense::goals },
    Area { name: "targets-compressed", title: "Goals for CompressedBitVec", goals: compressed::goals },
    Area { name: "targets-elias-fano", title: "Goals for EliasFano", goals: sequences::elias_fano },
    Area { name: "targets-wavelet", title: "Goals for WaveletMatrix", goals: sequences::wavelet_matrix },
    Area { name: "targets-text", title: "Goals for WaveletTree and FmIndex", goals: text::goals },
];

/// A goal for the geometric mean over its inputs.
fn mean<'a>(
    inputs: &Inputs<'a>,
    text: impl Into<String>,
    bound: Bound,
    formula: Formula,
) -> Check<'a> {
    Check {
        text: text.into(),
        formula,
        inputs: inputs.to_vec(),
        name_of: |case| case.label(),
        over: Over::GeometricMean,
        bound,
        unit: Unit::Factor,
    }
}

/// A goal that each of its inputs must meet.
fn worst<'a>(
    inputs: &Inputs<'a>,
    text: impl Into<String>,
    bound: Bound,
    formula: Formula,
) -> Check<'a> {
    Check {
        over: Over::Worst,
        ..mean(inputs, text, bound, formula)
    }
}

fn in_unit(unit: Unit, goal: Check) -> Check {
    Check { unit, ..goal }
}

fn all<'a>(cases: impl IntoIterator<Item = Case<'a>>) -> Vec<Option<Case<'a>>> {
    cases.into_iter().map(Some).collect()
}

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
        match outcome
            .estimate
            .map(|estimate| outcome.check.bound.accepts(estimate.or_at_face_value()))
        {
            Some(Some(true)) => Self::Met,
            Some(Some(false)) => Self::Missed,
            Some(None) => Self::TooClose,
            None => Self::NotMeasured,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Met => "met",
            Self::Missed => "missed",
            Self::TooClose => "too close to call",
            Self::NotMeasured => "not measured",
        }
    }

    fn tone(self) -> Tone {
        match self {
            Self::Met => Tone::Good,
            Self::Missed => Tone::Bad,
            Self::TooClose | Self::NotMeasured => Tone::Open,
        }
    }
}

/// The goals that one experiment bears on.
pub struct Goals {
    pub tables: Vec<Table>,
    statuses: Vec<Status>,
}

impl Goals {
    pub fn of_the_paper(run: &Measured) -> Self {
        Self::judge(run, &OF_THE_PAPER)
    }

    pub fn of_the_field(run: &Measured) -> Self {
        Self::judge(run, &OF_THE_FIELD)
    }

    fn judge(run: &Measured, areas: &[Area]) -> Self {
        let (mut tables, mut statuses) = (Vec::new(), Vec::new());
        for area in areas {
            let outcomes = evaluate(run, (area.goals)(run));
            statuses.extend(outcomes.iter().map(Status::of));
            tables.push(table(area, outcomes));
        }
        Self { tables, statuses }
    }

    /// Such as "3 met, 1 missed, 0 too close to call and 0 not measured".
    pub fn tally(&self) -> String {
        let count = |wanted| {
            self.statuses
                .iter()
                .filter(|&&status| status == wanted)
                .count()
        };
        format::list(Status::ALL.map(|status| format!("{} {}", count(status), status.label())))
    }
}

fn table(area: &Area, outcomes: Vec<Outcome>) -> Table {
    let status = |outcome: &Outcome| {
        let is_partial = (1..outcome.check.inputs.len()).contains(&outcome.readings.len());
        let (status, scope) = (
            Status::of(outcome),
            if is_partial { " where measured" } else { "" },
        );
        Cell::Judged(status.tone(), format!("{}{scope}", status.label()))
    };
    Table::over(outcomes)
        .prose("Quantity", |goal| goal.check.text.clone())
        .column("Goal", |goal| goal.check.bound.describe(goal.check.unit))
        .column("Measured", |goal| goal.check.unit.cell(goal.estimate))
        .column("Status", status)
        .column("Judged by", |goal| {
            if goal.check.over == Over::Worst {
                "worst"
            } else {
                "mean"
            }
        })
        .column("Inputs", |goal| {
            format!("{} of {}", goal.readings.len(), goal.check.inputs.len())
        })
        .column("Worst", |goal| {
            goal.check
                .unit
                .cell(goal.worst().map(|reading| reading.estimate.value))
        })
        .column("Worst input", |goal| {
            goal.worst()
                .map(|reading| (goal.check.name_of)(reading.case))
        })
        .named(area.name, area.title)
}
