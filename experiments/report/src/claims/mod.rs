//! The paper's claims, and their verdicts on a run.

mod evidence;
mod statements;
mod tables;
#[cfg(test)]
mod tests;
mod verdict;

use std::collections::BTreeSet;

use pareto_bits_samples::Form;

pub use evidence::{LEAD_TOLERANCE, SAME_TOLERANCE};
pub use statements::IN_THE_ABSTRACT;
pub use tables::every_check;
pub use verdict::{Finding, Verdict};

use crate::checks::{Formula, evaluate};
use crate::data::Measured;
use crate::format;
use crate::paper::Queries;
use crate::paper::reference::SDSL;
use evidence::{Evidence, Test};
use statements::{CLAIMS, Statement};
use verdict::Judged;

pub struct Claim {
    pub number: usize,
    pub text: &'static str,
    /// The names of those who took SDSL's place in it.
    pub stand_ins: Option<String>,
    form: Form,
    /// Whether it rests on times, and so on the routines that ran.
    is_timed: bool,
    /// The findings on fresh queries, and on repeated ones.
    findings: [Finding; 2],
}

impl Claim {
    pub fn finding(&self, queries: Queries) -> &Finding {
        &self.findings[queries as usize]
    }
}

/// Every claim, judged on one form of the paper's structures.
pub struct Verdicts<'a> {
    evidence: Evidence<'a>,
    pub claims: Vec<Claim>,
}

impl<'a> Verdicts<'a> {
    pub fn new(run: &'a Measured, form: Form) -> Self {
        let (queries, uses_sdsl) = (Queries::Fresh, run.has_timed(SDSL.published));
        Self::on(Evidence {
            run,
            form,
            queries,
            uses_sdsl,
        })
    }

    /// The verdicts that the same run would give if SDSL had been left out.
    pub fn without_sdsl(&self) -> Self {
        let mut evidence = self.evidence;
        evidence.uses_sdsl = false;
        Self::on(evidence)
    }

    fn on(evidence: Evidence<'a>) -> Self {
        let judged = |queries| {
            findings(
                &CLAIMS,
                Evidence {
                    queries,
                    ..evidence
                },
            )
        };
        let both = judged(Queries::Fresh)
            .into_iter()
            .zip(judged(Queries::Repeated));
        let is_timed = |test: &Test| !matches!(test.check.formula, Formula::Figure(_));
        let claim = |(index, findings): (usize, (Finding, Finding))| {
            let Statement(text, tests) = CLAIMS[index];
            let checks = findings.0.0.iter().chain(&findings.1.0);
            let stand_ins = checks.filter_map(|check| check.expectation.stand_in);
            let names = BTreeSet::from_iter(stand_ins.map(|who| evidence.run.label(who)));
            Claim {
                number: index + 1,
                text,
                stand_ins: (!names.is_empty()).then(|| format::list(names)),
                form: evidence.form,
                is_timed: tests(evidence).iter().any(is_timed),
                findings: findings.into(),
            }
        };
        let claims = both.enumerate().map(claim).collect();
        Self { evidence, claims }
    }

    /// Such as "9 of 14 claims hold, 4 hold in direction only and 1 does not hold".
    pub fn tally(&self, queries: Queries) -> String {
        let mut whole = Some(format!(" of {} claims", self.claims.len()));
        format::list(Verdict::ALL.into_iter().filter_map(|verdict| {
            let is_alike = |claim: &&Claim| claim.finding(queries).verdict() == verdict;
            let count = self.claims.iter().filter(is_alike).count();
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
    let (mut checks, mut expectations) = (Vec::new(), Vec::new());
    for (index, Statement(_, tests)) in statements.iter().enumerate() {
        for Test { check, expectation } in tests(evidence) {
            checks.push(check);
            expectations.push((index, expectation));
        }
    }
    let mut findings = Vec::from_iter(statements.iter().map(|_| Finding(Vec::new())));
    let outcomes = evaluate(evidence.run, checks);
    for (outcome, (index, expectation)) in outcomes.into_iter().zip(expectations) {
        findings[index].0.push(Judged {
            text: outcome.check.text,
            unit: outcome.check.unit,
            tolerance: outcome.check.bound,
            expectation,
            measured: outcome.estimate,
        });
    }
    findings
}
