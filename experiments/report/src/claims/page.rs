//! The verdicts as tables and sentences.

use pareto_bits_samples::{Contestant, Form};

use super::check::{RATIO_TOLERANCE, SAME_TOLERANCE};
use super::{Check, Claim, Control, FORMS, Scope, Verdict, form_label, in_scope};
use crate::data::Measured;
use crate::format;
use crate::stats::Estimate;
use crate::table::{Cell, Column, Table};

const STAND_IN_NOTE: &str =
    "A verdict marked \"stand-in\" rests on a Rust crate that took the place of SDSL.";

pub fn rules() -> [String; 4] {
    [
        "\"As published\" runs the query routines that the paper describes, and says whether the paper reproduces. \
         \"Tuned\" runs the library's routines over the same layouts, and says which conclusions belong to the layouts."
            .to_owned(),
        format!(
            "A claim is a list of checks, fixed in the report's source. It holds if every check is within its \
             tolerance: a factor of {RATIO_TOLERANCE} either way around a ratio that the paper gives, or of \
             {SAME_TOLERANCE} for times that should be the same. It holds in direction only if every lead is the \
             right way round, but one is larger or smaller than that, or a detail of its shape differs. It does not \
             hold if a lead is the wrong way round, or another check fails."
        ),
        "A claim is inconclusive if its verdict depends on where in their 95% intervals the checks lie, or on an \
         input that the run lacks."
            .to_owned(),
        "A ratio is taken within each round, which cancels the machine's changes of speed. The structures are built \
         anew for each block of rounds, and the interval comes from how the blocks differ. It does not cover other \
         machines, compilers or seeds. Sizes are exact. Unless a check says otherwise, its input is 1M bits with 50% \
         ones."
            .to_owned(),
    ]
}

/// What a reader must know before trusting the verdicts.
pub fn notices(run: &Measured) -> Vec<String> {
    let when = |applies: bool, text: &str| applies.then(|| text.to_owned());
    let notices = [
        when(
            !run.samples().machine.is_apple_silicon(),
            "This machine is not Apple Silicon, where the paper measured. A timing claim that fails here may still \
             hold there.",
        ),
        when(
            !run.has(Contestant::SdslPlain),
            "SDSL did not run, so Rust crates stand in for it.",
        ),
        when(
            run.recording.schedule.is_empty(),
            "These samples have the first layout. Its densities were measured one after another, which leaves the \
             claims that compare them open, and its Fast rank as published was a loop.",
        ),
        Control::of(run).warning(),
        run.handicaps(&[Contestant::SdslPlain]),
    ];
    notices
        .into_iter()
        .flatten()
        .chain(run.cautions())
        .collect()
}

/// Such as "9 of 14 claims hold, 4 hold in direction only and 1 does not hold".
pub fn tally(claims: &[Claim], form: Form) -> String {
    let verdicts: Vec<Verdict> = in_scope(claims, Scope::Testable)
        .map(|claim| claim.finding(form).verdict())
        .collect();
    let mut whole = Some(format!(" of {} claims", verdicts.len()));
    format::list(Verdict::ALL.into_iter().filter_map(|verdict| {
        let count = verdicts.iter().filter(|&&other| other == verdict).count();
        let [one, several] = match verdict {
            Verdict::Holds => ["holds", "hold"],
            Verdict::DirectionOnly => ["holds in direction only", "hold in direction only"],
            Verdict::DoesNotHold => ["does not hold", "do not hold"],
            Verdict::Inconclusive => ["is inconclusive", "are inconclusive"],
        };
        let verb = if count == 1 { one } else { several };
        (count > 0).then(|| format!("{count}{} {verb}", whole.take().unwrap_or_default()))
    }))
}

fn claim_cells(claim: &Claim) -> [Cell; 2] {
    [
        Cell::text(claim.number.to_string()),
        Cell::text(claim.statement),
    ]
}

fn claim_columns() -> impl Iterator<Item = Column> {
    [Column::new("No."), Column::prose("Claim")].into_iter()
}

fn figure_cells(check: &Check) -> [Cell; 2] {
    let ours = check.ours.map_or(Cell::text("not measured"), |ours| {
        check.unit.cell(Some(ours))
    });
    [check.unit.cell(Some(Estimate::exact(check.paper))), ours]
}

fn with_stand_in_note(table: Table, claims: &[Claim]) -> Table {
    let mut findings = claims
        .iter()
        .flat_map(|claim| FORMS.map(|form| claim.finding(form)));
    let is_needed = findings.any(|finding| finding.deciding_stand_in().is_some());
    table.notes(is_needed.then(|| STAND_IN_NOTE.to_owned()))
}

/// Both forms' verdicts, without reasons.
pub fn brief(claims: &[Claim]) -> Table {
    let columns = claim_columns().chain(["As published", "Tuned"].map(Column::new));
    let mut table = Table::new("claims-in-brief", "The verdicts in brief", columns);
    for claim in in_scope(claims, Scope::Testable) {
        let verdicts = FORMS.map(|form| claim.finding(form).cell());
        table.push(claim_cells(claim).into_iter().chain(verdicts));
    }
    with_stand_in_note(table, claims)
}

pub fn verdicts(claims: &[Claim], form: Form) -> Table {
    let (name, title) = match form {
        Form::AsPublished => ("verdicts", "The verdicts, as published"),
        Form::Tuned => (
            "verdicts-tuned",
            "The verdicts with tuned routines, where the routines matter",
        ),
    };
    let outcome = ["Verdict", "Paper", "Ours"].map(Column::new);
    let mut table = Table::new(
        name,
        title,
        claim_columns().chain(outcome).chain([Column::prose("Why")]),
    );
    for claim in in_scope(claims, Scope::Testable)
        .filter(|claim| form == Form::AsPublished || claim.tuned.is_some())
    {
        let finding = claim.finding(form);
        table.push(
            claim_cells(claim)
                .into_iter()
                .chain([finding.cell()])
                .chain(figure_cells(finding.deciding_check()))
                .chain([Cell::text(finding.reason())]),
        );
    }
    table
        .note("The figures are those of the check named under \"Why\", ours with its 95% interval.")
}

pub fn apart(claims: &[Claim]) -> Table {
    let columns = claim_columns()
        .chain([Column::prose("Compared")])
        .chain(["Paper", "Ours", "Alike"].map(Column::new));
    let mut table = Table::new("claims-apart", "Four claims that we cannot test", columns);
    for claim in in_scope(claims, Scope::Apart) {
        let check = claim.published.deciding_check();
        let alike = match claim.published.verdict() {
            Verdict::Holds => "yes",
            Verdict::DirectionOnly | Verdict::DoesNotHold => "no",
            Verdict::Inconclusive => "unclear",
        };
        table.push(
            claim_cells(claim)
                .into_iter()
                .chain([Cell::text(&check.quantity)])
                .chain(figure_cells(check))
                .chain([Cell::text(alike)]),
        );
    }
    table.note(
        "These are about the paper's own builder, machine and tests, which we do not have. The figures of ours are \
         shown beside them, and count toward no tally.",
    )
}

pub fn checks(claims: &[Claim]) -> Table {
    let columns = [
        "No.",
        "Form",
        "Check",
        "Paper",
        "Ours",
        "Tolerance",
        "Verdict",
    ];
    let mut table = Table::new(
        "verdict-checks",
        "Every check behind the verdicts",
        columns.map(Column::new),
    );
    for claim in claims {
        let findings = match &claim.tuned {
            None => vec![("both", &claim.published)],
            Some(_) => FORMS
                .map(|form| (form_label(form), claim.finding(form)))
                .into(),
        };
        for (form, finding) in findings {
            for check in &finding.0 {
                let leading =
                    [claim.number.to_string().as_str(), form, &check.quantity].map(Cell::text);
                let outcome = [
                    Cell::text(check.tolerance.describe(check.unit)),
                    Verdict::of([check]).cell(""),
                ];
                table.push(
                    leading
                        .into_iter()
                        .chain(figure_cells(check))
                        .chain(outcome),
                );
            }
        }
    }
    table
}
