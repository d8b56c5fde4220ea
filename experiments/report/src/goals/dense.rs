//! Goals for `DenseBitVec`.

use pareto_bits_samples::unstable::{ContestantId as Id, PartId};
use pareto_bits_samples::{Build, Subject};

use super::{Inputs, all, in_unit, mean, worst};
use crate::checks::Bound::{AtLeast, AtMost};
use crate::checks::Who::FastestOf;
use crate::checks::{Check, Formula, Unit, figure, ratio, time};
use crate::data::{Case, Measured, Query};
use crate::field::{CLASSES, LENGTHS, PERCENTS, small_rivals};

const SELECTS: [Query; 2] = [Query::SELECT1, Query::SELECT0];

/// The least speed-ups over the best small rival, and over the best of any size.
struct Leads {
    rank: [f64; 2],
    select: [f64; 2],
}

#[rustfmt::skip]
impl Leads {
    const AVX512: Self = Self { rank: [1.4, 1.05], select: [3.0, 1.3] };
    const AVX2: Self = Self { rank: [1.2, 0.85], select: [3.0, 1.2] };
    const VECTORS_OF_128: Self = Self { rank: [1.75, 0.8], select: [2.5, 1.1] };
}

fn own_ratio(first: Query, second: Query) -> Formula {
    time(Id::DENSE, first).over(time(Id::DENSE, second))
}

/// quadrank does not build without AVX2, which the default build lacks.
fn small_rivals_but_quadrank(case: Case) -> Vec<Id> {
    let mut rivals = small_rivals(case);
    rivals.retain(|&rival| case.run.profile(rival).library != "quadrank");
    rivals
}

#[rustfmt::skip]
fn in_build<'a>(run: &Measured, grid: &Inputs<'a>, build: Build, leads: &Leads) -> Vec<Check<'a>> {
    let goal = |query: Query, text: &str, bound, formula| mean(grid, format!("{}: {}: {text}", run.build_label(build), query.label()), bound, formula);
    let [rank, select1, select0] = Query::ON_BITS.map(|query| query.in_build(build));
    let mut goals = Vec::new();
    for (query, bounds) in [(rank, leads.rank), (select1, leads.select)] {
        for (class, least) in CLASSES.iter().zip(bounds) {
            goals.push(goal(query, &format!("speed-up over {}", class.name), AtLeast(least), ratio(class.best, Id::DENSE, query)));
        }
    }
    goals.push(goal(select0, "time over that of select1", AtMost(1.15), own_ratio(select0, select1)));
    goals.extend([rank, select1, select0].map(|query| {
        goal(query, "dependent time over the best small rival's", AtMost(1.2), ratio(Id::DENSE, FastestOf(small_rivals), query.dependent()))
    }));
    goals
}

#[rustfmt::skip]
pub fn goals(run: &Measured) -> Vec<Check<'_>> {
    let (grid, large) = (run.uniform_grid(&LENGTHS, &PERCENTS), run.uniform_grid(&LENGTHS[1..], &PERCENTS));
    let long = all(run.of_subject(Subject::Bits).into_iter().filter(|case| case.input.len >= LENGTHS[0] && case.collection().is_none()));
    let native = match run.dataset.run.kernel.as_str() {
        "avx512" => Leads::AVX512,
        "avx2" => Leads::AVX2,
        _ => Leads::VECTORS_OF_128,
    };

    let overhead = figure(|case| Some((case.space(Id::DENSE)? - 1.0) * 100.0));
    let mut goals = vec![in_unit(Unit::Percent, worst(&long, "Space beyond the bits for rank and both selects, on any input from 1M bits up", AtMost(4.0), overhead))];
    goals.extend(in_build(run, &grid, Build::Native, &native));
    if run.dataset.machine.arch == "x86_64" {
        goals.extend(in_build(run, &grid, Build::X86V3, &Leads::AVX2));
        goals.extend(in_build(run, &grid, Build::X86V2, &Leads::VECTORS_OF_128));
    }
    for native in Query::ON_BITS {
        let (name, default) = (native.label(), native.in_build(Build::Default));
        goals.extend([
            mean(&grid, format!("default: {name}: time over that in the native build"), AtMost(1.5), own_ratio(default, native)),
            mean(&grid, format!("default: {name}: speed-up over the best small rival but quadrank"), AtLeast(2.0), ratio(FastestOf(small_rivals_but_quadrank), Id::DENSE, default)),
        ]);
    }
    let over_a_read = time(Id::DENSE, Query::RANK.batched()).over(time(Id::WORD_READ, Query::RANK));
    goals.push(mean(&large, "rank: time in batches over one random word read, from 100M bits up", AtMost(2.0), over_a_read));
    goals.extend(SELECTS.map(|query| {
        mean(&large, format!("{}: speed-up of batches over single queries, from 100M bits up", query.label()), AtLeast(1.75), own_ratio(query, query.batched()))
    }));
    goals.extend(SELECTS.map(|query| {
        let text = format!("{}: time on clustered, half-dense and long-gap inputs over that on random bits", query.label());
        worst(&all(run.uneven()), text, AtMost(3.0), time(Id::DENSE, query).over(time(Id::DENSE, query).at_percent(50.0)))
    }));
    goals.extend([
        mean(&grid, "build: time over a copy of the words", AtMost(3.0), ratio(Id::DENSE, Id::WORD_COPY, Query::BUILD)),
        worst(&grid, "build: peak heap over the plain bits, where a second copy would make 2×", AtMost(1.5), figure(|case| case.space_of(Id::DENSE, PartId::BUILD_PEAK))),
    ]);
    goals
}
