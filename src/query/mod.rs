//! What every bit vector answers, and all that is written once for all of them.
//!
//! Users call [`RankSelect`]. A structure implements [`KernelQueries`], and the macros of `forward.rs`
//! connect the two. The iterators, the batches and equality are written over those two traits.

mod batch;
mod bounds;
mod content;
mod forward;
mod kernel_queries;
mod pointers;
mod positions;
mod rank_select;
mod ranks;
mod runs;
mod select_batch;
mod user_defined;

pub use batch::{CACHED_BITS, IN_FLIGHT, Progress, Stage, answer_all, interleave, outgrows_cache};
pub use bounds::clamped;
pub use content::{hash_bits, same_bits, to_bit_vec};
pub(crate) use forward::{bit_vector, dispatched_queries, indexed_iterators};
pub use kernel_queries::{Build, KernelQueries};
pub use positions::Positions;
pub use rank_select::RankSelect;
pub use ranks::Ranks;
pub use runs::Runs;
pub use select_batch::{FinalBlock, Located, StagedSelect, staged, staged_selects};
