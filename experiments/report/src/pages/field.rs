//! The one page of the comparison. Its details are CSV files beside it.

use anyhow::Result;
use pareto_bits_samples::Contestant;

use super::page::Page;
use super::{FIELD, add_csv, add_figures};
use crate::data::Measured;
use crate::field::{self, Section};
use crate::files::Files;
use crate::provenance;

const FOLDER: &str = "paper-tables/field";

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
    let mut sections = field::sections(run);
    sections.push(Section {
        heading: "The run",
        tables: vec![
            provenance::description(run),
            provenance::skipped(run),
            field::credits(run),
        ],
        figures: Vec::new(),
    });
    for Section {
        heading,
        tables,
        figures,
    } in sections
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
    page.details(&details);
    files.add(FIELD.to_owned(), page.to_markdown());
    Ok(())
}
