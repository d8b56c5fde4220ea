//! Choosing a kernel, and running code on it.

/// Declares a target's `Backend` and its macro `enter!`, given its kernels. Each kernel's type is named like
/// its `KernelKind`, and has a function `detect`.
macro_rules! backend {
    ($($name:ident),*) => {
        /// A kernel that this CPU can run.
        #[derive(Clone, Copy)]
        pub enum Backend {
            $($name($name),)*
        }

        impl Backend {
            pub fn new(kind: $crate::arch::KernelKind) -> Option<Self> {
                match kind {
                    $($crate::arch::KernelKind::$name => $name::detect().map(Self::$name),)*
                    _ => None,
                }
            }

            pub const fn kind(self) -> $crate::arch::KernelKind {
                match self {
                    $(Self::$name(_) => $crate::arch::KernelKind::$name,)*
                }
            }
        }

        /// Evaluates `$body` with `$kernel` bound to the kernel in `$backend`, in a function that is
        /// compiled with that kernel's instructions. Unless `$any` is true, the constant guards keep the
        /// compiler from generating code for any kernel but the compiled-in one.
        macro_rules! enter {
            ($backend:expr, any: $any:expr, |$kernel:ident| $body:expr) => {
                match $backend {
                    $(
                        $crate::arch::Backend::$name($kernel)
                            if const { $any || matches!($crate::arch::COMPILED.kind(), $crate::arch::KernelKind::$name) } =>
                        {
                            $crate::arch::Kernel::enter($kernel, #[inline(always)] move || $body)
                        }
                    )*
                    _ => unreachable!("only the compiled-in kernel is active without detection"),
                }
            };
        }
        pub(crate) use enter;
    };
}
pub(super) use backend;

/// Evaluates `$body` with `$kernel` bound to the kernel in `$backend`. Captures move.
macro_rules! dispatch_to {
    ($backend:expr, |$kernel:ident| $body:expr) => {
        $crate::arch::enter!($backend, any: true, |$kernel| $body)
    };
}
pub(crate) use dispatch_to;

/// Evaluates `$body` with `$kernel` bound to the active kernel. Captures move.
macro_rules! dispatch {
    (|$kernel:ident| $body:expr) => {
        $crate::arch::enter!($crate::arch::Backend::active(), any: $crate::arch::DETECTS, |$kernel| $body)
    };
    // This is the form that `dispatched_queries!` calls.
    ($this:ident, |$bits:ident, $kernel:ident| $body:expr) => {{
        let $bits = $this;
        $crate::arch::enter!($crate::arch::Backend::active(), any: $crate::arch::DETECTS, |$kernel| $body)
    }};
}
pub(crate) use dispatch;

/// Evaluates `$body` on `$kernel` in a function of its own, so that a long path is compiled once and
/// does not crowd a short one. Captures move.
macro_rules! out_of_line {
    ($kernel:expr, $body:expr) => {
        $crate::arch::call(
            $kernel,
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use out_of_line;

#[inline(never)]
pub fn call<K: super::Kernel, R>(kernel: K, work: impl FnOnce() -> R) -> R {
    kernel.enter(work)
}

impl super::Backend {
    /// The kernel that queries use in this process.
    #[inline(always)]
    pub fn active() -> Self {
        #[cfg(test)]
        ACTIVE_CALLS.set(ACTIVE_CALLS.get() + 1);
        super::target::active()
    }
}

#[cfg(test)]
std::thread_local! {
    /// Lets a test see that code which was given a kernel does not take the active one.
    pub static ACTIVE_CALLS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}
