//! The figures of the paper's experiment.

use pareto_bits_samples::unstable::ContestantId as Id;

use super::Queries::{self, Fresh, Repeated};
use super::reference::Source::{self, *};
use super::reference::*;
use super::stand_ins;
use crate::data::{Case, Measured, Uniform};
use crate::figure::{Axis, Figure, Panel, Plot, Point, Scale, Series, Style, point};
use crate::model;
use crate::plots::*;

const DENSITY: Axis = Scale::Percent.axis("Ones (%)");
const SIZE: Axis = Scale::Count.axis("Length (bits, log scale)");
const DISTINCT: Axis = Scale::Count.axis("Distinct queries (log scale)");

/// The paper's Figure 1 plots the times of these two tables.
const HALVES: [Source; 2] = [RankBySize, Select];

pub fn figures(run: &Measured) -> Vec<Figure> {
    let Some(main) = run.focus() else {
        return Vec::new();
    };
    let published = DESIGNS.map(|design| design.published);
    let ours = [BLOCK.tuned, FAST.tuned, RRR.tuned, Id::DENSE];
    let sweeps = |source| Queries::BOTH.map(|queries| sweep(run, source, queries));
    let by_density = [RankByDensity, SelectByDensity].map(sweeps).concat();
    let by_list = HALVES.map(|source| by_length_of_list(main, source));
    let figures = [
        Figure::new("pareto", pareto(main, &published, Fresh)),
        Figure::new("pareto-repeated", pareto(main, &published, Repeated)),
        Figure::new("pareto-ours", pareto(main, &ours, Fresh)),
        Figure::new("time-by-size", sweeps(RankBySize)),
        Figure::new("time-by-density", by_density),
        Figure::new("time-by-list", by_list),
        Figure::new("rrr-space", [rrr_space(run)]),
    ];
    figures.into_iter().flatten().collect()
}

fn title(source: Source, queries: Queries) -> String {
    format!("{}, {} queries", source.query().title(), queries.label())
}

/// The structures `shown`, with SDSL and its stand-ins. Those as published get the paper's marks.
fn pareto(case: Case, shown: &[Id], queries: Queries) -> [Panel; 2] {
    HALVES.map(|source| {
        let query = queries.of(source.query());
        let quote = |who| {
            let own = Design::published_as(who).filter(|_| shown.contains(&BLOCK.published))?;
            let space = if source == Select {
                own.space
            } else {
                own.rank_space
            };
            let input = case.as_uniform().filter(|&input| input == Uniform::MAIN)?;
            point(space, own.quote(source, input))
        };
        let among = [shown, &[SDSL.published], &stand_ins(case, query)].concat();
        let space = |who| case.space_for(who, query);
        let spots = spots(case, &among, query, space, quote);
        by_overhead(title(source, queries), spots).with_subtitle(case.label())
    })
}

/// Each design's measured line, and then its line in the paper, faintly in the same style.
fn beside_the_paper(run: &Measured, lines: impl Fn(Design) -> [Vec<Point>; 2]) -> Plot {
    let (mut measured, mut quoted) = (Vec::new(), Vec::new());
    for design in [BLOCK, FAST, RRR, SDSL] {
        let [own, mut papers] = lines(design).map(|line| series(run, design.published, line));
        papers.label = format!("{}: the paper's figures", design.name);
        papers.style = papers.style.faint();
        quoted.extend((!own.points.is_empty()).then_some(papers));
        measured.push(own);
    }
    Plot::Lines([measured, quoted].concat())
}

fn sweep(run: &Measured, source: Source, queries: Queries) -> Panel {
    let (cases, x, place): (_, _, fn(Case) -> f64) = match source {
        RankBySize => (run.size_sweep(), SIZE, |case| case.input.len as f64),
        _ => (run.density_sweep(), DENSITY, |case| case.density()),
    };
    let line = |y: &dyn Fn(Case) -> Option<f64>| {
        Vec::from_iter(cases.iter().filter_map(|&case| point(place(case), y(case))))
    };
    let query = queries.of(source.query());
    let plot = beside_the_paper(run, |design| {
        let measured = line(&|case| Some(case.time(design.published, query)?.value));
        [
            measured,
            line(&|case| design.quote(source, case.as_uniform()?)),
        ]
    });
    let setting = match source {
        RankBySize => format!("{} ones", cases[0].density_label()),
        _ => format!("{} bits", cases[0].size_label()),
    };
    panel(title(source, queries), x, TIME, plot).with_subtitle(setting)
}

fn by_length_of_list(case: Case, source: Source) -> Panel {
    let plot = beside_the_paper(case.run, |design| {
        let times = case.times_by_list(design.published, source.query());
        let quote = case.as_uniform().and_then(|own| design.quote(source, own));
        let ends = times.keys().take(1).chain(times.keys().last());
        let level = ends.filter_map(|&x| point(x as f64, quote)).collect();
        let measured = times.iter().map(|(&x, &y)| Point { x: x as f64, y });
        [measured.collect(), level]
    });
    panel(source.query().title(), DISTINCT, TIME, plot).with_subtitle(case.label())
}

fn rrr_space(run: &Measured) -> Panel {
    const WHOLE_AXIS: [f64; 2] = [0.0005, 0.9995];
    let cases = run.density_sweep();
    let Style { colour, marker, .. } = style_of(run, RRR.published);
    let with_model = |column: SpaceColumn, style: Style, model: fn(f64) -> f64| {
        let point = |&case: &Case| point(case.density(), (column.measured)(case));
        let measured = Series {
            label: format!("{}, measured", column.name),
            points: cases.iter().filter_map(point).collect(),
            is_joined: false,
            style,
        };
        let label = format!("{}, by the model", column.name);
        vec![measured, curve(label, style, WHOLE_AXIS, model)]
    };
    let total = with_model(RRR_TOTAL, Style::solid(colour, marker), model::rrr_total);
    let hollow = Style::hollow(colour, marker);
    let offsets = with_model(RRR_OFFSETS, hollow, model::rrr_offsets);
    let plot = Plot::Lines([total, offsets, vec![entropy_curve(WHOLE_AXIS)]].concat());
    let title = format!("RRR's space, {} bits", cases[0].size_label());
    panel(
        title,
        DENSITY,
        Scale::Linear.axis("Space (bits per bit)"),
        plot,
    )
}
