//! The comparison with the whole field of rivals.

mod choice;
mod compressed;
mod dense;
mod details;
mod figures;
mod losses;
mod ranking;
mod sequences;

use pareto_bits_samples::unstable::{ContestantId as Id, Profile};
use pareto_bits_samples::{Form, Origin, Subject};

pub use compressed::{size_over_roaring, smallest_rival_bytes, time_over_roaring};
pub use dense::{LENGTHS, PERCENTS};
pub use figures::figures;

use crate::data::{Case, Measured};
use crate::table::Table;

/// The most bits per bit of a small rival: 5% overhead, to the nearest percent.
const SMALL: f64 = 1.055;

pub fn tables(run: &Measured) -> Vec<Table> {
    let tables = [
        ranking::ranking,
        dense::leads,
        dense::headline,
        dense::brief,
        losses::losses,
        choice::which_to_pick,
        compressed::collections,
        compressed::operations,
        compressed::sizes,
        sequences::values,
        sequences::symbols,
        sequences::papers_order,
        sequences::search,
        details::kernels,
        details::times,
        details::space,
    ];
    tables.map(|table| table(run)).into()
}

/// A class of rivals, of which the best counts on each input.
#[derive(Clone, Copy)]
pub enum Rivals {
    All,
    Small,
    /// quadrank does not build without AVX2, which the default build lacks.
    SmallButQuadrank,
    Quadrank,
    SuxEliasFano,
    /// qwt's wavelet matrices, without its Huffman-shaped tree.
    Qwt,
    Genedex,
}

impl Rivals {
    /// The class that the list of goals calls so.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "rival" => Self::All,
            "small-rival" => Self::Small,
            "small-rival-but-quadrank" => Self::SmallButQuadrank,
            "quadrank" => Self::Quadrank,
            "sux-elias-fano" => Self::SuxEliasFano,
            "qwt" => Self::Qwt,
            "genedex" => Self::Genedex,
            _ => return None,
        })
    }

    /// Its members that can index this input.
    pub fn on(self, case: Case) -> Vec<Id> {
        let subject = case.input.kind.subject();
        let space = |own: &Profile| case.space_without_select0(own.id);
        let is_small = |own: &Profile| !own.compresses && space(own).is_some_and(|own| own < SMALL);
        let is_member = |own: &Profile| match self {
            Self::All => true,
            Self::Small => is_small(own),
            Self::SmallButQuadrank => is_small(own) && own.library != "quadrank",
            Self::Quadrank => own.library == "quadrank",
            Self::SuxEliasFano => {
                own.library == "sux" && (own.compresses || subject != Subject::Bits)
            }
            Self::Qwt => [Id::WAVELET_QWT, Id::WAVELET_QWT_PFS].contains(&own.id),
            Self::Genedex => own.library == "genedex",
        };
        let is_rival = |own: &Profile| own.subject == subject && own.origin == Origin::Rival;
        case.run.contestants(|own| is_rival(own) && is_member(own))
    }
}

/// The structures that a program can use for this subject.
fn structures(run: &Measured, subject: Subject) -> Vec<Id> {
    run.contestants(|profile| {
        let is_variant = profile.forced_kernel.is_some() || profile.form == Some(Form::AsPublished);
        profile.subject == subject && profile.origin != Origin::Baseline && !is_variant
    })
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
