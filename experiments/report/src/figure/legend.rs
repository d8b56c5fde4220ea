//! The legend that a figure's panels share. plotters lists a legend in one column, so each column
//! here is the legend of an empty chart.

use anyhow::Result;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::render::Area;
use super::text::Font;
use super::{Marker, Panel, Plot, Style, scatter};

const SAMPLE_WIDTH: i32 = 70;
const GAP: i32 = 60;
const ROW_HEIGHT: i32 = 40;

#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    pub label: String,
    pub style: Style,
    pub has_line: bool,
}

pub(super) struct Legend {
    entries: Vec<LegendEntry>,
    column_widths: Vec<i32>,
}

impl Legend {
    /// Takes the fewest rows that fit `width`, and fills them column by column.
    pub fn new(panels: &[Panel], width: i32) -> Self {
        let mut entries = Vec::new();
        for entry in panels.iter().flat_map(entries_of) {
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
        let column_width = |column: &[LegendEntry]| {
            let labels = column.iter().map(|entry| Font::SMALL.width(&entry.label));
            labels.fold(0, i32::max) + SAMPLE_WIDTH + GAP
        };
        let column_widths = (1..=entries.len())
            .map(|rows| Vec::from_iter(entries.chunks(rows).map(column_width)))
            .find(|widths| widths.iter().sum::<i32>() <= width)
            .unwrap_or(vec![width]);
        Self {
            entries,
            column_widths,
        }
    }

    fn rows(&self) -> usize {
        self.entries.len().div_ceil(self.column_widths.len())
    }

    pub fn height(&self) -> i32 {
        ROW_HEIGHT * self.rows() as i32 + ROW_HEIGHT / 2
    }

    pub fn draw(&self, area: &Area) -> Result<()> {
        let spare = area.dim_in_pixel().0 as i32 - self.column_widths.iter().sum::<i32>();
        let mut rest = area.split_horizontally((spare + GAP) / 2).1;
        for (column, &width) in self.entries.chunks(self.rows()).zip(&self.column_widths) {
            let own;
            (own, rest) = rest.split_horizontally(width);
            let mut chart = ChartBuilder::on(&own).build_cartesian_2d(0..1, 0..1)?;
            for &LegendEntry {
                ref label,
                style,
                has_line,
            } in column
            {
                let [dash, gap] = style.dashes();
                let line = if has_line {
                    vec![(0, 0), (SAMPLE_WIDTH, 0)]
                } else {
                    Vec::new()
                };
                let sample = move |at| {
                    style.glyph(
                        at,
                        (
                            if has_line {
                                SAMPLE_WIDTH / 2
                            } else {
                                SAMPLE_WIDTH - 10
                            },
                            0,
                        ),
                    ) + DashedPathElement::new(line.clone(), dash, gap, style.stroke())
                };
                chart
                    .draw_series(LineSeries::new([], BLACK))?
                    .label(label)
                    .legend(sample);
            }
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::UpperLeft)
                .legend_area_size(SAMPLE_WIDTH + 10)
                .label_font(Font::SMALL.style())
                .margin(0)
                .draw()?;
        }
        Ok(())
    }
}

fn entries_of(panel: &Panel) -> Vec<LegendEntry> {
    let entry = |label: &str, style, has_line| LegendEntry {
        label: label.to_owned(),
        style,
        has_line,
    };
    match &panel.plot {
        Plot::Lines(lines) => lines
            .iter()
            .map(|line| entry(&line.label, line.style, line.is_joined))
            .collect(),
        Plot::Pareto(spots) => {
            let mut entries = vec![entry(
                "Pareto frontier (names in bold)",
                scatter::FRONTIER,
                true,
            )];
            if spots.iter().any(|spot| spot.quoted.is_some()) {
                let faint = Style::solid(Style::GREY, Marker::Circle).faint();
                entries.push(entry("Faint marks: the paper's figures", faint, false));
            }
            entries.extend(spots.iter().filter_map(|spot| spot.family.clone()));
            entries
        }
    }
}
