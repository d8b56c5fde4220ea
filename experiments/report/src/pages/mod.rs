//! The report's pages, the README's regions and the summary for the terminal.

mod page;
mod paper;
mod templates;

use std::path::Path;

use anyhow::Result;
use minijinja::{Value, context};
use pareto_bits_samples::Experiment;

use crate::control::Controls;
use crate::data::Measured;
use crate::files::{Files, TABLES};
use crate::goals::Goals;
use crate::runs::Runs;
use crate::{field, machines, provenance};
use page::{Format, Page, Place, tidy};
use templates::{Templates, value};

const PAPER: Place = Place {
    folder: TABLES,
    markdown: "README.md",
    html: "index.html",
};
const FIELD: Place = Place {
    folder: "paper-tables/field",
    markdown: "README.md",
    html: "index.html",
};
const GOALS: Place = Place {
    folder: TABLES,
    markdown: "targets.md",
    html: "targets.html",
};
const MACHINES: Place = Place {
    folder: TABLES,
    markdown: "machines.md",
    html: "machines.html",
};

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

/// What every template may say of a run.
fn about(
    templates: &Templates,
    run: &Measured,
    controls: &Controls,
    is_paper: bool,
) -> Result<Value> {
    let facts =
        context! { run => value(run.facts()), controls => value(controls.summaries()), is_paper };
    Ok(context! { notices => templates.paragraphs("notices.txt", facts.clone())?, ..facts })
}

impl Report {
    pub fn new(runs: &Runs) -> Result<Self> {
        let (templates, mut files) = (Templates::new()?, Files::default());
        let others =
            context! { field => runs.field().is_some(), machines => runs.has_several_machines() };
        let paper = runs
            .paper()
            .map(|run| paper::add(&templates, run, others.clone(), &mut files))
            .transpose()?;
        if paper.is_none() {
            Page::new(&templates, PAPER, context! { others }).write("paper.md", &mut files)?;
        }
        let field = runs
            .field()
            .map(|run| add_field(&templates, run, &mut files))
            .transpose()?;

        let goals = [
            runs.paper().map(Goals::of_the_paper),
            runs.field().map(Goals::of_the_field),
        ];
        let [of_paper, of_field] = goals
            .each_ref()
            .map(|goals| goals.as_ref().map(Goals::tally));
        let field = field.map(|field| context! { goals => of_field, ..field });
        let mut page = Page::new(
            &templates,
            GOALS,
            context! { paper => paper.clone().map(|paper| context! { goals => of_paper, ..paper }), field => field.clone() },
        );
        page.add_tables(
            goals.into_iter().flatten().flat_map(|goals| goals.tables),
            &mut files,
        )?;
        page.write("goals.md", &mut files)?;

        if runs.has_several_machines() {
            let all = Vec::from_iter(runs.papers.iter().chain(&runs.fields).map(Measured::facts));
            let mut page = Page::new(&templates, MACHINES, context! { runs => value(all) });
            machines::tables(runs)
                .into_iter()
                .for_each(|table| page.show(table, &files));
            page.write("machines.md", &mut files)?;
        }
        Ok(Self {
            files,
            templates,
            paper,
            field,
            machine: runs.machine.clone(),
        })
    }

    /// The regions for which the results have something to say.
    pub fn regions(&self) -> Result<Vec<Region>> {
        let sources = [
            ("findings", &self.paper),
            ("verdicts", &self.paper),
            ("leads", &self.field),
            ("headline", &self.field),
        ];
        let mut regions = Vec::new();
        for (name, source) in sources {
            let Some(source) = source else { continue };
            let contents = tidy(
                &self
                    .templates
                    .render("readme.md", context! { region => name, ..source.clone() })?,
            );
            regions.extend((!contents.trim().is_empty()).then_some(Region { name, contents }));
        }
        Ok(regions)
    }

    /// The summary is of `only` one experiment if that was just measured, so that no earlier run
    /// passes for a part of it. `readme` says what became of the README.
    pub fn summary(
        &self,
        only: Option<Experiment>,
        output: &Path,
        readme: Option<String>,
    ) -> Result<String> {
        let wanted = |experiment, found: &Option<Value>| {
            found
                .clone()
                .filter(|_| only.is_none_or(|only| only == experiment))
        };
        let path = |place: Place| {
            let page = place.path(Format::Html);
            self.files
                .contains(&page)
                .then(|| output.join(page).display().to_string())
        };
        let context = context! {
            paper => wanted(Experiment::Paper, &self.paper),
            field => wanted(Experiment::Compare, &self.field),
            machine => &self.machine,
            pages => context! { paper => path(PAPER), field => path(FIELD), goals => path(GOALS), machines => path(MACHINES) },
            readme,
        };
        self.templates.render("summary.txt", context)
    }
}

/// Adds the field's page, and gives what other templates may say of it.
fn add_field(templates: &Templates, run: &Measured, files: &mut Files) -> Result<Value> {
    let controls = Controls::of(run);
    let context = about(templates, run, &controls, false)?;
    let mut page = Page::new(templates, FIELD, context.clone());
    page.add_tables(field::tables(run), files)?;
    page.add_tables(
        [provenance::description(run), provenance::skipped(run)],
        files,
    )?;
    page.add_figures(field::figures(run), files)?;
    page.add_details(
        field::details(run).into_iter().chain([controls.table()]),
        files,
    )?;
    page.write("field.md", files)?;
    Ok(
        context! { ranking => page.excerpt("ranking")?, leads => page.excerpt("leads")?, headline => page.excerpt("headline")?, ..context },
    )
}
