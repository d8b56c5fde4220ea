//! Goals for `DenseBitVec`.

use pareto_bits_samples::Contestant::{self, Dense, Quadrank, WordCopy, WordRead};
use pareto_bits_samples::{Build, InputKind, Mode, Part, Subject};

use super::{Area, Over, Target, all, uniform_grid};
use crate::data::{Case, Measured, Query};
use crate::field::{SMALL_NOTE, rivals, small_rivals};
use crate::unit::Bound::{self, AtLeast, AtMost};
use crate::unit::Unit;

const LENGTHS: [u64; 3] = [1_000_000, 100_000_000, 4_000_000_000];
const PERCENTS: [f64; 3] = [10.0, 50.0, 90.0];
const SELECTS: [Query; 2] = [Query::SELECT1, Query::SELECT0];

/// The time of the fastest of these rivals over ours.
fn speed_up(case: Case, among: Vec<Contestant>, query: Query) -> Option<f64> {
    case.time_ratio(case.fastest(among, query)?, Dense, query)
}

fn own_ratio(case: Case, first: Query, second: Query) -> Option<f64> {
    Some(case.time(Dense, first)? / case.time(Dense, second)?)
}

pub fn area(run: &Measured) -> Area<'_> {
    let grid = uniform_grid(run, &LENGTHS, &PERCENTS);
    let on_grid =
        |query: Query, goal: &str, bound: Bound, value: fn(Case, Query) -> Option<f64>| {
            Target::new(
                format!("{}: {goal}", query.label()),
                bound,
                Over::GeometricMean,
                &grid,
                |case| value(case, query),
            )
        };
    let over_small: fn(Case, Query) -> Option<f64> =
        |case, query| speed_up(case, small_rivals(case), query);

    let mut targets = vec![
        space(run),
        on_grid(
            Query::RANK,
            "speed-up over the best small rival",
            AtLeast(1.25),
            over_small,
        ),
    ];
    for query in SELECTS {
        targets.push(on_grid(
            query,
            "speed-up over the best small rival",
            AtLeast(2.5),
            over_small,
        ));
        targets.push(on_grid(
            query,
            "the same, among the small rivals that keep the plain bits",
            AtLeast(2.5),
            |case, query| {
                let mut plain = small_rivals(case);
                plain.retain(|rival| !rival.compresses());
                speed_up(case, plain, query)
            },
        ));
        targets.push(on_grid(
            query,
            "speed-up over the best rival of any size",
            AtLeast(1.0),
            |case, query| speed_up(case, rivals(), query),
        ));
    }
    targets.extend(Query::ON_BITS.map(|query| {
        on_grid(
            query.in_mode(Mode::Dependent),
            "latency over the best small rival's",
            AtMost(1.2),
            |case, query| speed_up(case, small_rivals(case), query).map(f64::recip),
        )
    }));
    targets.extend(batches(run));
    targets.extend(SELECTS.map(|query| uneven(run, query)));
    for query in Query::ON_BITS.map(|query| query.in_build(Build::Default)) {
        targets.push(on_grid(
            query,
            "time in the default build over that in the native one",
            AtMost(1.5),
            |case, query| own_ratio(case, query, query.in_build(Build::Native)),
        ));
        let goal = "speed-up over the best small rival but quadrank, both in the default build";
        targets.push(on_grid(query, goal, AtLeast(2.0), |case, query| {
            speed_up(
                case,
                small_rivals(case)
                    .into_iter()
                    .filter(|&rival| rival != Quadrank)
                    .collect(),
                query,
            )
        }));
    }
    targets.push(on_grid(
        Query::BUILD,
        "time over a copy of the words",
        AtMost(3.0),
        |case, query| case.time_ratio(Dense, WordCopy, query),
    ));
    let goal = "build: peak heap over the plain bits, where a second copy would make 2×";
    targets.push(Target::new(goal, AtMost(1.5), Over::Worst, &grid, |case| {
        case.bits(Dense, Part::BuildPeak)
    }));
    Area {
        name: "targets-dense",
        title: "Goals for DenseBitVec",
        note: format!(
            "Our checked calls against the rivals' fastest, at 1M, 100M and 4G bits with 10, 50 and 90% ones. On each \
             input the best rival counts; in the default build, the best of those in the table of kernels. \
             {SMALL_NOTE}"
        ),
        run,
        targets,
    }
}

fn space(run: &Measured) -> Target {
    let inputs = all(run
        .of_subject(Subject::Bits)
        .into_iter()
        .filter(|case| case.input.len >= LENGTHS[0]));
    let goal = "Space beyond the bits for rank and both selects, on any input from 1M bits up";
    Target::new(goal, AtMost(4.0), Over::Worst, &inputs, |case| {
        Some((case.space(Dense)? - 1.0) * 100.0)
    })
    .in_unit(Unit::Percent)
}

fn batches(run: &Measured) -> Vec<Target> {
    let large = uniform_grid(run, &LENGTHS[1..], &PERCENTS);
    let goal = "rank: time in batches over one random word read, from 100M bits up";
    let rank = Target::new(goal, AtMost(2.0), Over::GeometricMean, &large, |case| {
        Some(
            case.time(Dense, Query::RANK.in_mode(Mode::Batch))?
                / case.time(WordRead, Query::RANK)?,
        )
    });
    let selects = SELECTS.map(|query| {
        let goal = format!(
            "{}: speed-up of batches over single queries, from 100M bits up",
            query.label()
        );
        Target::new(goal, AtLeast(1.75), Over::GeometricMean, &large, |case| {
            own_ratio(case, query, query.in_mode(Mode::Batch))
        })
    });
    [rank].into_iter().chain(selects).collect()
}

fn uneven(run: &Measured, query: Query) -> Target {
    let inputs = all(run.of_kinds(&[
        InputKind::Clustered,
        InputKind::HalfDense,
        InputKind::LongGaps,
    ]));
    let goal = format!(
        "{}: time on clustered, half-dense and long-gap inputs over that on random bits",
        query.label()
    );
    Target::new(goal, AtMost(3.0), Over::Worst, &inputs, |case| {
        Some(case.time(Dense, query)? / run.uniform(case.input.len, 50.0)?.time(Dense, query)?)
    })
}
