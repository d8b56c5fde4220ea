//! What the report found, for the terminal.

use std::path::Path;

use pareto_bits_samples::Contestant;

use crate::claims::{self, FORMS};
use crate::data::Measured;
use crate::files::{FIGURES, Files, TABLES};
use crate::runs::Runs;
use crate::table::one_line;
use crate::{field, targets};

pub fn lines(runs: &Runs, files: &Files, output: &Path) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(run) = runs.paper() {
        let judged = claims::judge(run);
        lines.extend([
            heading("The paper's claims", run, runs),
            format!("      {:<15}Tuned", "As published"),
        ]);
        lines.extend(judged.iter().map(|claim| {
            let [published, tuned] = FORMS.map(|form| claim.verdict(form).label());
            format!(
                "{:>4}  {published:<15}{tuned:<15}{}",
                claim.number, claim.statement
            )
        }));
        lines.push(claims::tallies(&judged));
        lines.extend(
            claims::notices(run)
                .into_iter()
                .chain(omissions(run))
                .chain([String::new()]),
        );
    }
    if let Some(run) = runs.field() {
        lines.push(heading("The field", run, runs));
        lines.extend(
            field::headline(run)
                .iter()
                .flat_map(|table| table.to_terminal()),
        );
        lines.extend(
            run.cautions()
                .into_iter()
                .chain(omissions(run))
                .chain([String::new()]),
        );
    }
    lines.push(format!(
        "Design goals: {}.",
        targets::tally(&targets::areas(runs.paper(), runs.field()))
    ));
    lines.push(format!(
        "Wrote {} tables and {} figures:",
        files.count_ending_in(".csv"),
        files.count_ending_in(".svg")
    ));
    let pages = [
        ("Tables", "README.md"),
        ("Verdicts", "claims.md"),
        ("The field", "field/README.md"),
        ("Goals", "targets.md"),
        ("Machines", "machines.md"),
    ];
    for (name, page) in pages {
        let page = format!("{TABLES}/{page}");
        if files.contains(&page) {
            lines.push(format!("  {name:<11}{}", output.join(page).display()));
        }
    }
    lines.push(format!(
        "  {:<11}{}",
        "Figures",
        output.join(FIGURES).display()
    ));
    lines.iter().map(|line| one_line(line)).collect()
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
    if !run.has(Contestant::SdslPlain) {
        Some("SDSL did not run. The tables list what was left out.".to_owned())
    } else {
        (!run.samples.skipped.is_empty())
            .then(|| "The tables list what was left out, and why.".to_owned())
    }
}
