//! The bundled font: measuring text with it, and embedding it in a PDF.

use anyhow::{Result, anyhow};
use plotters::style::{FontDesc, FontFamily, FontStyle, TextStyle};
use svg2pdf::usvg;

use super::Style;
use crate::format::one_line;

/// An SVG viewer without the first falls back on fonts that are no wider.
const FAMILY: &str = "DejaVu Sans Condensed, Arial, Helvetica, sans-serif";

/// plotters divides a font's size by this.
const PLOTTERS_FONT_SCALE: f64 = 1.24;

#[derive(Clone, Copy, Debug)]
pub struct Font {
    pub size: i32,
    pub is_bold: bool,
}

impl Font {
    pub const TITLE: Self = Self {
        size: 32,
        is_bold: true,
    };
    pub const BODY: Self = Self {
        size: 29,
        is_bold: false,
    };
    pub const SMALL: Self = Self {
        size: 25,
        is_bold: false,
    };

    pub fn width(self, text: &str) -> i32 {
        let bytes = if self.is_bold {
            dejavu::sans_condensed::bold()
        } else {
            dejavu::sans_condensed::regular()
        };
        let face = ttf_parser::Face::parse(bytes, 0).expect("the bundled font is valid");
        let em = face.units_per_em();
        let advance = |c| {
            face.glyph_index(c)
                .and_then(|glyph| face.glyph_hor_advance(glyph))
                .unwrap_or(em)
        };
        let units: f64 = text.chars().map(|c| f64::from(advance(c))).sum();
        (units * f64::from(self.size) / f64::from(em)).ceil() as i32
    }

    pub fn style(self) -> TextStyle<'static> {
        let weight = if self.is_bold {
            FontStyle::Bold
        } else {
            FontStyle::Normal
        };
        let size = f64::from(self.size) * PLOTTERS_FONT_SCALE;
        FontDesc::new(FontFamily::Name(FAMILY), size, weight).color(&Style::INK)
    }

    /// Cuts the text short where it would pass `width`.
    pub fn fit(self, text: &str, width: i32) -> String {
        let mut kept = one_line(text);
        let mut shown = kept.clone();
        while self.width(&shown) > width && kept.pop().is_some() {
            shown = format!("{kept}…");
        }
        shown
    }
}

/// `points` is the printed width.
pub fn svg_to_pdf(svg: &str, points: f32) -> Result<Vec<u8>> {
    let mut options = usvg::Options::default();
    options
        .fontdb_mut()
        .load_font_data(dejavu::sans_condensed::regular().to_vec());
    let family = options
        .fontdb
        .faces()
        .next()
        .map(|face| face.families[0].0.clone())
        .unwrap_or_default();
    options.fontdb_mut().set_sans_serif_family(family);
    // svg2pdf writes several fonts in a random order, so bold is an outline around the one font.
    let svg = svg.replace(
        r#" font-weight="bold">"#,
        r#" stroke="black" stroke-width="1.1">"#,
    );
    let tree = usvg::Tree::from_str(&svg, &options)?;
    let page = svg2pdf::PageOptions {
        dpi: 72.0 * tree.size().width() / points,
    };
    svg2pdf::to_pdf(&tree, svg2pdf::ConversionOptions::default(), page)
        .map_err(|error| anyhow!("{error}"))
}
