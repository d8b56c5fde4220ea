//! The rules for the claims about construction and about the experiment itself.

use pareto_bits_samples::{Form, Suite};

use super::check::{Check, Ratio};
use super::evidence::Evidence;
use crate::data::{Measured, Query};
use crate::format::count;
use crate::paper::reference::{BLOCK, FAST, LAYOUTS, RRR, SIZES};
use crate::stats::Estimate;
use crate::unit::{Bound, Unit};

fn at_most(quantity: String, unit: Unit, paper: f64, ours: Option<Estimate>) -> Check {
    Check::new(quantity, unit, paper, ours, Bound::AtMost(paper))
}

pub fn build_times(run: &Measured) -> Vec<Check> {
    let evidence = Evidence {
        run,
        form: Form::Tuned,
    };
    let mut checks = Vec::new();
    for layout in [FAST, RRR] {
        for (size, &len) in SIZES.iter().enumerate().rev() {
            if let Some((own, block)) = layout.build_by_size[size].zip(BLOCK.build_by_size[size]) {
                let ratio = Ratio {
                    quantity: format!(
                        "{}'s build time over Block's, {} bits",
                        layout.name,
                        count(len)
                    ),
                    paper: own / block,
                    ours: evidence.lead([layout.tuned, BLOCK.tuned], Query::BUILD, len),
                };
                checks.push(ratio.near_paper());
            }
        }
    }
    checks
}

pub fn rrr_tables(run: &Measured) -> Vec<Check> {
    let ours = run.rrr_setup();
    vec![at_most(
        "Time to compute the three tables".into(),
        Unit::Milliseconds,
        2.0,
        ours,
    )]
}

pub fn repeatability(evidence: Evidence) -> Vec<Check> {
    let case = evidence.main_input();
    let mut checks = Vec::new();
    for query in [Query::RANK, Query::SELECT1] {
        checks.extend(LAYOUTS.iter().map(|layout| {
            let summary = case.and_then(|case| case.summary(layout.in_form(evidence.form), query));
            at_most(
                format!(
                    "Standard deviation of {}'s {} time",
                    layout.name,
                    query.label()
                ),
                Unit::Nanoseconds,
                0.05,
                summary
                    .filter(|summary| summary.count > 1)
                    .map(|summary| summary.deviation_estimate()),
            )
        }));
    }
    checks
}

pub fn test_suites(run: &Measured) -> Vec<Check> {
    let suites = &run.samples().verify;
    let counted = |count: u64| (!suites.is_empty()).then(|| Estimate::exact(count as f64));
    let at_least = |quantity: &str, paper: f64, ours| {
        Check::new(quantity, Unit::Count, paper, ours, Bound::AtLeast(paper))
    };
    // A quick run shortens the suites, so its count says nothing of the claim.
    let assertions = counted(suites.iter().map(|suite| suite.assertions).sum())
        .filter(|_| !run.samples().run.quick);
    vec![
        at_least("Assertions in the full suites", 78e6, assertions),
        at_most(
            "Failed assertions".into(),
            Unit::Count,
            0.0,
            counted(suites.iter().map(|suite| suite.failures).sum()),
        ),
        at_least(
            "Suites that ran",
            Suite::ALL.len() as f64,
            counted(suites.iter().filter(|suite| suite.assertions > 0).count() as u64),
        ),
    ]
}
