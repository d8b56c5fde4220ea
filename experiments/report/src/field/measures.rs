//! Throughput, latency, batches, space and build time: everybody on every input.

use pareto_bits_samples::{Contestant, InputKind, Mode, Origin, Part, Subject};

use super::Section;
use crate::data::{Case, Measured, Query, contestants};
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

const INPUTS_PER_TABLE: usize = 10;

/// The inputs that share a table.
struct Group<'a> {
    name: String,
    title: String,
    cases: Vec<Case<'a>>,
    column: fn(Case) -> Column,
}

#[derive(Clone, Copy)]
enum Measure {
    Queries(Mode),
    Space(Part),
    Build,
}

pub fn sections(run: &Measured) -> Vec<Section> {
    let groups = groups(run);
    [
        (
            "Throughput",
            "throughput",
            "Independent queries, in ns each",
            Measure::Queries(Mode::Independent),
        ),
        (
            "Latency",
            "latency",
            "Dependent queries, in ns each",
            Measure::Queries(Mode::Dependent),
        ),
        (
            "Batches",
            "batch",
            "Batched or prefetched queries, in ns each",
            Measure::Queries(Mode::Batch),
        ),
        (
            "Space",
            "space",
            "Heap, in bits per bit",
            Measure::Space(Part::Heap),
        ),
        ("Build time", "build", "Build time, in ms", Measure::Build),
        (
            "Build memory",
            "build-peak",
            "Peak heap of a build, in bits per bit",
            Measure::Space(Part::BuildPeak),
        ),
    ]
    .into_iter()
    .map(|(heading, name, title, measure)| Section {
        heading,
        tables: groups
            .iter()
            .map(|group| table(name, title, measure, group))
            .collect(),
    })
    .collect()
}

fn groups(run: &Measured) -> Vec<Group<'_>> {
    let (sizes, mut densities) = (run.size_sweep(), run.density_sweep());
    if densities.len() < 2 {
        densities.clear();
    }
    let mut others = run.of_kinds(&[InputKind::Uniform]);
    others.retain(|case| !sizes.contains(case) && !densities.contains(case));
    let at_density = sizes
        .first()
        .map(|case| case.density_label())
        .unwrap_or_default();
    let at_size = densities
        .first()
        .map(|case| case.size_label())
        .unwrap_or_default();

    let mut groups = Vec::new();
    let mut add = |name: &str, title: &str, cases: &[_], column: fn(Case) -> Column| {
        for (part, cases) in cases.chunks(INPUTS_PER_TABLE).enumerate() {
            let (name, title) = match part {
                0 => (name.to_owned(), title.to_owned()),
                _ => (
                    format!("{name}-{}", part + 1),
                    format!("{title}, part {}", part + 1),
                ),
            };
            groups.push(Group {
                name,
                title,
                cases: cases.to_vec(),
                column,
            });
        }
    };
    add(
        "by-size",
        &format!("random bits by length, at {at_density} ones"),
        &sizes,
        |case| Column::new(case.size_label()),
    );
    add(
        "by-density",
        &format!("{at_size} random bits by density"),
        &densities,
        |case| Column::new(case.density_label()),
    );
    add("random", "other random bits", &others, |case| {
        Column::under(case.size_label(), case.density_label())
    });
    let shaped = run.of_kinds(&[
        InputKind::Clustered,
        InputKind::HalfDense,
        InputKind::LongGaps,
    ]);
    add("uneven", "uneven inputs", &shaped, |case| {
        Column::under(case.input.kind.id(), case.size_label())
    });
    add(
        "real",
        "position lists",
        &run.of_kinds(&[InputKind::Positions]),
        |case| Column::new(case.label()),
    );
    groups
}

fn table(name: &str, title: &str, measure: Measure, group: &Group) -> Table {
    let columns = [Column::new("Query"), Column::new("Structure")]
        .into_iter()
        .chain(group.cases.iter().map(|&case| (group.column)(case)));
    let mut table = Table::new(
        &format!("{name}-{}", group.name),
        format!("{title}: {}", group.title),
        columns,
    );
    let mut add_block = |query: Option<Query>, cell: &dyn Fn(Case, Contestant) -> Cell| {
        let row = |contestant: Contestant| {
            let names = [
                query.map_or(Cell::Missing, |query| Cell::text(query.label())),
                Cell::text(contestant.label()),
            ];
            names
                .into_iter()
                .chain(group.cases.iter().map(move |&case| cell(case, contestant)))
        };
        let is_floor = |contestant: Contestant| contestant.origin() == Origin::Baseline;
        let first_row = table.row_count();
        contestants(|who| who.subject() == Subject::Bits && !is_floor(who))
            .into_iter()
            .for_each(|who| table.push_measured(row(who)));
        table.mark_least_in_columns(first_row);
        contestants(is_floor)
            .into_iter()
            .for_each(|floor| table.push_measured(row(floor)));
    };
    let note = match measure {
        Measure::Queries(mode) => {
            for query in Query::ON_BITS.map(|query| query.in_mode(mode)) {
                add_block(Some(query), &|case, contestant| {
                    case.cell(contestant, query)
                });
            }
            SPREAD_NOTE
        }
        Measure::Build => {
            add_block(None, &|case, contestant| {
                case.cell(contestant, Query::BUILD)
            });
            SPREAD_NOTE
        }
        Measure::Space(part) => {
            add_block(
                None,
                &|case, contestant| match case.bits(contestant, part) {
                    Some(bits @ 0.1..) => Cell::fixed(Some(bits), 3),
                    small => Cell::significant(small),
                },
            );
            "Each structure has every operation enabled that it offers."
        }
    };
    table
        .without_empty_columns()
        .note(note)
        .note("The best structure is in bold.")
}
