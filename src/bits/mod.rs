//! Plain bits and the arithmetic on them. Nothing here knows an index.

mod bit_vec;
mod chunk;
mod iter;
mod lines;
mod operators;
pub mod packed;
mod packed_array;
mod per_bit;
pub mod queue;
mod search;
mod short_list;

pub use bit_vec::BitVec;
pub use chunk::{Chunk, list_by_chunks};
pub use iter::Bits;
pub(crate) use iter::iterate_by_index;
pub use lines::{LINE_BITS, LINE_WORDS, Lines};
pub use packed_array::{PackedArray, PackedArrayBuilder};
pub use per_bit::{PerBit, occurrences};
pub use search::{Search, Span};
pub use short_list::{SHORT_LIST, ShortList};
