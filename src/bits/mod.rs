//! Plain bits and the arithmetic on them. Nothing here knows an index.

mod bit_vec;
mod chunk;
mod lines;
pub mod packed;
mod per_bit;
mod search;

pub use bit_vec::BitVec;
pub use chunk::{Chunk, list_by_chunks};
pub use lines::{LINE_BITS, LINE_WORDS, Lines};
pub use per_bit::{PerBit, occurrences};
pub use search::{Search, Span};
