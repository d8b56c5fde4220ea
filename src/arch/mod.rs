//! The kernels: every intrinsic of the crate, behind the traits [`Kernel`] and [`Vectors`].
//!
//! A *kernel* implements the small steps of a query, such as a popcount or a select within a line, for one
//! instruction set. A value of a kernel's type proves that the CPU has its instructions. A query is generic
//! over its kernel, and `dispatch!` runs it on the best one.
//!
//! A *line* is 512 bits and a *half* is 256. A *lane* is one element of a vector register.
#![allow(unsafe_code)]

mod backend;
mod bytes;
mod kernel;
mod kind;
mod masks;
mod portable;
#[cfg(test)]
mod tests;
mod vectors;

// A target's module gives `Backend`, `enter!`, `active`, `COMPILED` and `DETECTS`. `target.rs` serves
// the targets that have no folder.
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2"),
    path = "x86/mod.rs"
)]
#[cfg_attr(
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    ),
    path = "arm64/mod.rs"
)]
mod target;

#[cfg(test)]
pub use backend::ACTIVE_CALLS;
pub(crate) use backend::{call, dispatch, dispatch_to, out_of_line};
pub use bytes::{EACH_BYTE, add_nibbles};
pub use kernel::{Half, InWord, Kernel, Line, flip};
pub use kind::KernelKind;
pub use masks::to_nearer_edge;
pub use portable::Portable;
pub(crate) use target::enter;
pub use target::{Backend, COMPILED, DETECTS};
pub use vectors::Vectors;
