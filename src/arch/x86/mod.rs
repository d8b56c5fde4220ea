//! The x86-64 kernels, and finding out which of them the CPU can run.

mod avx2;
mod avx512;
mod chained;
mod popcnt;
mod vectors;

use core::arch::x86_64::__cpuid;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::backend::backend;
use super::{KernelKind, Portable};

backend!(Avx512, Avx2, Popcnt, Portable);

/// Declares a kernel type whose values prove `$features`, with the only ways to get one.
macro_rules! token {
    ($name:ident, $($feature:tt),*) => {
        #[derive(Clone, Copy)]
        pub struct $name(());

        impl $name {
            const COMPILED: Option<Self> = if cfg!(all($(target_feature = $feature),*)) { Some(Self(())) } else { None };

            pub fn detect() -> Option<Self> {
                #[cfg(feature = "std")]
                if $(std::is_x86_feature_detected!($feature))&&* {
                    return Some(Self(()));
                }
                Self::COMPILED
            }

            #[inline(always)]
            fn with_features<R>(self, work: impl FnOnce() -> R) -> R {
                #[inline]
                $(#[target_feature(enable = $feature)])*
                fn run<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                if const { Self::COMPILED.is_some() } {
                    work()
                } else {
                    // SAFETY: `self` proves the features.
                    unsafe { run(work) }
                }
            }
        }
    };
}

// Each list includes the one before it, so a kernel may borrow from the lesser ones.
token!(Popcnt, "popcnt", "ssse3", "sse4.1");
token!(Avx2, "popcnt", "ssse3", "sse4.1", "avx2", "bmi1", "bmi2");
token!(
    Avx512,
    "popcnt",
    "ssse3",
    "sse4.1",
    "avx2",
    "bmi1",
    "bmi2",
    "avx512f",
    "avx512bw",
    "avx512vl",
    "avx512vbmi",
    "avx512vpopcntdq"
);

impl Avx2 {
    #[inline(always)]
    fn lesser(self) -> Popcnt {
        Popcnt(())
    }
}

impl Avx512 {
    #[inline(always)]
    fn lesser(self) -> Avx2 {
        Avx2(())
    }
}

/// Only AMD has SSE4a, and it gained VAES together with a fast `pdep`, in Zen 3.
const COMPILED_FOR_SLOW_PDEP: bool =
    cfg!(all(target_feature = "sse4a", not(target_feature = "vaes")));

/// Whether the kernel is chosen at run time. A build with all that the AVX2 kernel needs has made its
/// choice, and so has an experiment that asks for the compiled-in kernel.
pub const DETECTS: bool =
    cfg!(all(feature = "std", not(pareto_bits_compiled_kernel))) && Avx2::COMPILED.is_none();

/// The best kernel that the compiler's target features guarantee.
pub const COMPILED: Backend = best(
    Avx512::COMPILED,
    Avx2::COMPILED,
    Popcnt::COMPILED,
    COMPILED_FOR_SLOW_PDEP,
);

const fn best(
    avx512: Option<Avx512>,
    avx2: Option<Avx2>,
    popcnt: Option<Popcnt>,
    slow_pdep: bool,
) -> Backend {
    match (avx512, avx2, popcnt) {
        (Some(kernel), _, _) => Backend::Avx512(kernel),
        (_, Some(kernel), _) if !slow_pdep => Backend::Avx2(kernel),
        (_, _, Some(kernel)) => Backend::Popcnt(kernel),
        _ => Backend::Portable(Portable),
    }
}

/// The bit of the [`KernelKind`] that `detect` found, or 0 before it has run.
static DETECTED: AtomicU8 = AtomicU8::new(0);

const fn flag(kind: KernelKind) -> u8 {
    1 << kind as u8
}

/// The best kernel for this CPU. Testing bits keeps this a chain of predicted branches, where a
/// `match` would become an indirect jump.
#[inline(always)]
pub fn active() -> Backend {
    if !DETECTS {
        return COMPILED;
    }
    let found = DETECTED.load(Relaxed);
    if found & flag(KernelKind::Avx512) != 0 {
        Backend::Avx512(Avx512(()))
    } else if found & flag(KernelKind::Avx2) != 0 {
        Backend::Avx2(Avx2(()))
    } else if found & flag(KernelKind::Popcnt) != 0 {
        Backend::Popcnt(Popcnt(()))
    } else if found != 0 {
        Backend::Portable(Portable)
    } else {
        detect()
    }
}

#[cold]
fn detect() -> Backend {
    let avx2 = Avx2::detect();
    let slow_pdep = avx2.is_some() && has_slow_pdep();
    let backend = best(Avx512::detect(), avx2, Popcnt::detect(), slow_pdep);
    DETECTED.store(flag(backend.kind()), Relaxed);
    backend
}

/// AMD and Hygon CPUs before Zen 3 (family 19h) run `pdep` in microcode, a bit at a time.
fn has_slow_pdep() -> bool {
    is_amd_before_zen3(__cpuid(0).ebx.to_le_bytes(), __cpuid(1).eax)
}

fn is_amd_before_zen3(vendor: [u8; 4], signature: u32) -> bool {
    let family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
    matches!(&vendor, b"Auth" | b"Hygo") && family < 0x19
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slow_pdep_is_recognized_and_avoided() {
        assert!(is_amd_before_zen3(*b"Auth", 0x0083_0F10));
        assert!(!is_amd_before_zen3(*b"Auth", 0x00A0_0F11));
        assert!(!is_amd_before_zen3(*b"Genu", 0x0005_0657));
        let choice = |slow| best(None, Some(Avx2(())), Some(Popcnt(())), slow).kind();
        assert_eq!(choice(true), KernelKind::Popcnt);
        assert_eq!(choice(false), KernelKind::Avx2);
    }
}
