//! Succinct bit vectors with fast rank and select, and the sequences that are built on them.
//!
//! Collect bits in a [`BitVec`], convert it to a structure, and query that through [`RankSelect`].
//!
//! ```
//! use pareto_bits::{BitVec, DenseBitVec, RankSelect};
//!
//! let bits = DenseBitVec::from(BitVec::from_positions([2, 3, 5, 7], 10)?);
//! assert_eq!(bits.rank1(5), 2); // ones before position 5
//! assert_eq!(bits.rank1_inclusive(5), 3); // ones up to and including it
//! assert_eq!(bits.select1(2), Some(5)); // counted from 0
//! assert_eq!(bits.select1(4), None);
//! assert!(bits.ones_in(3..).rev().eq([7, 5, 3]));
//! # Ok::<(), pareto_bits::Error>(())
//! ```
//!
//! # Which structure
//!
//! | You have | Pick | Space |
//! |---|---|---|
//! | Bits, and want speed | [`DenseBitVec`] | 1.04 bits per bit |
//! | Bits, and memory to spare for more speed | [`RapidBitVec`] | About 1.26 bits per bit; at most 1.45 |
//! | Bits that are sparse, nearly full or clustered | [`CompressedBitVec`], which has the operators too | Falls with the entropy or the number of runs; at most 1.06 bits per bit |
//! | Bits that still change, or to combine with `&`, `\|`, `^` and `!` | [`BitVec`], which has no rank or select | 1 bit per bit |
//! | Sorted integers, such as offsets or a posting list | [`EliasFano`] | About `3.1 + log2(range / len)` bits for each |
//! | Integers in any order, and queries on ranges of them | [`WaveletMatrix`] | 1.04 times the bits of the greatest, for each |
//! | Bytes | [`WaveletTree`] | Near their zero-order entropy |
//! | Text, and patterns to find in it | [`FmIndex`] | Usually less than the text, which it replaces |
//! | The paper to reproduce | [`BlockBitVec`], [`FastBitVec`], [`RrrBitVec`] | 1.06, 1.20, and 0.93 to 1.76 bits per bit |
//!
//! The paper is Ishant Garg's "Engineering Practical Succinct Bit Vectors: A Space-Time Pareto
//! Analysis on Apple Silicon ARM64 Cores", arXiv 2605.25528.
//!
//! A structure never changes once it is built, and no query panics. Each is `Clone`, `Default`, `Send` and
//! `Sync`, and compares and hashes by its content. Each has batches of its main queries, and a way of
//! building that reports a lack of memory: `try_new`, or `new` where that can fail anyway.
//!
//! # Files
//!
//! [`Persist`] saves, loads and maps any structure, or queries it in borrowed bytes through a [`View`].
//! [`Records`] opens several from one file, or from bytes that you hand over. All of them check what
//! they open.
//!
//! <div class="warning">
//!
//! Two calls do not do what their neighbours suggest:
//!
//! - [`BitVec::from_bytes`] takes raw bits. It does not open a saved file, as
//!   [`DenseBitVec::from_bytes`](Persist::from_bytes) does: given one, it makes bits of the header too.
//! - `view.clone()` copies the whole structure out of the bytes, since a [`View`] is not `Clone` and
//!   dereferences to it. To share a view, pass `&view`.
//!
//! </div>
//!
//! # Features
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `std` | Yes | Files, and choosing the best x86 kernel at run time. Without it the crate needs only `alloc`, and uses the instructions that are enabled at compile time |
//! | `mmap` | Yes | Memory-mapped files |
//! | `serde` | No | `Serialize` and `Deserialize` for every structure, as the bytes of its file and with the same checks |
//! | `fm-index` | No | Building an [`FmIndex`], which needs a C compiler. Opening and querying one do not |
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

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

mod rapid;

mod elias_fano;

mod compressed;

mod wavelet;

mod fm_index;

#[cfg(feature = "serde")]
mod serde_impls;

#[doc(hidden)]
pub mod lab;

pub use bits::BitVec;
pub use compressed::CompressedBitVec;
pub use dense::DenseBitVec;
pub use elias_fano::EliasFano;
pub use error::Error;
#[cfg(feature = "fm-index")]
pub use fm_index::FmIndexBuilder;
pub use fm_index::{Cursor, FmIndex, FmIndexForm, Match};
pub use kind::Kind;
pub use paper::{BlockBitVec, FastBitVec, RrrBitVec};
pub use query::RankSelect;
pub use rapid::RapidBitVec;
pub use space::{Component, Space};
pub use storage::{Persist, Records, View};
pub use wavelet::{WaveletMatrix, WaveletTree};

/// The iterators that the structures give.
pub mod iter {
    pub use crate::bits::Bits;
    pub use crate::elias_fano::Values;
    pub use crate::query::{Positions, Runs};
    pub use crate::wavelet::{Bytes, Symbols, ValueCounts};
}

/// Compiles and runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/compressed.md")]
#[doc = include_str!("../docs/elias-fano.md")]
#[doc = include_str!("../docs/wavelet.md")]
#[doc = include_str!("../docs/search.md")]
struct Manual;
