//! The tables of the paper's experiment that the paper does not have.

use pareto_bits_samples::unstable::{ContestantId as Id, PartId};

use super::reference::{DESIGNS, SDSL};
use super::stand_ins;
use crate::checks::Unit;
use crate::data::{Case, Query};
use crate::table::{Cell, Table};

const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];

pub fn tables(main: Case) -> Vec<Table> {
    let tables = [
        space_by_component,
        against_sdsl,
        by_length_of_list,
        full_grid,
    ];
    tables.map(|table| table(main)).into()
}

fn space_by_component(case: Case) -> Table {
    let of =
        |parts: &'static [PartId]| move |&who: &Id| Cell::fixed(case.components(who, parts), 4);
    let data = &[
        PartId::BITS,
        PartId::CLASSES,
        PartId::OFFSETS,
        PartId::ENCODED,
    ];
    let whole = |&who: &Id| Cell::fixed(case.space(who), 4);
    let papers_total = |&who: &Id| Cell::fixed(case.space_without_select0(who), 4);
    let tuned = DESIGNS.map(|design| design.tuned);
    Table::over(tuned.into_iter().chain([Id::DENSE, Id::COMPRESSED]))
        .column("Structure", |&who| case.run.label(who))
        .column("Data", of(data))
        .column("Rank index", of(&[PartId::RANK_INDEX, PartId::REGIONS]))
        .column("Select1 index", of(&[PartId::SELECT1_INDEX]))
        .column("Select0 index", of(&[PartId::SELECT0_INDEX]))
        .column("Padding", of(&[PartId::PADDING]))
        .column(("Total", "by the allocator"), whole)
        .column(("Total", "without select0"), papers_total)
        .measured_rows()
        .named("space-by-component")
}

fn against_sdsl(case: Case) -> Table {
    let rows = |query| {
        stand_ins(case, query)
            .into_iter()
            .map(move |who| (who, query))
    };
    Table::over(QUERIES.into_iter().flat_map(rows))
        .column("Query", |(_, query)| query.label())
        .column("Stand-in", |&(who, _)| case.run.label(who))
        .both_ways("Time over SDSL's", |&(who, query), queries| {
            Unit::Factor.cell(case.estimated_ratio(who, SDSL.published, queries.of(query)))
        })
        .column("Space over SDSL's", |&(who, query)| {
            let [own, sdsl] = [who, SDSL.published].map(|who| case.space_for(who, query));
            Unit::Factor.cell(own.zip(sdsl).map(|(own, sdsl)| own / sdsl))
        })
        .measured_rows()
        .named("stand-ins")
}

fn by_length_of_list(case: Case) -> Table {
    let series = QUERIES.map(|query| DESIGNS.map(|design| (design.published, query)));
    let rows = series.into_iter().flatten().flat_map(|(who, query)| {
        let times = case.times_by_list(who, query).into_iter();
        times.map(move |(distinct, nanos)| (who, query, distinct as f64, nanos))
    });
    Table::over(rows)
        .column("Query", |(_, query, ..)| query.label())
        .column("Structure", |&(who, ..)| case.run.label(who))
        .column("Distinct queries", |&(.., distinct, _)| {
            Cell::fixed(Some(distinct), 0)
        })
        .column("Median ns", |&(.., nanos)| Cell::number(Some(nanos)))
        .named("repeated-queries")
}

fn full_grid(main: Case) -> Table {
    let rows = main.run.structures_on_inputs();
    let mut queries = Vec::from_iter(rows.iter().flat_map(|&(case, who)| case.queries(who)));
    queries.sort_by_key(|query| query.order());
    queries.dedup();
    let heading = |query: Query| {
        (
            query.full_label(),
            if query.is_build() { "ms" } else { "ns" },
        )
    };
    let space = |&(case, who): &(Case, Id)| Cell::fixed(case.space(who), 3);
    Table::over(rows)
        .column("Bits", |(case, _)| case.size_label())
        .column("Ones", |(case, _)| case.density_label())
        .column("Structure", |&(case, who)| case.run.label(who))
        .column("Bits per bit", space)
        .across(queries, heading, |&(case, who), own| case.cell(who, own))
        .named("full-grid")
}
