//! The results of several machines, side by side.

use std::iter::once;

use pareto_bits_samples::{Contestant, Subject};

use crate::claims::{self, FORMS, Scope, form_label};
use crate::data::{Measured, Query, contestants};
use crate::format;
use crate::paper::reference::{MAIN_PERCENT, MAIN_SIZE};
use crate::runs::Runs;
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

pub fn tables(runs: &Runs) -> Vec<Table> {
    [overview(runs), verdicts(&runs.papers)]
        .into_iter()
        .chain([MAIN_SIZE, 100 * MAIN_SIZE].into_iter().flat_map(|len| {
            [
                times("The paper's experiment", len, &runs.papers),
                times("The field", len, &runs.fields),
            ]
        }))
        .collect()
}

fn overview(runs: &Runs) -> Table {
    let columns = [
        "Results",
        "Experiment",
        "Machine",
        "Apple Silicon",
        "Kernel",
        "Date",
        "Commit",
        "Typical deviation",
    ];
    let mut table = Table::new("machines-overview", "The runs", columns.map(Column::new));
    for (experiment, measured) in [("paper", &runs.papers), ("field", &runs.fields)] {
        for measured in measured {
            let run = &measured.samples().run;
            let is_apple = if measured.samples().machine.is_apple_silicon() {
                "yes"
            } else {
                "no"
            };
            let facts = [
                &measured.machine_name,
                experiment,
                &measured.machine_label(),
                is_apple,
                &run.kernel,
                &run.date,
                &run.commit,
            ];
            let spread = Cell::fixed(measured.typical_spread().map(|spread| spread * 100.0), 1)
                .with_suffix("%");
            table.push(facts.map(Cell::text).into_iter().chain([spread]));
        }
    }
    table
}

fn verdicts(runs: &[Measured]) -> Table {
    let by_form = runs
        .iter()
        .flat_map(|run| FORMS.map(|form| Column::under(&run.machine_name, form_label(form))));
    let columns = [Column::new("No."), Column::prose("Claim")]
        .into_iter()
        .chain(by_form);
    let mut table = Table::new("machines-verdicts", "The verdicts by machine", columns);
    let judged: Vec<_> = runs.iter().map(claims::judge).collect();
    for (index, claim) in judged
        .first()
        .into_iter()
        .flatten()
        .enumerate()
        .filter(|(_, claim)| claim.scope == Scope::Testable)
    {
        let verdicts = judged
            .iter()
            .flat_map(|claims| FORMS.map(|form| claims[index].finding(form).cell()));
        let leading = [
            Cell::text(claim.number.to_string()),
            Cell::text(claim.statement),
        ];
        table.push(leading.into_iter().chain(verdicts));
    }
    table
}

fn times(experiment: &str, len: u64, runs: &[Measured]) -> Table {
    const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];
    let by_query = runs
        .iter()
        .flat_map(|run| QUERIES.map(|query| Column::under(&run.machine_name, query.label())));
    let title = format!(
        "{experiment} at {} bits, in ns per independent query",
        format::count(len)
    );
    let mut table = Table::new(
        "machines-times",
        title,
        once(Column::new("Structure")).chain(by_query),
    );
    let cases: Vec<_> = runs
        .iter()
        .map(|run| run.uniform(len, MAIN_PERCENT))
        .collect();
    for contestant in contestants(|contestant: Contestant| contestant.subject() == Subject::Bits) {
        let times = cases.iter().flat_map(|case| {
            QUERIES.map(|query| case.map_or(Cell::Missing, |case| case.cell(contestant, query)))
        });
        table.push_measured(once(Cell::text(contestant.label())).chain(times));
    }
    let handicaps = runs
        .iter()
        .filter_map(|run| run.handicaps(Contestant::ALL))
        .take(1);
    table
        .note("Random bits with 50% ones.")
        .note(SPREAD_NOTE)
        .notes(handicaps)
}
