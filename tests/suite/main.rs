//! The conformance suite, as one program so that each structure is compiled once.
//! `docs/testing.md` says what it covers.

mod bit_vec;
mod compressed;
mod compressed_files;
mod compressed_operators;
mod conformance;
mod contract;
mod damaged_files;
mod dense;
mod edge_cases;
mod elias_fano;
mod files;
mod fm_index;
mod interface;
mod iterators;
mod properties;
mod rapid;
mod records;
mod released;
mod saving;
#[cfg(feature = "serde")]
mod serde;
mod source_layout;
mod space;
mod standard_traits;
mod text_files;
mod wavelet;
mod wavelet_tree;
#[cfg(target_pointer_width = "64")]
mod wide;

use fastrand::Rng;
use pareto_bits::BitVec;
use pareto_bits_verify::{Oracle, Subject, subjects};

/// Every query at every argument, of every structure in every form.
#[track_caller]
fn agrees_with_a_scan(bits: &[bool]) {
    all_pass(subjects(), &Oracle::complete(bits));
}

/// The same for long vectors: at random arguments, and around `landmarks`.
#[track_caller]
fn agrees_on_a_sample(bits: &[bool], landmarks: &[usize]) {
    all_pass(
        subjects(),
        &Oracle::sampled(bits, landmarks, 500, &mut rng()),
    );
}

#[track_caller]
fn all_pass(subjects: impl IntoIterator<Item = Subject>, oracle: &Oracle) {
    for subject in subjects {
        if let Err(fault) = subject.check(oracle) {
            panic!("{subject}, on {:?}: {fault}", oracle.bits());
        }
    }
}

/// Every test is seeded, so a failure repeats.
fn rng() -> Rng {
    Rng::with_seed(42)
}

fn bit_vec(bits: &[bool]) -> BitVec {
    bits.iter().copied().collect()
}
