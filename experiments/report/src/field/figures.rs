//! The figures of the comparison.

use pareto_bits_samples::Contestant;

use super::{near_and_far, residence, structures};
use crate::data::{Case, Measured, Query};
use crate::figure::{Axis, Figure, Panel, Plot, Point, Scale};
use crate::plots::{
    FRONTIER_NOTE, SPACE, by_overhead, entropy_curve, footer, pareto_panel, series,
};

/// Random bits with at most this share of ones are sparse.
const SPARSE: f64 = 0.01;
/// As many panels as fit a page; the tables have the rest.
const MOST_PANELS: usize = 8;

fn explanation(space: &str) -> String {
    format!(
        "Medians of independent random queries. Space is {space}, with every operation enabled that a structure offers."
    )
}

pub fn plain(run: &Measured) -> Vec<Figure> {
    ["field-in-cache", "field-beyond-cache"]
        .into_iter()
        .zip(near_and_far(run))
        .filter_map(|(name, case)| {
            let explanation = format!(
                "Random bits with {} ones. {} {FRONTIER_NOTE}",
                case.density_label(),
                explanation("the heap")
            );
            let title = format!("The field at {}", residence(case));
            Figure::new(
                name,
                title,
                footer(run, &explanation),
                panels(case, &residence(case), &structures()).map(by_overhead),
            )
        })
        .collect()
}

pub fn compressed(run: &Measured) -> Vec<Figure> {
    [sparse(run)]
        .into_iter()
        .chain(real(run))
        .chain([compressed_space(run)])
        .flatten()
        .collect()
}

fn panels(case: Case, setting: &str, among: &[Contestant]) -> [Panel; 2] {
    [("Rank", Query::RANK), ("Select", Query::SELECT1)].map(|(name, query)| {
        pareto_panel(format!("{name}, {setting}"), case, among, query, |who| {
            case.space(who)
        })
    })
}

/// Those who compress, and for scale Dense and the fastest of those who do not.
fn compressors_and_fastest(case: Case, query: Query) -> Vec<Contestant> {
    let (mut shown, plain): (Vec<_>, Vec<_>) = structures()
        .into_iter()
        .partition(|who| who.compresses() || *who == Contestant::Dense);
    shown.extend(case.fastest(plain, query));
    shown
}

fn compression_panel(title: String, case: Case, query: Query) -> Panel {
    pareto_panel(
        title,
        case,
        &compressors_and_fastest(case, query),
        query,
        |who| case.space_with_struct(who),
    )
}

fn compression_footer(run: &Measured) -> String {
    footer(
        run,
        &format!(
            "{} Of the structures that keep the plain bits, only Dense and the fastest other are shown. {FRONTIER_NOTE}",
            explanation("the heap and the struct")
        ),
    )
}

fn sparse(run: &Measured) -> Option<Figure> {
    let cases = run
        .density_sweep()
        .into_iter()
        .filter(|case| case.density() <= SPARSE);
    let panels = cases.flat_map(|case| {
        [("Rank", Query::RANK), ("Select", Query::SELECT1)].map(|(name, query)| {
            compression_panel(format!("{name}, {}", case.label()), case, query)
        })
    });
    Figure::new(
        "field-sparse",
        "The field on sparse bits",
        compression_footer(run),
        panels.take(MOST_PANELS),
    )
}

fn real(run: &Measured) -> [Option<Figure>; 2] {
    let cases = run.named_lists();
    let figure = |name, operation: &str, query| {
        let panels = cases
            .iter()
            .take(MOST_PANELS)
            .map(|&case| compression_panel(case.label(), case, query));
        let shown = if cases.len() > MOST_PANELS {
            format!("the first {MOST_PANELS} of {} ", cases.len())
        } else {
            String::new()
        };
        let footer = format!(
            "{operation} on {shown}position lists. {}",
            compression_footer(run)
        );
        Figure::new(
            name,
            format!("{operation} on position lists"),
            footer,
            panels,
        )
    };
    [
        figure("field-real-rank", "Rank", Query::RANK),
        figure("field-real-select", "Select", Query::SELECT1),
    ]
}

fn compressed_space(run: &Measured) -> Option<Figure> {
    use Contestant::{Compressed, Roaring, Rrr, SdslHyb, SdslRrr15, SdslRrr63, SdslSd};
    let mut cases = run.density_sweep();
    cases.retain(|case| 0.0 < case.density() && case.density() < 1.0);
    let (first, last) = (cases.first()?, cases.last()?);
    let line = |contestant| {
        series(
            contestant,
            cases.iter().filter_map(|case| {
                Some(Point {
                    x: case.density(),
                    y: case.space_with_struct(contestant)?,
                })
            }),
        )
    };
    let mut lines = Vec::from(
        [
            Compressed, Rrr, SdslRrr15, SdslRrr63, SdslSd, SdslHyb, Roaring,
        ]
        .map(line),
    );
    lines.push(entropy_curve([
        first.density().min(0.01),
        last.density().max(0.99),
    ]));
    let panel = Panel {
        title: format!("Compressed space, {} random bits", first.size_label()),
        x: Axis {
            label: "Ones (%, logit scale)",
            scale: Scale::Logit,
        },
        y: SPACE,
        plot: Plot::Lines(lines),
    };
    let explanation = "Space is the heap and the struct, with every operation enabled. RRR is the paper's layout.";
    Figure::new(
        "compressed-space",
        "Compressed space against density",
        footer(run, explanation),
        [panel],
    )
}
