//! How contestants appear in figures. Each has one name, colour and marker in all of them.

use pareto_bits_samples::Origin;
use pareto_bits_samples::unstable::ContestantId as Id;

use crate::data::{Case, Measured, Query};
use crate::figure::{
    Axis, LegendEntry, Marker, Panel, Plot, Point, Scale, Series, Spot, Style, point,
};
use crate::model;
use crate::stats::Quantity;

pub const TIME: Axis = Scale::Log.axis("Time per query (ns, log scale)");
pub const SPACE: Axis = Scale::Log.axis("Space (bits per bit, log scale)");
const OVERHEAD: Axis = Scale::Log.axis("Space beyond the plain bits (%, log scale)");

/// The contestants that share a figure of lines with others of their family, and so need a style of
/// their own. Anybody else has the style of its family.
#[rustfmt::skip]
const STYLES: [(Id, Style); 11] = [
    (Id::BLOCK_PUBLISHED, Style::solid(Style::BLUE, Marker::Square)),
    (Id::FAST_PUBLISHED, Style::solid(Style::GREEN, Marker::Triangle)),
    (Id::RRR_PUBLISHED, Style::solid(Style::PURPLE, Marker::Diamond)),
    (Id::BLOCK, Style::hollow(Style::BLUE, Marker::Square)),
    (Id::FAST, Style::hollow(Style::GREEN, Marker::Triangle)),
    (Id::RRR, Style::hollow(Style::PURPLE, Marker::Diamond)),
    (Id::SDSL_RRR15, Style::hollow(Style::GREY, Marker::Circle)),
    (Id::SDSL_RRR63, Style::solid(Style::GREY, Marker::Diamond)),
    (Id::SDSL_SD, Style::solid(Style::GREY, Marker::Cross)),
    (Id::SDSL_HYB, Style::hollow(Style::GREY, Marker::Square)),
    (Id::SDSL_PLAIN, Style::solid(Style::GREY, Marker::Circle)),
];

/// The legend's entry for a contestant's colour. The paper's designs have their names instead.
fn family(run: &Measured, who: Id) -> Option<LegendEntry> {
    let profile = run.dataset.profile(who)?;
    let (label, style) = match profile.origin {
        Origin::Paper | Origin::Baseline => return None,
        Origin::Ours => ("Ours", Style::solid(Style::VERMILION, Marker::Star)),
        Origin::Rival if profile.is_sdsl() => {
            ("SDSL (C++)", Style::solid(Style::GREY, Marker::Circle))
        }
        Origin::Rival => ("Rust crates", Style::solid(Style::ORANGE, Marker::Wedge)),
    };
    Some(LegendEntry {
        label: label.to_owned(),
        style,
        has_line: false,
    })
}

pub fn style_of(run: &Measured, who: Id) -> Style {
    let own = STYLES
        .iter()
        .find(|(id, _)| *id == who)
        .map(|&(_, style)| style);
    own.or(family(run, who).map(|entry| entry.style))
        .unwrap_or(Style::solid(Style::INK, Marker::Cross))
}

pub fn series(run: &Measured, who: Id, points: impl IntoIterator<Item = Point>) -> Series {
    Series {
        label: run.label(who),
        style: style_of(run, who),
        points: points.into_iter().collect(),
        is_joined: true,
    }
}

/// A function of density, drawn evenly along a logit axis, which is smooth on a linear one too.
pub fn curve(label: String, mut style: Style, ends: [f64; 2], function: fn(f64) -> f64) -> Series {
    const STEPS: u32 = 120;
    let [first, last] = ends.map(|density| (density / (1.0 - density)).ln());
    let point = |step: u32| {
        let x = 1.0 / (1.0 + (-first - (last - first) * f64::from(step) / f64::from(STEPS)).exp());
        Point { x, y: function(x) }
    };
    style.marker = Marker::None;
    Series {
        label,
        style,
        points: (0..=STEPS).map(point).collect(),
        is_joined: true,
    }
}

pub fn entropy_curve(ends: [f64; 2]) -> Series {
    let style = Style::solid(Style::INK, Marker::None);
    curve("Entropy H0".to_owned(), style, ends, model::entropy)
}

pub fn panel(title: String, x: Axis, y: Axis, plot: Plot) -> Panel {
    Panel {
        title,
        subtitle: None,
        x,
        y,
        plot,
    }
}

/// Time against `space`, in bits per bit. `quote` gives the paper's own point for a contestant.
pub fn spots(
    case: Case,
    among: &[Id],
    query: Query,
    space: impl Fn(Id) -> Option<f64>,
    quote: impl Fn(Id) -> Option<Point>,
) -> Vec<Spot> {
    // A bar is the interval of a time against those that shared its rounds. The machine's changes
    // of speed, which move them all alike, are not in it.
    let against_others = |&who: &Id| {
        let own = case.rounds(who, query)?;
        let others = among.iter().filter_map(|&other| case.rounds(other, query));
        let beside = others.filter(|other| other.clone().times(&own).is_of_one_heat());
        Some(own.clone().over(&Quantity::geometric_mean(beside)?))
    };
    let relative = Vec::from_iter(among.iter().filter_map(against_others));
    case.run.prepare(&relative);
    let spot = |&who: &Id| {
        let relative = case.run.estimate(&against_others(&who)?);
        Some(Spot {
            label: case.run.label(who),
            at: point(space(who), case.time(who, query).map(|time| time.value))?,
            margin: relative.map_or(f64::INFINITY, |own| own.high / own.value),
            quoted: quote(who),
            style: style_of(case.run, who),
            family: family(case.run, who),
        })
    };
    among.iter().filter_map(spot).collect()
}

/// A panel of what each adds to the plain bits, which spreads the small ones out. If somebody is
/// smaller than the bits, it shows the whole space.
pub fn by_overhead(title: String, mut spots: Vec<Spot>) -> Panel {
    if spots.iter().any(|spot| spot.at.x <= 1.0) {
        return panel(title, SPACE, TIME, Plot::Pareto(spots));
    }
    for Spot { at, quoted, .. } in &mut spots {
        for point in quoted.iter_mut().chain([at]) {
            point.x = (point.x - 1.0) * 100.0;
        }
    }
    panel(title, OVERHEAD, TIME, Plot::Pareto(spots))
}
