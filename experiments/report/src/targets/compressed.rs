//! Goals for `CompressedBitVec`.

use pareto_bits_samples::Contestant::{
    Compressed, SdslHyb, SdslRrr63, SdslSd, SucdsSArray, SuxEliasFano,
};
use pareto_bits_samples::{InputKind, Part, Subject};

use super::target::{Over, Reading, Target};
use super::{Area, Inputs, all};
use crate::data::{Case, Measured, Query};
use crate::field::{size_over_roaring, smallest_rival_bytes};
use crate::unit::Bound::{AtLeast, AtMost};
use crate::unit::Unit;

const LENGTH: u64 = 10_000_000;
const PERCENTS: [f64; 6] = [0.1, 1.0, 10.0, 25.0, 50.0, 99.0];
const KIB: f64 = 1024.0;

fn bytes_past_first_kib(case: Case) -> Option<f64> {
    Some((case.total_bytes(Compressed)? - KIB).max(0.0))
}

pub fn area(run: &Measured) -> Area<'_> {
    let mut inputs = run.uniform_grid(&[LENGTH], &PERCENTS);
    inputs.extend(all(run.named_lists()));
    let those = |keep: fn(Case) -> bool| -> Inputs {
        inputs
            .iter()
            .copied()
            .filter(|case| case.is_none_or(keep))
            .collect()
    };
    let sizeable = those(|case| smallest_rival_bytes(case).is_none_or(|bytes| bytes >= KIB));
    let mut sparse = run.uniform_grid(&[LENGTH], &PERCENTS[..2]);
    sparse.extend(all(run
        .named_lists()
        .into_iter()
        .filter(|case| case.density() <= 0.01)));
    let everything = all(run.of_subject(Subject::Bits));

    let mut targets = vec![
        Target::new(
            "Size, less 1 KiB, over the smallest rival's",
            AtMost(1.2),
            Over::Worst,
            &inputs,
            |case| Some(bytes_past_first_kib(case)? / smallest_rival_bytes(case)?),
        ),
        Target::new(
            "Size over the smallest rival's, where that is 1 KiB or more",
            AtMost(1.0),
            Over::GeometricMean,
            &sizeable,
            |case| Some(case.total_bytes(Compressed)? / smallest_rival_bytes(case)?),
        ),
        Target::new(
            "Size, less 1 KiB, in bits per bit, on every input of the run",
            AtMost(1.06),
            Over::Worst,
            &everything,
            |case| Some(bytes_past_first_kib(case)? * 8.0 / case.input.len as f64),
        )
        .in_unit(Unit::BitsPerBit),
    ];
    for query in [Query::RANK, Query::SELECT1] {
        let goal = format!("{}: speed-up over SDSL rrr 63", query.label());
        targets.push(Target::new(
            goal,
            AtLeast(4.0),
            Over::GeometricMean,
            &inputs,
            |case| case.time_ratio(SdslRrr63, Compressed, query),
        ));
        targets.extend([SdslSd, SucdsSArray].map(|rival| {
            let goal = format!(
                "{}: speed-up over {}, at 1% ones and below",
                query.label(),
                rival.label()
            );
            Target::new(goal, AtLeast(1.0), Over::Worst, &sparse, |case| {
                case.time_ratio(rival, Compressed, query)
            })
        }));
    }
    targets.push(Target::new(
        "build: speed-up over SDSL rrr 63",
        AtLeast(1.0),
        Over::Worst,
        &inputs,
        |case| case.time_ratio(SdslRrr63, Compressed, Query::BUILD),
    ));
    targets.extend(on_real_bitmaps(run));
    targets.extend(on_uneven_inputs(run));
    targets.push(Target::new(
        "build: peak heap, less the input and 1 MiB, over the result's size",
        AtMost(5.0),
        Over::Worst,
        &everything,
        |case| {
            let beyond =
                case.bytes(Compressed, Part::BuildPeak)? - case.input.len as f64 / 8.0 - KIB * KIB;
            Some(beyond.max(0.0) / case.total_bytes(Compressed)?)
        },
    ));
    targets.extend([
        growth(
            run,
            "select0: time at 100M bits over that at 10M, where a scan would make 10×",
            Query::SELECT0,
            5.0,
        ),
        growth(
            run,
            "build: time at 100M bits over that at 10M, where linear is 10×",
            Query::BUILD,
            20.0,
        ),
    ]);
    Area {
        name: "targets-compressed",
        title: "Goals for CompressedBitVec",
        note: "The inputs are 10M random bits with 0.1, 1, 10, 25, 50 and 99% ones, and the run's position lists. The \
            smallest rival is the smallest of SDSL's rrr 63, sd_vector and hyb_vector, and serialized Roaring; it needs all four. \
            Real bitmaps are the members of the run's collections. The uneven inputs are the clustered, half-dense and \
            long-gap ones, and the position lists. Sizes count the struct."
            .to_owned(),
        run,
        targets,
    }
}

fn on_real_bitmaps(run: &Measured) -> Vec<Target> {
    let collections = run.collections();
    let size = |goal, most, over| {
        let reading = |(name, members): (&&str, &Vec<Case>)| {
            Some(Reading {
                input: (*name).to_owned(),
                value: size_over_roaring(members)?.into(),
            })
        };
        Target::of_readings(
            goal,
            AtMost(most),
            over,
            collections.iter().map(reading).collect(),
        )
    };
    let members = collections.values().flatten().copied();
    let sizeable = all(members.filter(|case| case.input.ones >= Some(1000)));
    let speed = |query: Query, text: &str, least, over| {
        let goal = format!(
            "{}: speed-up over sux Elias-Fano, on {text} of 1,000 ones or more",
            query.label()
        );
        Target::new(goal, AtLeast(least), over, &sizeable, |case| {
            case.time_ratio(SuxEliasFano, Compressed, query)
        })
    };
    vec![
        size(
            "Collections' total sizes over Roaring's",
            0.85,
            Over::GeometricMean,
        ),
        size(
            "Each collection's total size over Roaring's",
            1.5,
            Over::Worst,
        ),
        speed(Query::RANK, "real bitmaps", 1.5, Over::GeometricMean),
        speed(Query::RANK, "each real bitmap", 0.6, Over::Worst),
        speed(Query::SELECT1, "real bitmaps", 1.0, Over::GeometricMean),
    ]
}

fn on_uneven_inputs(run: &Measured) -> [Target; 2] {
    let generated = run.of_kinds(&[
        InputKind::Clustered,
        InputKind::HalfDense,
        InputKind::LongGaps,
    ]);
    let uneven = all([generated, run.named_lists()].concat());
    let clustered = all(run.of_kinds(&[InputKind::Clustered]));
    [
        Target::new(
            "rank: speed-up over SDSL hyb_vector, on uneven inputs",
            AtLeast(1.25),
            Over::GeometricMean,
            &uneven,
            |case| case.time_ratio(SdslHyb, Compressed, Query::RANK),
        ),
        Target::new(
            "select0: time over that of select1, on clustered bits",
            AtMost(2.0),
            Over::GeometricMean,
            &clustered,
            |case| {
                case.rounds(Compressed, Query::SELECT0)?
                    .over(case.rounds(Compressed, Query::SELECT1)?)
            },
        ),
    ]
}

fn growth(run: &Measured, goal: &str, query: Query, most: f64) -> Target {
    let large = run.uniform_grid(&[10 * LENGTH], &[0.1, 1.0, 10.0, 50.0, 90.0]);
    Target::new(goal, AtMost(most), Over::GeometricMean, &large, |case| {
        let small = run.uniform(LENGTH, case.input.density_percent?)?;
        case.rounds(Compressed, query)?
            .over(small.rounds(Compressed, query)?)
    })
}
