//! Okabe and Ito's colour-blind-safe colours. Shapes repeat what colours say, so a grey print loses nothing.

use plotters::style::RGBColor;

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
    /// With an open marker and a dashed line.
    pub is_hollow: bool,
}

impl Style {
    pub const BLUE: RGBColor = RGBColor(0, 114, 178);
    pub const VERMILION: RGBColor = RGBColor(213, 94, 0);
    pub const GREEN: RGBColor = RGBColor(0, 158, 115);
    pub const PURPLE: RGBColor = RGBColor(204, 121, 167);
    pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
    pub const SKY: RGBColor = RGBColor(86, 180, 233);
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
}

impl Marker {
    /// The corners around the origin, for a marker about two units wide.
    pub(super) fn outline(self) -> Vec<(f64, f64)> {
        let ring = |corners: usize, first_degrees: f64, radii: &[f64]| {
            let corner = |index: usize| {
                let angle = (first_degrees + 360.0 * index as f64 / corners as f64).to_radians();
                let radius = radii[index % radii.len()];
                (radius * angle.sin(), -radius * angle.cos())
            };
            (0..corners).map(corner).collect()
        };
        match self {
            Self::None | Self::Circle => Vec::new(),
            Self::Square => ring(4, 45.0, &[1.25]),
            Self::Triangle => ring(3, 0.0, &[1.35]),
            Self::Wedge => ring(3, 180.0, &[1.35]),
            Self::Diamond => ring(4, 0.0, &[1.3]),
            Self::Star => ring(10, 0.0, &[1.7, 0.72]),
            Self::Cross => ring(8, 45.0, &[1.5, 0.45]),
        }
    }
}
