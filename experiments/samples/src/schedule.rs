//! When samples were taken, and which of them do not count.

use serde::{Deserialize, Serialize};

use crate::{Build, Contestant, Mode, Operation, Timing};

/// What the samples of one series have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SeriesId<'a> {
    /// The [`Input::name`](crate::Input::name).
    pub input: &'a str,
    /// Who ran.
    pub contestant: Contestant,
    /// How it was compiled.
    pub build: Build,
    /// What it did.
    pub operation: Operation,
    /// How the queries followed one another.
    pub mode: Mode,
}

/// The rounds of one series: `schedule.csv`.
///
/// Repetition `r` is round `r % rounds_per_block` of block `r / rounds_per_block`. Within a heat,
/// samples of the same block and round were taken side by side.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// The [`Input::name`](crate::Input::name).
    pub input: String,
    /// Who ran.
    pub contestant: Contestant,
    /// How it was compiled.
    pub build: Build,
    /// What it did.
    pub operation: Operation,
    /// How the queries followed one another.
    pub mode: Mode,
    /// Counted from 0 through the run.
    pub heat: u32,
    /// At least one.
    pub rounds_per_block: u32,
}

/// A row of `timings.csv` that is void, because its memory paged: `paged.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Paged {
    /// The [`Input::name`](crate::Input::name).
    pub input: String,
    /// Who ran.
    pub contestant: Contestant,
    /// How it was compiled.
    pub build: Build,
    /// What it did.
    pub operation: Operation,
    /// How the queries followed one another.
    pub mode: Mode,
    /// The [`Timing::repetition`].
    pub repetition: u32,
    /// Page faults, minor and major, during the sample.
    pub faults: u64,
}

macro_rules! belongs_to_a_series {
    ($($row:ty),+) => {$(
        impl $row {
            /// The series to which this row belongs.
            pub fn series(&self) -> SeriesId<'_> {
                SeriesId {
                    input: &self.input,
                    contestant: self.contestant,
                    build: self.build,
                    operation: self.operation,
                    mode: self.mode,
                }
            }
        }
    )+};
}

belongs_to_a_series!(Timing, Schedule, Paged);

/// One sample of independent queries that go round a fixed list: `repeated.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Repeated {
    /// The [`Input::name`](crate::Input::name).
    pub input: String,
    /// Who ran.
    pub contestant: Contestant,
    /// What it did.
    pub operation: Operation,
    /// The length of the list.
    pub distinct: u64,
    /// The round, counted from 0. A sample that paged is left out.
    pub repetition: u32,
    /// Queries in the sample.
    pub count: u64,
    /// The time for all of them.
    pub nanos: u64,
}
