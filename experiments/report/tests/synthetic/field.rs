//! A field in which ratios are the same on every input.

use pareto_bits_samples::unstable::{
    ContestantId as Id, Dataset, ModeId, OperationId, PartId, Skipped,
};
use pareto_bits_samples::{Build, InputKind};

use super::{Recorder, empty, native, schedule, uniform_name};

/// Bits per bit, and nanoseconds for rank and for select.
const FIELD: [(Id, f64, f64, f64); 12] = [
    (Id::DENSE, 1.036, 2.0, 5.0),
    (Id::COMPRESSED, 1.04, 12.0, 20.0),
    (Id::FAST, 1.203, 1.7, 17.0),
    (Id::SUCDS_SARRAY, 2.1, 30.0, 22.0),
    (Id::SDSL_RRR63, 1.066, 216.0, 312.0),
    (Id::SDSL_SD, 1.947, 39.0, 25.0),
    (Id::SDSL_HYB, 1.078, 20.0, 900.0),
    (Id::SUX_ADAPT, 1.53, 1.0, 4.0),
    (Id::VERS, 1.0501, 12.0, 15.0),
    (Id::BITM, 1.039, 4.4, 28.0),
    (Id::QUADRANK, 1.034, 3.0, 1000.0),
    (Id::ROARING, 1.1, 300.0, 500.0),
];

/// Random bits of these lengths and percentages, and one input of every other kind.
pub fn field(uniform: &[(u64, f64)], file_name: &str) -> Dataset {
    let mut samples = empty();
    let mut add = |name: &str, kind: InputKind, len, percent| {
        let recorder = Recorder::new(&mut samples, name, kind, len, percent);
        match kind {
            InputKind::RandomBytes | InputKind::Text => symbols(recorder),
            _ => bits(recorder, percent),
        }
    };
    for &(len, percent) in uniform {
        add(
            &uniform_name(len, percent),
            InputKind::Uniform,
            len,
            percent,
        );
    }
    add("clustered", InputKind::Clustered, 1_000_000, 50.0);
    add(file_name, InputKind::Positions, 1_349_829, 0.5);
    add("bytes", InputKind::RandomBytes, 1_000_000, 0.0);
    add("alice29.txt", InputKind::Text, 152_090, 0.0);
    let reason = "it does not fit in memory".into();
    samples.skipped.push(Skipped {
        input: Some("uniform-4G-50".into()),
        contestant: None,
        build: None,
        operation: None,
        reason,
    });
    schedule(&mut samples, |input| input as u32);
    samples
}

fn bits(mut recorder: Recorder, percent: f64) {
    let len = recorder.input().len as f64;
    let shrinkage = (percent.min(100.0 - percent) / 50.0).powf(0.7);
    for (contestant, space, rank, select) in FIELD {
        recorder.space(
            contestant,
            PartId::HEAP,
            if contestant.released().unwrap().compresses() {
                space * shrinkage
            } else {
                space
            },
        );
        recorder.throughput(contestant, OperationId::BUILD, len * rank / 100.0);
        for (operation, nanos) in [
            (OperationId::RANK, rank),
            (OperationId::SELECT1, select),
            (OperationId::SELECT0, select),
        ] {
            let mut time = |how, factor| recorder.time(contestant, operation, how, factor * nanos);
            time(native(ModeId::INDEPENDENT), 1.0);
            time(native(ModeId::DEPENDENT), 3.0);
            if matches!(contestant, Id::DENSE | Id::BITM | Id::QUADRANK) {
                time((ModeId::INDEPENDENT, Build::Default), 1.25);
                time(native(ModeId::BATCH), 0.5);
            }
        }
    }
    recorder.throughput(Id::WORD_READ, OperationId::RANK, 0.8);
    recorder.throughput(Id::WORD_COPY, OperationId::BUILD, len * 0.01);
}

fn symbols(mut recorder: Recorder) {
    let matrices = [
        (Id::WAVELET_BLOCK, 50.0),
        (Id::WAVELET_FAST, 40.0),
        (Id::WAVELET_RRR, 200.0),
        (Id::WAVELET_DENSE, 30.0),
        (Id::WAVELET_SUCDS, 60.0),
        (Id::WAVELET_QWT, 24.0),
    ];
    for (contestant, nanos) in matrices {
        recorder.space(contestant, PartId::HEAP, 8.32);
        recorder.throughput(contestant, OperationId::SYMBOL_RANK, nanos);
        recorder.throughput(contestant, OperationId::SYMBOL_SELECT, 3.0 * nanos);
    }
}
