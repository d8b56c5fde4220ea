//! Every cell of the paper's experiment.

use pareto_bits_samples::{Contestant, InputKind, Mode};

use crate::data::{Measured, Query};
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

pub fn full_grid(run: &Measured) -> Table {
    let modes = [
        ("Independent, ns", Mode::Independent),
        ("Dependent, ns", Mode::Dependent),
    ];
    let mut timed: Vec<(Column, Query)> = modes
        .into_iter()
        .flat_map(|(group, mode)| {
            Query::ON_BITS.map(|query| (Column::under(group, query.label()), query.in_mode(mode)))
        })
        .collect();
    timed.push((
        Column::under("Rank in order, ns", "sequential"),
        Query::RANK.in_mode(Mode::Sequential),
    ));
    timed.push((
        Column::under("Rank in order, ns", "iterator"),
        Query::RANK.in_mode(Mode::Iterator),
    ));
    timed.push((Column::new("Build, ms"), Query::BUILD));

    let leading = ["Bits", "Ones", "Structure", "Bits per bit"].map(Column::new);
    let columns = leading
        .into_iter()
        .chain(timed.iter().map(|(column, _)| column.clone()));
    let mut table = Table::new(
        "full-grid",
        "The full grid: every structure on every input",
        columns,
    );
    for case in run.of_kinds(&[InputKind::Uniform]) {
        for &contestant in Contestant::ALL {
            let names = [
                case.size_label(),
                case.density_label(),
                contestant.label().to_owned(),
            ]
            .map(Cell::text);
            let times = timed.iter().map(|&(_, query)| case.cell(contestant, query));
            table.push_measured(
                names
                    .into_iter()
                    .chain([Cell::fixed(case.space(contestant), 3)])
                    .chain(times),
            );
        }
    }
    table
        .without_empty_columns()
        .note(SPREAD_NOTE)
        .note("Space is the whole heap, select0 included.")
}
