//! Sequences of symbols with rank and select.

mod matrix;

pub use matrix::{Symbols, ValueCounts, WaveletMatrix};
