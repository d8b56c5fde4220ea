//! Figures: what they show, apart from how plotters draws them.

mod axis;
mod geometry;
mod labels;
mod legend;
mod render;
mod scatter;
mod style;
mod text;

pub use axis::{Axis, Scale};
pub use legend::LegendEntry;
pub use style::{Marker, Style};

/// A place in a panel, in the units of its axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// The point, if both its coordinates are known.
pub fn point(x: impl Into<Option<f64>>, y: Option<f64>) -> Option<Point> {
    x.into().zip(y).map(|(x, y)| Point { x, y })
}

/// One structure in a Pareto panel.
#[derive(Clone, Debug)]
pub struct Spot {
    pub label: String,
    pub at: Point,
    /// The interval of its `y` reaches this factor either way.
    pub margin: f64,
    /// Where the paper has the same structure.
    pub quoted: Option<Point>,
    pub style: Style,
    /// The legend's entry for its colour.
    pub family: Option<LegendEntry>,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub label: String,
    pub style: Style,
    pub points: Vec<Point>,
    /// Whether a line runs through the points.
    pub is_joined: bool,
}

#[derive(Clone, Debug)]
pub enum Plot {
    /// Labelled points, with a line along their Pareto frontier.
    Pareto(Vec<Spot>),
    Lines(Vec<Series>),
}

#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    /// A smaller line under the title.
    pub subtitle: Option<String>,
    pub x: Axis,
    pub y: Axis,
    pub plot: Plot,
}

#[derive(Clone, Debug)]
pub struct Figure {
    /// The stem of the figure's files, and the key to its title and caption.
    pub name: &'static str,
    pub panels: Vec<Panel>,
}

impl Panel {
    pub fn with_subtitle(self, subtitle: String) -> Self {
        let subtitle = Some(subtitle);
        Self { subtitle, ..self }
    }

    fn points(&self) -> Vec<Point> {
        match &self.plot {
            Plot::Pareto(spots) => {
                let both = |spot: &Spot| [Some(spot.at), spot.quoted];
                spots.iter().flat_map(both).flatten().collect()
            }
            Plot::Lines(lines) => lines.iter().flat_map(|line| line.points.clone()).collect(),
        }
    }
}

impl Figure {
    /// Leaves out the points that the axes cannot show, and the panels that have none. The result
    /// is `None` if no panel is left.
    pub fn new(name: &'static str, panels: impl IntoIterator<Item = Panel>) -> Option<Self> {
        let mut panels: Vec<Panel> = panels.into_iter().collect();
        for Panel { x, y, plot, .. } in &mut panels {
            let is_shown = |point: &Point| x.scale.can_show(point.x) && y.scale.can_show(point.y);
            match plot {
                Plot::Pareto(spots) => spots.retain(|spot| is_shown(&spot.at)),
                Plot::Lines(lines) => lines.retain_mut(|series| {
                    series.points.retain(is_shown);
                    !series.points.is_empty()
                }),
            }
        }
        panels.retain(|panel| !panel.points().is_empty());
        (!panels.is_empty()).then_some(Self { name, panels })
    }
}
