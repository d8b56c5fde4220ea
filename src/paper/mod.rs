//! The paper's three structures, and its own routines for building and querying them.

mod block;
mod directory;
mod fast;
mod published;
mod published_build;
pub mod rrr;
mod samples;

pub use block::BlockBitVec;
pub use fast::FastBitVec;
pub use published::AsPublished;
pub use published_build::BuildAsPublished;
pub use rrr::RrrBitVec;
