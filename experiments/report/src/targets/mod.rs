//! The project's design goals for speed and space, and whether a run meets them.

mod compressed;
mod dense;
mod elias_fano;
mod paper;
mod target;
#[cfg(test)]
mod tests;
mod text;
mod wavelet;

use crate::data::{Case, Measured};
use crate::format;
use crate::table::Table;
use target::{Status, Target};

pub const RULES: &str = "A goal is judged by the geometric mean over its inputs, or by the worst of them. Ratios of \
    times are taken round by round, and carry their 95% intervals. Where an interval holds the goal's bound, the goal \
    is too close to call. A ratio across two inputs, or across two heats of a very large one, does not cover the \
    machine's drift between them.";

/// The inputs that a goal names; `None` for one that the run lacks.
type Inputs<'a> = Vec<Option<Case<'a>>>;

/// The goals of one part of the project.
pub struct Area<'a> {
    name: &'static str,
    title: &'static str,
    note: String,
    run: &'a Measured,
    targets: Vec<Target>,
}

pub fn areas<'a>(paper: Option<&'a Measured>, field: Option<&'a Measured>) -> Vec<Area<'a>> {
    let of_field = field.into_iter().flat_map(|run| {
        [
            dense::area,
            compressed::area,
            elias_fano::area,
            wavelet::area,
            text::area,
        ]
        .map(|area| area(run))
    });
    paper.map(paper::area).into_iter().chain(of_field).collect()
}

impl Area<'_> {
    pub fn table(&self) -> Table {
        let mut table = Table::new(self.name, self.title, Target::columns());
        self.targets
            .iter()
            .for_each(|target| table.push(target.row()));
        let provenance = format!(
            "Measured on {}, at commit {}.",
            self.run.machine_label(),
            self.run.samples().run.commit
        );
        table
            .note(&self.note)
            .note(provenance)
            .notes(self.run.cautions())
    }
}

pub fn tally(areas: &[Area]) -> String {
    format::list(Status::ALL.map(|status| {
        let targets = areas.iter().flat_map(|area| &area.targets);
        format!(
            "{} {}",
            targets.filter(|target| target.status() == status).count(),
            status.label()
        )
    }))
}

fn all<'a>(cases: impl IntoIterator<Item = Case<'a>>) -> Inputs<'a> {
    cases.into_iter().map(Some).collect()
}
