//! The comparison with the whole field of rivals.

mod builds;
mod choice;
mod compressed;
mod credits;
mod details;
mod figures;
mod headline;
mod leads;
mod lineup;
mod losses;
mod sequences;
mod wavelet;

use pareto_bits_samples::{Contestant, Origin, Subject};

pub use compressed::{size_over_roaring, smallest_rival_bytes};
pub use credits::credits;
pub use headline::headline;
pub use leads::{CLASSES, Class, LENGTHS, PERCENTS, leads};

use crate::data::{Case, Measured, contestants};
use crate::figure::Figure;
use crate::table::Table;

/// The most bits per bit of a small rival: 5% overhead, to the nearest percent.
const SMALL: f64 = 1.055;

pub const SMALL_NOTE: &str = "A small rival keeps the plain bits in at most 5% more, not counting an optional select0 index.";

/// What stands under one heading of the page.
pub struct Section {
    pub heading: &'static str,
    pub tables: Vec<Table>,
    pub figures: Vec<Figure>,
}

pub fn sections(run: &Measured) -> Vec<Section> {
    let section = |heading, tables, figures| Section {
        heading,
        tables,
        figures,
    };
    let summary = [leads(run), headline(run)]
        .into_iter()
        .flatten()
        .chain([losses::losses(run), choice::which_to_pick(run)]);
    vec![
        section("What to pick", summary.collect(), figures::plain(run)),
        section(
            "Compression",
            vec![compressed::collections(run)],
            figures::compressed(run),
        ),
        section("Sorted integers", vec![sequences::values(run)], Vec::new()),
        section(
            "Sequences of symbols",
            vec![wavelet::times(run), wavelet::ranking(run)],
            Vec::new(),
        ),
        section(
            "Searching text",
            vec![sequences::search(run)],
            Vec::from_iter(sequences::search_figure(run)),
        ),
    ]
}

pub fn details(run: &Measured) -> [Table; 4] {
    [
        builds::kernels(run),
        compressed::sizes(run),
        details::times(run),
        details::space(run),
    ]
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
        !rival.compresses()
            && case
                .space_without_select0(rival)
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
