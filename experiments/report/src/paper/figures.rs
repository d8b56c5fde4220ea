//! The figures of the paper's experiment.

use pareto_bits_samples::unstable::ContestantId as Id;

use super::reference::{
    BLOCK, DESIGNS, Design, FAST, RRR, RRR_OFFSETS, RRR_TOTAL, SDSL, Source, SpaceColumn,
};
use super::{Queries, stand_ins};
use crate::data::{Case, Measured, Query, Uniform};
use crate::figure::{Axis, Figure, Marker, Panel, Point, Scale, Series, Style};
use crate::model;
use crate::plots::{
    TIME, by_overhead, curve, entropy_curve, lines_panel, pareto_panel, series, style_of,
};

const DENSITY: Axis = Axis {
    label: "Ones (%)",
    scale: Scale::Percent,
};
const SIZE: Axis = Axis {
    label: "Length (bits, log scale)",
    scale: Scale::Count,
};
const DISTINCT: Axis = Axis {
    label: "Distinct queries (log scale)",
    scale: Scale::Count,
};
const LINEAR_SPACE: Axis = Axis {
    label: "Space (bits per bit)",
    scale: Scale::Linear,
};
const QUOTED: [Design; 4] = [BLOCK, FAST, RRR, SDSL];

/// One of the two panels of Figure 1.
#[derive(Clone, Copy)]
struct Half {
    name: &'static str,
    source: Source,
    space: fn(Case, Id) -> Option<f64>,
    quoted_space: fn(Design) -> f64,
}

const HALVES: [Half; 2] = [
    Half {
        name: "Rank",
        source: Source::RankBySize,
        space: |case, who| case.space_for_rank(who),
        quoted_space: |design| design.rank_space,
    },
    Half {
        name: "Select",
        source: Source::Select,
        space: |case, who| case.space_without_select0(who),
        quoted_space: |design| design.space,
    },
];

pub fn figures(run: &Measured) -> Vec<Figure> {
    let Some(main) = run.focus() else {
        return Vec::new();
    };
    let (sizes, densities) = (run.size_sweep(), run.density_sweep());
    let published = DESIGNS.map(|design| design.published);
    let ours = [BLOCK.tuned, FAST.tuned, RRR.tuned, Id::DENSE];
    let by_size = Queries::BOTH.map(|queries| {
        sweep(&sizes, "Rank", Source::RankBySize, queries, SIZE, |case| {
            case.input.len as f64
        })
    });
    let by_density = [
        ("Rank", Source::RankByDensity),
        ("Select", Source::SelectByDensity),
    ]
    .map(|(name, source)| {
        Queries::BOTH.map(|queries| {
            sweep(&densities, name, source, queries, DENSITY, |case| {
                case.density()
            })
        })
    });
    let figures = [
        Figure::new(
            "pareto",
            "Figure 1. Space against time, with the Pareto frontier",
            pareto(main, &published, Queries::Fresh),
        ),
        Figure::new(
            "pareto-repeated",
            "Figure 1, on a repeated list of queries",
            pareto(main, &published, Queries::Repeated),
        ),
        Figure::new(
            "pareto-ours",
            "The frontier with the tuned routines and our Dense",
            pareto(main, &ours, Queries::Fresh),
        ),
        Figure::new("time-by-size", "Rank time against size", by_size),
        Figure::new(
            "time-by-density",
            "Time against density",
            by_density.into_iter().flatten(),
        ),
        Figure::new(
            "repeated-queries",
            "Time against the number of distinct queries",
            HALVES.map(|half| by_length_of_list(main, half)),
        ),
        Figure::new(
            "rrr-space",
            "RRR's space against the binomial model and the entropy",
            [rrr_space(&densities)],
        ),
    ];
    figures.into_iter().flatten().collect()
}

/// The structures `shown`, with SDSL and its stand-ins.
fn pareto(case: Case, shown: &[Id], queries: Queries) -> [Panel; 2] {
    HALVES.map(|half| {
        let query = queries.of(half.source.query());
        let quote = |who: Id| {
            let is_beside_paper =
                shown.contains(&BLOCK.published) && case.as_uniform() == Some(Uniform::MAIN);
            let design = QUOTED
                .into_iter()
                .find(|design| design.published == who && is_beside_paper)?;
            Some(Point {
                x: (half.quoted_space)(design),
                y: design.quote(half.source, Uniform::MAIN)?,
            })
        };
        let among = [shown, &[SDSL.published], &stand_ins(case, query)].concat();
        let title = format!("{}, {} queries", half.name, queries.label());
        let panel = pareto_panel(title, case, &among, query, half.space, quote);
        by_overhead(Panel {
            subtitle: Some(case.label()),
            ..panel
        })
    })
}

/// The paper's figures for a design, drawn faintly in its own style.
fn quoted_series(run: &Measured, design: Design, points: impl Iterator<Item = Point>) -> Series {
    let label = format!("{}: the paper's figures", design.name);
    Series {
        label,
        style: style_of(run, design.published).faint(),
        points: points.collect(),
        is_joined: true,
    }
}

/// The measured lines come first, so that they are drawn on top. A panel without any is empty.
fn beside_the_paper(measured: Vec<Series>, quoted: impl Iterator<Item = Series>) -> Vec<Series> {
    let has_any = measured.iter().any(|line| !line.points.is_empty());
    measured
        .into_iter()
        .chain(quoted.filter(|_| has_any))
        .collect()
}

fn sweep(
    cases: &[Case],
    name: &str,
    source: Source,
    queries: Queries,
    x: Axis,
    place: fn(Case) -> f64,
) -> Panel {
    let (run, query) = (cases[0].run, queries.of(source.query()));
    let points = |y: &dyn Fn(Case) -> Option<f64>| {
        Vec::from_iter(cases.iter().filter_map(|&case| {
            Some(Point {
                x: place(case),
                y: y(case)?,
            })
        }))
    };
    let measured = QUOTED.map(|design| {
        series(
            run,
            design.published,
            points(&|case| Some(case.time(design.published, query)?.value)),
        )
    });
    let quoted = QUOTED.map(|design| {
        quoted_series(
            run,
            design,
            points(&|case| design.quote(source, case.as_uniform()?)).into_iter(),
        )
    });
    let setting = match source {
        Source::RankBySize => format!("{} ones", cases[0].density_label()),
        _ => format!("{} bits", cases[0].size_label()),
    };
    lines_panel(
        format!("{name}, {} queries, {setting}", queries.label()),
        x,
        TIME,
        beside_the_paper(measured.into(), quoted.into_iter()),
    )
}

fn by_length_of_list(case: Case, half: Half) -> Panel {
    let query: Query = half.source.query();
    let times = |design: Design| {
        case.times_by_list(design.published, query)
            .into_iter()
            .map(|(distinct, y)| Point {
                x: distinct as f64,
                y,
            })
    };
    let level = |design: Design| {
        let quote = case
            .as_uniform()
            .and_then(|input| design.quote(half.source, input));
        let ends = [times(design).next(), times(design).next_back()]
            .into_iter()
            .flatten();
        quoted_series(
            case.run,
            design,
            ends.filter_map(|end| Some(Point { y: quote?, ..end })),
        )
    };
    let measured = DESIGNS.map(|design| series(case.run, design.published, times(design)));
    lines_panel(
        format!("{}, {}", half.name, case.label()),
        DISTINCT,
        TIME,
        beside_the_paper(measured.into(), DESIGNS.into_iter().map(level)),
    )
}

fn rrr_space(densities: &[Case]) -> Panel {
    const WHOLE_AXIS: [f64; 2] = [0.0005, 0.9995];
    let solid = style_of(densities[0].run, RRR.published);
    let with_model = |column: SpaceColumn, style: Style, model: fn(f64) -> f64| {
        let point = |&case: &Case| {
            Some(Point {
                x: case.density(),
                y: (column.measured)(case)?,
            })
        };
        let points = densities.iter().filter_map(point).collect();
        let line = Style {
            marker: Marker::None,
            ..style
        };
        [
            Series {
                label: format!("{}, measured", column.name),
                style,
                points,
                is_joined: false,
            },
            curve(
                &format!("{}, by the model", column.name),
                line,
                WHOLE_AXIS,
                model,
            ),
        ]
    };
    let lines = [
        with_model(RRR_TOTAL, solid, model::rrr_total),
        with_model(
            RRR_OFFSETS,
            Style {
                is_hollow: true,
                ..solid
            },
            model::rrr_offsets,
        ),
    ];
    let lines = lines
        .into_iter()
        .flatten()
        .chain([entropy_curve(WHOLE_AXIS)])
        .collect();
    lines_panel(
        format!("RRR's space, {} bits", densities[0].size_label()),
        DENSITY,
        LINEAR_SPACE,
        lines,
    )
}
