use crate::arch::{Backend, KernelKind, dispatch_to};
use crate::query::{Layout, rank_select_methods};
use crate::{BitVec, RankSelect};

/// A structure that is built and queried with a chosen kernel.
#[derive(Clone)]
pub struct Forced<T> {
    structure: T,
    backend: Backend,
}

impl<T: Layout> Forced<T> {
    /// `None` if this CPU cannot run the kernel.
    #[must_use]
    pub fn build(bits: BitVec, kernel: KernelKind) -> Option<Self> {
        let backend = Backend::new(kernel)?;
        Some(Self {
            structure: dispatch_to!(backend, |kernel| T::build(kernel, bits)),
            backend,
        })
    }

    /// The structure as that kernel built it.
    pub fn structure(&self) -> &T {
        &self.structure
    }
}

macro_rules! dispatch_forced {
    ($forced:ident |$kernel:ident| $body:expr) => {
        dispatch_to!($forced.backend, |$kernel| $body)
    };
}

impl<T: Layout> RankSelect for Forced<T> {
    rank_select_methods!(|this| &this.structure, dispatch_forced!(this));
}
