//! Goals for `DenseBitVec`.

use pareto_bits_samples::Contestant::{Dense, Quadrank, WordCopy, WordRead};
use pareto_bits_samples::{Build, InputKind, Mode, Part, Subject};

use super::target::{Over, Target};
use super::{Area, Inputs, all};
use crate::data::{Case, Measured, Query};
use crate::field::{CLASSES, Class, LENGTHS, PERCENTS, SMALL_NOTE, small_rivals};
use crate::stats::Quantity;
use crate::unit::Bound::{AtLeast, AtMost};
use crate::unit::Unit;

const SELECTS: [Query; 2] = [Query::SELECT1, Query::SELECT0];

/// The least speed-ups over the best small rival, and over the best of any size.
struct Leads {
    rank: [f64; 2],
    select: [f64; 2],
}

const AVX512: Leads = Leads {
    rank: [1.4, 1.05],
    select: [3.0, 1.3],
};
const AVX2: Leads = Leads {
    rank: [1.2, 0.85],
    select: [3.0, 1.2],
};
const VECTORS_OF_128: Leads = Leads {
    rank: [1.75, 0.8],
    select: [2.5, 1.1],
};

fn own_ratio(case: Case, first: Query, second: Query) -> Option<Quantity> {
    case.rounds(Dense, first)?.over(case.rounds(Dense, second)?)
}

fn in_build(run: &Measured, grid: &Inputs, build: Build, leads: &Leads) -> Vec<Target> {
    let goal =
        |query: Query, text: &str| format!("{}: {}: {text}", run.build_label(build), query.label());
    let mut targets = Vec::new();
    for (query, bounds) in [(Query::RANK, leads.rank), (Query::SELECT1, leads.select)] {
        for (Class { name, among }, least) in CLASSES.into_iter().zip(bounds) {
            targets.push(Target::new(
                goal(query, &format!("speed-up over {name}")),
                AtLeast(least),
                Over::GeometricMean,
                grid,
                |case| case.speed_up(Dense, &among(case), query.in_build(build)),
            ));
        }
    }
    let [select1, select0] = SELECTS.map(|query| query.in_build(build));
    targets.push(Target::new(
        goal(select0, "time over that of select1"),
        AtMost(1.15),
        Over::GeometricMean,
        grid,
        |case| own_ratio(case, select0, select1),
    ));
    targets.extend(
        Query::ON_BITS
            .map(|query| query.in_mode(Mode::Dependent).in_build(build))
            .map(|query| {
                Target::new(
                    goal(query, "dependent time over the best small rival's"),
                    AtMost(1.2),
                    Over::GeometricMean,
                    grid,
                    |case| case.time_ratio(Dense, case.fastest(small_rivals(case), query)?, query),
                )
            }),
    );
    targets
}

fn in_default_build(grid: &Inputs, query: Query) -> [Target; 2] {
    let query = query.in_build(Build::Default);
    let goal = |text: &str| format!("default: {}: {text}", query.label());
    [
        Target::new(
            goal("time over that in the native build"),
            AtMost(1.5),
            Over::GeometricMean,
            grid,
            |case| own_ratio(case, query, query.in_build(Build::Native)),
        ),
        Target::new(
            goal("speed-up over the best small rival but quadrank"),
            AtLeast(2.0),
            Over::GeometricMean,
            grid,
            |case| {
                let mut among = small_rivals(case);
                among.retain(|&rival| rival != Quadrank);
                case.speed_up(Dense, &among, query)
            },
        ),
    ]
}

pub fn area(run: &Measured) -> Area<'_> {
    let grid = run.uniform_grid(&LENGTHS, &PERCENTS);
    let native = match run.samples().run.kernel.as_str() {
        "avx512" => AVX512,
        "avx2" => AVX2,
        _ => VECTORS_OF_128,
    };
    let mut targets = vec![space(run)];
    targets.extend(in_build(run, &grid, Build::Native, &native));
    if run.samples().machine.arch == "x86_64" {
        targets.extend(in_build(run, &grid, Build::X86V3, &AVX2));
        targets.extend(in_build(run, &grid, Build::X86V2, &VECTORS_OF_128));
    }
    targets.extend(
        Query::ON_BITS
            .into_iter()
            .flat_map(|query| in_default_build(&grid, query)),
    );
    targets.extend(batches(run));
    targets.extend(SELECTS.map(|query| uneven(run, query)));
    targets.push(Target::new(
        "build: time over a copy of the words",
        AtMost(3.0),
        Over::GeometricMean,
        &grid,
        |case| case.time_ratio(Dense, WordCopy, Query::BUILD),
    ));
    let goal = "build: peak heap over the plain bits, where a second copy would make 2×";
    targets.push(Target::new(goal, AtMost(1.5), Over::Worst, &grid, |case| {
        case.bits(Dense, Part::BuildPeak)
    }));
    Area {
        name: "targets-dense",
        title: "Goals for DenseBitVec",
        note: format!(
            "Our checked calls against the rivals' fastest in the same build, at 1M, 100M and 4G bits with 10, 50 and \
             90% ones. On each input the best rival counts. The native build has the goals of its kernel's width, so \
             NEON has those of x86-64-v2. {SMALL_NOTE}"
        ),
        run,
        targets,
    }
}

fn space(run: &Measured) -> Target {
    let inputs = all(run
        .of_subject(Subject::Bits)
        .into_iter()
        .filter(|case| case.input.len >= LENGTHS[0] && case.collection().is_none()));
    let goal = "Space beyond the bits for rank and both selects, on any input from 1M bits up";
    Target::new(goal, AtMost(4.0), Over::Worst, &inputs, |case| {
        Some((case.space(Dense)? - 1.0) * 100.0)
    })
    .in_unit(Unit::Percent)
}

fn batches(run: &Measured) -> Vec<Target> {
    let large = run.uniform_grid(&LENGTHS[1..], &PERCENTS);
    let goal = "rank: time in batches over one random word read, from 100M bits up";
    let rank = Target::new(goal, AtMost(2.0), Over::GeometricMean, &large, |case| {
        case.rounds(Dense, Query::RANK.in_mode(Mode::Batch))?
            .over(case.rounds(WordRead, Query::RANK)?)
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
        case.rounds(Dense, query)?
            .over(run.uniform(case.input.len, 50.0)?.rounds(Dense, query)?)
    })
}
