//! The verdicts as tables.

use pareto_bits_samples::Form;

use super::statements::ABOUT_ITS_SETUP;
use super::verdict::Judged;
use super::{Claim, Verdict, Verdicts, findings};
use crate::paper::Queries::{self, Fresh};
use crate::table::{Columns, Table};

fn heading(queries: Queries) -> String {
    format!("{} queries", queries.label())
}

impl Verdicts<'_> {
    /// With tuned routines, only the claims that rest on times can differ.
    pub fn shown(&self) -> impl Iterator<Item = &Claim> {
        let is_shown = |claim: &&Claim| self.evidence.form == Form::AsPublished || claim.is_timed;
        self.claims.iter().filter(is_shown)
    }

    pub fn brief(&self) -> Columns<&Claim> {
        let verdict = |claim: &&Claim, queries| claim.finding(queries).verdict().cell();
        Table::over(self.shown())
            .column("No.", |claim| claim.number.to_string())
            .prose("Claim", |claim| claim.text)
            .across(Queries::BOTH, |own| ("Verdict", heading(own)), verdict)
            .column("In SDSL's place", |claim| claim.stand_ins.clone())
    }

    /// The verdicts, each with the check that decides it.
    pub fn with_reasons(&self) -> Columns<&Claim> {
        self.brief().each(Queries::BOTH, |table, queries| {
            let group = format!("Deciding check on {}", heading(queries));
            let check = |claim: &Claim| claim.finding(queries).deciding_check().clone();
            table
                .column((&group, "quantity"), |claim| check(claim).text)
                .column((&group, "paper"), |claim| check(claim).paper_cell())
                .column((&group, "measured"), |claim| check(claim).measured_cell())
        })
    }

    pub fn about_its_setup(&self) -> Table {
        let found = findings(&ABOUT_ITS_SETUP, self.evidence);
        let deciding = found.iter().map(|finding| finding.deciding_check());
        Table::over(ABOUT_ITS_SETUP.iter().zip(deciding))
            .prose("Statement", |(statement, _)| statement.0)
            .prose("Compared", |(_, check)| check.text.clone())
            .column("Paper", |(_, check)| check.paper_cell())
            .column("Measured", |(_, check)| check.measured_cell())
            .column("Alike", |&(_, check)| match Verdict::of([check]) {
                Verdict::Holds => "yes",
                Verdict::DirectionOnly | Verdict::DoesNotHold => "no",
                Verdict::Inconclusive => "unclear",
            })
            .named("claims-apart")
    }
}

/// One check of a claim, on both kinds of queries.
struct Row<'a> {
    claim: &'a Claim,
    index: usize,
}

impl Row<'_> {
    fn on(&self, queries: Queries) -> &Judged {
        &self.claim.finding(queries).0[self.index]
    }
}

fn check_columns(table: Columns<Row>) -> Columns<Row> {
    let tolerance = |row: &Row| row.on(Fresh).tolerance.describe(row.on(Fresh).unit);
    table
        .prose("Check", |row| row.on(Fresh).text.clone())
        .column("Paper", |row| row.on(Fresh).paper_cell())
        .column("Tolerance", tolerance)
        .each(Queries::BOTH, |table, own| {
            let outcome = |row: &Row| Verdict::of([row.on(own)]).cell();
            let table = table.column((heading(own), "measured"), |row| {
                row.on(own).measured_cell()
            });
            table.column((heading(own), "outcome"), outcome)
        })
}

impl Claim {
    fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.finding(Fresh).0.len()).map(|index| Row { claim: self, index })
    }

    pub fn checks(&self) -> Table {
        check_columns(Table::over(self.rows())).named("checks")
    }
}

pub fn every_check(verdicts: [&Verdicts; 2]) -> Table {
    let claims = verdicts.into_iter().flat_map(Verdicts::shown);
    let table = Table::over(claims.flat_map(Claim::rows))
        .column("No.", |row| row.claim.number.to_string())
        .column("Routines", |row| match row.claim.form {
            Form::AsPublished => "as published",
            Form::Tuned => "tuned",
        });
    check_columns(table).named("verdict-checks")
}
