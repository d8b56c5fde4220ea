//! The pages of the paper's experiment: all of it in `index.html`, and the same in two Markdown pages.

use anyhow::Result;
use pareto_bits_samples::Form;

use super::page::{Page, Picture};
use super::{FIELD, GOALS, INDEX, MACHINES, add_csv, add_figures};
use crate::claims::{self, Claim, Control, FORMS};
use crate::data::Measured;
use crate::files::{Files, TABLES};
use crate::paper::reference::CITATION;
use crate::paper::{self, repeated};
use crate::provenance;
use crate::table::{Table, escape_markdown, latex_document};

const FRONT: &str = "paper-tables/README.md";
const CLAIMS: &str = "paper-tables/claims.md";
const TITLE: &str = "Does the paper hold?";

/// All that the pages show, with its files made.
struct Contents<'a> {
    run: &'a Measured,
    claims: Vec<Claim>,
    /// As published, tuned, and the claims set apart.
    verdicts: [Table; 3],
    pareto: Vec<Picture>,
    sweeps: Vec<Picture>,
    repeated: Vec<Picture>,
    /// The paper's seven, and ours that go with them.
    tables: Vec<Table>,
    provenance: [Table; 2],
    details: [Table; 4],
}

pub fn add(files: &mut Files, run: Option<&Measured>) -> Result<()> {
    let mut index = Page::new(TABLES, TITLE);
    let mut front = Page::new(TABLES, "The paper's tables");
    let Some(run) = run else {
        for page in [&mut index, &mut front] {
            page.paragraph("These results have no run of the paper's experiment; \"just reproduce\" makes one.");
            link_other_pages(page, files);
        }
        files.add(INDEX.to_owned(), index.to_html());
        files.add(FRONT.to_owned(), front.to_markdown());
        return Ok(());
    };
    let contents = Contents::new(files, run)?;

    let mut verdicts = Page::new(TABLES, TITLE);
    contents.verdicts(&mut verdicts, files);
    contents.rules(&mut verdicts);
    files.add(CLAIMS.to_owned(), verdicts.to_markdown());

    front.paragraph(format!(
        "The experiments of {CITATION}, repeated on {}.",
        run.machine_label()
    ));
    front.notices(claims::notices(run));
    front.links([("The verdicts on its claims", CLAIMS.to_owned())]);
    contents.results(&mut front, files);
    contents.run(&mut front, files);
    files.add(FRONT.to_owned(), front.to_markdown());

    contents.verdicts(&mut index, files);
    contents.results(&mut index, files);
    contents.rules(&mut index);
    contents.run(&mut index, files);
    files.add(INDEX.to_owned(), index.to_html());
    Ok(())
}

fn link_other_pages(page: &mut Page, files: &Files) {
    let pages = [
        ("The field: every rival, and which structure to pick", FIELD),
        ("The project's design goals, met and missed", GOALS),
        ("Machines, side by side", MACHINES),
    ];
    let existing = pages.into_iter().filter(|(_, path)| files.contains(path));
    page.links(existing.map(|(text, path)| (text, path.to_owned())));
}

/// The paper's own tables come in three formats, and `all.tex` typesets them.
fn add_latex_and_markdown(files: &mut Files, tables: &[Table], machine: &str) {
    let tables: Vec<&Table> = tables.iter().filter(|table| !table.is_empty()).collect();
    for table in &tables {
        let [title, escaped_machine] = [&table.title, machine].map(escape_markdown);
        let stem = format!("{TABLES}/{}", table.name);
        files.add(
            format!("{stem}.md"),
            format!("# {title}\n\n{escaped_machine}.\n\n{}", table.to_markdown()),
        );
        files.add(format!("{stem}.tex"), table.to_latex(machine));
    }
    files.add(
        format!("{TABLES}/all.tex"),
        latex_document(tables.iter().map(|table| table.name.as_str())),
    );
}

impl<'a> Contents<'a> {
    fn new(files: &mut Files, run: &'a Measured) -> Result<Self> {
        let claims = claims::judge(run);
        let [published, tuned] = FORMS.map(|form| claims::verdicts(&claims, form));
        let mut tables = paper::tables(run);
        add_latex_and_markdown(files, &tables, &run.machine_label());
        tables.extend(paper::further_tables(run));
        let contents = Self {
            run,
            verdicts: [published, tuned, claims::apart(&claims)],
            pareto: add_figures(files, paper::pareto(run))?,
            sweeps: add_figures(files, paper::sweeps(run))?,
            repeated: add_figures(files, repeated::figure(run))?,
            tables,
            provenance: [provenance::description(run), provenance::skipped(run)],
            details: [
                claims::checks(&claims),
                Control::of(run).table(),
                repeated::table(run),
                paper::full_grid(run),
            ],
            claims,
        };
        let Self {
            verdicts,
            tables,
            provenance,
            details,
            ..
        } = &contents;
        add_csv(
            files,
            TABLES,
            verdicts
                .iter()
                .chain(tables)
                .chain(provenance)
                .chain(details),
        )?;
        Ok(contents)
    }

    fn verdicts(&self, page: &mut Page, files: &Files) {
        page.paragraph(format!(
            "The claims of {CITATION}, put to the test on {}. With the query routines that the paper describes, {}.",
            self.run.machine_label(),
            claims::tally(&self.claims, Form::AsPublished)
        ));
        page.notices(claims::notices(self.run));
        page.section("Verdicts");
        let [published, tuned, apart] = &self.verdicts;
        page.table(published, files);
        page.paragraph(format!(
            "Our tuned routines run over the same layouts, and show which conclusions belong to the layouts. With \
             them, {}.",
            claims::tally(&self.claims, Form::Tuned)
        ));
        page.tables([tuned, apart], files);
    }

    fn results(&self, page: &mut Page, files: &Files) {
        page.section("Figures");
        page.pictures(self.pareto.iter().chain(&self.sweeps));
        if !self.repeated.is_empty() {
            page.section("The gap to the paper's times");
            page.paragraphs(repeated::explanation(self.run));
            page.pictures(&self.repeated);
        }
        page.section("Tables");
        page.paragraph(
            "Columns headed \"paper\" quote it; all others are measured. \"As published\" is the paper's query \
             routines, and \"tuned\" the library's over the same layout.",
        );
        page.tables(&self.tables, files);
    }

    fn rules(&self, page: &mut Page) {
        page.section("How claims are judged");
        page.paragraphs(claims::rules());
        page.paragraphs(Control::of(self.run).sentence());
        page.details(&self.details[..2]);
    }

    fn run(&self, page: &mut Page, files: &Files) {
        page.section("The run");
        page.tables(&self.provenance, files);
        page.section("More");
        page.details(&self.details[2..]);
        link_other_pages(page, files);
    }
}
