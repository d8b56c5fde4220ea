//! Sequences of symbols with rank and select.

mod matrix;
pub mod tree;

pub use matrix::{Symbols, ValueCounts, WaveletMatrix};
pub use tree::{Bytes, WaveletTree};
