//! The verdicts, as the templates see them.

use minijinja::{Value, context};

use super::templates::{table_value, value};
use crate::claims::{Claim, Verdicts};
use crate::paper::Queries;

pub fn describe(verdicts: &Verdicts) -> Value {
    let without_sdsl = verdicts.without_sdsl();
    let claim = |claim: &Claim| {
        // A claim's figure is that of its first check.
        let [fresh, repeated] = Queries::BOTH.map(|queries| {
            let (finding, other) = (
                claim.finding(queries),
                &without_sdsl.claims[claim.number - 1],
            );
            let first = &finding.0[0];
            context! {
                verdict => finding.verdict().label(),
                tone => value(finding.verdict().tone()),
                without_sdsl => other.finding(queries).verdict().label(),
                check => &first.text,
                paper => first.paper_cell().display(),
                figure => first.measured.map(|own| first.unit.cell(Some(own.value)).display()),
            }
        });
        context! {
            number => claim.number,
            text => claim.text,
            stand_ins => claim.stand_ins.clone(),
            checks => table_value(&claim.checks()),
            fresh,
            repeated,
        }
    };
    let [fresh, repeated] = Queries::BOTH.map(|queries| verdicts.tally(queries));
    let claims = Vec::from_iter(verdicts.shown().map(claim));
    context! { claims, fresh, repeated, ..table_value(&verdicts.brief().named("brief")) }
}
