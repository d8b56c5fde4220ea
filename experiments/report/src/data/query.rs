//! What was timed, and how.

use pareto_bits_samples::Build;
use pareto_bits_samples::unstable::{ModeId, OperationId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Query {
    pub operation: OperationId,
    pub mode: ModeId,
    pub build: Build,
}

/// The operations that tables do not call by their names in the samples.
const LABELS: [(OperationId, &str); 9] = [
    (OperationId::INTERSECTION_COUNT, "size of the intersection"),
    (OperationId::FROM_POSITIONS, "building from positions"),
    (OperationId::COUNT_8, "count of 8"),
    (OperationId::COUNT_64, "count of 64"),
    (OperationId::SYMBOL_RANK, "rank"),
    (OperationId::SYMBOL_SELECT, "select"),
    (OperationId::KTH_SMALLEST, "k-th smallest"),
    (OperationId::COUNT_WITHIN, "count within"),
    (OperationId::FM_COUNT, "FM-index count"),
];

impl Query {
    pub const RANK: Self = Self::of(OperationId::RANK);
    pub const RANK0: Self = Self::of(OperationId::RANK0);
    pub const SELECT1: Self = Self::of(OperationId::SELECT1);
    pub const SELECT0: Self = Self::of(OperationId::SELECT0);
    pub const BUILD: Self = Self::of(OperationId::BUILD);
    pub const GET: Self = Self::of(OperationId::GET);
    pub const SYMBOL_RANK: Self = Self::of(OperationId::SYMBOL_RANK);
    pub const SYMBOL_SELECT: Self = Self::of(OperationId::SYMBOL_SELECT);
    pub const SUCCESSOR: Self = Self::of(OperationId::SUCCESSOR);
    pub const COUNT: Self = Self::of(OperationId::COUNT);
    pub const LOCATE: Self = Self::of(OperationId::LOCATE);
    pub const EXTRACT: Self = Self::of(OperationId::EXTRACT);
    pub const ON_BITS: [Self; 3] = [Self::RANK, Self::SELECT1, Self::SELECT0];

    /// Fresh independent queries in the native build.
    pub const fn of(operation: OperationId) -> Self {
        Self {
            operation,
            mode: ModeId::INDEPENDENT,
            build: Build::Native,
        }
    }

    pub const fn in_mode(self, mode: ModeId) -> Self {
        Self { mode, ..self }
    }

    pub const fn batched(self) -> Self {
        self.in_mode(ModeId::BATCH)
    }

    pub const fn dependent(self) -> Self {
        self.in_mode(ModeId::DEPENDENT)
    }

    pub const fn in_build(self, build: Build) -> Self {
        Self { build, ..self }
    }

    pub fn is_build(self) -> bool {
        self.operation == OperationId::BUILD
    }

    pub fn label(self) -> &'static str {
        let renamed = LABELS
            .iter()
            .find(|(operation, _)| *operation == self.operation);
        renamed.map_or(self.operation.id(), |(_, label)| label)
    }

    /// Its name at the head of a figure's panel.
    pub fn title(self) -> String {
        let label = self.label().trim_end_matches('1');
        label[..1].to_uppercase() + &label[1..]
    }

    /// The label with the mode and the build, where those are not the usual ones.
    pub fn full_label(self) -> String {
        let mode = (self.mode != ModeId::INDEPENDENT).then(|| self.mode.id());
        let build = (self.build != Build::Native).then(|| self.build.id());
        Vec::from_iter([self.label()].into_iter().chain(mode).chain(build)).join(", ")
    }

    /// Its place in tables: by build, then mode, then operation. Unknown names come last.
    pub fn order(self) -> impl Ord {
        fn place<T: PartialEq>(known: &[T], own: T) -> usize {
            known.iter().take_while(|&other| *other != own).count()
        }
        (
            self.build,
            place(ModeId::KNOWN, self.mode),
            place(OperationId::KNOWN, self.operation),
            self,
        )
    }
}
