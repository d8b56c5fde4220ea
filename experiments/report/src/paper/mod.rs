//! The paper's tables and figures, from the samples of a run.

mod details;
mod figures;
pub mod reference;
mod tables;

use pareto_bits_samples::unstable::{ContestantId as Id, ModeId, OperationId};

pub use figures::figures;

use crate::data::{Case, Measured, Query};
use crate::table::{Cell, Columns, Table};

/// The two ways in which every random query of the paper's tables is timed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Queries {
    /// The queries are drawn anew for every sample.
    Fresh,
    /// One list of 1,024 is asked again and again, which the paper's benchmark may have done.
    Repeated,
}

impl Queries {
    pub const BOTH: [Self; 2] = [Self::Fresh, Self::Repeated];

    pub fn label(self) -> &'static str {
        match self {
            Self::Fresh => "fresh",
            Self::Repeated => "repeated",
        }
    }

    /// Builds and scans in order have no random queries, so they stay as they are.
    pub fn of(self, query: Query) -> Query {
        let is_random = query.mode == ModeId::INDEPENDENT && !query.is_build();
        if self == Self::Repeated && is_random {
            query.in_mode(ModeId::REPEATED)
        } else {
            query
        }
    }
}

/// The Rust crates that can take the place of SDSL's index for this query.
pub fn stand_ins(case: Case, query: Query) -> Vec<Id> {
    let index = if query.operation == OperationId::SELECT1 {
        "select_support_mcl"
    } else {
        "rank_support_v"
    };
    case.run.contestants(|profile| {
        profile
            .stands_in_for
            .as_ref()
            .is_some_and(|own| own.contains(index))
    })
}

pub fn fastest_stand_in(case: Case, query: Query) -> Option<Id> {
    case.fastest(&stand_ins(case, query), query)
}

impl<R> Columns<R> {
    /// Adds a column for fresh queries, and one for repeated ones.
    pub fn both_ways<C: Into<Cell>>(self, group: &str, cell: impl Fn(&R, Queries) -> C) -> Self {
        self.across(Queries::BOTH, |queries| (group, queries.label()), cell)
    }
}

/// A run's tables. The first list has the paper's own, which are also typeset.
pub fn tables(run: &Measured) -> [Vec<Table>; 2] {
    let Some(main) = run.focus() else {
        return Default::default();
    };
    [
        tables::as_published(main),
        [tables::tuned(main), details::tables(main)].concat(),
    ]
}
