//! A page is one Markdown template, which shows or links to tables and figures by their names. It
//! is written as Markdown, and as one HTML file that needs no other.

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use minijinja::{Value, context};
use pulldown_cmark::{Event, HeadingLevel, Parser, Tag};

use super::templates::{Templates, safe, table_value};
use crate::figure::Figure;
use crate::files::{FIGURES, Files, TABLES};
use crate::table::{Table, escape_markdown, latex_document};

/// However many inputs a run has, a page stays short.
const MOST_ROWS: usize = 250;

#[derive(Clone, Copy)]
pub enum Place {
    Paper,
    Field,
    Goals,
    Machines,
}

impl Place {
    pub fn folder(self) -> &'static str {
        match self {
            Self::Field => "paper-tables/field",
            Self::Paper | Self::Goals | Self::Machines => TABLES,
        }
    }

    /// The names of its template, its Markdown file and its HTML file.
    pub fn names(self) -> [&'static str; 3] {
        match self {
            Self::Paper => ["paper.md", "README.md", "index.html"],
            Self::Field => ["field.md", "README.md", "index.html"],
            Self::Goals => ["goals.md", "targets.md", "targets.html"],
            Self::Machines => ["machines.md", "machines.md", "machines.html"],
        }
    }
}

pub struct Page<'a> {
    pub templates: &'a Templates,
    pub files: &'a mut Files,
    pub place: Place,
    /// What the page's template and its captions may use.
    pub context: Value,
    /// The tables and figures, by name, as the templates see them.
    pub exhibits: Vec<(String, Value)>,
}

impl Page<'_> {
    /// The title of a table or a figure, and the sentences on what it shows.
    fn caption(&self, name: &str) -> Result<[String; 2]> {
        let context = context! { name, ..self.context.clone() };
        let paragraphs = self.templates.paragraphs("captions.txt", context)?;
        let (title, rest) = paragraphs.split_first().context("a title is missing")?;
        Ok([title.clone(), rest.join(" ")])
    }

    fn add(&mut self, name: &str, content: Value) -> Result<()> {
        let [title, caption] = self.caption(name).with_context(|| name.to_owned())?;
        let exhibit = context! { name, title, caption, ..content };
        self.exhibits.push((name.to_owned(), exhibit));
        Ok(())
    }

    /// Files the tables that are not empty as CSV.
    pub fn add_tables(&mut self, tables: impl IntoIterator<Item = Table>) -> Result<()> {
        for table in tables.into_iter().filter(|table| !table.is_empty()) {
            let stem = format!("{}/{}", self.place.folder(), table.name);
            self.files.add(format!("{stem}.csv"), table.to_csv()?);
            let is_typeset = self.files.contains(&format!("{stem}.tex"));
            let shown = table_value(&table.first_rows(MOST_ROWS));
            let content = context! { is_typeset, all_rows => table.height(), ..shown };
            self.add(&table.name, content)?;
        }
        Ok(())
    }

    /// Also files the tables as LaTeX and Markdown that stand alone, which `all.tex` typesets.
    pub fn add_typeset_tables(&mut self, mut tables: Vec<Table>) -> Result<()> {
        tables.retain(|table| !table.is_empty());
        let ([footer, _], [key, _]) = (self.caption("footer")?, self.caption("key")?);
        for table in &tables {
            let [title, caption] = self.caption(&table.name)?;
            let (stem, notes) = (
                format!("{TABLES}/{}", table.name),
                format!("{caption} {key}"),
            );
            // LaTeX numbers its floats itself.
            let unnumbered = title.split_once(". ").map_or(&*title, |(_, rest)| rest);
            let latex = table.to_latex(&format!("{unnumbered}. {footer}"), &notes);
            self.files.add(format!("{stem}.tex"), latex);
            let [title, footer, notes] = [&title, &footer, &notes].map(|own| escape_markdown(own));
            let markdown = format!(
                "# {title}\n\n{footer}\n\n{}\n{notes}\n",
                table.to_markdown()
            );
            self.files.add(format!("{stem}.md"), markdown);
        }
        let document = latex_document(tables.iter().map(|table| table.name.as_str()));
        self.files.add(format!("{TABLES}/all.tex"), document);
        self.add_tables(tables)
    }

    /// Files the figures as SVG and as PDF.
    pub fn add_figures(&mut self, figures: Vec<Figure>) -> Result<()> {
        let [footer, _] = self.caption("footer")?;
        let root = "../".repeat(self.place.folder().split('/').count());
        for figure @ Figure { name, .. } in figures {
            let failure = || format!("cannot draw the figure {name}");
            let rendered = figure.render(&footer).with_context(failure)?;
            let stem = format!("{FIGURES}/{name}");
            let data = safe(BASE64_STANDARD.encode(&rendered.svg));
            self.files.add(format!("{stem}.svg"), rendered.svg);
            self.files.add(format!("{stem}.pdf"), rendered.pdf);
            self.add(name, context! { stem => safe(root.clone() + &stem), data })?;
        }
        Ok(())
    }

    /// Adds the page in both formats, and gives all that its template could use.
    pub fn finish(self) -> Result<Value> {
        let order = Vec::from_iter(self.exhibits.iter().map(|(name, _)| name.clone()));
        let exhibits = Value::from_pairs(self.exhibits);
        let context = context! { exhibits, order => order.clone(), ..self.context };
        let [template, markdown, html] = self.place.names();
        for (file, is_html) in [(markdown, false), (html, true)] {
            let own = context! { is_html, ..context.clone() };
            let mut text = self.templates.markdown(template, own)?;
            for name in &order {
                let links = [format!("({name}.csv)"), format!("/{name}.pdf)")];
                let is_linked = links.iter().any(|link| text.contains(link));
                ensure!(is_linked, "the template {template} leaves out {name}");
            }
            if is_html {
                text = self.templates.render("page.html", to_html(&text))?;
            }
            self.files
                .add(format!("{}/{file}", self.place.folder()), text);
        }
        Ok(context)
    }
}

/// The first heading becomes the title, and those of the second level become the menu.
fn to_html(markdown: &str) -> Value {
    let mut events = Vec::from_iter(Parser::new(markdown));
    let (mut title, mut sections) = (String::new(), Vec::new());
    for index in 1..events.len() {
        if let [Event::Start(tag), Event::Text(text)] = &mut events[index - 1..=index]
            && let Tag::Heading { level, id, .. } = tag
        {
            let (text, anchor) = (text.to_string(), format!("section-{}", sections.len() + 1));
            match level {
                HeadingLevel::H1 => title = text,
                HeadingLevel::H2 => {
                    *id = Some(anchor.clone().into());
                    sections.push(context! { text, anchor });
                }
                _ => {}
            }
        }
    }
    let mut body = String::new();
    pulldown_cmark::html::push_html(&mut body, events.into_iter());
    context! { title, sections, body => safe(body) }
}
