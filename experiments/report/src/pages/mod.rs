//! The report's pages, the README's regions and the summary for the terminal.

mod page;
mod templates;
mod verdicts;

use std::path::Path;

use anyhow::Result;
use minijinja::{Value, context};
use pareto_bits_samples::{Experiment, Form};

use crate::claims::{self, Verdicts};
use crate::control::Controls;
use crate::data::Measured;
use crate::files::{Files, TABLES};
use crate::goals::Goals;
use crate::runs::Runs;
use crate::table::Table;
use crate::{field, machines, paper, provenance};
use page::{Page, Place};
use templates::{Templates, value};

/// What the report found, ready to be written.
pub struct Report {
    pub files: Files,
    templates: Templates,
    /// What the templates may say of each experiment, if it was run.
    paper: Option<Value>,
    field: Option<Value>,
    /// The machine that was asked for, which may lack one of the experiments.
    machine: String,
}

/// The text for one marked region of the README.
pub struct Region {
    pub name: &'static str,
    pub contents: String,
}

impl Report {
    pub fn new(runs: &Runs) -> Result<Self> {
        let mut report = Self {
            files: Files::default(),
            templates: Templates::new()?,
            paper: None,
            field: None,
            machine: runs.machine.clone(),
        };
        let has_machines = runs.has_several_machines();
        let others = context! { field => runs.field().is_some(), machines => has_machines };
        let mut goals = Vec::new();
        match runs.paper() {
            Some(run) => report.paper = Some(report.add_paper(run, others, &mut goals)?),
            None => drop(report.page(Place::Paper, context! { others }).finish()?),
        }
        if let Some(run) = runs.field() {
            let mut page = report.page_of_run(Place::Field, run, &mut goals)?;
            page.add_tables(field::tables(run))?;
            page.add_figures(field::figures(run))?;
            report.field = Some(page.finish()?);
        }
        let both = context! { paper => report.paper.clone(), field => report.field.clone() };
        let mut page = report.page(Place::Goals, both);
        page.add_tables(goals)?;
        page.finish()?;
        if has_machines {
            let all = Vec::from_iter(runs.papers.iter().chain(&runs.fields).map(Measured::facts));
            let mut page = report.page(Place::Machines, context! { runs => value(all) });
            page.add_tables(machines::tables(runs))?;
            page.finish()?;
        }
        Ok(report)
    }

    fn page(&mut self, place: Place, context: Value) -> Page<'_> {
        Page {
            templates: &self.templates,
            files: &mut self.files,
            exhibits: Vec::new(),
            place,
            context,
        }
    }

    /// A page with what every run has. The tables of the run's goals are added to `goals`.
    fn page_of_run(
        &mut self,
        at: Place,
        run: &Measured,
        goals: &mut Vec<Table>,
    ) -> Result<Page<'_>> {
        let is_paper = matches!(at, Place::Paper);
        let experiment = if is_paper {
            Experiment::Paper
        } else {
            Experiment::Compare
        };
        let (controls, judged) = (Controls::of(run), Goals::judge(run, experiment)?);
        goals.extend(judged.tables());
        let facts = context! {
            run => value(run.facts()),
            controls => value(controls.summaries()),
            goals => judged.tally(),
            is_paper,
        };
        let notices = self.templates.paragraphs("notices.txt", facts.clone())?;
        let machine = self.templates.paragraphs("machine.txt", facts.clone())?;
        let mut page = self.page(at, context! { notices, ..facts });
        page.add_tables([provenance::description(&machine), provenance::skipped(run)])?;
        page.add_tables([provenance::credits(run)?, controls.table()])?;
        Ok(page)
    }

    /// `others` tells the template which other pages exist.
    fn add_paper(
        &mut self,
        run: &Measured,
        others: Value,
        goals: &mut Vec<Table>,
    ) -> Result<Value> {
        let [published, tuned] =
            [Form::AsPublished, Form::Tuned].map(|own| Verdicts::new(run, own));
        let mut page = self.page_of_run(Place::Paper, run, goals)?;
        page.context = context! {
            published => verdicts::describe(&published),
            tuned => verdicts::describe(&tuned),
            in_the_abstract => claims::IN_THE_ABSTRACT,
            lead_tolerance => claims::LEAD_TOLERANCE,
            same_tolerance => claims::SAME_TOLERANCE,
            others,
            ..page.context
        };
        let [papers_own, further] = paper::tables(run);
        page.add_typeset_tables(papers_own)?;
        page.add_tables(further)?;
        page.add_tables([
            published.with_reasons().named("verdicts"),
            tuned.with_reasons().named("verdicts-tuned"),
            claims::every_check([&published, &tuned]),
            published.about_its_setup(),
        ])?;
        page.add_figures(paper::figures(run))?;
        let context = page.finish()?;
        let checks = self.templates.markdown("claims.md", context.clone())?;
        self.files.add(format!("{TABLES}/claims.md"), checks);
        Ok(context)
    }

    /// The regions for which the results have something to say.
    pub fn regions(&self) -> Result<Vec<Region>> {
        let of_paper = ["findings", "verdicts"].map(|name| (name, &self.paper));
        let of_field = ["leads", "headline", "brief"].map(|name| (name, &self.field));
        let mut regions = Vec::new();
        for (name, source) in of_paper.into_iter().chain(of_field) {
            let Some(source) = source else { continue };
            let context = context! { region => name, ..source.clone() };
            let contents = self.templates.markdown("readme.md", context)?;
            regions.extend((!contents.trim().is_empty()).then_some(Region { name, contents }));
        }
        Ok(regions)
    }

    /// The summary is of `only` one experiment if that was just measured, so that no earlier run
    /// passes for a part of it. `readme` says what became of the README.
    pub fn summary(&self, only: Option<Experiment>, output: &Path, readme: &str) -> Result<String> {
        let paper = self
            .paper
            .clone()
            .filter(|_| only != Some(Experiment::Compare));
        let field = self
            .field
            .clone()
            .filter(|_| only != Some(Experiment::Paper));
        let path = |place: Place| {
            let page = format!("{}/{}", place.folder(), place.names()[2]);
            let path = output.join(&page).display().to_string();
            self.files.contains(&page).then_some(path)
        };
        let pages = context! {
            paper => path(Place::Paper),
            field => path(Place::Field),
            goals => path(Place::Goals),
            machines => path(Place::Machines),
        };
        let context = context! { paper, field, pages, readme, machine => &self.machine };
        self.templates.render("summary.txt", context)
    }
}
