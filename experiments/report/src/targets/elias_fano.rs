//! Goals for `EliasFano`.

use pareto_bits_samples::Contestant::{self, EliasFano, SequenceSucds, SequenceSux, SequenceVers};
use pareto_bits_samples::InputKind::{ClusteredValues, UniformValues};
use pareto_bits_samples::{Mode, Operation};

use super::target::{Over, Target};
use super::{Area, Inputs};
use crate::data::{Case, Measured, Query};
use crate::unit::Bound::{AtLeast, AtMost};

const LENGTHS: [u64; 4] = [100_000, 1_000_000, 10_000_000, 100_000_000];
const RIVALS: [Contestant; 3] = [SequenceSux, SequenceVers, SequenceSucds];

pub fn area(run: &Measured) -> Area<'_> {
    let inputs = |lengths: &[u64]| -> Inputs {
        lengths
            .iter()
            .flat_map(|&len| [UniformValues, ClusteredValues].map(|kind| run.find(kind, len)))
            .collect()
    };
    let (every, largest) = (inputs(&LENGTHS), inputs(&LENGTHS[3..]));
    let mut targets = Vec::new();
    for query in [Operation::Get, Operation::Successor].map(Query::of) {
        let speed_up = |case: Case| case.speed_up(EliasFano, &RIVALS, query);
        let in_batches = |case: Case| {
            let theirs = case.rounds(case.fastest(RIVALS, query)?, query)?;
            theirs.over(case.rounds(EliasFano, query.in_mode(Mode::Batch))?)
        };
        let goal = |text: &str| format!("{}: speed-up {text}", query.label());
        targets.extend([
            Target::new(
                goal("over the best rival"),
                AtLeast(1.2),
                Over::GeometricMean,
                &every,
                speed_up,
            ),
            Target::new(
                goal("over the best rival, on each input"),
                AtLeast(0.8),
                Over::Worst,
                &every,
                speed_up,
            ),
            Target::new(
                goal("of batches over the best rival's single queries, at 100M"),
                AtLeast(2.0),
                Over::GeometricMean,
                &largest,
                in_batches,
            ),
        ]);
    }
    targets.push(Target::new(
        "Size over sux's",
        AtMost(1.05),
        Over::Worst,
        &every,
        |case| Some(case.total_bytes(EliasFano)? / case.total_bytes(SequenceSux)?),
    ));
    Area {
        name: "targets-elias-fano",
        title: "Goals for EliasFano",
        note:
            "Against sux, vers and sucds, on 100K, 1M, 10M and 100M uniform and clustered values."
                .to_owned(),
        run,
        targets,
    }
}
