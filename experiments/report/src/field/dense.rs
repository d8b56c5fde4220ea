//! `DenseBitVec` against the best rivals, in each build that gives all the same instructions.

use pareto_bits_samples::Build;
use pareto_bits_samples::unstable::ContestantId as Id;

use super::{CLASSES, near_and_far, residence, rivals, small_rivals};
use crate::checks::{Bound, Check, Outcome, Over, Unit, evaluate, ratio};
use crate::data::{Measured, Query};
use crate::table::{Cell, Table};

/// The grid on which Dense is judged.
pub const LENGTHS: [u64; 3] = [1_000_000, 100_000_000, 4_000_000_000];
pub const PERCENTS: [f64; 3] = [10.0, 50.0, 90.0];

const BUILDS: [Build; 3] = [Build::Native, Build::X86V3, Build::X86V2];
const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];

/// Dense's speed-ups, as means over the grid.
pub fn leads(run: &Measured) -> Table {
    struct Row<'a> {
        build: Build,
        class: &'static str,
        means: Vec<Outcome<'a>>,
    }
    let queries = [QUERIES, QUERIES.map(Query::dependent)].concat();
    let rows = BUILDS.into_iter().flat_map(|build| {
        CLASSES.map(|class| {
            let mean = |query: &Query| Check {
                text: String::new(),
                formula: ratio(class.best, Id::DENSE, query.in_build(build)),
                inputs: run.uniform_grid(&LENGTHS, &PERCENTS),
                name_of: |case| case.label(),
                over: Over::GeometricMean,
                bound: Bound::AtLeast(1.0),
                unit: Unit::Factor,
            };
            Row {
                build,
                class: class.name,
                means: evaluate(run, queries.iter().map(mean)),
            }
        })
    });
    let inputs = |row: &Row| {
        let mut counts =
            Vec::from_iter(row.means.iter().map(|mean| mean.readings.len().to_string()));
        if counts.iter().all(|count| *count == counts[0]) {
            counts.truncate(1);
        }
        counts.join(", ")
    };
    Table::over(rows)
        .column("Build", |row| run.build_label(row.build))
        .column("Speed-up over", |row| row.class)
        .each(queries.iter().enumerate(), |table, (index, query)| {
            table.column(query.full_label(), |row| {
                Unit::Factor.cell(row.means[index].estimate)
            })
        })
        .column("Inputs", inputs)
        .measured_rows()
        .named("leads", "Dense's speed-ups")
}

/// The times of ours and of every rival that is the fastest, or the fastest small one, in a column.
pub fn headline(run: &Measured) -> Table {
    let cases = near_and_far(run);
    let shown = |build: Build| {
        let mut best = Vec::new();
        for (&case, query) in cases
            .iter()
            .flat_map(|case| QUERIES.map(|query| (case, query.in_build(build))))
        {
            best.extend(
                [rivals(case), small_rivals(case)]
                    .iter()
                    .filter_map(|among| case.fastest(among, query)),
            );
        }
        let is_timed = |&who: &Id| {
            cases
                .iter()
                .any(|case| case.time(who, Query::RANK.in_build(build)).is_some())
        };
        let all = [Id::DENSE, Id::COMPRESSED, Id::FAST]
            .into_iter()
            .chain(run.contestants(|profile| best.contains(&profile.id)));
        Vec::from_iter(all.filter(is_timed))
    };
    Table::over(
        BUILDS
            .into_iter()
            .flat_map(|build| shown(build).into_iter().map(move |who| (build, who))),
    )
    .column("Build", |&(build, _)| run.build_label(build))
    .column("Structure", |&(_, who)| run.label(who))
    .column("Bits per bit", |&(_, who)| {
        Cell::fixed(cases.iter().rev().find_map(|case| case.space(who)), 3)
    })
    .each(&cases, |table, &case| {
        table.each(QUERIES, |table, query| {
            table.under(residence(case), query.label(), |&(build, who)| {
                case.ranked_cell(who, &shown(build), query.in_build(build))
            })
        })
    })
    .named("headline", "Ours against the best rivals, in ns per query")
}
