//! The figures of the comparison.

use pareto_bits_samples::Subject;
use pareto_bits_samples::unstable::ContestantId as Id;

use super::{near_and_far, residence, structures};
use crate::data::{Case, Measured, Query};
use crate::figure::{Axis, Figure, Panel, Point, Scale};
use crate::format;
use crate::plots::{SPACE, by_overhead, entropy_curve, lines_panel, pareto_panel, series};

/// Random bits with at most this share of ones are sparse.
const SPARSE: f64 = 0.01;
/// This many panels fit a page. The tables have the other inputs.
const MOST_PANELS: usize = 8;
const MOST_TEXTS: usize = 3;
const ON_BITS: [(&str, Query); 2] = [("Rank", Query::RANK), ("Select", Query::SELECT1)];

pub fn figures(run: &Measured) -> Vec<Figure> {
    let plain = ["field-in-cache", "field-beyond-cache"]
        .into_iter()
        .zip(near_and_far(run))
        .map(|(name, case)| plain(name, case));
    let real = ["field-real-rank", "field-real-select"]
        .into_iter()
        .zip(ON_BITS)
        .map(|(name, (operation, query))| {
            let panels = run.named_lists().into_iter().take(MOST_PANELS).map(|case| {
                let ones = format::trimmed(case.found_density() * 100.0, 2);
                Panel {
                    subtitle: Some(format!("{} bits, {ones}% ones", case.size_label())),
                    ..compression_panel(case.label(), case, query)
                }
            });
            Figure::new(name, format!("{operation} on position lists"), panels)
        });
    plain
        .chain(real)
        .chain([sparse(run), compressed_space(run), search(run)])
        .flatten()
        .collect()
}

/// A rival is charged only for the indexes that the panel's query needs.
fn plain(name: &'static str, case: Case) -> Option<Figure> {
    let among = structures(case.run, Subject::Bits);
    let panel = |(operation, query), space| {
        by_overhead(pareto_panel(
            format!("{operation}, {}", case.label()),
            case,
            &among,
            query,
            space,
            |_| None,
        ))
    };
    let panels = [
        panel(ON_BITS[0], |case, who| case.space_for_rank(who)),
        panel(ON_BITS[1], |case, who| case.space_without_select0(who)),
    ];
    Figure::new(name, format!("The field at {}", residence(case)), panels)
}

/// Those who compress, and for scale Dense and the fastest of those who do not.
fn compression_panel(title: String, case: Case, query: Query) -> Panel {
    let is_shown = |who: &Id| case.run.profile(*who).compresses || *who == Id::DENSE;
    let (mut shown, plain): (Vec<_>, Vec<_>) = structures(case.run, Subject::Bits)
        .into_iter()
        .partition(is_shown);
    shown.extend(case.fastest(&plain, query));
    pareto_panel(
        title,
        case,
        &shown,
        query,
        |case, who| case.total_space(who),
        |_| None,
    )
}

fn sparse(run: &Measured) -> Option<Figure> {
    let cases = run
        .density_sweep()
        .into_iter()
        .filter(|case| case.density() <= SPARSE);
    let panels = cases.flat_map(|case| {
        ON_BITS.map(|(name, query)| {
            compression_panel(format!("{name}, {}", case.label()), case, query)
        })
    });
    Figure::new(
        "field-sparse",
        "The field on sparse bits",
        panels.take(MOST_PANELS),
    )
}

fn compressed_space(run: &Measured) -> Option<Figure> {
    let mut cases = run.density_sweep();
    cases.retain(|case| 0.0 < case.density() && case.density() < 1.0);
    let (first, last) = (cases.first()?, cases.last()?);
    let line = |who| {
        series(
            run,
            who,
            cases.iter().filter_map(|case| {
                Some(Point {
                    x: case.density(),
                    y: case.total_space(who)?,
                })
            }),
        )
    };
    let mut lines = Vec::from(
        [
            Id::COMPRESSED,
            Id::RRR,
            Id::SDSL_RRR15,
            Id::SDSL_RRR63,
            Id::SDSL_SD,
            Id::SDSL_HYB,
            Id::ROARING,
        ]
        .map(line),
    );
    lines.push(entropy_curve([
        first.density().min(0.01),
        last.density().max(0.99),
    ]));
    let x = Axis {
        label: "Ones (%, logit scale)",
        scale: Scale::Logit,
    };
    let panel = lines_panel(
        format!("Compressed space, {} random bits", first.size_label()),
        x,
        SPACE,
        lines,
    );
    Figure::new(
        "compressed-space",
        "Compressed space against density",
        [panel],
    )
}

fn search(run: &Measured) -> Option<Figure> {
    let among = structures(run, Subject::Corpus);
    let x = Axis {
        label: "Space (bits per symbol, log scale)",
        scale: Scale::Log,
    };
    let panels = run
        .of_subject(Subject::Corpus)
        .into_iter()
        .rev()
        .take(MOST_TEXTS)
        .flat_map(|case| {
            [("Count", Query::COUNT), ("Locate", Query::LOCATE)].map(|(name, query)| {
                let panel = pareto_panel(
                    format!("{name}, {}", case.label()),
                    case,
                    &among,
                    query,
                    |case, who| case.space(who),
                    |_| None,
                );
                Panel {
                    x,
                    subtitle: Some(format!("{} bytes", case.size_label())),
                    ..panel
                }
            })
        });
    Figure::new("field-search", "FM-indexes: size against time", panels)
}
