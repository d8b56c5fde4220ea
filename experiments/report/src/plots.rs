//! How contestants appear in figures: each looks the same in all of them.

use pareto_bits_samples::{Contestant, Form, Origin};

use crate::data::{Case, Measured, Query};
use crate::figure::{Axis, Marker, Panel, Plot, Point, Scale, Series, Spot, Style};
use crate::model;
use crate::stats::Quantity;

pub const TIME: Axis = Axis {
    label: "Time per query (ns, log scale)",
    scale: Scale::Log,
};
const OVERHEAD: Axis = Axis {
    label: "Space beyond the plain bits (%, log scale)",
    scale: Scale::Log,
};
pub const SPACE: Axis = Axis {
    label: "Space (bits per bit, log scale)",
    scale: Scale::Log,
};

pub const FRONTIER_NOTE: &str = "Bars are 95% intervals against the others in the same rounds; most are hidden by their \
    markers. A structure is off the frontier only if one that is no larger is faster beyond the noise.";

pub fn footer(run: &Measured, explanation: &str) -> String {
    format!("{explanation} Measured on {}.", run.machine_label())
}

pub fn line_style(contestant: Contestant) -> Style {
    let style = match contestant {
        Contestant::Block | Contestant::BlockPublished => Style::solid(Style::BLUE, Marker::Square),
        Contestant::Fast | Contestant::FastPublished => {
            Style::solid(Style::GREEN, Marker::Triangle)
        }
        Contestant::Rrr | Contestant::RrrPublished => Style::solid(Style::PURPLE, Marker::Diamond),
        Contestant::Dense | Contestant::Compressed => Style::solid(Style::VERMILION, Marker::Star),
        Contestant::SdslPlain | Contestant::SdslRrr63 => Style::solid(Style::GREY, Marker::Circle),
        Contestant::SdslRrr15 => Style::hollow(Style::GREY, Marker::Circle),
        Contestant::SdslSd => Style::solid(Style::SKY, Marker::Cross),
        Contestant::SdslHyb => Style::hollow(Style::BLUE, Marker::Square),
        _ => Style::solid(Style::ORANGE, Marker::Wedge),
    };
    Style {
        is_hollow: style.is_hollow || contestant.form() == Some(Form::AsPublished),
        ..style
    }
}

fn label(contestant: Contestant) -> String {
    match contestant.origin() {
        Origin::Ours => format!("{} (ours)", contestant.label()),
        _ => contestant.label().to_owned(),
    }
}

pub fn series(contestant: Contestant, points: impl IntoIterator<Item = Point>) -> Series {
    Series {
        label: label(contestant),
        style: line_style(contestant),
        points: points.into_iter().collect(),
        is_joined: true,
    }
}

/// A function of density, drawn evenly along a logit axis, which is smooth on a linear one too.
pub fn curve(label: &str, style: Style, densities: [f64; 2], function: fn(f64) -> f64) -> Series {
    const STEPS: u32 = 120;
    let [first, last] = densities.map(|density| (density / (1.0 - density)).ln());
    let point = |step: u32| {
        let x = 1.0 / (1.0 + (-first - (last - first) * f64::from(step) / f64::from(STEPS)).exp());
        Point { x, y: function(x) }
    };
    Series {
        label: label.to_owned(),
        style,
        points: (0..=STEPS).map(point).collect(),
        is_joined: true,
    }
}

pub fn entropy_curve(densities: [f64; 2]) -> Series {
    curve(
        "Entropy H0",
        Style::solid(Style::INK, Marker::None),
        densities,
        model::entropy,
    )
}

/// The legend's entry, and the look, of its point in a Pareto panel.
fn group(contestant: Contestant) -> (&'static str, Style) {
    match (contestant.origin(), contestant.form()) {
        (_, Some(Form::AsPublished)) => (
            "The paper's, as published",
            Style::hollow(Style::BLUE, Marker::Square),
        ),
        (_, Some(Form::Tuned)) => (
            "The paper's, tuned",
            Style::solid(Style::BLUE, Marker::Square),
        ),
        (Origin::Ours, _) => ("Ours", Style::solid(Style::VERMILION, Marker::Star)),
        _ if contestant.is_sdsl() => ("SDSL (C++)", Style::solid(Style::GREY, Marker::Circle)),
        _ => ("Rust crates", Style::hollow(Style::GREEN, Marker::Triangle)),
    }
}

/// The margin of a time against those that shared its rounds. The machine's changes of speed, which
/// move them all alike, are not in it.
fn relative_margin(
    case: Case,
    contestant: Contestant,
    among: &[Contestant],
    query: Query,
) -> Option<f64> {
    let own = case.rounds(contestant, query)?;
    let all = among.iter().filter_map(|&other| case.rounds(other, query));
    let mean = Quantity::geometric_mean(all.filter(|other| other.shares_rounds_with(own)))?;
    let estimate = own.over(&mean)?.estimate();
    Some(estimate.high / estimate.value)
}

/// Time against `space`, in bits per bit.
pub fn pareto_panel(
    title: String,
    case: Case,
    contestants: &[Contestant],
    query: Query,
    space: impl Fn(Contestant) -> Option<f64>,
) -> Panel {
    let spot = |&contestant: &Contestant| {
        let at = Point {
            x: space(contestant)?,
            y: case.time(contestant, query)?,
        };
        let is_beaten_by = |&other: &Contestant| {
            Some(space(other)? <= at.x && case.compare_times(other, contestant, query)?.is_lt())
        };
        let (group, style) = group(contestant);
        Some(Spot {
            label: label(contestant),
            at,
            margin: relative_margin(case, contestant, contestants, query).unwrap_or(1.0),
            is_on_frontier: !contestants
                .iter()
                .filter_map(is_beaten_by)
                .any(|is_beaten| is_beaten),
            group,
            style,
        })
    };
    let spots = contestants.iter().filter_map(spot).collect();
    Panel {
        title,
        x: SPACE,
        y: TIME,
        plot: Plot::Pareto(spots),
    }
}

/// Shows what each adds to the plain bits, which spreads the small ones out; unless somebody is smaller than the bits.
pub fn by_overhead(mut panel: Panel) -> Panel {
    if let Plot::Pareto(spots) = &mut panel.plot
        && spots.iter().all(|spot| spot.at.x > 1.0)
    {
        spots
            .iter_mut()
            .for_each(|spot| spot.at.x = (spot.at.x - 1.0) * 100.0);
        panel.x = OVERHEAD;
    }
    panel
}

#[cfg(test)]
mod tests {
    use pareto_bits_samples::Contestant::{Block, Fast};

    use super::*;
    use crate::synthetic;

    /// Fast is the larger. Its time in each round is Block's times these factors.
    fn frontier(factors: [f64; 5]) -> Vec<String> {
        let mut recording = synthetic::paper(&[1_000_000]);
        for row in &mut recording.samples.timings {
            let factor = if row.contestant == Fast {
                factors[row.repetition as usize]
            } else {
                1.0
            };
            row.nanos = (1e6 * factor) as u64;
        }
        let run = Measured::new("test", recording).unwrap();
        let case = run.focus().unwrap();
        let panel = pareto_panel(String::new(), case, &[Block, Fast], Query::RANK, |who| {
            case.space(who)
        });
        let Plot::Pareto(spots) = panel.plot else {
            panic!("not a Pareto panel")
        };
        let best = spots.into_iter().filter(|spot| spot.is_on_frontier);
        best.map(|spot| spot.label).collect()
    }

    #[test]
    fn a_tie_keeps_both_on_the_frontier() {
        assert_eq!(frontier([1.02, 1.03, 1.03, 1.03, 1.04]), ["Block (tuned)"]);
        assert_eq!(
            frontier([0.8, 0.9, 1.03, 1.1, 1.2]),
            ["Block (tuned)", "Fast (tuned)"]
        );
    }
}
