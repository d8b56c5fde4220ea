//! The results of several machines, side by side.

use pareto_bits_samples::{Form, Subject};

use crate::claims::Verdicts;
use crate::data::{Measured, Query, Uniform};
use crate::format;
use crate::runs::Runs;
use crate::table::{Cell, Table};

pub fn tables(runs: &Runs) -> Vec<Table> {
    let mut tables = vec![overview(runs), verdicts(&runs.papers)];
    for len in [1_000_000, 100_000_000] {
        tables.push(times("paper", len, &runs.papers));
        tables.push(times("field", len, &runs.fields));
    }
    tables
}

fn overview(runs: &Runs) -> Table {
    let papers = runs.papers.iter().map(|run| ("paper", run));
    let is_apple = |run: &Measured| run.dataset.machine.is_apple_silicon();
    let noise = |run: &Measured| Cell::fixed(run.typical_deviation().map(|own| own * 100.0), 1);
    Table::over(papers.chain(runs.fields.iter().map(|run| ("field", run))))
        .column("Results", |(_, run)| run.machine_name.clone())
        .column("Experiment", |&(experiment, _)| experiment)
        .column("Machine", |(_, run)| run.machine_label())
        .column("Apple Silicon", |(_, run)| is_apple(run))
        .column("Kernel", |(_, run)| run.dataset.run.kernel.clone())
        .column("Date", |(_, run)| run.dataset.run.date.clone())
        .column("Commit", |(_, run)| run.dataset.run.commit.clone())
        .column("Typical deviation", |(_, run)| noise(run).with_suffix("%"))
        .named("machines-overview")
}

fn verdicts(runs: &[Measured]) -> Table {
    let judged = Vec::from_iter(runs.iter().map(|run| Verdicts::new(run, Form::AsPublished)));
    Table::over(judged.iter().take(1).flat_map(|first| &first.claims))
        .column("No.", |claim| claim.number.to_string())
        .prose("Claim", |claim| claim.text)
        .each(runs.iter().zip(&judged), |table, (run, own)| {
            table.both_ways(&run.machine_name, |claim, queries| {
                let claim = &own.claims[claim.number - 1];
                claim.finding(queries).verdict().cell()
            })
        })
        .named("machines-verdicts")
}

fn times(experiment: &str, len: u64, runs: &[Measured]) -> Table {
    let mut rows = Vec::new();
    for profile in runs.iter().flat_map(|run| &run.dataset.contestants) {
        if profile.subject == Subject::Bits && rows.iter().all(|&(id, _)| id != profile.id) {
            rows.push((profile.id, profile.label.as_str()));
        }
    }
    Table::over(rows)
        .column("Structure", |&(_, label)| label)
        .each(runs, |table, run| {
            let case = run.uniform(Uniform::of_length(len));
            let heading = |query: Query| (&run.machine_name, query.label());
            let time = |&(who, _): &(_, _), query| Some(case?.cell(who, query));
            table.across([Query::RANK, Query::SELECT1], heading, time)
        })
        .measured_rows()
        .named(format!("machines-{experiment}-{}", format::count(len)))
}
