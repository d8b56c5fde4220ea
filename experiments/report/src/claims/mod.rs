//! The paper's claims, and their verdicts on a run.

mod evidence;
mod statements;
mod tables;
#[cfg(test)]
mod tests;
mod verdict;

use pareto_bits_samples::Form;

pub use evidence::{LEAD_TOLERANCE, Library, SAME_TOLERANCE};
pub use statements::IN_THE_ABSTRACT;
pub use tables::{about_its_setup, every_check};
pub use verdict::{Finding, Verdict};

use crate::checks::{Formula, evaluate};
use crate::data::Measured;
use crate::format;
use crate::paper::Queries;
use evidence::Evidence;
use statements::{CLAIMS, Statement};
use verdict::Judged;

pub struct Claim {
    pub number: usize,
    pub text: &'static str,
    /// Whether it rests on times, and so on the routines that ran.
    pub is_timed: bool,
    /// The findings on fresh queries, and on repeated ones.
    findings: [Finding; 2],
}

impl Claim {
    pub fn finding(&self, queries: Queries) -> &Finding {
        &self.findings[queries as usize]
    }

    /// The names of those who took SDSL's place in it.
    pub fn stand_ins(&self, run: &Measured) -> Option<String> {
        let checks = self.findings.iter().flat_map(|finding| &finding.0);
        let mut names =
            Vec::from_iter(checks.filter_map(|check| Some(run.label(check.expectation.stand_in?))));
        names.sort();
        names.dedup();
        (!names.is_empty()).then(|| format::list(names))
    }
}

/// Every claim, judged on one form of the paper's structures.
pub struct Verdicts<'a> {
    pub run: &'a Measured,
    pub form: Form,
    pub claims: Vec<Claim>,
}

impl<'a> Verdicts<'a> {
    pub fn new(run: &'a Measured, form: Form, library: Library) -> Self {
        let evidence = |queries| Evidence {
            run,
            form,
            queries,
            library,
        };
        let [fresh, repeated] = Queries::BOTH.map(|queries| findings(&CLAIMS, evidence(queries)));
        let claim = |((statement, number), findings): ((&Statement, usize), (Finding, Finding))| {
            let tests = (statement.tests)(evidence(Queries::Fresh));
            let is_timed = tests
                .iter()
                .any(|test| !matches!(test.check.formula, Formula::Figure(_)));
            Claim {
                number,
                text: statement.text,
                is_timed,
                findings: findings.into(),
            }
        };
        let claims = CLAIMS
            .iter()
            .zip(1..)
            .zip(fresh.into_iter().zip(repeated))
            .map(claim)
            .collect();
        Self { run, form, claims }
    }

    pub fn as_published(run: &'a Measured) -> Self {
        Self::new(run, Form::AsPublished, Library::SdslIfTimed)
    }

    /// Such as "9 of 14 claims hold, 4 hold in direction only and 1 does not hold".
    pub fn tally(&self, queries: Queries) -> String {
        let mut whole = Some(format!(" of {} claims", self.claims.len()));
        format::list(Verdict::ALL.into_iter().filter_map(|verdict| {
            let count = self
                .claims
                .iter()
                .filter(|claim| claim.finding(queries).verdict() == verdict)
                .count();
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
}

fn findings(statements: &[Statement], evidence: Evidence) -> Vec<Finding> {
    let tests = Vec::from_iter(
        statements
            .iter()
            .map(|statement| (statement.tests)(evidence)),
    );
    let lengths = Vec::from_iter(tests.iter().map(Vec::len));
    let (checks, expectations): (Vec<_>, Vec<_>) = tests
        .into_iter()
        .flatten()
        .map(|test| (test.check, test.expectation))
        .unzip();
    let mut judged = evaluate(evidence.run, checks)
        .into_iter()
        .zip(expectations)
        .map(|(outcome, expectation)| Judged {
            text: outcome.check.text,
            unit: outcome.check.unit,
            tolerance: outcome.check.bound,
            expectation,
            measured: outcome.estimate,
        });
    lengths
        .into_iter()
        .map(|len| Finding(judged.by_ref().take(len).collect()))
        .collect()
}
