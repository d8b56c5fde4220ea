//! The legend that a figure's panels share.

use anyhow::Result;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, Pixel};
use super::text::Font;
use super::{Panel, Plot, Style, scatter};

const SAMPLE_WIDTH: i32 = 70;
const GAP: i32 = 50;
const ROW_HEIGHT: i32 = 42;

#[derive(PartialEq)]
struct Entry<'a> {
    label: &'a str,
    style: Style,
    has_line: bool,
}

pub struct Legend<'a> {
    entries: Vec<Entry<'a>>,
    column_widths: Vec<i32>,
}

impl<'a> Legend<'a> {
    /// In the fewest rows that fit `width`, filled column by column.
    pub fn new(panels: &'a [Panel], width: i32) -> Self {
        let entries = entries(panels);
        let column_width = |column: &[Entry]| {
            column
                .iter()
                .map(|entry| Font::SMALL.width(entry.label))
                .fold(0, i32::max)
                + SAMPLE_WIDTH
                + GAP
        };
        let column_widths = (1..=entries.len())
            .map(|rows| entries.chunks(rows).map(column_width).collect::<Vec<_>>())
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
        ROW_HEIGHT * self.rows() as i32
    }

    pub fn draw(&self, canvas: &Canvas, (centre, top): Pixel) -> Result<()> {
        let mut x = centre - (self.column_widths.iter().sum::<i32>() - GAP) / 2;
        for (column, width) in self.entries.chunks(self.rows()).zip(&self.column_widths) {
            for (entry, y) in column.iter().zip((top..).step_by(ROW_HEIGHT as usize)) {
                if entry.has_line {
                    canvas.styled_line(&[(x, y), (x + SAMPLE_WIDTH, y)], entry.style)?;
                }
                canvas.marker((x + SAMPLE_WIDTH / 2, y), entry.style)?;
                canvas.text(
                    entry.label,
                    (x + SAMPLE_WIDTH + 10, y),
                    Font::SMALL,
                    HPos::Left,
                )?;
            }
            x += width;
        }
        Ok(())
    }
}

fn entries(panels: &[Panel]) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    let mut add = |label, style, has_line| {
        let entry = Entry {
            label,
            style,
            has_line,
        };
        if !entries.contains(&entry) {
            entries.push(entry);
        }
    };
    for panel in panels {
        match &panel.plot {
            Plot::Lines(lines) => lines
                .iter()
                .for_each(|series| add(series.label.as_str(), series.style, series.is_joined)),
            Plot::Pareto(spots) => {
                add("Pareto frontier (names in bold)", scatter::FRONTIER, true);
                spots
                    .iter()
                    .for_each(|spot| add(spot.group, spot.style, false));
            }
        }
    }
    entries
}
