//! What was timed, and how.

use pareto_bits_samples::{Build, Mode, Operation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Query {
    pub operation: Operation,
    pub mode: Mode,
    pub build: Build,
}

impl Query {
    /// It sorts before every other.
    pub(super) const FIRST: Self = Self {
        operation: Operation::ALL[0],
        mode: Mode::ALL[0],
        build: Build::ALL[0],
    };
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
            Operation::Rank0 => "rank0",
            Operation::Successor => "successor",
            Operation::Count => "count",
            Operation::Locate => "locate",
            Operation::Extract => "extract",
        }
    }

    /// With its mode and its build, where those are not the usual ones.
    pub fn full_label(self) -> String {
        let mode = (self.mode != Mode::Independent).then(|| self.mode.id());
        let build = (self.build != Build::Native).then(|| self.build.id());
        let parts: Vec<&str> = [self.label()]
            .into_iter()
            .chain(mode)
            .chain(build)
            .collect();
        parts.join(", ")
    }
}
