//! What the page of the paper's experiment shows.

use anyhow::Result;
use minijinja::{Value, context};
use pareto_bits_samples::Form;
use serde::Serialize;

use super::page::{Page, tidy};
use super::templates::{Templates, value};
use super::{PAPER, about};
use crate::claims::{
    self, Claim, Finding, IN_THE_ABSTRACT, LEAD_TOLERANCE, Library, SAME_TOLERANCE, Verdict,
    Verdicts,
};
use crate::control::Controls;
use crate::data::Measured;
use crate::files::{Files, TABLES};
use crate::paper::{self, Queries};
use crate::provenance;
use crate::table::{Table, Tone, escape_markdown, latex_document};

/// A claim on one kind of queries. Its figure is that of the claim's first check.
#[derive(Serialize)]
struct Outcome {
    verdict: &'static str,
    tone: Tone,
    figure: Option<String>,
}

impl Outcome {
    fn of(finding: &Finding) -> Self {
        let (verdict, first) = (finding.verdict(), &finding.0[0]);
        let figure = first
            .measured
            .map(|measured| first.unit.cell(Some(measured.value)).display());
        Self {
            verdict: verdict.label(),
            tone: verdict.tone(),
            figure,
        }
    }
}

fn describe(verdicts: &Verdicts) -> Value {
    let claim = |claim: &Claim| {
        let [fresh, repeated] =
            Queries::BOTH.map(|queries| value(Outcome::of(claim.finding(queries))));
        let (first, checks) = (
            &claim.finding(Queries::Fresh).0[0],
            claim.checks(verdicts.form),
        );
        context! {
            number => claim.number,
            text => claim.text,
            stand_ins => claim.stand_ins(verdicts.run),
            first_check => &first.text,
            paper => first.paper_cell().display(),
            checks => value(checks.view()),
            markdown => Value::from_safe_string(checks.to_markdown()),
            fresh,
            repeated,
        }
    };
    let [fresh, repeated] = Queries::BOTH.map(|queries| verdicts.tally(queries));
    let brief = verdicts.brief();
    let (markdown, terminal) = (
        Value::from_safe_string(brief.to_markdown()),
        Value::from_safe_string(brief.to_terminal()),
    );
    context! { claims => Vec::from_iter(verdicts.shown().map(claim)), fresh, repeated, markdown, terminal }
}

/// A verdict that would differ if SDSL had not run.
#[derive(Serialize)]
struct Change {
    number: usize,
    is_tuned: bool,
    queries: &'static str,
    with_sdsl: &'static str,
    without: &'static str,
}

fn changes_without_sdsl(verdicts: &Verdicts) -> Vec<Change> {
    let without = Verdicts::new(verdicts.run, verdicts.form, Library::StandIn);
    let pairs = verdicts
        .claims
        .iter()
        .zip(&without.claims)
        .flat_map(|pair| Queries::BOTH.map(|queries| (pair, queries)));
    let change = |((with, without), queries): ((&Claim, &Claim), Queries)| {
        let [with_sdsl, without] = [with, without]
            .map(|claim| claim.finding(queries).verdict())
            .map(Verdict::label);
        let is_tuned = verdicts.form == Form::Tuned;
        (with_sdsl != without).then_some(Change {
            number: with.number,
            is_tuned,
            queries: queries.label(),
            with_sdsl,
            without,
        })
    };
    pairs.filter_map(change).collect()
}

/// Adds the page, and gives what other templates may say of it. `others` tells the template
/// which other pages exist.
pub fn add(
    templates: &Templates,
    run: &Measured,
    others: Value,
    files: &mut Files,
) -> Result<Value> {
    let (published, tuned) = (
        Verdicts::as_published(run),
        Verdicts::new(run, Form::Tuned, Library::SdslIfTimed),
    );
    let controls = Controls::of(run);
    let context = context! {
        published => describe(&published),
        tuned => describe(&tuned),
        changes_without_sdsl => value(Vec::from_iter([&published, &tuned].into_iter().flat_map(changes_without_sdsl))),
        in_the_abstract => IN_THE_ABSTRACT,
        lead_tolerance => LEAD_TOLERANCE,
        same_tolerance => SAME_TOLERANCE,
        others,
        ..about(templates, run, &controls, true)?
    };
    let mut page = Page::new(templates, PAPER, context.clone());
    let tables = Vec::from_iter(
        paper::papers_tables(run)
            .into_iter()
            .filter(|table| !table.is_empty()),
    );
    add_latex_and_markdown(&page, &tables, &run.machine_label(), files)?;
    page.add_figures(paper::figures(run), files)?;
    page.add_tables(
        [tables, paper::tuned_tables(run), paper::further_tables(run)].concat(),
        files,
    )?;
    page.add_tables(
        [
            claims::about_its_setup(run),
            provenance::description(run),
            provenance::skipped(run),
        ],
        files,
    )?;
    page.add_details(
        [
            published.with_reasons(),
            tuned.with_reasons(),
            claims::every_check([&published, &tuned]),
            controls.table(),
        ],
        files,
    )?;
    page.add_details(paper::details(run), files)?;
    page.write("paper.md", files)?;
    files.add(
        format!("{TABLES}/claims.md"),
        tidy(&templates.render("claims.md", context.clone())?),
    );
    Ok(context)
}

/// The paper's own tables also come as files that stand alone, and `all.tex` typesets them.
fn add_latex_and_markdown(
    page: &Page,
    tables: &[Table],
    machine: &str,
    files: &mut Files,
) -> Result<()> {
    for table in tables {
        let notes = format!("{} {}", page.caption(&table.name)?, page.caption("key")?);
        let stem = format!("{TABLES}/{}", table.name);
        files.add(format!("{stem}.tex"), table.to_latex(machine, &notes));
        let [title, machine, notes] = [&table.title, machine, &notes].map(escape_markdown);
        files.add(
            format!("{stem}.md"),
            format!(
                "# {title}\n\n{machine}.\n\n{}\n{notes}\n",
                table.to_markdown()
            ),
        );
    }
    files.add(
        format!("{TABLES}/all.tex"),
        latex_document(tables.iter().map(|table| table.name.as_str())),
    );
    Ok(())
}
