//! Lays a figure out: its panels, one legend, and the footer.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::Canvas;
use super::geometry::Rect;
use super::legend::Legend;
use super::text::{Font, svg_to_pdf};
use super::{Figure, Panel, Plot, Point, Style, lines, scatter};
use crate::format::wrap;

/// plotters rounds to whole pixels, so the canvas is much larger than the print.
const WIDTH: i32 = 2000;
/// Seven inches, the width of a two-column page.
const PRINTED_POINTS: f32 = 504.0;
const MARGIN: i32 = 24;
const MOST_SPOTS_AT_HALF_WIDTH: usize = 14;
const GRID: RGBColor = RGBColor(232, 232, 232);

pub struct Rendered {
    pub svg: String,
    pub pdf: Vec<u8>,
}

impl Figure {
    pub fn render(&self) -> Result<Rendered> {
        let spots = |panel: &Panel| match &panel.plot {
            Plot::Pareto(spots) => spots.len(),
            Plot::Lines(_) => 0,
        };
        let is_crowded = self
            .panels
            .iter()
            .any(|panel| spots(panel) > MOST_SPOTS_AT_HALF_WIDTH);
        let (columns, panel_height) = if is_crowded || self.panels.len() == 1 {
            (1, 920)
        } else {
            (2, 760)
        };
        let legend = Legend::new(&self.panels, WIDTH - 2 * MARGIN);
        let legend_top =
            panel_height * self.panels.len().div_ceil(columns as usize) as i32 + MARGIN;
        let footer = wrap(&self.footer, |line| {
            Font::SMALL.width(line) <= WIDTH - 4 * MARGIN
        });
        let footer_top = legend_top + legend.height() + MARGIN / 2;
        let height = footer_top + Font::SMALL.line_height() * footer.len() as i32;

        let mut svg = String::new();
        {
            let canvas = Canvas(
                SVGBackend::with_string(&mut svg, (WIDTH as u32, height as u32))
                    .into_drawing_area(),
            );
            canvas.0.fill(&WHITE)?;
            for (index, panel) in (0..).zip(&self.panels) {
                let (left, top) = (
                    index % columns * WIDTH / columns,
                    index / columns * panel_height,
                );
                let frame = Rect {
                    left,
                    top,
                    right: left + WIDTH / columns,
                    bottom: top + panel_height,
                };
                let letter = ('A'..='Z')
                    .nth(index as usize)
                    .filter(|_| self.panels.len() > 1);
                panel.draw(
                    &canvas,
                    frame,
                    &letter
                        .map(|letter| format!("{letter}. "))
                        .unwrap_or_default(),
                )?;
            }
            legend.draw(&canvas, (WIDTH / 2, legend_top))?;
            for (index, line) in (0..).zip(&footer) {
                canvas.text(
                    line,
                    (WIDTH / 2, footer_top + index * Font::SMALL.line_height()),
                    Font::SMALL,
                    HPos::Center,
                )?;
            }
            canvas.0.present()?;
        }
        Ok(Rendered {
            pdf: svg_to_pdf(&svg, PRINTED_POINTS)?,
            svg,
        })
    }
}

impl Panel {
    fn draw(&self, canvas: &Canvas, frame: Rect, title_prefix: &str) -> Result<()> {
        let points = self.points();
        // Labels need room around the outermost points.
        let (x_spare, y_spare) = if matches!(self.plot, Plot::Pareto(_)) {
            (0.2, 0.12)
        } else {
            (0.05, 0.06)
        };
        let x_range = self
            .x
            .scale
            .range(points.iter().map(|point| point.x), x_spare);
        let y_range = self
            .y
            .scale
            .range(points.iter().map(|point| point.y), y_spare);
        let (x_ticks, y_ticks) = (self.x.scale.ticks(&x_range), self.y.scale.ticks(&y_range));

        let tick_width = y_ticks
            .iter()
            .map(|tick| Font::SMALL.width(&tick.label))
            .fold(50, i32::max);
        let bounds = Rect {
            left: frame.left + tick_width + 78,
            top: frame.top + 68,
            right: frame.right - MARGIN,
            bottom: frame.bottom - 104,
        };
        let area = canvas.0.clone().shrink(
            (bounds.left, bounds.top),
            (bounds.right - bounds.left, bounds.bottom - bounds.top),
        );
        let chart = ChartBuilder::on(&area).build_cartesian_2d(x_range.clone(), y_range.clone())?;

        for tick in x_ticks {
            let (x, _) = chart.backend_coord(&(tick.place, y_range.start));
            canvas.line(&[(x, bounds.top), (x, bounds.bottom)], GRID, 2)?;
            canvas.line(&[(x, bounds.bottom), (x, bounds.bottom + 9)], Style::INK, 2)?;
            canvas.text(
                &tick.label,
                (x, bounds.bottom + 28),
                Font::SMALL,
                HPos::Center,
            )?;
        }
        for tick in y_ticks {
            let (_, y) = chart.backend_coord(&(x_range.start, tick.place));
            canvas.line(&[(bounds.left, y), (bounds.right, y)], GRID, 2)?;
            canvas.line(&[(bounds.left - 9, y), (bounds.left, y)], Style::INK, 2)?;
            canvas.text(&tick.label, (bounds.left - 14, y), Font::SMALL, HPos::Right)?;
        }
        canvas.line(
            &[
                (bounds.left, bounds.top),
                (bounds.left, bounds.bottom),
                (bounds.right, bounds.bottom),
            ],
            Style::INK,
            2,
        )?;
        let title = Font::TITLE.fit(
            &format!("{title_prefix}{}", self.title),
            bounds.right - bounds.left,
        );
        canvas.text(
            &title,
            (bounds.left, frame.top + 36),
            Font::TITLE,
            HPos::Left,
        )?;
        canvas.text(
            self.x.label,
            (bounds.centre().0, bounds.bottom + 70),
            Font::BODY,
            HPos::Center,
        )?;
        canvas.upward_text(
            self.y.label,
            (frame.left + 36, bounds.centre().1),
            Font::BODY,
        )?;

        let pixel = |point: Point| {
            chart.backend_coord(&(self.x.scale.place(point.x), self.y.scale.place(point.y)))
        };
        match &self.plot {
            Plot::Pareto(spots) => scatter::draw(
                canvas,
                spots,
                Rect {
                    left: bounds.left + 4,
                    bottom: bounds.bottom - 4,
                    ..bounds
                },
                pixel,
            ),
            Plot::Lines(series) => lines::draw(canvas, series, pixel),
        }
    }
}
