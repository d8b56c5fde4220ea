//! The commands for text: `index`, `search` and `extract`.
//!
//! `index` lists its `files`, reads them as `documents` into a `batch` until the `budget` is spent,
//! and writes each batch as one or more `parts`. `search` reads its `patterns`, and lists their
//! matches in `order`. Both read FASTA and FASTQ through `sequences`.

mod batch;
mod budget;
mod documents;
mod escape;
pub mod extract;
mod files;
pub mod index;
mod order;
mod parts;
mod patterns;
mod results;
pub mod search;
mod sequences;

pub use escape::{Bytes, Escaped, JsonText};
pub use parts::Index;
