//! The project's design goals for speed and space, and whether a run meets them.

mod compressed;
mod dense;
mod paper;
#[cfg(test)]
mod tests;
mod wavelet;

use crate::data::{Case, Measured};
use crate::format;
use crate::stats::{Estimate, geometric_mean};
use crate::table::{Cell, Column, Table};
use crate::unit::{Bound, Unit};

/// How a goal's inputs combine into one figure.
#[derive(Clone, Copy)]
enum Over {
    GeometricMean,
    Worst,
}

/// The inputs that a goal names; `None` for one that the run lacks.
type Inputs<'a> = Vec<Option<Case<'a>>>;

struct Reading {
    input: String,
    value: f64,
}

pub struct Target {
    goal: String,
    unit: Unit,
    bound: Bound,
    over: Over,
    readings: Vec<Reading>,
    inputs_named: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Met,
    Missed,
    NotMeasured,
}

/// The goals of one part of the project.
pub struct Area<'a> {
    name: &'static str,
    title: &'static str,
    note: String,
    pub run: &'a Measured,
    pub targets: Vec<Target>,
}

pub fn areas<'a>(paper: Option<&'a Measured>, field: Option<&'a Measured>) -> Vec<Area<'a>> {
    let of_field = field
        .into_iter()
        .flat_map(|run| [dense::area(run), compressed::area(run), wavelet::area(run)]);
    paper.map(paper::area).into_iter().chain(of_field).collect()
}

impl Target {
    fn new(
        goal: impl Into<String>,
        bound: Bound,
        over: Over,
        inputs: &[Option<Case>],
        value: impl Fn(Case) -> Option<f64>,
    ) -> Self {
        let reading = |&case: &Case| {
            Some(Reading {
                input: case.label(),
                value: value(case)?,
            })
        };
        let readings = inputs.iter().flatten().filter_map(reading).collect();
        Self {
            goal: goal.into(),
            unit: Unit::Factor,
            bound,
            over,
            readings,
            inputs_named: inputs.len(),
        }
    }

    fn in_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    fn worst(&self) -> Option<&Reading> {
        let [low, high] = self.bound.ends();
        let slack = |reading: &Reading| (reading.value - low).min(high - reading.value);
        self.readings
            .iter()
            .min_by(|a, b| slack(a).total_cmp(&slack(b)))
    }

    fn measured(&self) -> Option<f64> {
        match self.over {
            Over::GeometricMean => {
                geometric_mean(self.readings.iter().map(|reading| reading.value))
            }
            Over::Worst => self.worst().map(|reading| reading.value),
        }
    }

    pub fn status(&self) -> Status {
        match self.measured() {
            Some(value) if self.bound.accepts(value) => Status::Met,
            Some(_) => Status::Missed,
            None => Status::NotMeasured,
        }
    }

    fn row(&self) -> [Cell; 8] {
        let show = |value: Option<f64>| self.unit.cell(value.map(Estimate::exact));
        let partly = if self.readings.len() < self.inputs_named {
            " where measured"
        } else {
            ""
        };
        let status = match self.status() {
            Status::Met => format!("met{partly}"),
            Status::Missed => format!("missed{partly}"),
            Status::NotMeasured => "not measured".to_owned(),
        };
        let over = match self.over {
            Over::GeometricMean => "mean",
            Over::Worst => "worst",
        };
        [
            Cell::text(&self.goal),
            Cell::text(self.bound.describe(self.unit)),
            show(self.measured()),
            Cell::Strong(status),
            Cell::text(over),
            Cell::text(format!("{} of {}", self.readings.len(), self.inputs_named)),
            show(self.worst().map(|reading| reading.value)),
            self.worst()
                .map_or(Cell::Missing, |reading| Cell::text(&reading.input)),
        ]
    }
}

impl Area<'_> {
    pub fn table(&self) -> Table {
        let outcome = [
            "Goal",
            "Measured",
            "Status",
            "Judged by",
            "Inputs",
            "Worst",
            "Worst input",
        ]
        .map(Column::new);
        let mut table = Table::new(
            self.name,
            self.title,
            [Column::prose("Quantity")].into_iter().chain(outcome),
        );
        self.targets
            .iter()
            .for_each(|target| table.push(target.row()));
        table.note(&self.note)
    }
}

pub fn tally(areas: &[Area]) -> String {
    let count = |status| {
        areas
            .iter()
            .flat_map(|area| &area.targets)
            .filter(|target| target.status() == status)
            .count()
    };
    format::list([
        format!("{} met", count(Status::Met)),
        format!("{} missed", count(Status::Missed)),
        format!("{} not measured", count(Status::NotMeasured)),
    ])
}

fn uniform_grid<'a>(run: &'a Measured, lengths: &[u64], percents: &[f64]) -> Inputs<'a> {
    lengths
        .iter()
        .flat_map(|&len| {
            percents
                .iter()
                .map(move |&percent| run.uniform(len, percent))
        })
        .collect()
}

fn all<'a>(cases: impl IntoIterator<Item = Case<'a>>) -> Inputs<'a> {
    cases.into_iter().map(Some).collect()
}
