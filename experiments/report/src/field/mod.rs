//! The comparison with the whole field of rivals.

mod choice;
mod compressed;
mod credits;
mod dense;
mod details;
mod figures;
mod losses;
mod ranking;
mod sequences;

use pareto_bits_samples::unstable::ContestantId as Id;
use pareto_bits_samples::{Form, Origin, Subject};

pub use compressed::{size_over_roaring, smallest_rival_bytes};
pub use dense::{LENGTHS, PERCENTS};
pub use details::details;
pub use figures::figures;

use crate::checks::Who;
use crate::data::{Case, Measured};
use crate::table::Table;

/// The most bits per bit of a small rival: 5% overhead, to the nearest percent.
const SMALL: f64 = 1.055;

/// The fastest of some of the rivals on an input.
pub struct Class {
    pub name: &'static str,
    pub best: Who,
}

pub const CLASSES: [Class; 2] = [
    Class {
        name: "the best small rival",
        best: Who::FastestOf(small_rivals),
    },
    Class {
        name: "the best rival of any size",
        best: Who::FastestOf(rivals),
    },
];

/// The tables that the page shows.
pub fn tables(run: &Measured) -> Vec<Table> {
    vec![
        ranking::ranking(run),
        dense::leads(run),
        dense::headline(run),
        losses::losses(run),
        choice::which_to_pick(run),
        compressed::collections(run),
        sequences::values(run),
        sequences::symbols(run),
        sequences::papers_order(run),
        sequences::search(run),
        credits::credits(run),
    ]
}

/// The structures that a program can use for this subject.
fn structures(run: &Measured, subject: Subject) -> Vec<Id> {
    run.contestants(|profile| {
        let is_variant = profile.forced_kernel.is_some() || profile.form == Some(Form::AsPublished);
        profile.subject == subject && profile.origin != Origin::Baseline && !is_variant
    })
}

/// The rivals that can index this input.
pub fn rivals(case: Case) -> Vec<Id> {
    case.run.contestants(|profile| {
        profile.subject == case.input.kind.subject() && profile.origin == Origin::Rival
    })
}

pub fn small_rivals(case: Case) -> Vec<Id> {
    let is_small = |&rival: &Id| {
        !case.run.profile(rival).compresses
            && case
                .space_without_select0(rival)
                .is_some_and(|bits| bits < SMALL)
    };
    rivals(case).into_iter().filter(is_small).collect()
}

/// The main input, and the longest of its density if that is another.
fn near_and_far(run: &Measured) -> Vec<Case<'_>> {
    let mut cases = Vec::from_iter(run.focus().into_iter().chain(run.size_sweep().pop()));
    cases.dedup_by_key(|case| case.input);
    cases
}

/// The input's length, and where that puts it on this machine.
fn residence(case: Case) -> String {
    let place = match case.fits_cache() {
        Some(true) => " (in cache)",
        Some(false) => " (beyond cache)",
        None => "",
    };
    format!("{} bits{place}", case.size_label())
}
