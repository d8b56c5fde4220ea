//! The figures of the paper's experiment.

use pareto_bits_samples::{Contestant, Part};

use super::reference::LAYOUTS;
use crate::data::{Case, Measured, Query};
use crate::figure::{Axis, Figure, Marker, Panel, Plot, Point, Scale, Series, Style};
use crate::model;
use crate::plots::{
    FRONTIER_NOTE, TIME, by_overhead, curve, entropy_curve, footer, pareto_panel, series,
};

const DENSITY: Axis = Axis {
    label: "Ones (%)",
    scale: Scale::Percent,
};
const SIZE: Axis = Axis {
    label: "Length (bits, log scale)",
    scale: Scale::Count,
};
const MEDIANS: &str = "Medians of independent random queries.";

pub fn sweeps(run: &Measured) -> Vec<Figure> {
    let Some(focus) = run.focus() else {
        return Vec::new();
    };
    let (sizes, densities) = (run.size_sweep(), run.density_sweep());
    let by_size = time_panels(
        &sizes,
        &format!("{} ones", focus.density_label()),
        SIZE,
        |case| case.input.len as f64,
    );
    let by_density = time_panels(
        &densities,
        &format!("{} bits", densities[0].size_label()),
        DENSITY,
        |case| case.density(),
    );
    [
        Figure::new(
            "time-by-size",
            "Time against size",
            footer(run, MEDIANS),
            by_size,
        ),
        Figure::new(
            "time-by-density",
            "Time against density",
            footer(run, MEDIANS),
            by_density,
        ),
        rrr_space(run, &densities),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn with_layouts(others: &[Contestant]) -> Vec<Contestant> {
    LAYOUTS
        .iter()
        .flat_map(|layout| [layout.published, layout.tuned])
        .chain(others.iter().copied())
        .collect()
}

pub fn pareto(run: &Measured) -> Option<Figure> {
    use Contestant::{Dense, SdslPlain, Succinct, SucdsDArray, SucdsRank9Sel};
    let case = run.focus()?;
    let for_rank = with_layouts(&[Dense, SdslPlain, SucdsRank9Sel, Succinct]);
    let for_select = with_layouts(&[Dense, SdslPlain, SucdsRank9Sel, Succinct, SucdsDArray]);
    let panels = [
        pareto_panel(
            format!("Rank, {}", case.label()),
            case,
            &for_rank,
            Query::RANK,
            |who| case.space_for_rank(who),
        ),
        pareto_panel(
            format!("Select, {}", case.label()),
            case,
            &for_select,
            Query::SELECT1,
            |who| case.space_without_select0(who),
        ),
    ];
    let explanation = format!(
        "{MEDIANS} Space is the rank index in A, and the rank and select1 indexes in B; Dense counts in full in both. \
         The Rust crates stand in for SDSL. {FRONTIER_NOTE}"
    );
    Figure::new(
        "pareto",
        "Space against time, with the Pareto frontier",
        footer(run, &explanation),
        panels.map(by_overhead),
    )
}

fn time_panels(cases: &[Case], setting: &str, x: Axis, place: fn(Case) -> f64) -> [Panel; 2] {
    let contestants = with_layouts(&[
        Contestant::Dense,
        Contestant::SdslPlain,
        Contestant::SucdsRank9Sel,
    ]);
    [("Rank", Query::RANK), ("Select", Query::SELECT1)].map(|(name, query)| {
        let line = |&contestant: &Contestant| {
            series(
                contestant,
                cases.iter().filter_map(|&case| {
                    Some(Point {
                        x: place(case),
                        y: case.time(contestant, query)?,
                    })
                }),
            )
        };
        Panel {
            title: format!("{name}, {setting}"),
            x: x.clone(),
            y: TIME,
            plot: Plot::Lines(contestants.iter().map(line).collect()),
        }
    })
}

fn rrr_space(run: &Measured, densities: &[Case]) -> Option<Figure> {
    const WHOLE_AXIS: [f64; 2] = [0.0005, 0.9995];
    let measured = |label: &str, style: Style, bits: fn(Case) -> Option<f64>| Series {
        label: label.to_owned(),
        style,
        points: densities
            .iter()
            .filter_map(|&case| {
                Some(Point {
                    x: case.density(),
                    y: bits(case)?,
                })
            })
            .collect(),
        is_joined: false,
    };
    let lines = vec![
        measured(
            "Total, measured",
            Style::solid(Style::PURPLE, Marker::Diamond),
            |case| case.space_without_select0(Contestant::Rrr),
        ),
        curve(
            "Total, by the model",
            Style::solid(Style::PURPLE, Marker::None),
            WHOLE_AXIS,
            model::rrr_total,
        ),
        measured(
            "Offsets, measured",
            Style::solid(Style::BLUE, Marker::Circle),
            |case| case.components(Contestant::Rrr, &[Part::Offsets]),
        ),
        curve(
            "Offsets, binomial model",
            Style::hollow(Style::BLUE, Marker::None),
            WHOLE_AXIS,
            model::rrr_offsets,
        ),
        entropy_curve(WHOLE_AXIS),
    ];
    let panel = Panel {
        title: format!("RRR's space, {} bits", densities[0].size_label()),
        x: DENSITY,
        y: Axis {
            label: "Space (bits per bit)",
            scale: Scale::Linear,
        },
        plot: Plot::Lines(lines),
    };
    let explanation = "The total leaves out the samples of zeros, as the paper's does.";
    Figure::new(
        "rrr-space",
        "RRR's space against the binomial model and the entropy",
        footer(run, explanation),
        [panel],
    )
}
