//! A target that has no kernel of its own.

use super::Portable;
use super::backend::backend;

backend!(Portable);

macro_rules! enter {
    ($($arguments:tt)*) => {
        $crate::arch::enter_one_of!([Portable], $($arguments)*)
    };
}
pub(crate) use enter;

pub const COMPILED: Backend = Backend::Portable(Portable);
pub const DETECTS: bool = false;

#[inline(always)]
pub fn active() -> Backend {
    COMPILED
}
