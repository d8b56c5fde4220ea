//! The results of several machines, side by side.

use pareto_bits_samples::Subject;

use crate::claims::Verdicts;
use crate::data::{Measured, Query, Uniform};
use crate::format;
use crate::paper::Queries;
use crate::runs::Runs;
use crate::table::{Cell, Table};

pub fn tables(runs: &Runs) -> Vec<Table> {
    let experiments = [
        ("The paper's experiment", &runs.papers),
        ("The field", &runs.fields),
    ];
    let by_length =
        |len| experiments.map(|(name, runs)| times(name, Uniform::of_length(len), runs));
    let times = [1_000_000, 100_000_000].into_iter().flat_map(by_length);
    [overview(runs), verdicts(&runs.papers)]
        .into_iter()
        .chain(times)
        .collect()
}

fn overview(runs: &Runs) -> Table {
    let papers = runs.papers.iter().map(|run| ("paper", run));
    Table::over(papers.chain(runs.fields.iter().map(|run| ("field", run))))
        .column("Results", |(_, run)| run.machine_name.clone())
        .column("Experiment", |&(experiment, _)| experiment)
        .column("Machine", |(_, run)| run.machine_label())
        .column("Apple Silicon", |(_, run)| {
            if run.dataset.machine.is_apple_silicon() {
                "yes"
            } else {
                "no"
            }
        })
        .column("Kernel", |(_, run)| run.dataset.run.kernel.clone())
        .column("Date", |(_, run)| run.dataset.run.date.clone())
        .column("Commit", |(_, run)| run.dataset.run.commit.clone())
        .column("Typical deviation", |(_, run)| {
            Cell::fixed(run.typical_deviation().map(|share| share * 100.0), 1).with_suffix("%")
        })
        .named("machines-overview", "The runs")
}

fn verdicts(runs: &[Measured]) -> Table {
    let judged = Vec::from_iter(runs.iter().map(Verdicts::as_published));
    Table::over(judged.first().into_iter().flat_map(|first| &first.claims))
        .column("No.", |claim| claim.number.to_string())
        .prose("Claim", |claim| claim.text)
        .each(&judged, |table, own| {
            table.each(Queries::BOTH, |table, queries| {
                table.under(&own.run.machine_name, queries.label(), |claim| {
                    own.claims[claim.number - 1]
                        .finding(queries)
                        .verdict()
                        .cell()
                })
            })
        })
        .named("machines-verdicts", "The verdicts as published, by machine")
}

fn times(experiment: &str, input: Uniform, runs: &[Measured]) -> Table {
    let mut rows: Vec<(_, &Measured)> = Vec::new();
    for run in runs {
        for who in run.contestants(|profile| profile.subject == Subject::Bits) {
            if rows.iter().all(|(other, _)| *other != who) {
                rows.push((who, run));
            }
        }
    }
    let size = format::count(input.len);
    Table::over(rows)
        .column("Structure", |(who, run)| run.label(*who))
        .each(runs, |table, run| {
            table.each([Query::RANK, Query::SELECT1], |table, query| {
                table.under(&run.machine_name, query.label(), |&(who, _)| {
                    Some(run.uniform(input)?.cell(who, query))
                })
            })
        })
        .measured_rows()
        .named(
            format!("machines-{experiment}-{size}"),
            format!("{experiment} at {size} bits with 50% ones, in ns per query"),
        )
}
