//! The kernels: every intrinsic of the crate, behind one safe trait.
//!
//! A value of a kernel type proves that the CPU has its instructions.
#![allow(unsafe_code)]

mod backend;
mod kernel;
mod masks;
#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
mod neon;
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

pub use backend::{Backend, COMPILED, DETECTS, KernelKind};
pub(crate) use backend::{dispatch, dispatch_to};
pub use kernel::{Kernel, Line, flip};
pub use portable::{EACH_BYTE, Portable};
