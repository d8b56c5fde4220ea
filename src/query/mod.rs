//! What every bit vector answers, and all that is written once for all of them.

mod ahead;
mod bounds;
mod content;
mod foreign;
mod forward;
mod kernel_queries;
mod pointers;
mod positions;
mod rank_select;
mod ranks;
mod runs;
mod staged;

pub use ahead::{CACHED_BYTES, Stage, answer_all};
pub use bounds::clamped;
pub use content::{hash_bits, same_bits, to_bit_vec};
pub(crate) use forward::{bit_vector, dispatched_queries, indexed_iterators, on_active_kernel};
pub use kernel_queries::{Build, CACHED_BITS, KernelQueries};
pub use positions::Positions;
pub use rank_select::RankSelect;
pub use ranks::Ranks;
pub use runs::Runs;
pub use staged::{Located, Place, StagedSelect, staged_selects};
