//! Draws a Pareto panel.

use anyhow::Result;
use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, Pixel};
use super::geometry::{Rect, Segment};
use super::labels::{self, Label};
use super::text::Font;
use super::{Marker, Point, Spot, Style};

pub const FRONTIER: Style = Style::solid(RGBColor(175, 175, 175), Marker::None);

pub fn draw(
    canvas: &Canvas,
    spots: &[Spot],
    bounds: Rect,
    pixel: impl Fn(Point) -> Pixel,
) -> Result<()> {
    let best = spots.iter().filter(|spot| spot.is_on_frontier);
    let mut corners: Vec<Pixel> = best.map(|spot| pixel(spot.at)).collect();
    corners.sort_unstable();
    let steps = staircase(corners.into_iter(), bounds);
    canvas.styled_line(&steps, FRONTIER)?;

    let with_bars = || spots.iter().filter(|spot| spot.margin.is_finite());
    let bar = |&Spot { at, margin, .. }: &Spot| {
        [at.y * margin, at.y / margin].map(|y| {
            let (x, y) = pixel(Point { y, ..at });
            (x, y.clamp(bounds.top, bounds.bottom))
        })
    };
    let stairs = steps.windows(2).map(|pair| [pair[0], pair[1]]);
    let lines: Vec<Segment> = stairs.chain(with_bars().map(bar)).collect();
    let font = |index: usize, size: i32| Font {
        size,
        is_bold: spots[index].is_on_frontier,
    };
    let mut size = Font::SMALL.size;
    let rects = loop {
        let label = |(index, spot): (usize, &Spot)| Label {
            point: pixel(spot.at),
            width: font(index, size).width(&spot.label) + 10,
            height: size + 6,
        };
        let rects = labels::place(
            &spots.iter().enumerate().map(label).collect::<Vec<_>>(),
            &lines,
            bounds,
        );
        if rects.iter().all(Option::is_some) || size <= Font::SMALL.size / 2 {
            break rects;
        }
        size -= 3;
    };

    for (index, (spot, rect)) in spots.iter().zip(rects).enumerate() {
        if let Some(rect) = rect {
            let point = pixel(spot.at);
            canvas.line(&[point, rect.nearest_to(point)], Style::GREY, 1)?;
            canvas.text(&spot.label, rect.centre(), font(index, size), HPos::Center)?;
        }
    }
    for spot in with_bars() {
        canvas.line(&bar(spot), spot.style.colour, 3)?;
    }
    spots
        .iter()
        .rev()
        .try_for_each(|spot| canvas.marker(pixel(spot.at), spot.style))
}

/// The edge of the region that the frontier's points beat. A slope would promise structures that do not exist.
fn staircase(corners: impl Iterator<Item = Pixel>, bounds: Rect) -> Vec<Pixel> {
    let (mut steps, mut level) = (Vec::new(), bounds.top);
    for (x, y) in corners {
        let lower = level.max(y);
        steps.extend([(x, level), (x, lower)]);
        level = lower;
    }
    steps.push((bounds.right, level));
    steps
}
