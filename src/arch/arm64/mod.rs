//! ARM64, where NEON is known at compile time.

mod neon;
mod vectors;

use self::neon::Neon;
use super::Portable;
use super::backend::backend;

backend!(Neon, Portable);

pub const COMPILED: Backend = Backend::Neon(Neon);
pub const DETECTS: bool = false;

#[inline(always)]
pub fn active() -> Backend {
    COMPILED
}
