//! The tables that are too long for the page.

use pareto_bits_samples::unstable::ContestantId as Id;
use pareto_bits_samples::{Build, Subject};

use super::compressed;
use crate::data::{Case, Measured, Query};
use crate::table::{Cell, Table};

pub fn details(run: &Measured) -> Vec<Table> {
    vec![kernels(run), compressed::sizes(run), times(run), space(run)]
}

fn structures_on_inputs(run: &Measured) -> Vec<(Case<'_>, Id)> {
    let everybody = run.contestants(|_| true);
    run.all_cases()
        .into_iter()
        .flat_map(|case| everybody.iter().map(move |&who| (case, who)))
        .collect()
}

/// What a user gets without compiler flags, or without the newest instructions.
fn kernels(run: &Measured) -> Table {
    let on_bits = run.contestants(|profile| profile.subject == Subject::Bits);
    let has_default_build = |case: &Case| {
        case.fastest(&on_bits, Query::RANK.in_build(Build::Default))
            .is_some()
    };
    let rows = [(Id::DENSE, Build::Native)]
        .into_iter()
        .chain(on_bits.iter().map(|&who| (who, Build::Default)));
    Table::over(rows)
        .column("Structure", |&(who, _)| run.label(who))
        .column("Build", |(_, build)| build.id())
        .each(
            run.size_sweep().into_iter().filter(has_default_build),
            |table, case| {
                table.each(Query::ON_BITS, |table, query| {
                    table.under(case.label(), query.label(), |&(who, build)| {
                        case.cell(who, query.in_build(build))
                    })
                })
            },
        )
        .measured_rows()
        .named(
            "kernels",
            "Kernels and the default build, in ns per independent query",
        )
}

fn times(run: &Measured) -> Table {
    let series = structures_on_inputs(run)
        .into_iter()
        .flat_map(|(case, who)| {
            case.queries(who)
                .into_iter()
                .map(move |query| (case, who, query))
        });
    Table::over(series)
        .column("Input", |(case, ..)| case.label())
        .column("Structure", |&(_, who, _)| run.label(who))
        .column("Build", |(.., query)| query.build.id())
        .column("Operation", |(.., query)| query.operation.id())
        .column("Mode", |(.., query)| query.mode.id())
        .column("Samples", |&(case, who, query)| {
            Cell::fixed(
                case.summary(who, query).map(|summary| summary.count as f64),
                0,
            )
        })
        .column("Median ns", |&(case, who, query)| {
            Cell::number(case.summary(who, query).map(|summary| summary.median))
        })
        .column("Paired ns", |&(case, who, query)| {
            Cell::number(case.time(who, query))
        })
        .column("Runs without", |&(_, who, _)| run.lack_of(who))
        .named(
            "times",
            "Times of queries and builds: everybody on every input",
        )
}

fn space(run: &Measured) -> Table {
    Table::over(structures_on_inputs(run))
        .column("Input", |(case, _)| case.label())
        .column("Structure", |&(_, who)| run.label(who))
        .column("Heap, bits for each element", |&(case, who)| {
            Cell::number(case.space(who))
        })
        .each(run.parts(), |table, part| {
            table.under("Bytes", part.id(), |&(case, who)| {
                Cell::fixed(case.bytes(who, part), 0)
            })
        })
        .measured_rows()
        .named(
            "space",
            "Sizes and the peaks of builds: everybody on every input",
        )
}
