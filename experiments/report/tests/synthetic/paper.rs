//! A machine that behaves as the paper says.

use pareto_bits_samples::Contestant::*;
use pareto_bits_samples::{
    Build, InputKind, Mode, Operation, Part, Recording, Repeated, RrrCandidates, RrrSetup, Suite,
    VerifyCount,
};

use super::{REPETITIONS, Recorder, empty, in_one_heat, uniform_name};

pub const SIZES: [u64; 4] = [100_000, 1_000_000, 10_000_000, 100_000_000];
const PERCENTS: [f64; 5] = [1.0, 10.0, 50.0, 90.0, 99.0];

/// Sizes beyond the paper's fourth behave like it.
pub fn paper(sizes: &[u64]) -> Recording {
    let mut samples = empty();
    for (size, &len) in sizes.iter().enumerate() {
        for (density, percent) in PERCENTS.into_iter().enumerate() {
            let input = uniform_name(len, percent);
            let mut recorder =
                Recorder::new(&mut samples, &input, InputKind::Uniform, len, percent);
            layouts(&mut recorder, size.min(3), density);
            rivals(&mut recorder);
            let candidates = (106_667.0 / percent) as u64;
            let row = |repetition| RrrCandidates {
                input: input.clone(),
                repetition,
                selects: 1000,
                candidates,
            };
            samples.rrr_candidates.extend((0..REPETITIONS).map(row));
        }
    }
    samples.rrr_setup = (0..REPETITIONS)
        .map(|repetition| RrrSetup {
            repetition,
            nanos: 900_000 + u64::from(repetition),
        })
        .collect();
    samples.verify = Suite::ALL
        .iter()
        .map(|&suite| VerifyCount {
            suite,
            vectors: 9,
            assertions: 16_000_000,
            failures: 0,
        })
        .collect();
    let mut recording = in_one_heat(samples);
    if sizes.contains(&1_000_000) {
        recording.repeated = [(256, 2_500), (1 << 19, 14_000)]
            .map(|(distinct, nanos)| Repeated {
                input: uniform_name(1_000_000, 50.0),
                contestant: BlockPublished,
                operation: Operation::Rank,
                distinct,
                repetition: 0,
                count: 1000,
                nanos,
            })
            .into();
    }
    recording
}

fn layouts(recorder: &mut Recorder, size: usize, density: usize) {
    let ranks = [
        [2.33, 2.37, 2.44, 2.62][size],
        [1.65, 1.65, 1.71, 1.95][size],
        [6.76, 9.39, 10.44, 12.03][size] * [0.64, 0.79, 1.0, 0.76, 0.60][density],
    ];
    let selects = [
        166.3,
        [105.2, 71.1, 44.5, 39.9, 37.7][density],
        [36.4, 29.7, 33.7, 18.3, 16.4][density],
    ];
    let (len, ones) = (recorder.input().len as f64, PERCENTS[density] / 100.0);
    let samples = [
        (Part::Select1Index, ones / 8.0),
        (Part::Select0Index, (1.0 - ones) / 8.0),
    ];
    let offsets = [0.0393, 0.3349, 0.8328, 0.3349, 0.0393][density];
    let components = [
        vec![(Part::Bits, 1.0), (Part::RankIndex, 0.0625)],
        [
            &[(Part::Bits, 1.0), (Part::RankIndex, 0.078125)][..],
            &samples,
        ]
        .concat(),
        [
            &[
                (Part::Classes, 0.2667),
                (Part::RankIndex, 0.5335),
                (Part::Offsets, offsets),
            ][..],
            &samples,
        ]
        .concat(),
    ];
    for (layout, forms) in [
        [BlockPublished, Block],
        [FastPublished, Fast],
        [RrrPublished, Rrr],
    ]
    .into_iter()
    .enumerate()
    {
        for form in forms {
            recorder.throughput(form, Operation::Rank, ranks[layout]);
            recorder.throughput(form, Operation::Rank0, ranks[layout]);
            recorder.throughput(form, Operation::Select1, selects[layout]);
            recorder.time(
                form,
                Operation::Rank,
                Mode::Dependent,
                Build::Native,
                4.0 * ranks[layout],
            );
            recorder.time(
                form,
                Operation::Rank,
                Mode::Sequential,
                Build::Native,
                [2.26, 1.75, 7.38][layout],
            );
            recorder.time(
                form,
                Operation::Rank,
                Mode::Iterator,
                Build::Native,
                [0.42, 0.35, 1.84][layout],
            );
            components[layout]
                .iter()
                .for_each(|&(part, bits)| recorder.space(form, part, bits));
            recorder.space(
                form,
                Part::Heap,
                components[layout].iter().map(|(_, bits)| bits).sum(),
            );
        }
        recorder.throughput(
            forms[1],
            Operation::Build,
            len * [0.0125, 3.3, 3.86][layout],
        );
    }
    recorder.throughput(FastTwin, Operation::Rank, ranks[1]);
    recorder.throughput(WordCopy, Operation::Build, len * 0.01);
}

fn rivals(recorder: &mut Recorder) {
    let rivals = [
        (SdslPlain, 1.37, 2.3, 78.4),
        (SucdsRank9Sel, 1.28, 3.3, 60.0),
        (SucdsDArray, 1.62, 3.4, 75.0),
        (Succinct, 1.25, 3.6, 174.0),
        (Dense, 1.036, 1.9, 9.0),
    ];
    for (contestant, space, rank, select) in rivals {
        recorder.throughput(contestant, Operation::Rank, rank);
        recorder.throughput(contestant, Operation::Select1, select);
        recorder.space(contestant, Part::Heap, space);
        if contestant != Dense {
            recorder.space(contestant, Part::RankOnly, 1.25);
        }
    }
}
