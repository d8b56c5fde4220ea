//! What a user gets without compiler flags, or without the newest instructions.

use pareto_bits_samples::{Build, Contestant, Subject};

use crate::data::{Measured, Query, contestants};
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

pub fn kernels(run: &Measured) -> Table {
    let mut cases = run.size_sweep();
    cases.retain(|case| {
        Contestant::ALL.iter().any(|&who| {
            case.time(who, Query::RANK.in_build(Build::Default))
                .is_some()
        })
    });
    let timed = cases.iter().flat_map(|case| {
        Query::ON_BITS.map(|query| Column::under(case.size_label(), query.label()))
    });
    let density = cases
        .first()
        .map(|case| case.density_label())
        .unwrap_or_default();
    let mut table = Table::new(
        "kernels",
        format!(
            "Kernels and the default build, by length at {density} ones, in ns per independent query"
        ),
        [Column::new("Structure"), Column::new("Build")]
            .into_iter()
            .chain(timed),
    );
    let mut add = |contestant: Contestant, build: Build| {
        let times = cases.iter().flat_map(|case| {
            Query::ON_BITS.map(|query| case.cell(contestant, query.in_build(build)))
        });
        table.push_measured(
            [contestant.label(), build.id()]
                .map(Cell::text)
                .into_iter()
                .chain(times),
        );
    };
    add(Contestant::Dense, Build::Native);
    for contestant in contestants(|contestant| contestant.subject() == Subject::Bits) {
        add(contestant, Build::Default);
    }
    let run = &run.samples().run;
    let default_kernel = run.default_kernel.as_deref().unwrap_or("none");
    table.note(SPREAD_NOTE).note(format!(
        "The default build has no compiler flags. The library's own choice of kernel was {} in the native build and \
         {default_kernel} in the default one.",
        run.kernel
    ))
}
