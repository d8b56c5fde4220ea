//! The paper's tables, with its rows and columns. The same shapes serve for the tuned routines.

use pareto_bits_samples::Form;
use pareto_bits_samples::unstable::ContestantId as Id;

use super::reference::{BLOCK, DESIGNS, Design, FAST, RRR, RRR_SPACE, SDSL, Source};
use super::{Queries, fastest_stand_in};
use crate::checks::Unit;
use crate::data::{Case, Measured, Query, Uniform};
use crate::table::{Cell, Columns, Table};

/// A structure in a table, and the design whose figures the table quotes beside it.
#[derive(Clone, Copy)]
struct Listed {
    who: Id,
    quoted: Option<Design>,
}

impl Listed {
    fn as_published(design: Design) -> Self {
        Self {
            who: design.published,
            quoted: Some(design),
        }
    }

    fn unquoted(who: Id) -> Self {
        Self { who, quoted: None }
    }

    fn quote(self, source: Source, case: Case) -> Option<f64> {
        self.quoted?.quote(source, case.as_uniform()?)
    }
}

/// The tables numbered as in the paper, and one of the times that it gives in its text.
pub fn papers_tables(run: &Measured) -> Vec<Table> {
    let Some(main) = run.focus() else {
        return Vec::new();
    };
    let (sizes, densities) = (run.size_sweep(), run.density_sweep());
    let (ones, bits) = (main.density_label(), densities[0].size_label());
    let three = DESIGNS.map(Listed::as_published);
    let has_sdsl = run.has_timed(SDSL.published);
    let stand_in = |case: &Case, queries: Queries| {
        fastest_stand_in(*case, queries.of(Query::RANK)).filter(|_| !has_sdsl)
    };

    let sdsl = time_columns(
        by_size(&sizes),
        run,
        &[Listed::as_published(SDSL)],
        Source::RankBySize,
    );
    let sdsl = sdsl.each(Queries::BOTH, |table, queries| {
        table.under("Fastest stand-in", queries.label(), |case| {
            Some(case.cell(stand_in(case, queries)?, queries.of(Query::RANK)))
        })
    });
    let mut selecting = Vec::from([BLOCK, SDSL, FAST, RRR].map(Listed::as_published));
    selecting.splice(
        2..2,
        fastest_stand_in(main, Query::SELECT1)
            .filter(|_| !has_sdsl)
            .map(Listed::unquoted),
    );
    let space = by_density(&densities).each(RRR_SPACE, |table, column| {
        table
            .under(column.name, "paper", |&case| {
                Cell::fixed(column.quote(case), 4)
            })
            .under(column.name, "measured", |&case| {
                Cell::fixed((column.measured)(case), 4)
            })
    });
    vec![
        fasts_lead(
            time_columns(sdsl, run, &three, Source::RankBySize),
            Form::AsPublished,
        )
        .named(
            "table-1-rank-by-size",
            format!("Table 1. Rank by size, at {ones} ones, in ns per query"),
        ),
        time_columns(by_density(&densities), run, &three, Source::RankByDensity).named(
            "table-2-rank-by-density",
            format!("Table 2. Rank by density, at {bits} bits, in ns per query"),
        ),
        space.named(
            "table-3-rrr-space",
            format!("Table 3. RRR's space by density, at {bits} bits, in bits per bit"),
        ),
        select(main, selecting).named(
            "table-4-select",
            format!("Table 4. Select at {}", main.label()),
        ),
        time_columns(by_density(&densities), run, &three, Source::SelectByDensity).named(
            "table-5-select-by-density",
            format!("Table 5. Select by density, at {bits} bits, in ns per query"),
        ),
        construction(&sizes, &three).named(
            "table-6-construction",
            format!("Table 6. Construction by size, at {ones} ones, in ms"),
        ),
        access(main, three.into()).named(
            "sequential-access",
            format!(
                "Rank by access pattern, at {}, in ns per query",
                main.label()
            ),
        ),
    ]
}

/// The tuned routines, and our own structures.
pub fn tuned_tables(run: &Measured) -> Vec<Table> {
    let Some(main) = run.focus() else {
        return Vec::new();
    };
    let (sizes, densities) = (run.size_sweep(), run.density_sweep());
    let all = [
        BLOCK.tuned,
        FAST.tuned,
        RRR.tuned,
        Id::DENSE,
        Id::COMPRESSED,
    ]
    .map(Listed::unquoted);
    let building = [&all[..], &[Listed::unquoted(Id::WORD_COPY)]].concat();
    vec![
        fasts_lead(
            time_columns(by_size(&sizes), run, &all, Source::RankBySize),
            Form::Tuned,
        )
        .named("tuned-rank-by-size", "Tuned rank by size, in ns per query"),
        time_columns(by_density(&densities), run, &all, Source::RankByDensity).named(
            "tuned-rank-by-density",
            "Tuned rank by density, in ns per query",
        ),
        select(main, all.into()).named("tuned-select", format!("Tuned select at {}", main.label())),
        time_columns(by_density(&densities), run, &all, Source::SelectByDensity).named(
            "tuned-select-by-density",
            "Tuned select by density, in ns per query",
        ),
        construction(&sizes, &building).named(
            "tuned-construction",
            "Construction with our builders, in ms",
        ),
        access(main, all.into()).named(
            "tuned-sequential-access",
            "Tuned rank by access pattern, in ns per query",
        ),
    ]
}

fn by_size<'a>(sizes: &[Case<'a>]) -> Columns<Case<'a>> {
    Table::over(sizes.to_vec()).column("Bits", |case| case.size_label())
}

fn by_density<'a>(densities: &[Case<'a>]) -> Columns<Case<'a>> {
    Table::over(densities.to_vec()).column("Ones", |case| case.density_label())
}

/// Adds each structure's time in the paper, on fresh queries, and on repeated ones.
fn time_columns<'a>(
    table: Columns<Case<'a>>,
    run: &Measured,
    all: &[Listed],
    source: Source,
) -> Columns<Case<'a>> {
    table.each(all, |table, &listed| {
        let name = run.label(listed.who);
        table
            .under(&name, "paper", |&case| {
                Cell::fixed(listed.quote(source, case), 2)
            })
            .each(Queries::BOTH, |table, queries| {
                table.under(&name, queries.label(), |case| {
                    case.cell(listed.who, queries.of(source.query()))
                })
            })
    })
}

fn speed_up(case: Case, slower: Id, faster: Id, query: Query) -> Cell {
    let ratio = case
        .time_ratio(slower, faster, query)
        .and_then(|ratio| case.run.estimate(&ratio));
    Cell::brief(ratio).with_suffix("×")
}

fn fasts_lead(table: Columns<Case>, form: Form) -> Columns<Case> {
    const GROUP: &str = "Fast's speed-up over Block";
    let quote = |design: Design, case: Case| {
        design.quote(
            Source::RankBySize,
            case.as_uniform().filter(|_| form == Form::AsPublished)?,
        )
    };
    table
        .under(GROUP, "paper", |&case| {
            Some(Unit::Factor.cell(Some(quote(BLOCK, case)? / quote(FAST, case)?)))
        })
        .each(Queries::BOTH, |table, queries| {
            table.under(GROUP, queries.label(), |&case| {
                speed_up(
                    case,
                    BLOCK.in_form(form),
                    FAST.in_form(form),
                    queries.of(Query::RANK),
                )
            })
        })
}

/// The speed-ups are over the first row.
fn select(case: Case, rows: Vec<Listed>) -> Columns<Listed> {
    let (block, is_main) = (rows[0], case.as_uniform() == Some(Uniform::MAIN));
    let quote = |row: &Listed| row.quote(Source::Select, case);
    Table::over(rows)
        .column("Structure", |row| case.run.label(row.who))
        .under("Bits per bit", "paper", |row| {
            Cell::fixed(row.quoted.filter(|_| is_main).map(|design| design.space), 3)
        })
        .under("Bits per bit", "measured", |row| {
            Cell::fixed(case.space_without_select0(row.who), 3)
        })
        .under("ns per query", "paper", |row| Cell::fixed(quote(row), 2))
        .each(Queries::BOTH, |table, queries| {
            table.under("ns per query", queries.label(), |row| {
                case.cell(row.who, queries.of(Query::SELECT1))
            })
        })
        .under("Speed-up over Block", "paper", |row| {
            Some(Unit::Factor.cell(Some(quote(&block)? / quote(row)?)))
        })
        .each(Queries::BOTH, |table, queries| {
            table.under("Speed-up over Block", queries.label(), |row| {
                speed_up(case, block.who, row.who, queries.of(Query::SELECT1))
            })
        })
        .measured_rows()
}

fn construction<'a>(sizes: &[Case<'a>], all: &[Listed]) -> Columns<Case<'a>> {
    let columns = by_size(sizes).each(all, |table, &listed| {
        let name = sizes[0].run.label(listed.who);
        table
            .under(&name, "paper", |&case| {
                Cell::fixed(listed.quote(Source::Construction, case), 3)
            })
            .under(&name, "measured", |case| {
                case.cell(listed.who, Query::BUILD)
            })
    });
    columns.measured_rows()
}

fn access(case: Case, rows: Vec<Listed>) -> Columns<Listed> {
    let quote = |row: &Listed, source| {
        Cell::fixed(
            row.quote(source, case)
                .filter(|_| case.as_uniform() == Some(Uniform::MAIN)),
            2,
        )
    };
    Table::over(rows)
        .column("Structure", |row| case.run.label(row.who))
        .under("Random", "paper", |row| quote(row, Source::RankBySize))
        .each(Queries::BOTH, |table, queries| {
            table.under("Random", queries.label(), |row| {
                case.cell(row.who, queries.of(Query::RANK))
            })
        })
        .under("Random", "dependent", |row| {
            case.cell(row.who, Query::RANK.dependent())
        })
        .each(
            [
                ("Sequential", Source::Sequential),
                ("Iterator", Source::Iterator),
            ],
            |table, (name, source)| {
                table.under(name, "paper", |row| quote(row, source)).under(
                    name,
                    "measured",
                    |row| case.cell(row.who, source.query()),
                )
            },
        )
        .measured_rows()
}
