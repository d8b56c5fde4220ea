use super::Backend;

/// The name of a kernel, whether or not this CPU can run it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KernelKind {
    /// Plain Rust.
    Portable,
    /// x86-64 with POPCNT and SSE4.1. It needs no `pdep`, so it also serves AMD before Zen 3.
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
