//! Made-up samples, for tests only.

// Each test program uses its own part of this.
#![allow(dead_code)]

mod field;
mod paper;

use pareto_bits_samples::unstable::{
    ContestantId as Id, Dataset, ModeId, OperationId, PartId, Schedule, SpaceSample, Timing,
};
use pareto_bits_samples::{Build, Contestant, Input, InputKind, Machine, Run};

pub use field::field;
pub use paper::{SIZES, paper};

const REPETITIONS: u32 = 5;
const QUERIES: u64 = 100_000;

fn empty() -> Dataset {
    let machine = Machine {
        cpu: "Imaginary CPU".into(),
        arch: "x86_64".into(),
        os: "linux".into(),
        cores: 2,
        l3_bytes: Some(32 << 20),
        ..Machine::default()
    };
    let run = Run {
        date: "2026-01-01".into(),
        repetitions: REPETITIONS,
        kernel: "avx512".into(),
        ..Run::default()
    };
    Dataset {
        machine,
        run,
        contestants: Contestant::ALL.iter().map(|&who| who.into()).collect(),
        ..Dataset::default()
    }
}

/// Gives each series the heat of its input, and each round a block of its own.
pub fn schedule(samples: &mut Dataset, heat: impl Fn(usize) -> u32) {
    let firsts = samples.timings.iter().filter(|row| row.repetition == 0);
    let schedule = firsts.map(|row| Schedule {
        input: row.input.clone(),
        contestant: row.contestant,
        build: row.build,
        operation: row.operation,
        mode: row.mode,
        heat: heat(
            samples
                .inputs
                .iter()
                .position(|input| input.name == row.input)
                .unwrap(),
        ),
        rounds_per_block: 1,
    });
    samples.schedule = schedule.collect();
}

fn native(mode: ModeId) -> (ModeId, Build) {
    (mode, Build::Native)
}

pub fn uniform_name(len: u64, percent: f64) -> String {
    format!("uniform-{len}-{percent}")
}

/// Adds the rows of the last input.
struct Recorder<'a>(&'a mut Dataset);

impl<'a> Recorder<'a> {
    fn new(samples: &'a mut Dataset, name: &str, kind: InputKind, len: u64, percent: f64) -> Self {
        let has_symbols = matches!(kind, InputKind::RandomBytes | InputKind::Text);
        samples.inputs.push(Input {
            name: name.into(),
            kind,
            len,
            density_percent: (kind == InputKind::Uniform).then_some(percent),
            ones: (!has_symbols).then_some((len as f64 * percent / 100.0) as u64),
            symbol_bits: has_symbols.then_some(8),
            credit: None,
        });
        Self(samples)
    }

    fn input(&self) -> &Input {
        self.0.inputs.last().unwrap()
    }

    /// Repetitions within 0.01% of `nanos`, which is their median.
    fn time(&mut self, contestant: Id, operation: OperationId, how: (ModeId, Build), nanos: f64) {
        let (mode, build) = how;
        for repetition in 0..REPETITIONS {
            let nanos = (nanos * (1.0 + 0.00005 * (f64::from(repetition) - 2.0)) * QUERIES as f64)
                .round() as u64;
            let input = self.input().name.clone();
            self.0.timings.push(Timing {
                input,
                contestant,
                build,
                operation,
                mode,
                repetition,
                count: QUERIES,
                nanos,
            });
        }
    }

    fn throughput(&mut self, contestant: Id, operation: OperationId, nanos: f64) {
        self.time(contestant, operation, native(ModeId::INDEPENDENT), nanos);
    }

    /// Times the same on fresh queries and on repeated ones.
    fn both_ways(&mut self, contestant: Id, operation: OperationId, nanos: f64) {
        for mode in [ModeId::INDEPENDENT, ModeId::REPEATED] {
            self.time(contestant, operation, native(mode), nanos);
        }
    }

    fn space(&mut self, contestant: Id, part: PartId, bits_per_bit: f64) {
        let bytes = (bits_per_bit * self.input().len as f64 / 8.0).round() as u64;
        self.0.space.push(SpaceSample {
            input: self.input().name.clone(),
            contestant,
            part,
            bytes,
        });
    }
}

pub fn scale_times(samples: &mut Dataset, factor: f64, applies: impl Fn(&Timing) -> bool) {
    for row in samples.timings.iter_mut().filter(|row| applies(row)) {
        row.nanos = (row.nanos as f64 * factor).round() as u64;
    }
}

pub fn scale_space(samples: &mut Dataset, factor: f64, applies: impl Fn(&SpaceSample) -> bool) {
    for row in samples.space.iter_mut().filter(|row| applies(row)) {
        row.bytes = (row.bytes as f64 * factor).round() as u64;
    }
}

pub fn remove_sdsl(samples: &mut Dataset) {
    samples
        .timings
        .retain(|row| !row.contestant.id().starts_with("sdsl"));
    samples
        .space
        .retain(|row| !row.contestant.id().starts_with("sdsl"));
}
