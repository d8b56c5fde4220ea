//! Succinct bit vectors with fast rank and select, and a wavelet matrix over them.
//!
//! Collect bits in a [`BitVec`], convert it to a structure, and query that through [`RankSelect`].
//! [`Persist`] saves, loads and maps any of them.
//!
//! ```
//! use pareto_bits::{BitVec, DenseBitVec, RankSelect};
//!
//! let bits = DenseBitVec::from(BitVec::from_positions([2, 3, 5, 7], 10)?);
//! assert_eq!(bits.rank1(5), 2); // ones before position 5
//! assert_eq!(bits.rank1_inclusive(5), 3); // ones up to and including it
//! assert_eq!(bits.select1(2), Some(5)); // counted from 0
//! assert_eq!(bits.select1(4), None);
//! # Ok::<(), pareto_bits::Error>(())
//! ```
//!
//! | Structure | Pick it for | Bits per bit |
//! |---|---|---|
//! | [`DenseBitVec`] | Speed, on any data | 1.04 |
//! | [`CompressedBitVec`] | Space, on sparse, nearly full or clustered data | Near the entropy; at most 1.06 |
//! | [`BlockBitVec`] | Reproducing the paper | 1.06 |
//! | [`FastBitVec`] | Reproducing the paper | 1.20 |
//! | [`RrrBitVec`] | Reproducing the paper | 0.93 to 1.76 |
//!
//! The paper is Ishant Garg's "Engineering Practical Succinct Bit Vectors: A Space-Time Pareto
//! Analysis on Apple Silicon ARM64 Cores", arXiv 2605.25528.
//!
//! # Features
//!
//! - `std` (default): files, and choosing the best x86 kernel at run time. Without it the crate needs
//!   only `alloc`, and uses the instructions that are enabled at compile time.
//! - `mmap` (default): memory-mapped files.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Each module uses only those above it. `docs/architecture.md` is the map.
mod kind;

mod error;
mod space;

mod arch;

mod storage;

mod bits;

mod query;

mod paper;

mod dense;

mod compressed;

mod wavelet;

#[doc(hidden)]
pub mod lab;

pub use bits::BitVec;
pub use compressed::CompressedBitVec;
pub use dense::DenseBitVec;
pub use error::Error;
pub use kind::Kind;
pub use paper::{BlockBitVec, FastBitVec, RrrBitVec};
pub use query::RankSelect;
pub use space::{Component, Space};
pub use storage::{Persist, View};
pub use wavelet::WaveletMatrix;

/// The iterators that the structures give.
pub mod iter {
    pub use crate::bits::Bits;
    pub use crate::query::{Positions, Runs};
    pub use crate::wavelet::{Symbols, ValueCounts};
}

/// Compiles and runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/wavelet.md")]
struct Manual;
