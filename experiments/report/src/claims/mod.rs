//! The paper's fifteen claims, and the rules that judge them.

mod check;
mod evidence;
mod page;
mod rank;
mod select;
mod setup;
mod space;
#[cfg(test)]
mod tests;

use pareto_bits_samples::Form;

pub use check::Verdict;
pub use page::{RULES, brief, notices, tables, tallies};

use crate::data::Measured;
use check::Check;
use evidence::Evidence;

enum Rule {
    /// For a claim that the query routines cannot affect.
    Once(fn(&Measured) -> Vec<Check>),
    ByForm(fn(Evidence) -> Vec<Check>),
}

const CLAIMS: [(&str, Rule); 15] = [
    (
        "The rank directories cost 6.25% (Block) and 7.81% (Fast)",
        Rule::Once(space::directories),
    ),
    (
        "Fast answers rank about 1.4× faster than Block at all four sizes, by less at 100M",
        Rule::ByForm(rank::fast_leads_block),
    ),
    (
        "Fast is both faster and smaller than SDSL's rank_support_v",
        Rule::ByForm(rank::fast_beats_sdsl),
    ),
    (
        "Density does not affect rank on Block and Fast",
        Rule::ByForm(rank::density_is_irrelevant),
    ),
    (
        "RRR rank is slowest at 50% ones and up to 39.5% faster at 1% and 99%, symmetrically",
        Rule::ByForm(rank::rrr_bell_curve),
    ),
    (
        "RRR's offsets match the binomial model, and its totals the paper's Table 3",
        Rule::Once(space::rrr_matches_model),
    ),
    (
        "RRR at 1% and 99% ones is at the information-theoretic limit",
        Rule::Once(space::rrr_reaches_entropy),
    ),
    (
        "RRR has the fastest select at every density: 4.94× Block's and 2.33× SDSL's at 50%",
        Rule::ByForm(select::rrr_is_fastest),
    ),
    (
        "Fast's select is 3.74× Block's and quickens as density rises; Block's stays flat",
        Rule::ByForm(select::fast_leads_block),
    ),
    (
        "An RRR select has about 1.067/d candidate superblocks at density d",
        Rule::Once(select::candidate_superblocks),
    ),
    (
        "Sequential rank speeds RRR up by 21%, and the iterator is 4 to 5 times faster again",
        Rule::ByForm(rank::sequential_access),
    ),
    (
        "Fast and RRR take about 270 and 310 times as long to build as Block",
        Rule::Once(setup::build_times),
    ),
    (
        "The RRR tables are ready in under 2 ms",
        Rule::Once(setup::rrr_tables),
    ),
    (
        "Repetitions differ by a standard deviation under 0.05 ns",
        Rule::ByForm(setup::repeatability),
    ),
    (
        "Five test suites pass, with over 78 million assertions",
        Rule::Once(setup::test_suites),
    ),
];

/// The checks of one claim on one form, or on both alike.
pub struct Finding {
    pub form: Option<Form>,
    checks: Vec<Check>,
}

pub struct Claim {
    pub number: usize,
    pub statement: &'static str,
    pub findings: Vec<Finding>,
}

impl Finding {
    /// The first check with the worst verdict.
    fn deciding_check(&self) -> &Check {
        self.checks
            .iter()
            .rev()
            .max_by_key(|check| check.verdict())
            .expect("every rule has a check")
    }

    pub fn verdict(&self) -> Verdict {
        self.deciding_check().verdict()
    }
}

impl Claim {
    pub fn verdict(&self, form: Form) -> Verdict {
        let applies = |finding: &&Finding| finding.form.is_none_or(|own| own == form);
        self.findings
            .iter()
            .find(applies)
            .expect("every form is judged")
            .verdict()
    }
}

pub const FORMS: [Form; 2] = [Form::AsPublished, Form::Tuned];

pub fn form_label(form: Form) -> &'static str {
    match form {
        Form::AsPublished => "as published",
        Form::Tuned => "tuned",
    }
}

pub fn judge(run: &Measured) -> Vec<Claim> {
    let findings = |rule: &Rule| match rule {
        Rule::Once(checks) => vec![Finding {
            form: None,
            checks: checks(run),
        }],
        Rule::ByForm(checks) => FORMS
            .map(|form| Finding {
                form: Some(form),
                checks: checks(Evidence { run, form }),
            })
            .into(),
    };
    CLAIMS
        .iter()
        .zip(1..)
        .map(|((statement, rule), number)| Claim {
            number,
            statement,
            findings: findings(rule),
        })
        .collect()
}
