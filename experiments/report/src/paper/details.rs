//! The tables of the paper's experiment that the paper does not have.

use pareto_bits_samples::InputKind;
use pareto_bits_samples::unstable::{ContestantId as Id, ModeId, PartId};

use super::reference::{DESIGNS, SDSL};
use super::{Queries, stand_ins};
use crate::checks::Unit;
use crate::data::{Case, Measured, Query};
use crate::table::{Cell, Table};

/// The tables that the page shows.
pub fn further_tables(run: &Measured) -> Vec<Table> {
    run.focus()
        .into_iter()
        .flat_map(|main| [space_by_component(main), stand_ins_against_sdsl(main)])
        .collect()
}

/// The tables that are too long for the page.
pub fn details(run: &Measured) -> Vec<Table> {
    run.focus()
        .map(by_length_of_list)
        .into_iter()
        .chain([full_grid(run)])
        .collect()
}

fn space_by_component(case: Case) -> Table {
    let components: [(&str, &[PartId]); 5] = [
        (
            "Data",
            &[
                PartId::BITS,
                PartId::CLASSES,
                PartId::OFFSETS,
                PartId::ENCODED,
            ],
        ),
        ("Rank index", &[PartId::RANK_INDEX, PartId::REGIONS]),
        ("Select1 index", &[PartId::SELECT1_INDEX]),
        ("Select0 index", &[PartId::SELECT0_INDEX]),
        ("Padding", &[PartId::PADDING]),
    ];
    Table::over(
        DESIGNS
            .map(|design| design.tuned)
            .into_iter()
            .chain([Id::DENSE, Id::COMPRESSED]),
    )
    .column("Structure", |&who| case.run.label(who))
    .each(components, |table, (name, parts)| {
        table.column(name, |&who| Cell::fixed(case.components(who, parts), 4))
    })
    .under("Total", "by the allocator", |&who| {
        Cell::fixed(case.space(who), 4)
    })
    .under("Total", "without select0", |&who| {
        Cell::fixed(case.space_without_select0(who), 4)
    })
    .measured_rows()
    .named(
        "space-by-component",
        format!("Space by component, at {}, in bits per bit", case.label()),
    )
}

fn stand_ins_against_sdsl(case: Case) -> Table {
    struct Row {
        who: Id,
        query: Query,
    }
    let rows = |query| {
        stand_ins(case, query)
            .into_iter()
            .map(move |who| Row { who, query })
    };
    let space = |who, query| {
        if query == Query::RANK {
            case.space_for_rank(who)
        } else {
            case.space_without_select0(who)
        }
    };
    Table::over([Query::RANK, Query::SELECT1].into_iter().flat_map(rows))
        .column("Query", |row| row.query.label())
        .column("Stand-in", |row| case.run.label(row.who))
        .each(Queries::BOTH, |table, queries| {
            table.under("Time over SDSL's", queries.label(), |row| {
                let ratio = case.time_ratio(row.who, SDSL.published, queries.of(row.query))?;
                Some(Unit::Factor.cell(case.run.estimate(&ratio)))
            })
        })
        .column("Space over SDSL's", |row| {
            Some(Unit::Factor.cell(Some(
                space(row.who, row.query)? / space(SDSL.published, row.query)?,
            )))
        })
        .measured_rows()
        .named(
            "stand-ins",
            format!("How close the stand-ins come to SDSL, at {}", case.label()),
        )
}

fn by_length_of_list(case: Case) -> Table {
    struct Row {
        who: Id,
        query: Query,
        distinct: u64,
        nanos: f64,
    }
    let mut rows = Vec::new();
    for query in [Query::RANK, Query::SELECT1] {
        for who in DESIGNS.map(|design| design.published) {
            let times = case.times_by_list(who, query).into_iter();
            rows.extend(times.map(|(distinct, nanos)| Row {
                who,
                query,
                distinct,
                nanos,
            }));
        }
    }
    Table::over(rows)
        .column("Query", |row| row.query.label())
        .column("Structure", |row| case.run.label(row.who))
        .column("Distinct queries", |row| {
            Cell::fixed(Some(row.distinct as f64), 0)
        })
        .column("Median ns", |row| Cell::number(Some(row.nanos)))
        .named("repeated-queries", "Time by the number of distinct queries")
}

fn full_grid(run: &Measured) -> Table {
    let modes = [
        ModeId::INDEPENDENT,
        ModeId::REPEATED,
        ModeId::DEPENDENT,
        ModeId::SEQUENTIAL,
        ModeId::ITERATOR,
    ];
    let operations = [Query::RANK, Query::RANK0, Query::SELECT1, Query::SELECT0];
    let queries = modes
        .into_iter()
        .flat_map(|mode| operations.map(|query| query.in_mode(mode)));
    let everybody = run.contestants(|_| true);
    let on_input = |case| everybody.iter().map(move |&who| (case, who));
    Table::over(
        run.of_kinds(&[InputKind::Uniform])
            .into_iter()
            .flat_map(on_input),
    )
    .column("Bits", |(case, _)| case.size_label())
    .column("Ones", |(case, _)| case.density_label())
    .column("Structure", |&(_, who)| run.label(who))
    .column("Bits per bit", |&(case, who)| {
        Cell::fixed(case.space(who), 3)
    })
    .each(queries, |table, query| {
        table.under(query.full_label(), "ns", |&(case, who)| {
            case.cell(who, query)
        })
    })
    .column("build, ms", |&(case, who)| case.cell(who, Query::BUILD))
    .measured_rows()
    .named("full-grid", "The full grid: every structure on every input")
}
