//! Hooks for this project's own tests, experiments and command. They are no part of the interface, and may
//! change in any release.

mod forced;

use alloc::boxed::Box;

pub use forced::Forced;

use crate::RrrBitVec;
pub use crate::arch::KernelKind;
use crate::paper::rrr::tables::Tables;
pub use crate::paper::{AsPublished, BuildAsPublished};
pub use crate::query::CACHED_BITS;
#[cfg(feature = "std")]
pub use crate::storage::save::{Sink, Target};

/// Whether queries pick their kernel at run time, and reach it by a call. If not, they inline the best
/// one that the target's features guarantee, which [`KernelKind::active`] names.
///
/// Only x86-64 builds without AVX2 pick. `--cfg pareto_bits_compiled_kernel` among the compiler's
/// flags stops that for every structure, so that a comparison gives all the same instructions.
pub const PICKS_KERNEL_AT_RUN_TIME: bool = crate::arch::DETECTS;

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
