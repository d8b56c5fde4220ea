//! The verdicts as tables and sentences.

use super::check::{RATIO_TOLERANCE, SAME_TOLERANCE};
use super::{Check, Claim, FORMS, Finding, Verdict, form_label};
use crate::data::Measured;
use crate::stats::Estimate;
use crate::table::{Cell, Column, Table};

pub const RULES: [&str; 3] = [
    "A claim is a list of checks, fixed in the report's source. A check holds if its whole 95% confidence interval \
     lies within the tolerance, and does not hold if the whole interval lies outside. Otherwise, or if the run lacks \
     the paper's input, it is inconclusive. A claim takes the worst verdict of its checks.",
    "Times here are geometric means of the repetitions without their fastest and slowest fifth, with Yuen's interval \
     on the logarithms; the other tables show medians. Inputs are measured one after another, so a comparison of two \
     densities also allows for the machine's drift, as seen in two timings that density cannot affect: a word read, \
     and the rank of sucds Rank9Sel. The intervals do not cover other machines or seeds. Sizes are exact. Unless a \
     check says otherwise, its input is 1M bits with 50% ones.",
    "\"As published\" runs the query routines that the paper describes, and says whether the paper reproduces. \
     \"Tuned\" runs the library's routines over the same layouts, and says which conclusions belong to the layouts. \
     Both forms share one builder, which works a word or a block at a time, so claim 12 tests the layouts and not \
     the paper's builder.",
];

/// What a reader must know before trusting the verdicts.
pub fn notices(run: &Measured) -> Vec<String> {
    let elsewhere = "This machine is not Apple Silicon, where the paper measured. The run tests whether a timing claim \
        carries over, and cannot refute it.";
    let elsewhere = (!run.samples.machine.is_apple_silicon()).then(|| elsewhere.to_owned());
    elsewhere.into_iter().chain(run.cautions()).collect()
}

pub fn tallies(claims: &[Claim]) -> String {
    let [published, tuned] = FORMS.map(|form| {
        let count = |verdict| {
            claims
                .iter()
                .filter(|claim| claim.verdict(form) == verdict)
                .count()
        };
        format!(
            "{} holding, {} not, {} inconclusive",
            count(Verdict::Holds),
            count(Verdict::DoesNotHold),
            count(Verdict::Inconclusive)
        )
    });
    format!("As published: {published}. Tuned: {tuned}.")
}

pub fn brief(claims: &[Claim]) -> Table {
    let columns = [
        Column::new("No."),
        Column::prose("Claim"),
        Column::new("As published"),
        Column::new("Tuned"),
    ];
    let mut table = Table::new("claims-in-brief", "The verdicts in brief", columns);
    for claim in claims {
        let verdicts = FORMS.map(|form| claim.verdict(form).label());
        table.push(
            [claim.number.to_string().as_str(), claim.statement]
                .into_iter()
                .chain(verdicts)
                .map(Cell::text),
        );
    }
    table.note(
        "Both forms share our builder, so claim 12 tests the layouts and not the paper's builder.",
    )
}

pub fn tables(claims: &[Claim]) -> [Table; 2] {
    let outcome = || ["Paper", "Ours, with 95% interval", "Tolerance", "Verdict"].map(Column::new);
    let leading = [
        Column::new("No."),
        Column::prose("Claim"),
        Column::new("Form"),
        Column::prose("Deciding check"),
    ];
    let mut verdicts = Table::new(
        "verdicts",
        "The verdicts",
        leading.into_iter().chain(outcome()),
    );
    let leading = [
        Column::new("No."),
        Column::new("Form"),
        Column::new("Check"),
    ];
    let mut checks = Table::new(
        "verdict-checks",
        "Every check behind the verdicts",
        leading.into_iter().chain(outcome()),
    );
    for claim in claims {
        let number = || Cell::text(claim.number.to_string());
        for finding in &claim.findings {
            let leading = [number(), Cell::text(claim.statement), form_cell(finding)];
            verdicts.push(
                leading
                    .into_iter()
                    .chain(check_cells(finding.deciding_check())),
            );
            for check in &finding.checks {
                checks.push(
                    [number(), form_cell(finding)]
                        .into_iter()
                        .chain(check_cells(check)),
                );
            }
        }
    }
    let tolerances = format!(
        "A ratio of times agrees with the paper's within a factor of {RATIO_TOLERANCE} either way, so a lead far larger \
         than the paper's does not hold either. Two times are the same within a factor of {SAME_TOLERANCE}."
    );
    [
        verdicts
            .note("The deciding check is the first with the claim's verdict.")
            .note(tolerances),
        checks,
    ]
}

fn form_cell(finding: &Finding) -> Cell {
    Cell::text(finding.form.map_or("both", form_label))
}

fn check_cells(check: &Check) -> [Cell; 5] {
    [
        Cell::text(&check.quantity),
        check.unit.cell(Some(Estimate::exact(check.paper))),
        if check.ours.is_some() {
            check.unit.cell(check.ours)
        } else {
            Cell::text("not measured")
        },
        Cell::text(check.tolerance.describe(check.unit)),
        Cell::Strong(check.verdict().label().to_owned()),
    ]
}
