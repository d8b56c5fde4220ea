//! One run's samples, summarized and indexed for look-up.

mod aggregate;
mod case;
mod describe;
mod query;

use std::collections::BTreeMap;

use anyhow::Result;
use pareto_bits_samples::{Contestant, InputKind, Part, Samples, Subject};

pub use case::Case;
pub use query::Query;

use crate::stats::Summary;

/// The repetitions of one measurement share this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct SeriesKey {
    input: usize,
    contestant: Contestant,
    query: Query,
}

pub struct Measured {
    /// The machine's folder among the results.
    pub machine_name: String,
    pub samples: Samples,
    /// Milliseconds to compute RRR's tables.
    pub rrr_setup: Option<Summary>,
    times: BTreeMap<SeriesKey, Summary>,
    rrr_candidates: BTreeMap<usize, Summary>,
    bytes: BTreeMap<(usize, Contestant, Part), u64>,
}

impl Measured {
    pub fn new(machine_name: &str, samples: Samples) -> Result<Self> {
        let inputs: BTreeMap<&str, usize> = samples
            .inputs
            .iter()
            .map(|input| input.name.as_str())
            .zip(0..)
            .collect();
        let times = aggregate::summarize(samples.timings.iter().map(|row| {
            let query = Query {
                operation: row.operation,
                mode: row.mode,
                build: row.build,
            };
            (
                SeriesKey {
                    input: inputs[row.input.as_str()],
                    contestant: row.contestant,
                    query,
                },
                row.nanos_each(),
            )
        }))?;
        let rrr_candidates = aggregate::summarize(samples.rrr_candidates.iter().map(|row| {
            (
                inputs[row.input.as_str()],
                row.candidates as f64 / row.selects as f64,
            )
        }))?;
        let rrr_setup = aggregate::summarize(
            samples
                .rrr_setup
                .iter()
                .map(|row| ((), row.nanos as f64 / 1e6)),
        )?
        .remove(&());
        let bytes = samples
            .space
            .iter()
            .map(|row| {
                (
                    (inputs[row.input.as_str()], row.contestant, row.part),
                    row.bytes,
                )
            })
            .collect();
        Ok(Self {
            machine_name: machine_name.to_owned(),
            samples,
            rrr_setup,
            times,
            rrr_candidates,
            bytes,
        })
    }

    /// The inputs by kind, then by length and density; named files by density alone.
    fn cases(&self, keep: impl Fn(InputKind) -> bool) -> Vec<Case<'_>> {
        let mut cases: Vec<Case> = (0..self.samples.inputs.len())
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
