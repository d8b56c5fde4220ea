//! What every bit vector answers, and all that is written once for all of them.

pub mod batch;
pub mod iter;
mod layout;
mod pointers;
mod rank_select;

pub use layout::Layout;
pub(crate) use layout::{bit_vector, rank_select_methods};
pub use rank_select::RankSelect;
