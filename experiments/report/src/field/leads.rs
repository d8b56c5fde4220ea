//! Dense's speed-ups over the rivals, in a table short enough for the project's front page.

use pareto_bits_samples::{Build, Contestant, Mode};

use super::{SMALL_NOTE, rivals, small_rivals};
use crate::data::{Case, Measured, Query};
use crate::format;
use crate::stats::Quantity;
use crate::table::{Cell, Column, Table};
use crate::unit::Unit;

/// The grid on which Dense is judged.
pub const LENGTHS: [u64; 3] = [1_000_000, 100_000_000, 4_000_000_000];
pub const PERCENTS: [f64; 3] = [10.0, 50.0, 90.0];

/// Some of the rivals on an input.
pub struct Class {
    pub name: &'static str,
    pub among: fn(Case) -> Vec<Contestant>,
}

pub const CLASSES: [Class; 2] = [
    Class {
        name: "the best small rival",
        among: small_rivals,
    },
    Class {
        name: "the best rival of any size",
        among: |_| rivals(),
    },
];

pub fn leads(run: &Measured) -> Option<Table> {
    let cases = Vec::from_iter(run.uniform_grid(&LENGTHS, &PERCENTS).into_iter().flatten());
    let queries = [Mode::Independent, Mode::Dependent]
        .map(|mode| [Query::RANK, Query::SELECT1].map(|query| query.in_mode(mode)));
    let queries = queries.as_flattened();
    let columns = ["Build", "Speed-up over"].map(Column::new).into_iter();
    let columns = columns.chain(queries.iter().map(|query| Column::new(query.full_label())));
    let mut table = Table::new("leads", "DenseBitVec's speed-ups", columns);
    for build in [Build::Native, Build::X86V3, Build::X86V2] {
        for Class { name, among } in CLASSES {
            let mean = |query: &Query| {
                let speed_up = |&case: &Case| {
                    case.speed_up(Contestant::Dense, &among(case), query.in_build(build))
                };
                let speed_ups = Vec::from_iter(cases.iter().filter_map(speed_up));
                Some(Quantity::geometric_mean(&speed_ups)?.estimate())
            };
            let means = Vec::from_iter(queries.iter().map(mean));
            if means.iter().any(Option::is_some) {
                let leading = [Cell::text(run.build_label(build)), Cell::text(name)];
                let cells = means.into_iter().map(|mean| Unit::Factor.cell(mean));
                table.push(leading.into_iter().chain(cells));
            }
        }
    }
    let mut sizes = Vec::from_iter(cases.iter().map(|case| case.size_label()));
    sizes.dedup();
    let note = format!(
        "Above 1 we are faster. Each is the geometric mean over {} inputs of {} random bits, with its 95% interval, on \
         {}. A dependent query waits for the answer before it.",
        cases.len(),
        format::list(sizes),
        run.machine_label(),
    );
    (!table.is_empty()).then(|| table.note(note).note(SMALL_NOTE))
}
