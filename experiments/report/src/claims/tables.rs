//! The verdicts as tables.

use pareto_bits_samples::Form;

use super::evidence::{Evidence, Library};
use super::statements::ABOUT_ITS_SETUP;
use super::verdict::Judged;
use super::{Claim, Verdict, Verdicts, findings};
use crate::data::Measured;
use crate::paper::Queries;
use crate::table::{Columns, Table};

fn heading(queries: Queries) -> String {
    format!("{} queries", queries.label())
}

impl Verdicts<'_> {
    /// With tuned routines, only the claims that rest on times can differ.
    pub fn shown(&self) -> impl Iterator<Item = &Claim> {
        self.claims
            .iter()
            .filter(|claim| self.form == Form::AsPublished || claim.is_timed)
    }

    fn columns(&self) -> Columns<&Claim> {
        Table::over(self.shown())
            .column("No.", |claim| claim.number.to_string())
            .prose("Claim", |claim| claim.text)
            .each(Queries::BOTH, |table, queries| {
                table.under("Verdict", heading(queries), |claim| {
                    claim.finding(queries).verdict().cell()
                })
            })
            .column("In SDSL's place", |claim| claim.stand_ins(self.run))
    }

    fn name(&self) -> [&'static str; 2] {
        match self.form {
            Form::AsPublished => ["verdicts", "The verdicts, as published"],
            Form::Tuned => ["verdicts-tuned", "The verdicts with tuned routines"],
        }
    }

    pub fn brief(&self) -> Table {
        let [name, title] = self.name();
        self.columns().named(name, title)
    }

    /// The verdicts, each with the check that decides it.
    pub fn with_reasons(&self) -> Table {
        let [name, title] = self.name();
        let table = self.columns().each(Queries::BOTH, |table, queries| {
            let group = format!("Deciding check on {}", heading(queries));
            table
                .under(&group, "quantity", |claim| {
                    claim.finding(queries).deciding_check().text.clone()
                })
                .under(&group, "paper", |claim| {
                    claim.finding(queries).deciding_check().paper_cell()
                })
                .under(&group, "measured", |claim| {
                    claim.finding(queries).deciding_check().measured_cell()
                })
        });
        table.named(name, title)
    }
}

/// One check of a claim, on both kinds of queries.
struct Row<'a> {
    claim: &'a Claim,
    form: Form,
    index: usize,
}

impl Row<'_> {
    fn on(&self, queries: Queries) -> &Judged {
        &self.claim.finding(queries).0[self.index]
    }
}

fn rows(claim: &Claim, form: Form) -> impl Iterator<Item = Row<'_>> {
    (0..claim.finding(Queries::Fresh).0.len()).map(move |index| Row { claim, form, index })
}

fn check_columns(table: Columns<Row>) -> Columns<Row> {
    table
        .prose("Check", |row| row.on(Queries::Fresh).text.clone())
        .column("Paper", |row| row.on(Queries::Fresh).paper_cell())
        .column("Tolerance", |row| {
            row.on(Queries::Fresh)
                .tolerance
                .describe(row.on(Queries::Fresh).unit)
        })
        .each(Queries::BOTH, |table, queries| {
            table
                .under(heading(queries), "measured", |row| {
                    row.on(queries).measured_cell()
                })
                .under(heading(queries), "outcome", |row| {
                    Verdict::of([row.on(queries)]).cell()
                })
        })
}

impl Claim {
    pub fn checks(&self, form: Form) -> Table {
        check_columns(Table::over(rows(self, form))).named("checks", self.text)
    }
}

pub fn every_check(verdicts: [&Verdicts; 2]) -> Table {
    let all = verdicts
        .into_iter()
        .flat_map(|own| own.shown().flat_map(|claim| rows(claim, own.form)));
    let table = Table::over(all)
        .column("No.", |row| row.claim.number.to_string())
        .column("Routines", |row| {
            if row.form == Form::Tuned {
                "tuned"
            } else {
                "as published"
            }
        });
    check_columns(table).named("verdict-checks", "Every check behind the verdicts")
}

pub fn about_its_setup(run: &Measured) -> Table {
    let evidence = Evidence {
        run,
        form: Form::AsPublished,
        queries: Queries::Fresh,
        library: Library::SdslIfTimed,
    };
    Table::over(
        ABOUT_ITS_SETUP
            .iter()
            .zip(findings(&ABOUT_ITS_SETUP, evidence)),
    )
    .prose("Statement", |(statement, _)| statement.text)
    .prose("Compared", |(_, finding)| {
        finding.deciding_check().text.clone()
    })
    .column("Paper", |(_, finding)| {
        finding.deciding_check().paper_cell()
    })
    .column("Measured", |(_, finding)| {
        finding.deciding_check().measured_cell()
    })
    .column("Alike", |(_, finding)| match finding.verdict() {
        Verdict::Holds => "yes",
        Verdict::DirectionOnly | Verdict::DoesNotHold => "no",
        Verdict::Inconclusive => "unclear",
    })
    .named(
        "claims-apart",
        "What the paper says of its own machine and tests",
    )
}
