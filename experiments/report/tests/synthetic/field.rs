//! A field in which ratios are the same on every input.

use pareto_bits_samples::Contestant::{self, *};
use pareto_bits_samples::{Build, InputKind, Mode, Operation, Part, Samples, Skipped};

use super::{Recorder, empty, uniform_name};

/// Bits per bit, and nanoseconds for rank and for select.
const FIELD: [(Contestant, f64, f64, f64); 12] = [
    (Dense, 1.036, 2.0, 5.0),
    (Compressed, 1.04, 12.0, 20.0),
    (Fast, 1.203, 1.7, 17.0),
    (SucdsSArray, 2.1, 30.0, 22.0),
    (SdslRrr63, 1.066, 216.0, 312.0),
    (SdslSd, 1.947, 39.0, 25.0),
    (SdslHyb, 1.078, 20.0, 900.0),
    (SuxAdapt, 1.53, 1.0, 4.0),
    (Vers, 1.0501, 12.0, 15.0),
    (Bitm, 1.039, 4.4, 28.0),
    (Quadrank, 1.034, 3.0, 1000.0),
    (Roaring, 1.1, 300.0, 500.0),
];

/// Random bits of these lengths and percentages, and one input of every other kind.
pub fn field(uniform: &[(u64, f64)], file_name: &str) -> Samples {
    let mut samples = empty();
    for &(len, percent) in uniform {
        bits(
            Recorder::new(
                &mut samples,
                &uniform_name(len, percent),
                InputKind::Uniform,
                len,
                percent,
            ),
            percent,
        );
    }
    bits(
        Recorder::new(
            &mut samples,
            "clustered",
            InputKind::Clustered,
            1_000_000,
            50.0,
        ),
        50.0,
    );
    bits(
        Recorder::new(
            &mut samples,
            file_name,
            InputKind::Positions,
            1_349_829,
            0.5,
        ),
        0.5,
    );
    symbols(Recorder::new(
        &mut samples,
        "bytes",
        InputKind::RandomBytes,
        1_000_000,
        0.0,
    ));
    symbols(Recorder::new(
        &mut samples,
        "alice29.txt",
        InputKind::Text,
        152_090,
        0.0,
    ));
    let reason = "it does not fit in memory".into();
    samples.skipped.push(Skipped {
        input: Some("uniform-4G-50".into()),
        contestant: None,
        build: None,
        operation: None,
        reason,
    });
    samples
}

fn bits(mut recorder: Recorder, percent: f64) {
    let len = recorder.input().len as f64;
    let shrinkage = (percent.min(100.0 - percent) / 50.0).powf(0.7);
    for (contestant, space, rank, select) in FIELD {
        recorder.space(
            contestant,
            Part::Heap,
            if contestant.compresses() {
                space * shrinkage
            } else {
                space
            },
        );
        recorder.throughput(contestant, Operation::Build, len * rank / 100.0);
        for (operation, nanos) in [
            (Operation::Rank, rank),
            (Operation::Select1, select),
            (Operation::Select0, select),
        ] {
            recorder.throughput(contestant, operation, nanos);
            recorder.time(
                contestant,
                operation,
                Mode::Dependent,
                Build::Native,
                3.0 * nanos,
            );
            if matches!(contestant, Dense | Bitm | Quadrank) {
                recorder.time(
                    contestant,
                    operation,
                    Mode::Independent,
                    Build::Default,
                    1.25 * nanos,
                );
                recorder.time(
                    contestant,
                    operation,
                    Mode::Batch,
                    Build::Native,
                    0.5 * nanos,
                );
            }
        }
    }
    recorder.throughput(WordRead, Operation::Rank, 0.8);
    recorder.throughput(WordCopy, Operation::Build, len * 0.01);
}

fn symbols(mut recorder: Recorder) {
    let matrices = [
        (WaveletBlock, 50.0),
        (WaveletFast, 40.0),
        (WaveletRrr, 200.0),
        (WaveletDense, 30.0),
        (WaveletSucds, 60.0),
        (WaveletQwt, 24.0),
    ];
    for (contestant, nanos) in matrices {
        recorder.space(contestant, Part::Heap, 8.32);
        recorder.throughput(contestant, Operation::SymbolRank, nanos);
        recorder.throughput(contestant, Operation::SymbolSelect, 3.0 * nanos);
    }
}
