//! Reads `data/goals.csv`, in which each goal is one row.

use anyhow::{Context, Result, bail};
use pareto_bits_samples::unstable::{ContestantId as Id, ModeId};
use pareto_bits_samples::{Build, parse_density, parse_size};
use serde::Deserialize;

use super::figures::Figure;
use super::inputs::Inputs;
use crate::checks::{Bound, Check, Over, Time, Unit, Who, figure, time};
use crate::data::{Measured, Query};
use crate::field::Rivals;

#[derive(Deserialize)]
pub struct Goal {
    /// The part of the project. Its table is `targets-{area}`.
    pub area: String,
    only_on: Option<Machine>,
    /// `{native}` in it stands for the name of the native build.
    quantity: String,
    judged_by: Over,
    pub inputs: Inputs,
    at_least: Option<f64>,
    at_most: Option<f64>,
    unit: Unit,
    /// A goal is on a figure, or else on the ratio of two times.
    figure: Option<Figure>,
    time: String,
    over_time: String,
}

/// The native build has the goals of its kernel's width.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Machine {
    X86,
    Avx512Kernel,
    Avx2Kernel,
    NarrowKernel,
}

/// The goals that apply to the run's machine.
pub fn goals(run: &Measured) -> Result<Vec<Goal>> {
    let kernel = match run.dataset.run.kernel.as_str() {
        "avx512" => Machine::Avx512Kernel,
        "avx2" => Machine::Avx2Kernel,
        _ => Machine::NarrowKernel,
    };
    let is_x86 = run.dataset.machine.arch == "x86_64";
    let applies = |machine| machine == kernel || machine == Machine::X86 && is_x86;
    let mut reader = csv::Reader::from_reader(&include_bytes!("../../data/goals.csv")[..]);
    let mut goals: Vec<Goal> = reader.deserialize().collect::<Result<_, _>>()?;
    goals.retain(|goal| goal.only_on.is_none_or(applies));
    Ok(goals)
}

impl Goal {
    pub fn check<'a>(&self, run: &'a Measured) -> Result<Check<'a>> {
        let native = run.build_label(Build::Native);
        let bound = match (self.at_least, self.at_most) {
            (Some(least), None) => Bound::AtLeast(least),
            (None, Some(most)) => Bound::AtMost(most),
            _ => bail!("the goal {:?} should have one bound", self.quantity),
        };
        let formula = match self.figure {
            Some(own) => figure(move |case| own.on(case)),
            None => parse_time(&self.time)?.over(parse_time(&self.over_time)?),
        };
        Ok(Check {
            text: self.quantity.replace("{native}", &native),
            inputs: self.inputs.of(run),
            over: self.judged_by,
            unit: self.unit,
            formula,
            bound,
        })
    }
}

/// Reads such as `best-rival rank dependent x86-64-v3`: whose time, the operation, and then any
/// mode, build, length or density that differs from the usual one or from the input's.
fn parse_time(text: &str) -> Result<Time> {
    let mut words = text.split(' ');
    let (who, operation) = words
        .next()
        .zip(words.next())
        .context("a goal lacks a time")?;
    let who = match who.strip_prefix("best-") {
        Some(class) => Who::FastestOf(Rivals::named(class).context("a class is unknown")?),
        None => Who::One(who.parse::<Id>().map_err(anyhow::Error::msg)?),
    };
    let mut own = time(
        who,
        Query::of(operation.parse().map_err(anyhow::Error::msg)?),
    );
    for word in words {
        if let Some(&mode) = ModeId::KNOWN.iter().find(|mode| mode.id() == word) {
            own.query.mode = mode;
        } else if let Ok(build) = word.parse() {
            own.query.build = build;
        } else if word.ends_with('%') {
            own.percent = Some(parse_density(word).map_err(anyhow::Error::msg)?);
        } else {
            own.len = Some(parse_size(word).map_err(anyhow::Error::msg)?);
        }
    }
    Ok(own)
}
