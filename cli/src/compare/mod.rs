//! `pbits compare`.

mod report;
mod workload;

use std::time::Instant;

use pareto_bits::{BitVec, CompressedBitVec, RankSelect};
use pareto_bits_input::{Budget, Error, SparseBits};

use crate::arguments::Source;
use crate::failure::{Cause, Failure};
use crate::info::{Facts, bits_per_item};
use crate::kind::{BitKind, with_structure};
use crate::terminal::{self, steps_bar, tell};
use crate::words::words;
use report::{Measured, Report, Skipped};
use workload::Workload;

pub fn run(source: &Source, json: bool) -> Result<(), Failure> {
    let bits = source.sparse()?;
    if bits.is_empty() {
        let message = "has length 0, so there is nothing to compare";
        return Err(Failure::about(&source.input, Cause::BadData, message));
    }
    if cfg!(debug_assertions) {
        tell("note: this is a debug build, whose times say little; build with --release");
    }
    let progress = steps_bar(BitKind::ALL.len());
    progress.set_message("a scan");
    let trial = Trial {
        source,
        workload: Workload::new(&bits),
        bits,
    };
    let (mut measured, mut skipped) = (Vec::new(), Vec::new());
    for kind in BitKind::ALL {
        progress.set_message(kind.to_string());
        let room = Budget::of_this_machine(kind.headroom_percent()).admit(trial.bits.len() as u128);
        match room {
            Ok(()) => measured.push(with_structure!(kind, B => trial.with_plain_bits::<B>(kind))?),
            Err(_) if kind == BitKind::Compressed => measured.push(trial.with_runs()?),
            Err(Error::TooLong { .. }) => skipped.push(Skipped {
                kind,
                reason: "too long for this kind",
            }),
            Err(_) => skipped.push(Skipped {
                kind,
                reason: "does not fit in memory",
            }),
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    let facts = Facts::default().with_bits(trial.bits.len(), trial.bits.count_ones());
    terminal::print(
        &Report::new(facts, trial.workload.queries(), measured, skipped),
        json,
    )
}

struct Trial<'a> {
    source: &'a Source,
    bits: SparseBits,
    workload: Workload,
}

impl Trial<'_> {
    fn with_plain_bits<B: RankSelect + From<BitVec>>(
        &self,
        kind: BitKind,
    ) -> Result<Measured, Failure> {
        let len = self.bits.len();
        // Spare room lets a structure pad and align the words without a new allocation.
        let mut plain = Vec::with_capacity(len.div_ceil(64) + 32);
        plain.extend(words(self.bits.runs(), len));
        let plain = BitVec::from_words(plain, len)
            .map_err(|error| Failure::from_library(&self.source.input, error))?;
        self.measure(kind, || Ok(B::from(plain)))
    }

    fn with_runs(&self) -> Result<Measured, Failure> {
        self.measure(BitKind::Compressed, || {
            CompressedBitVec::from_ranges(self.bits.runs(), self.bits.len())
        })
    }

    fn measure<B: RankSelect>(
        &self,
        kind: BitKind,
        build: impl FnOnce() -> Result<B, pareto_bits::Error>,
    ) -> Result<Measured, Failure> {
        let start = Instant::now();
        let built = build().map_err(|error| Failure::from_library(&self.source.input, error))?;
        let build_ms = start.elapsed().as_secs_f64() * 1e3;
        let times = self.workload.time(&built).map_err(|wrong| Failure {
            cause: Cause::WrongAnswer,
            message: format!(
                "the kind `{kind}` {wrong}. This is a bug in pareto-bits: please report it"
            ),
        })?;
        let bytes = built.space().total_bytes();
        Ok(Measured {
            kind,
            bytes,
            bits_per_bit: bits_per_item(bytes, self.bits.len()),
            build_ms,
            times,
        })
    }
}
