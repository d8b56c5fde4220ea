//! The paper's tables of times.

use std::iter::once;

use pareto_bits_samples::{Contestant, Mode};

use super::reference::{self, BLOCK, FAST, LAYOUTS, Layout, by_density, by_size, on_main_input};
use super::sdsl::{STAND_IN_NOTE, label};
use crate::data::{Case, Query};
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

const THROUGHPUT_NOTE: &str =
    "Queries are independent, as in the paper, so these times measure throughput.";

const RATIO_NOTE: &str = "A speed-up is taken round by round, and has its 95% interval.";

fn form_columns(group: &str) -> [Column; 3] {
    ["paper", "as published", "tuned"].map(|name| Column::under(group, name))
}

fn layout_columns() -> impl Iterator<Item = Column> {
    LAYOUTS.iter().flat_map(|layout| form_columns(layout.name))
}

fn form_cells(case: Case, layout: &Layout, query: Query, paper: Option<f64>) -> [Cell; 3] {
    [
        Cell::fixed(paper, 2),
        case.cell(layout.published, query),
        case.cell(layout.tuned, query),
    ]
}

/// Turned on its side, since the paper's five columns have become sixteen.
pub fn rank_by_size(sizes: &[Case]) -> Table {
    let pair = |case: &Case| ["paper", "ours"].map(|name| Column::under(case.size_label(), name));
    let mut table = Table::new(
        "table-1-rank-by-size",
        format!(
            "Table 1. Rank by size in bits, at {} ones, in ns per query",
            sizes[0].density_label()
        ),
        once(Column::new("Structure")).chain(sizes.iter().flat_map(pair)),
    );
    let mut add = |contestant: Contestant, paper: Option<[f64; 4]>| {
        let cells = |&case: &Case| {
            [
                Cell::fixed(paper.and_then(|values| by_size(values, case)), 2),
                case.cell(contestant, Query::RANK),
            ]
        };
        table.push_measured(
            once(Cell::text(label(contestant, Query::RANK))).chain(sizes.iter().flat_map(cells)),
        );
    };
    add(Contestant::SdslPlain, Some(reference::SDSL_RANK_BY_SIZE));
    add(Contestant::SucdsRank9Sel, None);
    add(Contestant::Succinct, None);
    for layout in &LAYOUTS {
        add(layout.published, Some(layout.rank_by_size));
        add(layout.tuned, Some(layout.rank_by_size));
    }
    add(Contestant::Dense, None);
    for (form, block, fast) in [
        ("as published", BLOCK.published, FAST.published),
        ("tuned", BLOCK.tuned, FAST.tuned),
    ] {
        let cells = |&case: &Case| {
            let paper = by_size(BLOCK.rank_by_size, case).zip(by_size(FAST.rank_by_size, case));
            [
                Cell::factor(paper.map(|(block, fast)| block / fast)),
                Cell::ratio(case.time_ratio(block, fast, Query::RANK)),
            ]
        };
        table.push_measured(
            once(Cell::text(format!("Fast's speed-up over Block ({form})")))
                .chain(sizes.iter().flat_map(cells)),
        );
    }
    table
        .without_empty_columns()
        .note(SPREAD_NOTE)
        .note(RATIO_NOTE)
        .note(THROUGHPUT_NOTE)
        .note(STAND_IN_NOTE)
}

fn by_density_table(
    name: &str,
    title: &str,
    densities: &[Case],
    query: Query,
    paper: fn(&Layout) -> [f64; 5],
) -> Table {
    let mut table = Table::new(
        name,
        format!(
            "{title} by density, at {} bits, in ns per query",
            densities[0].size_label()
        ),
        once(Column::new("Ones")).chain(layout_columns()),
    );
    for &case in densities {
        let cells = LAYOUTS
            .iter()
            .flat_map(|layout| form_cells(case, layout, query, by_density(paper(layout), case)));
        table.push_measured(once(Cell::text(case.density_label())).chain(cells));
    }
    table.without_empty_columns()
}

pub fn rank_by_density(densities: &[Case]) -> Table {
    by_density_table(
        "table-2-rank-by-density",
        "Table 2. Rank",
        densities,
        Query::RANK,
        |layout| layout.rank_by_density,
    )
    .note(SPREAD_NOTE)
}

pub fn select_by_density(densities: &[Case]) -> Table {
    by_density_table(
        "table-5-select-by-density",
        "Table 5. Select",
        densities,
        Query::SELECT1,
        |layout| layout.select_by_density,
    )
    .note(SPREAD_NOTE)
}

pub fn select(case: Case) -> Table {
    let mut table = Table::new(
        "table-4-select",
        format!("Table 4. Select at {}", case.label()),
        [
            Column::new("Structure"),
            Column::under("Bits per bit", "paper"),
            Column::under("Bits per bit", "ours"),
            Column::under("Bits per bit", "with select0"),
            Column::under("ns per query", "paper"),
            Column::under("ns per query", "ours"),
            Column::under("Speed-up over Block as published", "paper"),
            Column::under("Speed-up over Block as published", "ours"),
        ],
    );
    let mut add = |contestant: Contestant, paper_space: Option<f64>, paper_time: Option<f64>| {
        let paper = |value: Option<f64>| on_main_input(value?, case);
        table.push_measured([
            Cell::text(label(contestant, Query::SELECT1)),
            Cell::fixed(paper(paper_space), 3),
            Cell::fixed(case.space_without_select0(contestant), 3),
            Cell::fixed(case.space(contestant), 3),
            Cell::fixed(paper(paper_time), 2),
            case.cell(contestant, Query::SELECT1),
            Cell::factor(paper(paper_time).map(|time| BLOCK.select / time)),
            Cell::ratio(case.time_ratio(BLOCK.published, contestant, Query::SELECT1)),
        ]);
    };
    for layout in &LAYOUTS {
        add(layout.published, Some(layout.space), Some(layout.select));
        add(layout.tuned, Some(layout.space), Some(layout.select));
    }
    add(
        Contestant::SdslPlain,
        Some(reference::SDSL_SPACE),
        Some(reference::SDSL_SELECT),
    );
    for contestant in [
        Contestant::SucdsRank9Sel,
        Contestant::SucdsDArray,
        Contestant::Succinct,
        Contestant::Dense,
    ] {
        add(contestant, None, None);
    }
    table
        .without_empty_columns()
        .note(SPREAD_NOTE)
        .note(RATIO_NOTE)
        .note("The paper's space for SDSL leaves out select_support_mcl; ours counts it.")
        .note(STAND_IN_NOTE)
}

pub fn construction(sizes: &[Case]) -> Table {
    let others = [Contestant::Dense, Contestant::WordCopy];
    let pair = |layout: &Layout| ["paper", "ours"].map(|name| Column::under(layout.name, name));
    let mut table = Table::new(
        "table-6-construction",
        format!(
            "Table 6. Construction by size, at {} ones, in ms",
            sizes[0].density_label()
        ),
        once(Column::new("Bits"))
            .chain(LAYOUTS.iter().flat_map(pair))
            .chain(others.map(|other| Column::new(other.label()))),
    );
    for &case in sizes {
        let cells = |layout: &Layout| {
            [
                Cell::fixed(by_size(layout.build_by_size, case).flatten(), 3),
                case.cell(layout.tuned, Query::BUILD),
            ]
        };
        let other_cells = others.map(|other| case.cell(other, Query::BUILD));
        table.push_measured(
            once(Cell::text(case.size_label()))
                .chain(LAYOUTS.iter().flat_map(cells))
                .chain(other_cells),
        );
    }
    table.without_empty_columns().note(SPREAD_NOTE).note(
        "Both forms of a structure share one builder, which works a word or a block at a time.",
    )
}

pub fn sequential(case: Case) -> Table {
    let mut table = Table::new(
        "table-7-sequential-access",
        format!(
            "Table 7. Rank by access pattern, at {}, in ns per query",
            case.label()
        ),
        once(Column::new("Access")).chain(layout_columns()),
    );
    let mut add = |access: &str, mode: Mode, paper: fn(&Layout) -> Option<f64>| {
        let cells = |layout| {
            form_cells(
                case,
                layout,
                Query::RANK.in_mode(mode),
                paper(layout).and_then(|time| on_main_input(time, case)),
            )
        };
        table.push_measured(once(Cell::text(access)).chain(LAYOUTS.iter().flat_map(cells)));
    };
    add("Random, dependent", Mode::Dependent, |_| None);
    add("Random", Mode::Independent, |layout| Some(layout.rank()));
    add("Sequential", Mode::Sequential, |layout| {
        Some(layout.sequential_rank)
    });
    add("Iterator", Mode::Iterator, |layout| {
        Some(layout.iterator_rank)
    });
    table
        .without_empty_columns()
        .note("The paper gives these in its text.")
        .note(SPREAD_NOTE)
        .note("A dependent query waits for the answer before it, so its time is a latency.")
}
