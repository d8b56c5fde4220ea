//! Draws a Pareto panel: the frontier, the intervals, the markers and their labels.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::geometry::{Pixel, Rect, Segment};
use super::labels::{self, Label};
use super::render::{Area, Chart};
use super::style::MARKER_RADIUS;
use super::text::Font;
use super::{Marker, Point, Spot, Style};

pub(super) const FRONTIER: Style = Style::solid(RGBColor(175, 175, 175), Marker::None);

/// Two markers whose centres are this far apart can both be made out.
const MARKER_SPACING: i32 = 2 * MARKER_RADIUS + 2;

pub(super) fn draw<'s>(root: &Area<'s>, chart: &mut Chart<'_, 's>, spots: &[Spot]) -> Result<()> {
    let (across, down) = chart.plotting_area().get_pixel_range();
    let bounds = Rect {
        left: across.start + 4,
        top: down.start,
        right: across.end,
        bottom: down.end - 4,
    };
    let pixel = |chart: &Chart, point: Point| chart.backend_coord(&(point.x, point.y));
    let pixels = Vec::from_iter(spots.iter().map(|spot| pixel(chart, spot.at)));
    let is_best = Vec::from_iter(pixels.iter().map(|&own| is_on_frontier(own, &pixels)));
    let markers = spread_out(&pixels, &is_best);

    // The frontier is a staircase, because a slope would promise structures that do not exist.
    let mut corners = Vec::from_iter(
        spots
            .iter()
            .zip(&is_best)
            .filter(|(_, best)| **best)
            .map(|(spot, _)| spot.at),
    );
    corners.sort_by(|a, b| a.x.total_cmp(&b.x));
    let (mut steps, mut level) = (Vec::new(), chart.y_range().end);
    for Point { x, y } in corners {
        steps.extend([(x, level), (x, y)]);
        level = y;
    }
    steps.push((chart.x_range().end, level));
    let stairs = Vec::from_iter(steps.iter().map(|step| chart.backend_coord(step)));
    chart.draw_series(LineSeries::new(steps, FRONTIER.stroke()))?;

    // Labels keep off these lines where they can.
    let mut lines: Vec<Segment> = stairs.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    for &Spot {
        at,
        margin,
        quoted,
        style,
        ..
    } in spots
    {
        if let Some(quoted) = quoted {
            let (faint, ends) = (style.faint(), [at, quoted].map(|end| (end.x, end.y)));
            chart.draw_series(DashedLineSeries::new(
                ends,
                5,
                7,
                faint.colour.stroke_width(3),
            ))?;
            chart.draw_series([faint.glyph(ends[1], (0, 0))])?;
            let mark = Rect::around(pixel(chart, quoted), MARKER_RADIUS, MARKER_RADIUS);
            lines.extend([
                [(mark.left, mark.top), (mark.right, mark.bottom)],
                [(mark.left, mark.bottom), (mark.right, mark.top)],
            ]);
        }
        if margin.is_finite() {
            let range = chart.y_range();
            let [low, high] =
                [at.y / margin, at.y * margin].map(|y| y.clamp(range.start, range.end));
            chart.draw_series([ErrorBar::new_vertical(
                at.x,
                low,
                at.y,
                high,
                style.colour.stroke_width(3),
                8,
            )])?;
            lines.push([low, high].map(|y| chart.backend_coord(&(at.x, y))));
        }
    }
    draw_labels(root, spots, &markers, &is_best, &lines, bounds)?;
    for ((spot, &own), &marker) in spots.iter().zip(&pixels).zip(&markers) {
        root.draw(&PathElement::new(
            [own, marker],
            spot.style.colour.stroke_width(2),
        ))?;
        let shift = (marker.0 - own.0, marker.1 - own.1);
        chart.draw_series([spot.style.glyph((spot.at.x, spot.at.y), shift)])?;
    }
    Ok(())
}

/// A point is on the frontier unless another is drawn no further right and no higher. Judging by
/// the pixels keeps a difference too small to see from putting a structure there.
fn is_on_frontier(own: Pixel, all: &[Pixel]) -> bool {
    !all.iter()
        .any(|&other| other != own && other.0 <= own.0 && other.1 >= own.1)
}

/// Where to draw each marker so that none hides another. The frontier's markers choose first, and
/// one that finds its place taken moves to the right, which never flatters it.
fn spread_out(pixels: &[Pixel], is_best: &[bool]) -> Vec<Pixel> {
    let mut order = Vec::from_iter(0..pixels.len());
    order.sort_by_key(|&index| (!is_best[index], pixels[index].0));
    let mut markers = pixels.to_vec();
    for (settled, &index) in order.iter().enumerate() {
        let hides = |own: Pixel, other: Pixel| {
            (own.0 - other.0).pow(2) + (own.1 - other.1).pow(2) < MARKER_SPACING.pow(2)
        };
        while order[..settled]
            .iter()
            .any(|&other| hides(markers[index], markers[other]))
        {
            markers[index].0 += 1;
        }
    }
    markers
}

/// Takes the largest font in which every label finds room.
fn draw_labels(
    root: &Area,
    spots: &[Spot],
    markers: &[Pixel],
    is_best: &[bool],
    lines: &[Segment],
    bounds: Rect,
) -> Result<()> {
    let mut size = Font::SMALL.size;
    let font = |index: usize, size| Font {
        size,
        is_bold: is_best[index],
    };
    let rects = loop {
        let label = |(index, spot): (usize, &Spot)| Label {
            point: markers[index],
            width: font(index, size).width(&spot.label) + 10,
            height: size + 6,
        };
        let rects = labels::place(
            &Vec::from_iter(spots.iter().enumerate().map(label)),
            lines,
            bounds,
        );
        if rects.iter().all(Option::is_some) || size <= Font::SMALL.size / 2 {
            break rects;
        }
        size -= 3;
    };
    for (index, rect) in rects.into_iter().enumerate() {
        let Some(rect) = rect else { continue };
        root.draw(&PathElement::new(
            [markers[index], rect.nearest_to(markers[index])],
            Style::GREY,
        ))?;
        let style = font(index, size)
            .style()
            .pos(Pos::new(HPos::Center, VPos::Center));
        root.draw_text(
            &crate::format::one_line(&spots[index].label),
            &style,
            rect.centre(),
        )?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_frontier_follows_the_points_as_drawn() {
        // Pixels count downward, so a greater second number is a faster structure.
        let pixels = [(10, 50), (40, 49), (40, 90), (80, 90), (10, 20), (90, 91)];
        let is_best = pixels.map(|own| is_on_frontier(own, &pixels));
        assert_eq!(is_best, [true, false, true, false, false, true]);
    }

    #[test]
    fn no_marker_hides_another_and_the_frontier_stays_put() {
        let pixels = [(103, 98), (100, 100), (103, 98), (300, 20)];
        let markers = spread_out(&pixels, &[false, true, false, false]);
        assert_eq!(markers, [(122, 98), (100, 100), (144, 98), (300, 20)]);
    }
}
