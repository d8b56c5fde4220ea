//! The tables that are too long for the page.

use pareto_bits_samples::unstable::ContestantId as Id;
use pareto_bits_samples::{Build, Subject};

use crate::data::{Case, Measured, Query};
use crate::table::{Cell, Table};

/// What a user gets without compiler flags, or without the newest instructions.
pub fn kernels(run: &Measured) -> Table {
    let on_bits = run.contestants(|profile| profile.subject == Subject::Bits);
    let mut cases = run.size_sweep();
    let rank = Query::RANK.in_build(Build::Default);
    cases.retain(|case| case.fastest(&on_bits, rank).is_some());
    let columns = cases
        .iter()
        .flat_map(|&case| Query::ON_BITS.map(|query| (case, query)));
    let heading = |(case, query): (Case, Query)| (case.label(), query.label());
    let in_default_build = on_bits.iter().map(|&who| (who, Build::Default));
    Table::over(std::iter::once((Id::DENSE, Build::Native)).chain(in_default_build))
        .column("Structure", |&(who, _)| run.label(who))
        .column("Build", |(_, build)| build.id())
        .across(columns, heading, |&(who, build), (case, query)| {
            case.cell(who, query.in_build(build))
        })
        .measured_rows()
        .named("kernels")
}

pub fn times(run: &Measured) -> Table {
    let mut rows = Vec::new();
    for (case, who) in run.structures_on_inputs() {
        let row = |query| Some((case, who, query, case.summary(who, query)?));
        rows.extend(case.queries(who).into_iter().filter_map(row));
    }
    Table::over(rows)
        .column("Input", |(case, ..)| case.label())
        .column("Structure", |&(_, who, ..)| run.label(who))
        .column("Build", |(.., query, _)| query.build.id())
        .column("Operation", |(.., query, _)| query.operation.id())
        .column("Mode", |(.., query, _)| query.mode.id())
        .column("Samples", |(.., summary)| summary.count.to_string())
        .column("Median ns", |(.., own)| Cell::number(Some(own.median)))
        .column("Paired ns", |&(case, who, query, _)| {
            Cell::number(case.time(who, query))
        })
        .column("Runs without", |&(_, who, ..)| run.lack_of(who))
        .named("times")
}

pub fn space(run: &Measured) -> Table {
    let heap = |&(case, who): &(Case, Id)| Cell::number(case.space(who));
    let bytes = |&(case, who): &(Case, Id), part| Cell::fixed(case.bytes(who, part), 0);
    Table::over(run.structures_on_inputs())
        .column("Input", |(case, _)| case.label())
        .column("Structure", |&(_, who)| run.label(who))
        .column("Heap, bits for each element", heap)
        .across(run.parts(), |part| ("Bytes", part.id()), bytes)
        .measured_rows()
        .named("space")
}
