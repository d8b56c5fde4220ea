//! The comparison with the whole field of rivals.

mod builds;
mod choice;
mod compressed;
mod credits;
mod figures;
mod headline;
mod measures;
mod wavelet;

use pareto_bits_samples::{Contestant, Origin, Subject};

pub use compressed::smallest_rival_bytes;
pub use credits::credits;
pub use figures::figures;
pub use headline::headline;

use crate::data::{Case, Measured, contestants};
use crate::table::Table;

/// The most bits per bit of a small rival: 5% overhead, to the nearest percent.
const SMALL: f64 = 1.055;

pub const SMALL_NOTE: &str = "A small rival has at most 5% overhead, not counting an optional select0 index; one that compresses counts too.";

/// The tables under one heading of the page.
pub struct Section {
    pub heading: &'static str,
    pub tables: Vec<Table>,
}

pub fn sections(run: &Measured) -> Vec<Section> {
    let mut sections = vec![Section {
        heading: "What to pick",
        tables: headline(run)
            .into_iter()
            .chain([choice::which_to_pick(run)])
            .collect(),
    }];
    sections.extend(measures::sections(run));
    sections.extend([
        Section {
            heading: "Kernels and the default build",
            tables: vec![builds::kernels(run)],
        },
        Section {
            heading: "Compression",
            tables: vec![compressed::sizes(run), compressed::times(run)],
        },
        Section {
            heading: "Wavelet matrices",
            tables: vec![wavelet::times(run), wavelet::ranking(run)],
        },
    ]);
    sections
}

/// The bit vectors that a program can use.
fn structures() -> Vec<Contestant> {
    contestants(|contestant| {
        contestant.subject() == Subject::Bits
            && contestant.origin() != Origin::Baseline
            && !contestant.is_forced_kernel()
            && contestant.form() != Some(pareto_bits_samples::Form::AsPublished)
    })
}

pub fn rivals() -> Vec<Contestant> {
    contestants(|contestant| {
        contestant.subject() == Subject::Bits && contestant.origin() == Origin::Rival
    })
}

pub fn small_rivals(case: Case) -> Vec<Contestant> {
    let is_small = |&rival: &Contestant| {
        case.space_without_select0(rival)
            .is_some_and(|bits| bits < SMALL)
    };
    rivals().into_iter().filter(is_small).collect()
}

/// The main input, and the longest of its density if that is another.
fn near_and_far(run: &Measured) -> Vec<Case<'_>> {
    let mut cases: Vec<Case> = run
        .focus()
        .into_iter()
        .chain(run.size_sweep().pop())
        .collect();
    cases.dedup();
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
