//! A machine that behaves as the paper says.

use pareto_bits_samples::unstable::{
    ContestantId as Id, Dataset, ModeId, OperationId, PartId, Repeated,
};
use pareto_bits_samples::{InputKind, RrrCandidates, RrrSetup, Suite, VerifyCount};

use super::{REPETITIONS, Recorder, empty, native, schedule, uniform_name};

pub const SIZES: [u64; 4] = [100_000, 1_000_000, 10_000_000, 100_000_000];
const PERCENTS: [f64; 5] = [1.0, 10.0, 50.0, 90.0, 99.0];

/// Every size has 50% ones, and 1M bits, or else the only size, has the other densities too.
pub fn paper(sizes: &[u64]) -> Dataset {
    let mut samples = empty();
    for &len in sizes {
        for (density, percent) in PERCENTS.into_iter().enumerate() {
            if percent != 50.0 && len != SIZES[1] && sizes.len() > 1 {
                continue;
            }
            let input = uniform_name(len, percent);
            let mut recorder =
                Recorder::new(&mut samples, &input, InputKind::Uniform, len, percent);
            layouts(
                &mut recorder,
                SIZES.iter().position(|&own| own == len).unwrap_or(1),
                density,
            );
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
    schedule(&mut samples, |_| 0);
    if sizes.contains(&1_000_000) {
        samples.repeated = [(256, 2_500), (1 << 19, 14_000)]
            .map(|(distinct, nanos)| Repeated {
                input: uniform_name(1_000_000, 50.0),
                contestant: Id::BLOCK_PUBLISHED,
                operation: OperationId::RANK,
                distinct,
                repetition: 0,
                count: 1000,
                nanos,
            })
            .into();
    }
    samples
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
        (PartId::SELECT1_INDEX, ones / 8.0),
        (PartId::SELECT0_INDEX, (1.0 - ones) / 8.0),
    ];
    let offsets = [0.0393, 0.3349, 0.8328, 0.3349, 0.0393][density];
    let components = [
        vec![(PartId::BITS, 1.0), (PartId::RANK_INDEX, 0.0625)],
        [
            &[(PartId::BITS, 1.0), (PartId::RANK_INDEX, 0.078125)][..],
            &samples,
        ]
        .concat(),
        [
            &[
                (PartId::CLASSES, 0.2667),
                (PartId::RANK_INDEX, 0.5335),
                (PartId::OFFSETS, offsets),
            ][..],
            &samples,
        ]
        .concat(),
    ];
    for (layout, forms) in [
        [Id::BLOCK_PUBLISHED, Id::BLOCK],
        [Id::FAST_PUBLISHED, Id::FAST],
        [Id::RRR_PUBLISHED, Id::RRR],
    ]
    .into_iter()
    .enumerate()
    {
        for form in forms {
            recorder.both_ways(form, OperationId::RANK, ranks[layout]);
            recorder.both_ways(form, OperationId::RANK0, ranks[layout]);
            recorder.both_ways(form, OperationId::SELECT1, selects[layout]);
            for (mode, nanos) in [
                (ModeId::DEPENDENT, 4.0 * ranks[layout]),
                (ModeId::SEQUENTIAL, [2.26, 1.75, 7.38][layout]),
                (ModeId::ITERATOR, [0.42, 0.35, 1.84][layout]),
            ] {
                recorder.time(form, OperationId::RANK, native(mode), nanos);
            }
            components[layout]
                .iter()
                .for_each(|&(part, bits)| recorder.space(form, part, bits));
            recorder.space(
                form,
                PartId::HEAP,
                components[layout].iter().map(|(_, bits)| bits).sum(),
            );
            recorder.throughput(form, OperationId::BUILD, len * [0.0125, 3.3, 3.86][layout]);
        }
    }
    recorder.both_ways(Id::FAST_TWIN, OperationId::RANK, ranks[1]);
    recorder.throughput(Id::WORD_COPY, OperationId::BUILD, len * 0.01);
}

fn rivals(recorder: &mut Recorder) {
    let rivals = [
        (Id::SDSL_PLAIN, 1.37, 2.3, 78.4),
        (Id::SUCDS_RANK9SEL, 1.28, 3.3, 60.0),
        (Id::SUCDS_DARRAY, 1.62, 3.4, 75.0),
        (Id::SUCCINCT, 1.25, 3.6, 174.0),
        (Id::DENSE, 1.036, 1.9, 9.0),
    ];
    for (contestant, space, rank, select) in rivals {
        recorder.both_ways(contestant, OperationId::RANK, rank);
        recorder.both_ways(contestant, OperationId::SELECT1, select);
        recorder.space(contestant, PartId::HEAP, space);
        if contestant != Id::DENSE {
            recorder.space(contestant, PartId::RANK_ONLY, 1.25);
        }
    }
}
