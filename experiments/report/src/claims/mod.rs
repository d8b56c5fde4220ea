//! The paper's eighteen claims, and the rules that judge them.

mod check;
mod control;
mod evidence;
mod page;
mod rank;
mod select;
mod setup;
mod space;
#[cfg(test)]
mod tests;
mod verdict;

use pareto_bits_samples::Form;

pub use control::Control;
pub use page::{apart, brief, checks, notices, rules, tally, verdicts};
pub use verdict::Verdict;

use crate::data::Measured;
use check::Check;
use evidence::Evidence;
use verdict::Finding;

enum Rule {
    /// For a claim that the query routines cannot affect.
    Once(fn(&Measured) -> Vec<Check>),
    ByForm(fn(Evidence) -> Vec<Check>),
}

/// Whether a claim can be put to the test here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Testable,
    /// It is about the paper's own builder, machine or tests, so ours are only shown beside it.
    Apart,
}

struct Statement {
    text: &'static str,
    scope: Scope,
    rule: Rule,
}

const fn testable(text: &'static str, rule: Rule) -> Statement {
    Statement {
        text,
        scope: Scope::Testable,
        rule,
    }
}

const fn set_apart(text: &'static str, rule: Rule) -> Statement {
    Statement {
        text,
        scope: Scope::Apart,
        rule,
    }
}

const STATEMENTS: [Statement; 18] = [
    testable(
        "The rank directories cost 6.25% (Block) and 7.81% (Fast)",
        Rule::Once(space::directories),
    ),
    testable(
        "Fast answers rank about 1.4× faster than Block at all four sizes, by less at 100M",
        Rule::ByForm(rank::fast_leads_block),
    ),
    testable(
        "Fast is both faster and smaller than SDSL's rank_support_v",
        Rule::ByForm(rank::fast_beats_sdsl),
    ),
    testable(
        "Density does not affect rank on Block and Fast",
        Rule::ByForm(rank::density_is_irrelevant),
    ),
    testable(
        "RRR rank is slowest at 50% ones and up to 39.5% faster at 1% and 99%, symmetrically",
        Rule::ByForm(rank::rrr_bell_curve),
    ),
    testable(
        "RRR's offsets match the binomial model, and its totals the paper's Table 3",
        Rule::Once(space::rrr_matches_model),
    ),
    testable(
        "RRR at 1% and 99% ones is at the information-theoretic limit",
        Rule::Once(space::rrr_reaches_entropy),
    ),
    testable(
        "RRR has the fastest select at every density: 4.94× Block's and 2.33× SDSL's at 50%",
        Rule::ByForm(select::rrr_is_fastest),
    ),
    testable(
        "Fast's select is 3.74× Block's and quickens as density rises; Block's stays flat",
        Rule::ByForm(select::fast_leads_block),
    ),
    testable(
        "An RRR select has about 1.067/d candidate superblocks at density d",
        Rule::Once(select::candidate_superblocks),
    ),
    testable(
        "Sequential rank speeds RRR up by 21%, and the iterator is 4 to 5 times faster again",
        Rule::ByForm(rank::sequential_access),
    ),
    set_apart(
        "Fast and RRR take about 270 and 310 times as long to build as Block",
        Rule::Once(setup::build_times),
    ),
    set_apart(
        "The RRR tables are ready in under 2 ms",
        Rule::Once(setup::rrr_tables),
    ),
    set_apart(
        "Repetitions differ by a standard deviation under 0.05 ns",
        Rule::ByForm(setup::repeatability),
    ),
    set_apart(
        "Five test suites pass, with over 78 million assertions",
        Rule::Once(setup::test_suites),
    ),
    testable(
        "Fast dominates the rank frontier among the paper's own contestants",
        Rule::ByForm(rank::fast_dominates),
    ),
    testable(
        "RRR's select quickens as density rises, from 36 ns at 1% ones to 16 at 99%",
        Rule::ByForm(select::rrr_quickens),
    ),
    testable(
        "rank0 costs the same as rank1",
        Rule::ByForm(rank::rank0_costs_the_same),
    ),
];

pub struct Claim {
    pub number: usize,
    pub statement: &'static str,
    pub scope: Scope,
    published: Finding,
    /// `None` where the form makes no difference.
    tuned: Option<Finding>,
}

impl Claim {
    pub fn finding(&self, form: Form) -> &Finding {
        let tuned = self.tuned.as_ref().filter(|_| form == Form::Tuned);
        tuned.unwrap_or(&self.published)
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
    let claim = |(Statement { text, scope, rule }, number)| {
        let (published, tuned) = match rule {
            Rule::Once(checks) => (Finding(checks(run)), None),
            Rule::ByForm(checks) => {
                let [published, tuned] = FORMS.map(|form| Finding(checks(Evidence { run, form })));
                (published, Some(tuned))
            }
        };
        Claim {
            number,
            statement: text,
            scope,
            published,
            tuned,
        }
    };
    STATEMENTS.into_iter().zip(1..).map(claim).collect()
}

pub fn in_scope(claims: &[Claim], scope: Scope) -> impl Iterator<Item = &Claim> {
    claims.iter().filter(move |claim| claim.scope == scope)
}
