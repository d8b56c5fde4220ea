//! Lays a figure out, with one chart for each panel, one legend, and a footer.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Extent;
use super::legend::Legend;
use super::text::{Font, svg_to_pdf};
use super::{Figure, Marker, Panel, Plot, Series, Style, scatter};

/// plotters rounds to whole pixels, so the canvas is much larger than the print.
const WIDTH: i32 = 2000;
/// The print is seven inches wide, like a two-column page.
const PRINTED_POINTS: f32 = 504.0;
const MARGIN: i32 = 24;
const FOOTER_HEIGHT: i32 = 44;
const TITLE_HEIGHT: i32 = 68;
const SUBTITLE_HEIGHT: i32 = 32;
const Y_LABELS_WIDTH: i32 = 126;
const MOST_SPOTS_AT_HALF_WIDTH: usize = 14;
const GRID: RGBColor = RGBColor(232, 232, 232);

pub(super) type Area<'s> = DrawingArea<SVGBackend<'s>, Shift>;
pub(super) type Chart<'a, 's> = ChartContext<'a, SVGBackend<'s>, Cartesian2d<Extent, Extent>>;

pub struct Rendered {
    pub svg: String,
    pub pdf: Vec<u8>,
}

impl Figure {
    pub fn render(&self, footer: &str) -> Result<Rendered> {
        let is_crowded = |panel: &Panel| matches!(&panel.plot, Plot::Pareto(spots) if spots.len() > MOST_SPOTS_AT_HALF_WIDTH);
        let is_narrow = self.panels.len() > 1 && !self.panels.iter().any(is_crowded);
        let (columns, panel_height) = if is_narrow { (2, 760) } else { (1, 920) };
        let rows = self.panels.len().div_ceil(columns);
        let legend = Legend::new(&self.panels, WIDTH - 2 * MARGIN);
        let panels_height = panel_height * rows as i32;
        let size =
            [WIDTH, panels_height + legend.height() + FOOTER_HEIGHT].map(|pixels| pixels as u32);

        let mut svg = String::new();
        {
            let root = SVGBackend::with_string(&mut svg, size.into()).into_drawing_area();
            root.fill(&WHITE)?;
            let (grid, below) = root.split_vertically(panels_height);
            let areas = grid.split_evenly((rows, columns));
            for ((panel, area), letter) in self.panels.iter().zip(&areas).zip('A'..) {
                let title = match self.panels.len() {
                    1 => panel.title.clone(),
                    _ => format!("{letter}. {}", panel.title),
                };
                panel.draw(&root, area, &title)?;
            }
            legend.draw(&below)?;
            let centred = Font::SMALL.style().pos(Pos::new(HPos::Center, VPos::Top));
            let footer = Font::SMALL.fit(footer, WIDTH - 2 * MARGIN);
            below.draw_text(&footer, &centred, (WIDTH / 2, legend.height()))?;
            root.present()?;
        }
        let pdf = svg_to_pdf(&svg, PRINTED_POINTS)?;
        Ok(Rendered { svg, pdf })
    }
}

impl Panel {
    fn draw<'s>(&self, root: &Area<'s>, area: &Area<'s>, title: &str) -> Result<()> {
        // A Pareto panel's labels need room around its outermost points.
        let (x_spare, y_spare) = match self.plot {
            Plot::Pareto(_) => (0.2, 0.12),
            Plot::Lines(_) => (0.05, 0.06),
        };
        let points = self.points();
        let mut chart = ChartBuilder::on(area)
            .margin(MARGIN)
            .margin_top(TITLE_HEIGHT + self.subtitle.as_ref().map_or(0, |_| SUBTITLE_HEIGHT))
            .x_label_area_size(80)
            .y_label_area_size(Y_LABELS_WIDTH - MARGIN + 16)
            .build_cartesian_2d(
                self.x
                    .scale
                    .extent(points.iter().map(|point| point.x), x_spare),
                self.y
                    .scale
                    .extent(points.iter().map(|point| point.y), y_spare),
            )?;
        chart
            .configure_mesh()
            .bold_line_style(GRID.stroke_width(2))
            .axis_style(Style::INK.stroke_width(2))
            .set_all_tick_mark_size(8)
            .label_style(Font::SMALL.style())
            .axis_desc_style(Font::BODY.style())
            .x_desc(self.x.label)
            .y_desc(self.y.label)
            .draw()?;
        // plotters would centre a caption by a rough guess at its width, and never shorten it.
        let title = Font::TITLE.fit(
            title,
            area.dim_in_pixel().0 as i32 - Y_LABELS_WIDTH - MARGIN,
        );
        area.draw_text(&title, &Font::TITLE.style(), (Y_LABELS_WIDTH, MARGIN))?;
        if let Some(subtitle) = &self.subtitle {
            area.draw_text(
                subtitle,
                &Font::SMALL.style(),
                (Y_LABELS_WIDTH, TITLE_HEIGHT - 4),
            )?;
        }
        match &self.plot {
            Plot::Pareto(spots) => scatter::draw(root, &mut chart, spots),
            // The first series ends up on top.
            Plot::Lines(lines) => lines
                .iter()
                .rev()
                .try_for_each(|line| line.draw(&mut chart)),
        }
    }
}

impl Series {
    fn draw(&self, chart: &mut Chart) -> Result<()> {
        let style = self.style;
        let points = Vec::from_iter(self.points.iter().map(|point| (point.x, point.y)));
        if self.is_joined && style.is_hollow {
            let [dash, gap] = style.dashes();
            chart.draw_series(DashedLineSeries::new(
                points.clone(),
                dash,
                gap,
                style.stroke(),
            ))?;
        } else if self.is_joined {
            chart.draw_series(LineSeries::new(points.clone(), style.stroke()))?;
        }
        if style.marker != Marker::None {
            chart.draw_series(points.into_iter().map(|at| style.glyph(at, (0, 0))))?;
        }
        Ok(())
    }
}
