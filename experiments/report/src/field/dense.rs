//! `DenseBitVec` and `RapidBitVec` against the best rivals, in each build that gives all the same instructions.

use pareto_bits_samples::Build;
use pareto_bits_samples::unstable::ContestantId as Id;

use super::{Rivals, near_and_far, residence};
use crate::checks::{Bound, Check, Outcome, Over, Unit, Who, evaluate, time};
use crate::data::{Case, Measured, Query};
use crate::table::{Cell, Columns, Table};

/// The grid on which Dense is judged.
pub const LENGTHS: [u64; 3] = [1_000_000, 100_000_000, 4_000_000_000];
pub const PERCENTS: [f64; 3] = [10.0, 50.0, 90.0];

const BUILDS: [Build; 3] = [Build::Native, Build::X86V3, Build::X86V2];
const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];
const CLASSES: [(&str, Rivals); 2] = [
    ("the best small rival", Rivals::Small),
    ("the best rival of any size", Rivals::All),
];

/// Our speed-ups, as means over the grid. Rapid is not small, so it meets only the best of all.
pub fn leads(run: &Measured) -> Table {
    let queries = [QUERIES, QUERIES.map(Query::dependent)].concat();
    let means = |build, ours, rivals| {
        let mean = |query: Query| Check {
            text: String::new(),
            formula: time(Who::FastestOf(rivals), query).over(time(Who::One(ours), query)),
            inputs: run.uniform_grid(&LENGTHS, &PERCENTS),
            over: Over::Mean,
            bound: Bound::AtLeast(1.0),
            unit: Unit::Factor,
        };
        let checks = queries.iter().map(|query| mean(query.in_build(build)));
        evaluate(run, checks.collect())
    };
    let [small, any] = CLASSES;
    let contests = [(Id::DENSE, small), (Id::DENSE, any), (Id::RAPID, any)];
    let rows = BUILDS.map(|build| {
        contests.map(|(ours, (name, rivals))| (build, ours, name, means(build, ours, rivals)))
    });
    let inputs = |means: &[Outcome]| {
        let mut counts = Vec::from_iter(means.iter().map(|mean| mean.readings.len().to_string()));
        if counts.iter().all(|count| *count == counts[0]) {
            counts.truncate(1);
        }
        counts.join(", ")
    };
    let heading = |index: usize| queries[index].full_label();
    Table::over(rows.into_iter().flatten())
        .column("Build", |&(build, ..)| run.build_label(build))
        .column("Ours", |&(_, ours, ..)| run.label(ours))
        .column("Speed-up over", |&(_, _, name, _)| name)
        .across(0..queries.len(), heading, |(.., means), index| {
            Unit::Factor.cell(means[index].estimate)
        })
        .column("Inputs", |(.., means)| inputs(means))
        .measured_rows()
        .named("leads")
}

pub fn headline(run: &Measured) -> Table {
    let ours = [Id::DENSE, Id::RAPID, Id::COMPRESSED, Id::FAST];
    times(run, &ours, &BUILDS).named("headline")
}

/// The README's table is for the build that is most like a Mac's, which has the narrowest vectors.
pub fn brief(run: &Measured) -> Table {
    let has_v2 = run
        .dataset
        .builds
        .iter()
        .any(|own| own.build == Build::X86V2);
    let build = if has_v2 { Build::X86V2 } else { Build::Native };
    times(run, &[Id::DENSE, Id::RAPID], &[build]).named("brief")
}

/// The times of `ours`, and of every rival that is the best of its class in some column.
fn times(run: &Measured, ours: &[Id], builds: &[Build]) -> Columns<(Build, Id)> {
    let cases = near_and_far(run);
    let of_case = |&case| QUERIES.map(|query| (case, query));
    let columns: Vec<(Case, Query)> = cases.iter().flat_map(of_case).collect();
    let shown = |build: Build| {
        let best = |&(case, query): &(Case, Query)| {
            CLASSES.map(|(_, rivals)| case.fastest(&rivals.on(case), query.in_build(build)))
        };
        let best = Vec::from_iter(columns.iter().flat_map(best));
        let mut all = ours.to_vec();
        all.extend(run.contestants(|profile| best.contains(&Some(profile.id))));
        let rank = Query::RANK.in_build(build);
        all.retain(|&who| cases.iter().any(|case| case.time(who, rank).is_some()));
        all
    };
    let rows = |build| shown(build).into_iter().map(move |who| (build, who));
    let space = |who| cases.iter().rev().find_map(|case| case.space(who));
    let heading = |&(case, query): &(Case, Query)| (residence(case), query.label());
    Table::over(builds.iter().copied().flat_map(rows))
        .column("Build", |&(build, _)| run.build_label(build))
        .column("Structure", |&(_, who)| run.label(who))
        .column("Bits per bit", |&(_, who)| Cell::fixed(space(who), 3))
        .across(&columns, heading, |&(build, who), (case, query)| {
            case.ranked_cell(who, &shown(build), query.in_build(build))
        })
}
