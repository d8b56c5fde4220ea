//! The report's pages, and what each shows.

mod page;

use anyhow::Result;
use pareto_bits_samples::Contestant;

use crate::data::Measured;
use crate::files::{Files, TABLES};
use crate::paper::reference::CITATION;
use crate::runs::Runs;
use crate::{claims, field, machines, paper, provenance, targets};
use page::{Page, add_latex_document};

pub fn generate(runs: &Runs) -> Result<Files> {
    let mut files = Files::default();
    let mut tables = front_page(&mut files, runs)?;
    if let Some(run) = runs.paper() {
        tables.extend(claims_page(&mut files, run)?);
    }
    tables.extend(targets_page(&mut files, runs)?);
    tables.extend(machines_page(&mut files, runs)?);
    add_latex_document(&mut files, TABLES, &tables);
    if let Some(run) = runs.field() {
        field_page(&mut files, run)?;
    }
    Ok(files)
}

fn front_page(files: &mut Files, runs: &Runs) -> Result<Vec<String>> {
    let mut page = Page::new(files, TABLES, "The paper's tables");
    let links = [
        (
            runs.paper().is_some(),
            "- [Verdicts](claims.md) on the paper's claims\n",
        ),
        (
            runs.field().is_some(),
            "- [The field](field/README.md): every rival, and which structure to pick\n",
        ),
        (
            true,
            "- [Design goals](targets.md), met and missed\n- [Machines](machines.md), side by side\n",
        ),
    ];
    let links: String = links
        .into_iter()
        .filter_map(|(exists, link)| exists.then_some(link))
        .collect();
    let Some(run) = runs.paper() else {
        page.markdown(
            "These results have no run of the paper's experiment; `just reproduce` makes one.",
        );
        page.markdown(&links);
        return Ok(page.finish("README.md"));
    };
    let machine = run.machine_label();
    page.paragraph(&format!(
        "The experiments of {CITATION}, repeated on {machine}. Columns headed \"paper\" quote it; all others are \
         measured. \"As published\" is the paper's query routines, and \"tuned\" the library's over the same layout."
    ));
    page.notices(&claims::notices(run));
    if !run.has(Contestant::SdslPlain) {
        page.paragraph("SDSL did not run, so only its stand-ins are measured.");
    }
    page.markdown(&links);
    page.markdown("`pdflatex all.tex` in this folder typesets the tables.");
    for figure in paper::figures(run) {
        page.figure(&figure)?;
    }
    for table in paper::tables(run)
        .iter()
        .chain(&[provenance::description(run), provenance::skipped(run)])
    {
        page.table(table, &machine)?;
    }
    Ok(page.finish("README.md"))
}

fn claims_page(files: &mut Files, run: &Measured) -> Result<Vec<String>> {
    let (judged, machine) = (claims::judge(run), run.machine_label());
    let mut page = Page::new(files, TABLES, "Verdicts on the paper's claims");
    page.notices(&claims::notices(run));
    page.paragraph(&format!(
        "The claims of {CITATION}, judged on {machine}. {}",
        claims::tallies(&judged)
    ));
    let [verdicts, checks] = claims::tables(&judged);
    page.table(&verdicts, &machine)?;
    page.markdown("## The rules");
    claims::RULES.iter().for_each(|rule| page.paragraph(rule));
    page.table(&checks, &machine)?;
    Ok(page.finish("claims.md"))
}

fn targets_page(files: &mut Files, runs: &Runs) -> Result<Vec<String>> {
    let areas = targets::areas(runs.paper(), runs.field());
    let mut page = Page::new(files, TABLES, "Design goals");
    page.paragraph(&format!(
        "The project's goals for speed and space: {}. Ratios are of median times within one run. A goal is judged by \
         the geometric mean over its inputs, or by the worst of them.",
        targets::tally(&areas)
    ));
    for (run, command, goals) in [
        (runs.paper(), "reproduce", "the paper's structures"),
        (runs.field(), "compare", "our own structures"),
    ] {
        if run.is_none() {
            page.markdown(&format!(
                "The goals for {goals} need a run of `just {command}`."
            ));
        }
    }
    for area in areas {
        let machine = area.run.machine_label();
        let table = area.table().note(format!("Measured on {machine}."));
        page.table(&table.notes(area.run.cautions()), &machine)?;
    }
    Ok(page.finish("targets.md"))
}

fn machines_page(files: &mut Files, runs: &Runs) -> Result<Vec<String>> {
    let mut page = Page::new(files, TABLES, "Machines, side by side");
    page.markdown("`just reproduce` and `just compare` add the machine that they run on.");
    for table in machines::tables(runs) {
        page.table(&table, "All machines in the results")?;
    }
    Ok(page.finish("machines.md"))
}

fn field_page(files: &mut Files, run: &Measured) -> Result<()> {
    let (folder, machine) = (format!("{TABLES}/field"), run.machine_label());
    let mut sections = field::sections(run);
    sections.push(field::Section {
        heading: "The run",
        tables: vec![
            provenance::description(run),
            provenance::skipped(run),
            field::credits(run),
        ],
    });
    sections.retain(|section| section.tables.iter().any(|table| !table.is_empty()));

    let mut page = Page::new(files, &folder, "The field");
    page.paragraph(&format!(
        "This library's structures and their rivals, on the same inputs and queries, on {machine}. Dense, Compressed \
         and the wavelet matrices over them are our designs; Block, Fast and RRR are the paper's. A dash marks what \
         a structure lacks or the run left out."
    ));
    page.notices(&run.cautions());
    let headings = ["Figures"]
        .into_iter()
        .chain(sections.iter().map(|section| section.heading));
    let link = |heading: &str| {
        format!(
            "- [{heading}](#{})\n",
            heading.to_lowercase().replace(' ', "-")
        )
    };
    page.markdown(&headings.map(link).collect::<String>());
    page.section("Figures");
    for figure in field::figures(run) {
        page.figure(&figure)?;
    }
    for section in &sections {
        page.section(section.heading);
        section
            .tables
            .iter()
            .try_for_each(|table| page.table(table, &machine))?;
    }
    let tables = page.finish("README.md");
    add_latex_document(files, &folder, &tables);
    Ok(())
}
