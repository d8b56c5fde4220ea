//! Which kernel runs.

use super::Portable;
#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
use super::neon::Neon;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use super::x86::{self, Avx2, Avx512, Popcnt};

/// The name of a kernel, whether or not this CPU can run it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KernelKind {
    /// Plain Rust.
    Portable,
    /// x86-64 with POPCNT and SSSE3. It needs no `pdep`, so it also serves AMD before Zen 3.
    Popcnt,
    /// x86-64 with AVX2, POPCNT and BMI2.
    Avx2,
    /// x86-64 with AVX-512 F, BW, VL, VBMI and VPOPCNTDQ, and all of the above.
    Avx512,
    /// ARM64.
    Neon,
}

impl KernelKind {
    /// Every kernel of every target.
    pub const ALL: [Self; 5] = [
        Self::Portable,
        Self::Popcnt,
        Self::Avx2,
        Self::Avx512,
        Self::Neon,
    ];

    /// The kernel that queries use in this process.
    #[must_use]
    pub fn active() -> Self {
        Backend::active().kind()
    }

    /// Whether this build can run the kernel on this CPU.
    #[must_use]
    pub fn is_supported(self) -> bool {
        Backend::new(self).is_some()
    }

    /// The kernels that this build can run on this CPU.
    pub fn supported() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|kind| kind.is_supported())
    }

    /// The name in lower case.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Popcnt => "popcnt",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }
}

/// A kernel that this CPU can run.
#[derive(Clone, Copy)]
pub enum Backend {
    Portable(Portable),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Popcnt(Popcnt),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(Avx2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(Avx512),
    #[cfg(all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    ))]
    Neon(Neon),
}

/// The best kernel that the compiler's target features guarantee.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub const COMPILED: Backend = x86::COMPILED;
#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
pub const COMPILED: Backend = Backend::Neon(Neon);
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    )
)))]
pub const COMPILED: Backend = Backend::Portable(Portable);

/// Whether the kernel is chosen at run time. A build with all that the AVX2 kernel needs has made its choice.
pub const DETECTS: bool = cfg!(all(
    target_arch = "x86_64",
    feature = "std",
    not(all(
        target_feature = "avx2",
        target_feature = "bmi1",
        target_feature = "bmi2",
        target_feature = "popcnt"
    ))
));

impl Backend {
    pub fn new(kind: KernelKind) -> Option<Self> {
        match kind {
            KernelKind::Portable => Some(Self::Portable(Portable)),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            KernelKind::Popcnt => Popcnt::detect().map(Self::Popcnt),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            KernelKind::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            KernelKind::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(all(
                target_arch = "aarch64",
                target_feature = "neon",
                target_endian = "little"
            ))]
            KernelKind::Neon => Some(Self::Neon(Neon)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn active() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if DETECTS {
            return x86::detected();
        }
        COMPILED
    }

    pub const fn kind(self) -> KernelKind {
        match self {
            Self::Portable(_) => KernelKind::Portable,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Popcnt(_) => KernelKind::Popcnt,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(_) => KernelKind::Avx2,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512(_) => KernelKind::Avx512,
            #[cfg(all(
                target_arch = "aarch64",
                target_feature = "neon",
                target_endian = "little"
            ))]
            Self::Neon(_) => KernelKind::Neon,
        }
    }
}

/// Evaluates `$body` with `$kernel` bound to the kernel in `$backend`. Captures move.
macro_rules! dispatch_to {
    ($backend:expr, |$kernel:ident| $body:expr) => {
        $crate::arch::dispatch_to!($backend, any: true, |$kernel| $body)
    };
    // Without `$any`, constant guards keep all but the compiled-in kernel from being generated.
    ($backend:expr, any: $any:expr, |$kernel:ident| $body:expr) => {
        $crate::arch::dispatch_to!(@arms $backend, $any, $kernel, $body,
            Avx512 if all(target_arch = "x86_64", target_feature = "sse2"),
            Avx2 if all(target_arch = "x86_64", target_feature = "sse2"),
            Popcnt if all(target_arch = "x86_64", target_feature = "sse2"),
            Neon if all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
            Portable if all())
    };
    (@arms $backend:expr, $any:expr, $kernel:ident, $body:expr, $($name:ident if $target:meta),*) => {
        match $backend {
            $(
                #[cfg($target)]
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
pub(crate) use dispatch_to;

/// Evaluates `$body` with `$kernel` bound to the active kernel. Captures move.
macro_rules! dispatch {
    (|$kernel:ident| $body:expr) => {
        $crate::arch::dispatch_to!($crate::arch::Backend::active(), any: $crate::arch::DETECTS, |$kernel| $body)
    };
}
pub(crate) use dispatch;
