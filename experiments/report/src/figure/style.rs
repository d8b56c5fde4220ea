//! Okabe and Ito's colour-blind-safe colours, and markers. The shapes repeat what the colours say,
//! so a grey print loses nothing.

use plotters::element::{ComposedElement, EmptyElement, PathElement, Polygon};
use plotters::prelude::{Color, DrawingBackend, RGBColor, ShapeStyle, WHITE};

use super::geometry::Pixel;

pub(super) const MARKER_RADIUS: i32 = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    None,
    Circle,
    Square,
    Triangle,
    Wedge,
    Diamond,
    Star,
    Cross,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub colour: RGBColor,
    pub marker: Marker,
    /// A hollow style has an open marker and a dashed line.
    pub is_hollow: bool,
}

/// A marker's fill and outline, at a point of type `C`.
pub(super) type Glyph<C, B> = ComposedElement<C, B, Polygon<Pixel>, PathElement<Pixel>>;

impl Style {
    pub const BLUE: RGBColor = RGBColor(0, 114, 178);
    pub const VERMILION: RGBColor = RGBColor(213, 94, 0);
    pub const GREEN: RGBColor = RGBColor(0, 158, 115);
    pub const PURPLE: RGBColor = RGBColor(204, 121, 167);
    pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
    pub const GREY: RGBColor = RGBColor(105, 105, 105);
    pub const INK: RGBColor = RGBColor(20, 20, 20);

    pub const fn solid(colour: RGBColor, marker: Marker) -> Self {
        Self {
            colour,
            marker,
            is_hollow: false,
        }
    }

    pub const fn hollow(colour: RGBColor, marker: Marker) -> Self {
        Self {
            colour,
            marker,
            is_hollow: true,
        }
    }

    /// The same style, paler. It marks a figure that is quoted from the paper.
    pub fn faint(self) -> Self {
        let RGBColor(red, green, blue) = self.colour;
        let pale = |channel: u8| 255 - (255 - channel) / 3;
        let colour = RGBColor(pale(red), pale(green), pale(blue));
        Self { colour, ..self }
    }

    pub(super) fn stroke(self) -> ShapeStyle {
        self.colour.stroke_width(if self.is_hollow { 3 } else { 4 })
    }

    /// The lengths in pixels of a dash of its line, and of the gap that follows.
    pub(super) fn dashes(self) -> [i32; 2] {
        if self.is_hollow {
            [13, 9]
        } else {
            [i32::from(i16::MAX), 0]
        }
    }

    /// Its marker, `shift` pixels away from the point `at`.
    pub(super) fn glyph<C, B: DrawingBackend>(self, at: C, shift: Pixel) -> Glyph<C, B> {
        let corners = self.marker.corners(shift);
        let fill = if self.is_hollow { WHITE } else { self.colour };
        // Going round once more past the first corner closes the outline with a proper joint.
        let outline = Vec::from_iter(corners.iter().chain(corners.iter().take(2)).copied());
        EmptyElement::at(at)
            + Polygon::new(corners, fill.filled())
            + PathElement::new(outline, self.colour.stroke_width(3))
    }
}

impl Marker {
    fn corners(self, (x, y): Pixel) -> Vec<Pixel> {
        // The corners lie evenly around the centre, and take the radii in turn.
        let ring = |corners: usize, first_degrees: f64, radii: &[f64]| {
            let corner = |index: usize| {
                let angle = (first_degrees + 360.0 * index as f64 / corners as f64).to_radians();
                let radius = radii[index % radii.len()] * f64::from(MARKER_RADIUS);
                let [across, up] =
                    [angle.sin(), angle.cos()].map(|share| (radius * share).round() as i32);
                (x + across, y - up)
            };
            (0..corners).map(corner).collect()
        };
        match self {
            Self::None => Vec::new(),
            Self::Circle => ring(12, 0.0, &[0.98]),
            Self::Square => ring(4, 45.0, &[1.25]),
            Self::Triangle => ring(3, 0.0, &[1.32]),
            Self::Wedge => ring(3, 180.0, &[1.32]),
            Self::Diamond => ring(4, 0.0, &[1.3]),
            Self::Star => ring(10, 0.0, &[1.6, 0.72]),
            Self::Cross => ring(8, 45.0, &[1.5, 0.43]),
        }
    }
}
