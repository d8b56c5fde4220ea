//! What the report found, for the terminal.

use std::path::Path;

use pareto_bits_samples::Experiment;

use crate::claims::{self, FORMS, Scope};
use crate::data::Measured;
use crate::files::Files;
use crate::runs::Runs;
use crate::{field, pages, targets};

/// Of `only` one experiment if it was just measured, so that no earlier run passes for a part of it.
pub fn findings(runs: &Runs, only: Option<Experiment>) -> Vec<String> {
    let is_wanted = |experiment| only.is_none_or(|only| only == experiment);
    let paper = runs.paper().filter(|_| is_wanted(Experiment::Paper));
    let field = runs.field().filter(|_| is_wanted(Experiment::Compare));
    let mut lines = Vec::new();
    if let Some(run) = paper {
        lines.extend([String::new(), heading("The paper's claims", run, runs)]);
        lines.extend(verdicts(run));
        lines.extend(claims::notices(run).into_iter().chain(omissions(run)));
    }
    if let Some(run) = field {
        lines.extend([String::new(), heading("The field", run, runs)]);
        lines.extend(
            field::headline(run)
                .iter()
                .flat_map(|table| table.to_terminal()),
        );
        lines.extend(run.cautions().into_iter().chain(omissions(run)));
    }
    let goals = targets::tally(&targets::areas(paper, field));
    lines.extend([
        String::new(),
        format!("Design goals that this bears on: {goals}."),
    ]);
    lines
}

fn verdicts(run: &Measured) -> Vec<String> {
    let judged = claims::judge(run);
    let testable: Vec<_> = claims::in_scope(&judged, Scope::Testable).collect();
    let cells = |claim: &claims::Claim| FORMS.map(|form| claim.finding(form).cell().display());
    let widest = testable
        .iter()
        .flat_map(|claim| cells(claim))
        .map(|cell| cell.len())
        .max();
    let width = widest.unwrap_or(0).max("As published".len()) + 2;
    let mut lines = vec![format!("      {:<width$}Tuned", "As published")];
    lines.extend(testable.iter().map(|claim| {
        let [published, tuned] = cells(claim);
        format!(
            "{:>4}  {published:<width$}{tuned:<width$}{}",
            claim.number, claim.statement
        )
    }));
    let [published, tuned] = FORMS.map(|form| claims::tally(&judged, form));
    lines.extend([
        format!("As published, {published}."),
        format!("Tuned, {tuned}."),
        "Claims 12 to 15 are about a builder, a machine and tests that we do not have. The page shows them apart.".to_owned(),
    ]);
    lines
}

/// The page to open comes last.
pub fn where_to_look(files: &Files, output: &Path, only: Option<Experiment>) -> Vec<String> {
    let pages = [
        ("Machines, side by side", pages::MACHINES, None),
        ("Design goals", pages::GOALS, None),
        ("The field", pages::FIELD, Some(Experiment::Compare)),
        (
            "Verdicts, figures and tables",
            pages::INDEX,
            Some(Experiment::Paper),
        ),
    ];
    pages
        .into_iter()
        .filter(|&(_, page, of)| {
            files.contains(page) && (only.is_none() || of.is_none() || of == only)
        })
        .map(|(name, page, _)| format!("{name}: {}", output.join(page).display()))
        .collect()
}

fn heading(subject: &str, run: &Measured, runs: &Runs) -> String {
    let heading = format!("{subject}, on {}", run.machine_label());
    if run.machine_name == runs.machine {
        heading
    } else {
        format!(
            "{heading}, from the results of {}, since {} has no such run",
            run.machine_name, runs.machine
        )
    }
}

fn omissions(run: &Measured) -> Option<String> {
    (!run.samples().skipped.is_empty())
        .then(|| "The page lists what was left out, and why.".to_owned())
}
