//! What a build of this program can use of the CPU.

use pareto_bits::lab::KernelKind;

pub struct Compiled {
    pub kernel: String,
    pub features: String,
}

impl Compiled {
    pub fn this_program() -> Self {
        Self {
            kernel: KernelKind::active().name().to_owned(),
            features: env!("BUILT_FEATURES").to_owned(),
        }
    }
}
