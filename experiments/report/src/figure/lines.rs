//! Draws a panel of lines.

use anyhow::Result;

use super::canvas::{Canvas, Pixel};
use super::{Point, Series};

/// The first series ends up on top.
pub fn draw(canvas: &Canvas, lines: &[Series], pixel: impl Fn(Point) -> Pixel) -> Result<()> {
    for series in lines.iter().rev() {
        let path: Vec<Pixel> = series.points.iter().map(|&point| pixel(point)).collect();
        if series.is_joined {
            canvas.styled_line(&path, series.style)?;
        }
        path.iter()
            .try_for_each(|&at| canvas.marker(at, series.style))?;
    }
    Ok(())
}
