//! One run's samples, summarized and indexed for look-up.

mod aggregate;
mod case;
mod describe;
mod query;

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use pareto_bits_samples::{Contestant, InputKind, Part, Recording, Samples, SeriesId, Subject};

pub use case::Case;
pub use query::Query;

use crate::stats::{Estimate, Quantity, Round, Summary};

/// The repetitions of one measurement share this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct SeriesKey {
    input: usize,
    contestant: Contestant,
    query: Query,
}

/// The samples of one measurement.
struct Series {
    summary: Summary,
    rounds: Quantity,
}

pub struct Measured {
    /// The machine's folder among the results.
    pub machine_name: String,
    pub recording: Recording,
    times: BTreeMap<SeriesKey, Series>,
    /// By series, and then by the number of distinct queries.
    repeated: BTreeMap<(SeriesKey, u64), Summary>,
    bytes: BTreeMap<(usize, Contestant, Part), u64>,
}

impl Measured {
    pub fn new(machine_name: &str, recording: impl Into<Recording>) -> Result<Self> {
        let recording: Recording = recording.into();
        let names = recording
            .samples
            .inputs
            .iter()
            .map(|input| input.name.as_str());
        let inputs: HashMap<&str, usize> = names.zip(0..).collect();
        let key = |series: SeriesId| SeriesKey {
            input: inputs[series.input],
            contestant: series.contestant,
            query: Query {
                operation: series.operation,
                mode: series.mode,
                build: series.build,
            },
        };
        let timings = || {
            recording
                .valid_timings()
                .map(|row| (key(row.series()), row))
        };
        let summaries = aggregate::summarize(timings().map(|(key, row)| (key, row.nanos_each())))?;

        let schedule: BTreeMap<_, _> = recording
            .schedule
            .iter()
            .map(|row| (key(row.series()), row))
            .collect();
        let mut rounds: BTreeMap<SeriesKey, BTreeMap<Round, f64>> = BTreeMap::new();
        for (key, row) in timings() {
            let per_block = schedule.get(&key).map_or(1, |row| row.rounds_per_block);
            let round = Round {
                block: row.repetition / per_block,
                within_block: row.repetition % per_block,
            };
            rounds
                .entry(key)
                .or_default()
                .insert(round, row.nanos_each().ln());
        }
        let series = |(key, logs): (SeriesKey, _)| {
            let heat = schedule.get(&key).map_or(key.input as u32, |row| row.heat);
            (
                key,
                Series {
                    summary: summaries[&key],
                    rounds: Quantity::ByRound { heat, logs },
                },
            )
        };
        let repeated = aggregate::summarize(recording.repeated.iter().map(|row| {
            let key = SeriesKey {
                input: inputs[row.input.as_str()],
                contestant: row.contestant,
                query: Query::of(row.operation),
            };
            ((key, row.distinct), row.nanos as f64 / row.count as f64)
        }))?;
        let sizes = recording.samples.space.iter();
        Ok(Self {
            machine_name: machine_name.to_owned(),
            times: rounds.into_iter().map(series).collect(),
            repeated,
            bytes: sizes
                .map(|row| {
                    (
                        (inputs[row.input.as_str()], row.contestant, row.part),
                        row.bytes,
                    )
                })
                .collect(),
            recording,
        })
    }

    pub fn samples(&self) -> &Samples {
        &self.recording.samples
    }

    /// Milliseconds to compute RRR's tables.
    pub fn rrr_setup(&self) -> Option<Estimate> {
        let rows = self.samples().rrr_setup.iter();
        Estimate::of_logs(rows.map(|row| (row.nanos as f64 / 1e6).ln()).collect())
    }

    pub fn all_cases(&self) -> Vec<Case<'_>> {
        self.cases(|_| true)
    }

    /// The position lists that were named one by one.
    pub fn named_lists(&self) -> Vec<Case<'_>> {
        let mut lists = self.of_kinds(&[InputKind::Positions]);
        lists.retain(|case| case.collection().is_none());
        lists
    }

    /// The other position lists, by the name of their collection.
    pub fn collections(&self) -> BTreeMap<&str, Vec<Case<'_>>> {
        let mut collections: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for case in self.of_kinds(&[InputKind::Positions]) {
            if let Some(name) = case.collection() {
                collections.entry(name).or_default().push(case);
            }
        }
        collections
    }

    /// The inputs by kind, then by length and density; named files by density alone.
    fn cases(&self, keep: impl Fn(InputKind) -> bool) -> Vec<Case<'_>> {
        let mut cases: Vec<Case> = (0..self.samples().inputs.len())
            .map(|index| Case::new(self, index))
            .collect();
        cases.retain(|case| keep(case.input.kind));
        let order = |case: &Case| {
            (
                case.input.kind,
                if case.input.kind == InputKind::Positions {
                    0
                } else {
                    case.input.len
                },
            )
        };
        cases.sort_by(|a, b| {
            order(a)
                .cmp(&order(b))
                .then(a.density().total_cmp(&b.density()))
        });
        cases
    }

    pub fn of_kinds(&self, kinds: &[InputKind]) -> Vec<Case<'_>> {
        self.cases(|kind| kinds.contains(&kind))
    }

    pub fn of_subject(&self, subject: Subject) -> Vec<Case<'_>> {
        self.cases(|kind| kind.subject() == subject)
    }

    pub fn find(&self, kind: InputKind, len: u64) -> Option<Case<'_>> {
        self.of_kinds(&[kind])
            .into_iter()
            .find(|case| case.input.len == len)
    }

    /// The random bits of exactly this length and percentage of ones.
    pub fn uniform(&self, len: u64, percent: f64) -> Option<Case<'_>> {
        self.of_kinds(&[InputKind::Uniform])
            .into_iter()
            .find(|case| case.is_uniform(len, percent))
    }

    /// The random bits of each length with each percentage, or `None` where the run lacks them.
    pub fn uniform_grid(&self, lengths: &[u64], percents: &[f64]) -> Vec<Option<Case<'_>>> {
        let of_length = |&len: &u64| {
            percents
                .iter()
                .map(move |&percent| self.uniform(len, percent))
        };
        lengths.iter().flat_map(of_length).collect()
    }

    /// The random bits nearest to 50% ones, and among those nearest to 1M bits: the paper's main input.
    pub fn focus(&self) -> Option<Case<'_>> {
        let distance = |case: &Case| {
            [
                (case.density() - 0.5).abs(),
                (case.input.len as f64 / 1e6).ln().abs(),
            ]
        };
        self.of_kinds(&[InputKind::Uniform])
            .into_iter()
            .min_by(|a, b| {
                distance(a)
                    .partial_cmp(&distance(b))
                    .expect("lengths are positive")
            })
    }

    /// The random inputs with the density of the focus, by length.
    pub fn size_sweep(&self) -> Vec<Case<'_>> {
        let density = self.focus().map(|focus| focus.density());
        let mut cases = self.of_kinds(&[InputKind::Uniform]);
        cases.retain(|case| Some(case.density()) == density);
        cases
    }

    /// The random inputs of the length that has the most densities; in a tie, that of the focus.
    pub fn density_sweep(&self) -> Vec<Case<'_>> {
        let focus = self.focus().map(|focus| focus.input.len);
        self.of_kinds(&[InputKind::Uniform])
            .chunk_by(|a, b| a.input.len == b.input.len)
            .max_by_key(|sweep| (sweep.len(), Some(sweep[0].input.len) == focus))
            .unwrap_or_default()
            .to_vec()
    }

    pub fn has(&self, contestant: Contestant) -> bool {
        self.times.keys().any(|key| key.contestant == contestant)
    }
}

/// Everybody who passes the test, in the order of the tables.
pub fn contestants(keep: impl Fn(Contestant) -> bool) -> Vec<Contestant> {
    Contestant::ALL
        .iter()
        .copied()
        .filter(|&contestant| keep(contestant))
        .collect()
}
