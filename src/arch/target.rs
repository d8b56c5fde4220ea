//! A target that has no kernel of its own.

use super::Portable;
use super::backend::backend;

backend!(Portable);

pub const COMPILED: Backend = Backend::Portable(Portable);
pub const DETECTS: bool = false;

#[inline(always)]
pub fn active() -> Backend {
    COMPILED
}
