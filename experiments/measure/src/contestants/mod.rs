//! The contestants. A new one is a row in `table.rs`, an [`Adapter`](adapter::Adapter) and a
//! dependency.
//!
//! Adapters translate to one rule: rank counts the ones before a position, and select counts from
//! zero. A missing answer becomes [`NO_ANSWER`], which spoils the checksum.
#![allow(unsafe_code)]

#[macro_use]
mod adapter;

mod baselines;
#[cfg(feature = "field")]
mod field;
mod ours;
mod row;
mod sets;
mod stand_ins;
mod symbols;
mod table;

pub use adapter::Instance;
pub use row::{Builds, Contestant, Lineup};

const NO_ANSWER: usize = usize::MAX;

/// An answer of any integer type, as the checksum takes it.
#[inline(always)]
fn found<T: TryInto<usize>>(answer: Option<T>) -> usize {
    answer.map_or(NO_ANSWER, |answer| answer.try_into().unwrap_or(NO_ANSWER))
}
