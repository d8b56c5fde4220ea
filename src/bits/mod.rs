//! Plain bits and the arithmetic on them. Nothing here knows an index.

mod bit_vec;
mod lines;
pub mod packed;
mod per_bit;
mod search;
mod window;

pub use bit_vec::BitVec;
pub use lines::{LINE_BITS, LINE_WORDS, Lines};
pub use per_bit::{PerBit, occurrences};
pub use search::{Search, Span};
pub use window::Window;
