//! A table with a row for each structure on each input, and a column for each query.

use pareto_bits_samples::{Contestant, Origin};

use crate::data::{Case, Query};
use crate::table::{Cell, Column, SPREAD_NOTE, TIE_NOTE, Table};

pub struct Lineup<'a> {
    pub name: &'a str,
    pub title: &'a str,
    /// The heading of the column of space.
    pub space: &'a str,
    pub queries: &'a [Query],
}

/// The inputs that a page has room for: the longest of each generated kind, and the longest named ones.
fn longest<'a>(cases: &[Case<'a>]) -> Vec<Case<'a>> {
    const NAMED: usize = 3;
    let of_kind = |cases: &[Case<'a>]| {
        let kept = if cases[0].input.kind.is_named() {
            NAMED
        } else {
            1
        };
        cases[cases.len().saturating_sub(kept)..].to_vec()
    };
    cases
        .chunk_by(|a, b| a.input.kind == b.input.kind)
        .flat_map(of_kind)
        .collect()
}

impl Lineup<'_> {
    pub fn table(&self, cases: &[Case], contestants: &[Contestant]) -> Table {
        let heading = |&query: &Query| match query {
            Query::BUILD => Column::new("build, ms"),
            _ => Column::new(query.full_label()),
        };
        let leading = ["Input", "Structure", self.space].map(Column::new);
        let mut table = Table::new(
            self.name,
            self.title,
            leading.into_iter().chain(self.queries.iter().map(heading)),
        );
        let mut competitors = contestants.to_vec();
        competitors.retain(|who| who.origin() != Origin::Baseline);
        for case in longest(cases) {
            let first_row = table.row_count();
            for &who in contestants {
                let space = case.space(who).filter(|_| competitors.contains(&who));
                let leading = [
                    Cell::text(case.label()),
                    Cell::text(who.label()),
                    Cell::fixed(space, 2),
                ];
                let time = |&query: &Query| match competitors.contains(&who) {
                    true => case.ranked_cell(who, &competitors, query),
                    false => case.cell(who, query),
                };
                table.push_measured(leading.into_iter().chain(self.queries.iter().map(time)));
            }
            table.mark_least(2, first_row);
        }
        table
            .without_empty_columns()
            .note(SPREAD_NOTE)
            .note(TIE_NOTE)
            .note("Only the longest inputs are shown; times.csv has all.")
    }
}
