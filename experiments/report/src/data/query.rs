//! What was timed, and how.

use pareto_bits_samples::{Build, Mode, Operation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Query {
    pub operation: Operation,
    pub mode: Mode,
    pub build: Build,
}

impl Query {
    pub const RANK: Self = Self::of(Operation::Rank);
    pub const SELECT1: Self = Self::of(Operation::Select1);
    pub const SELECT0: Self = Self::of(Operation::Select0);
    pub const BUILD: Self = Self::of(Operation::Build);
    pub const ON_BITS: [Self; 3] = [Self::RANK, Self::SELECT1, Self::SELECT0];

    /// Independent queries in the native build.
    pub const fn of(operation: Operation) -> Self {
        Self {
            operation,
            mode: Mode::Independent,
            build: Build::Native,
        }
    }

    pub const fn in_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    pub const fn in_build(self, build: Build) -> Self {
        Self { build, ..self }
    }

    pub const fn label(self) -> &'static str {
        match self.operation {
            Operation::Rank | Operation::SymbolRank => "rank",
            Operation::Select1 => "select1",
            Operation::Select0 => "select0",
            Operation::Build => "build",
            Operation::Get => "get",
            Operation::SymbolSelect => "select",
            Operation::KthSmallest => "k-th smallest",
            Operation::CountWithin => "count within",
            Operation::FmCount => "FM-index count",
        }
    }
}
