//! The paper's three structures, and its own routines for querying them.

mod block;
mod directory;
mod fast;
mod published;
pub mod rrr;
mod samples;

pub use block::BlockBitVec;
pub use fast::FastBitVec;
pub use published::AsPublished;
pub use rrr::RrrBitVec;
