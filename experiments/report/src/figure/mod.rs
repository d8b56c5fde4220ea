//! Figures: what they show, apart from how they are drawn.

mod axis;
mod canvas;
mod geometry;
mod labels;
mod legend;
mod lines;
mod render;
mod scatter;
mod style;
mod text;

pub use axis::{Axis, Scale};
pub use style::{Marker, Style};

/// A place in a panel, in the units of its axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// One labelled point of a Pareto panel.
#[derive(Clone, Debug)]
pub struct Spot {
    pub label: String,
    pub at: Point,
    /// How far its `y` may be off, as a factor either way.
    pub margin: f64,
    pub is_on_frontier: bool,
    /// The legend's entry for points drawn like this one.
    pub group: &'static str,
    pub style: Style,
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
    /// Labelled points, with a line along those on the frontier.
    Pareto(Vec<Spot>),
    Lines(Vec<Series>),
}

#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub plot: Plot,
}

#[derive(Clone, Debug)]
pub struct Figure {
    /// The stem of the figure's files.
    pub name: &'static str,
    pub title: String,
    /// Printed under the panels; names the machine.
    pub footer: String,
    pub panels: Vec<Panel>,
}

impl Panel {
    fn points(&self) -> Vec<Point> {
        match &self.plot {
            Plot::Pareto(spots) => spots.iter().map(|spot| spot.at).collect(),
            Plot::Lines(series) => series
                .iter()
                .flat_map(|series| series.points.clone())
                .collect(),
        }
    }
}

impl Figure {
    /// Leaves out the points that the axes cannot show and the panels that have none; `None` if no panel is left.
    pub fn new(
        name: &'static str,
        title: impl Into<String>,
        footer: impl Into<String>,
        panels: impl IntoIterator<Item = Panel>,
    ) -> Option<Self> {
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
        (!panels.is_empty()).then(|| Self {
            name,
            title: title.into(),
            footer: footer.into(),
            panels,
        })
    }
}
