//! Hooks for this project's own tests and experiments. They are no part of the interface, and may
//! change in any release.

mod forced;

use alloc::boxed::Box;

pub use forced::Forced;

use crate::RrrBitVec;
pub use crate::arch::KernelKind;
pub use crate::paper::AsPublished;
use crate::paper::rrr::tables::Tables;
pub use crate::query::CACHED_BITS;

/// Computes the RRR tables afresh, so that this can be timed. Queries use compile-time copies.
#[must_use]
pub fn build_rrr_tables() -> Box<impl Sized> {
    let mut tables = Box::new(Tables::EMPTY);
    core::hint::black_box(&mut *tables).fill();
    tables
}

/// How many superblocks apart the two samples around `select1(j)` are.
#[must_use]
pub fn rrr_candidate_superblocks(bits: &RrrBitVec, j: usize) -> Option<usize> {
    bits.candidates(true, j).map(|span| span.last - span.first)
}
