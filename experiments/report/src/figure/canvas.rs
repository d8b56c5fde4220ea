//! Text, lines and markers on a plotters drawing area.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::text::{FAMILY, Font};
use super::{Marker, Style};
use crate::table::one_line;

/// Across and down from the top left corner.
pub type Pixel = (i32, i32);

pub const MARKER_RADIUS: i32 = 10;
/// plotters divides a font's size by this.
const PLOTTERS_FONT_SCALE: f64 = 1.24;

pub struct Canvas<'a>(pub DrawingArea<SVGBackend<'a>, Shift>);

impl Canvas<'_> {
    /// `at` is on the text's middle line.
    pub fn text(&self, text: &str, at: Pixel, font: Font, anchor: HPos) -> Result<()> {
        Ok(self
            .0
            .draw_text(&one_line(text), &text_style(font, anchor), at)?)
    }

    pub fn upward_text(&self, text: &str, centre: Pixel, font: Font) -> Result<()> {
        let style = text_style(font, HPos::Center).transform(FontTransform::Rotate270);
        Ok(self.0.draw_text(&one_line(text), &style, centre)?)
    }

    pub fn line(&self, path: &[Pixel], colour: RGBColor, width: u32) -> Result<()> {
        Ok(self
            .0
            .draw(&PathElement::new(path, colour.stroke_width(width)))?)
    }

    pub fn styled_line(&self, path: &[Pixel], style: Style) -> Result<()> {
        if style.is_hollow {
            Ok(self.0.draw(&DashedPathElement::new(
                path.to_vec(),
                13,
                9,
                style.colour.stroke_width(3),
            ))?)
        } else {
            self.line(path, style.colour, 4)
        }
    }

    pub fn marker(&self, at: Pixel, style: Style) -> Result<()> {
        let fill = if style.is_hollow { WHITE } else { style.colour }.filled();
        match style.marker {
            Marker::None => {}
            Marker::Circle => {
                self.0.draw(&Circle::new(at, MARKER_RADIUS - 1, fill))?;
                self.0.draw(&Circle::new(
                    at,
                    MARKER_RADIUS - 1,
                    style.colour.stroke_width(3),
                ))?;
            }
            marker => {
                let scaled = |offset: f64| (offset * f64::from(MARKER_RADIUS)).round() as i32;
                let mut corners: Vec<Pixel> = marker
                    .outline()
                    .into_iter()
                    .map(|(x, y)| (at.0 + scaled(x), at.1 + scaled(y)))
                    .collect();
                self.0.draw(&Polygon::new(corners.clone(), fill))?;
                corners.extend_from_within(..2);
                self.line(&corners, style.colour, 3)?;
            }
        }
        Ok(())
    }
}

fn text_style(font: Font, anchor: HPos) -> TextStyle<'static> {
    let weight = if font.is_bold {
        FontStyle::Bold
    } else {
        FontStyle::Normal
    };
    FontDesc::new(
        FontFamily::Name(FAMILY),
        f64::from(font.size) * PLOTTERS_FONT_SCALE,
        weight,
    )
    .color(&Style::INK)
    .pos(Pos::new(anchor, VPos::Center))
}
