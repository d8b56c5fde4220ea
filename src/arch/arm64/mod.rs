//! ARM64, where NEON is known at compile time.

mod neon;
mod vectors;

use self::neon::Neon;
use super::Portable;
use super::backend::backend;

backend!(Neon, Portable);

macro_rules! enter {
    ($($arguments:tt)*) => {
        $crate::arch::enter_one_of!([Neon, Portable], $($arguments)*)
    };
}
pub(crate) use enter;

pub const COMPILED: Backend = Backend::Neon(Neon);
pub const DETECTS: bool = false;

#[inline(always)]
pub fn active() -> Backend {
    COMPILED
}
