//! The results of several machines, side by side.

use std::iter::once;

use pareto_bits_samples::{Contestant, Subject};

use crate::claims::{self, FORMS, form_label};
use crate::data::{Measured, Query, contestants};
use crate::paper::reference::{MAIN_PERCENT, MAIN_SIZE};
use crate::runs::Runs;
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

pub fn tables(runs: &Runs) -> Vec<Table> {
    vec![
        overview(runs),
        verdicts(&runs.papers),
        times(
            "machines-paper",
            "The paper's experiment by machine",
            &runs.papers,
        ),
        times("machines-field", "The field by machine", &runs.fields),
    ]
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
            let run = &measured.samples.run;
            let is_apple = if measured.samples.machine.is_apple_silicon() {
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
    for (index, claim) in judged.first().into_iter().flatten().enumerate() {
        let verdicts = judged
            .iter()
            .flat_map(|claims| FORMS.map(|form| claims[index].verdict(form).label()));
        let leading = [
            Cell::text(claim.number.to_string()),
            Cell::text(claim.statement),
        ];
        table.push(leading.into_iter().chain(verdicts.map(Cell::text)));
    }
    table
}

fn times(name: &str, title: &str, runs: &[Measured]) -> Table {
    const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];
    let by_query = runs
        .iter()
        .flat_map(|run| QUERIES.map(|query| Column::under(&run.machine_name, query.label())));
    let title = format!("{title}, in ns per independent query");
    let mut table = Table::new(
        name,
        title,
        ["Bits", "Structure"]
            .map(Column::new)
            .into_iter()
            .chain(by_query),
    );
    for len in [MAIN_SIZE, 100 * MAIN_SIZE] {
        let cases: Vec<_> = runs
            .iter()
            .map(|run| run.uniform(len, MAIN_PERCENT))
            .collect();
        for contestant in
            contestants(|contestant: Contestant| contestant.subject() == Subject::Bits)
        {
            let times = cases.iter().flat_map(|case| {
                QUERIES.map(|query| case.map_or(Cell::Missing, |case| case.cell(contestant, query)))
            });
            let names =
                once(Cell::text(crate::format::count(len))).chain([Cell::text(contestant.label())]);
            table.push_measured(names.chain(times));
        }
    }
    table.note("Random bits with 50% ones.").note(SPREAD_NOTE)
}
