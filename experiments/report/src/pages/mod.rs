//! The report's pages, and the files of their tables and figures.

mod field;
mod html;
mod markdown;
mod page;
mod paper;

use anyhow::{Context, Result};

use crate::figure::Figure;
use crate::files::{FIGURES, Files, TABLES};
use crate::runs::Runs;
use crate::table::Table;
use crate::{machines, targets};
use page::{Page, Picture};

pub const INDEX: &str = "paper-tables/index.html";
pub const FIELD: &str = "paper-tables/field/README.md";
pub const GOALS: &str = "paper-tables/targets.md";
pub const MACHINES: &str = "paper-tables/machines.md";

pub fn generate(runs: &Runs) -> Result<Files> {
    let mut files = Files::default();
    if let Some(run) = runs.field() {
        field::add(&mut files, run)?;
    }
    add_goals(&mut files, runs)?;
    if runs.has_several_machines() {
        let mut page = Page::new(TABLES, "Machines, side by side");
        page.tables(&machines::tables(runs), &files);
        files.add(MACHINES.to_owned(), page.to_markdown());
    }
    paper::add(&mut files, runs.paper())?;
    Ok(files)
}

fn add_goals(files: &mut Files, runs: &Runs) -> Result<()> {
    let areas = targets::areas(runs.paper(), runs.field());
    let mut page = Page::new(TABLES, "Design goals");
    page.paragraph(format!(
        "The project's goals for speed and space: {}. {}",
        targets::tally(&areas),
        targets::RULES
    ));
    for (run, command, goals) in [
        (runs.paper(), "reproduce", "the paper's structures"),
        (runs.field(), "compare", "our own structures"),
    ] {
        page.paragraphs(
            run.is_none()
                .then(|| format!("The goals for {goals} need a run of \"just {command}\".")),
        );
    }
    let tables: Vec<Table> = areas.iter().map(targets::Area::table).collect();
    add_csv(files, TABLES, &tables)?;
    page.tables(&tables, files);
    files.add(GOALS.to_owned(), page.to_markdown());
    Ok(())
}

/// Files those that are not empty.
fn add_csv<'a>(
    files: &mut Files,
    folder: &str,
    tables: impl IntoIterator<Item = &'a Table>,
) -> Result<()> {
    for table in tables.into_iter().filter(|table| !table.is_empty()) {
        files.add(format!("{folder}/{}.csv", table.name), table.to_csv()?);
    }
    Ok(())
}

fn add_figures(
    files: &mut Files,
    figures: impl IntoIterator<Item = Figure>,
) -> Result<Vec<Picture>> {
    let add = |figure: Figure| {
        let rendered = figure
            .render()
            .with_context(|| format!("cannot draw the figure {}", figure.name))?;
        files.add(
            format!("{FIGURES}/{}.svg", figure.name),
            rendered.svg.clone(),
        );
        files.add(format!("{FIGURES}/{}.pdf", figure.name), rendered.pdf);
        Ok(Picture {
            name: figure.name,
            title: figure.title,
            svg: rendered.svg,
        })
    };
    figures.into_iter().map(add).collect()
}
