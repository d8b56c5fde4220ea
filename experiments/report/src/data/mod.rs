//! One run's samples, summarized and indexed for look-up.

mod case;
mod facts;
mod frames;
mod inputs;
mod query;
mod times;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Result, anyhow};
use pareto_bits_samples::Build;
use pareto_bits_samples::unstable::{ContestantId, Dataset, PartId, Profile};
use polars::prelude::DataFrame;

pub use case::Case;
pub use inputs::Uniform;
pub use query::Query;

use crate::stats::{Estimate, Quantity, Rounds, SeriesId, Summary, floats, integers};
use frames::Frames;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct SeriesKey {
    /// The input's place in the dataset.
    input: usize,
    contestant: ContestantId,
    query: Query,
}

struct Series {
    id: SeriesId,
    summary: Summary,
}

pub struct Measured {
    /// The machine's folder among the results.
    pub machine_name: String,
    pub dataset: Dataset,
    rounds: Rounds,
    series: BTreeMap<SeriesKey, Series>,
    times: BTreeMap<SeriesKey, Estimate>,
    /// The median times on lists of queries that repeat, by the length of the list.
    by_list: BTreeMap<SeriesKey, BTreeMap<u64, f64>>,
    sizes: DataFrame,
    /// The row of `sizes` for each input and contestant.
    size_rows: HashMap<(usize, ContestantId), usize>,
}

impl Measured {
    pub fn read(machine_name: &str, folder: &Path) -> Result<Self> {
        let dataset = Dataset::read(folder)?;
        let frames = Frames::load(folder, &dataset)?;
        let places: HashMap<&str, usize> = dataset
            .inputs
            .iter()
            .map(|input| input.name.as_str())
            .zip(0..)
            .collect();
        let structure = |frame: &DataFrame, row| -> Result<(usize, ContestantId)> {
            let name: String = parse(frame, "input", row)?;
            let input = places
                .get(name.as_str())
                .ok_or_else(|| anyhow!("the input {name:?} is unknown"))?;
            Ok((*input, parse(frame, "contestant", row)?))
        };

        let mut series = BTreeMap::new();
        let frame = &frames.series;
        let (numbers, heats, counts) = (
            integers(frame, "series")?,
            integers(frame, "heat")?,
            integers(frame, "len")?,
        );
        let (medians, deviations) = (floats(frame, "median")?, floats(frame, "deviation")?);
        for row in 0..frame.height() {
            let (input, contestant) = structure(frame, row)?;
            let query = Query {
                operation: parse(frame, "operation", row)?,
                mode: parse(frame, "mode", row)?,
                build: parse(frame, "build", row)?,
            };
            let id = SeriesId {
                heat: heats[row],
                number: numbers[row],
            };
            let summary = Summary {
                count: counts[row] as usize,
                median: medians[row],
                deviation: deviations[row],
            };
            series.insert(
                SeriesKey {
                    input,
                    contestant,
                    query,
                },
                Series { id, summary },
            );
        }

        let mut by_list: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        let frame = &frames.repeated;
        for (row, (distinct, median)) in floats(frame, "distinct")?
            .into_iter()
            .zip(floats(frame, "median")?)
            .enumerate()
        {
            let (input, contestant) = structure(frame, row)?;
            let query = Query::of(parse(frame, "operation", row)?);
            by_list
                .entry(SeriesKey {
                    input,
                    contestant,
                    query,
                })
                .or_default()
                .insert(distinct as u64, median);
        }

        let size_rows =
            (0..frames.sizes.height()).map(|row| Ok((structure(&frames.sizes, row)?, row)));
        let mut run = Self {
            machine_name: machine_name.to_owned(),
            size_rows: size_rows.collect::<Result<_>>()?,
            sizes: frames.sizes,
            rounds: Rounds::new(frames.samples)?,
            times: BTreeMap::new(),
            series,
            by_list,
            dataset,
        };
        run.times = run.anchored_times();
        Ok(run)
    }

    #[cfg(test)]
    pub fn of(dataset: &Dataset) -> Self {
        let folder = tempfile::tempdir().unwrap();
        dataset.write(folder.path()).unwrap();
        Self::read("test", folder.path()).unwrap()
    }

    /// The result is `None` if page faults left no round to all the quantity's series.
    pub fn estimate(&self, quantity: &Quantity) -> Option<Estimate> {
        self.rounds.estimate(quantity)
    }

    /// Makes later calls of [`estimate`](Self::estimate) for these quantities quick.
    pub fn prepare<'a>(&self, quantities: impl IntoIterator<Item = &'a Quantity>) {
        self.rounds.prepare(quantities);
    }

    /// The contestant must have been timed or sized, or be listed as skipped.
    pub fn profile(&self, who: ContestantId) -> &Profile {
        self.dataset
            .profile(who)
            .expect("the samples crate checks that a row's contestant is listed")
    }

    /// Its one name in every table and figure.
    pub fn label(&self, who: ContestantId) -> String {
        let released = || {
            who.released()
                .map_or(who.id(), |contestant| contestant.label())
        };
        self.dataset
            .profile(who)
            .map_or_else(released, |profile| &profile.label)
            .to_owned()
    }

    /// The run's contestants that pass the test, in the order of the tables.
    pub fn contestants(&self, keep: impl Fn(&Profile) -> bool) -> Vec<ContestantId> {
        let kept = self
            .dataset
            .contestants
            .iter()
            .filter(|profile| keep(profile));
        kept.map(|profile| profile.id).collect()
    }

    pub fn has_timed(&self, who: ContestantId) -> bool {
        self.series.keys().any(|key| key.contestant == who)
    }

    /// The parts that have a size, with those of the samples crate first.
    pub fn parts(&self) -> Vec<PartId> {
        let sized = self.sizes.get_column_names().into_iter().skip(2);
        let mut parts = Vec::from_iter(sized.filter_map(|name| name.parse::<PartId>().ok()));
        parts.sort_by_key(|part| {
            PartId::KNOWN
                .iter()
                .take_while(|&known| known != part)
                .count()
        });
        parts
    }

    /// The native build goes by the kernel that it gave the library.
    pub fn build_label(&self, build: Build) -> String {
        match build {
            Build::Native => format!("native ({})", self.dataset.run.kernel),
            _ => build.id().to_owned(),
        }
    }
}

fn parse<T: FromStr<Err: ToString>>(frame: &DataFrame, column: &str, row: usize) -> Result<T> {
    let text = frame.column(column)?.str()?.get(row).unwrap_or_default();
    text.parse()
        .map_err(|error: T::Err| anyhow!(error.to_string()))
}
