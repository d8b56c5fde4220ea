//! The page of the comparison, and that of its run. Details are CSV files beside them.

use anyhow::Result;
use pareto_bits_samples::Contestant;

use super::page::Page;
use super::{FIELD, add_csv, add_figures};
use crate::data::Measured;
use crate::field::{self, Section};
use crate::files::Files;
use crate::provenance;

const FOLDER: &str = "paper-tables/field";
const RUN: &str = "paper-tables/field/run.md";
const RUN_TITLE: &str = "The machine, what was left out, and whose data this is";

pub fn add(files: &mut Files, run: &Measured) -> Result<()> {
    let mut page = Page::new(FOLDER, "The field");
    page.paragraph(format!(
        "This library's structures and their rivals, on the same inputs and queries, on {}. Block, Fast and RRR are \
         the paper's designs. A dash marks what a structure lacks or the run left out.",
        run.machine_label()
    ));
    page.notices(
        run.cautions()
            .into_iter()
            .chain(run.handicaps(Contestant::ALL)),
    );
    for Section {
        heading,
        tables,
        figures,
    } in field::sections(run)
    {
        if tables.iter().any(|table| !table.is_empty()) || !figures.is_empty() {
            add_csv(files, FOLDER, &tables)?;
            page.section(heading);
            page.tables(&tables, files);
            page.pictures(&add_figures(files, figures)?);
        }
    }
    let details = field::details(run);
    add_csv(files, FOLDER, &details)?;
    page.section("Details");
    page.links([(RUN_TITLE, RUN.to_owned())]);
    page.details(&details);
    files.add(FIELD.to_owned(), page.to_markdown());
    add_run(files, run)
}

fn add_run(files: &mut Files, run: &Measured) -> Result<()> {
    let tables = [
        provenance::description(run),
        provenance::skipped(run),
        field::credits(run),
    ];
    add_csv(files, FOLDER, &tables)?;
    let mut page = Page::new(FOLDER, RUN_TITLE);
    page.tables(&tables, files);
    files.add(RUN.to_owned(), page.to_markdown());
    Ok(())
}
