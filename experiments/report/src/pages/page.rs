//! A page: one Markdown template, and the tables and figures that it shows by name. It is written
//! as Markdown, and as one HTML file that needs no other.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use minijinja::{Value, context};
use pulldown_cmark::{Event, HeadingLevel, Parser, Tag};
use serde::Serialize;

use super::templates::{Templates, value};
use crate::figure::Figure;
use crate::files::{FIGURES, Files};
use crate::table::Table;

/// However many inputs a run has, a page stays short.
const MOST_ROWS: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Markdown,
    Html,
}

/// The two files of a page, in its folder.
#[derive(Clone, Copy)]
pub struct Place {
    pub folder: &'static str,
    pub markdown: &'static str,
    pub html: &'static str,
}

impl Place {
    pub fn path(self, format: Format) -> String {
        format!(
            "{}/{}",
            self.folder,
            if format == Format::Html {
                self.html
            } else {
                self.markdown
            }
        )
    }
}

#[derive(Serialize)]
struct Link {
    text: String,
    target: String,
}

/// A table or a figure, with its heading.
struct Exhibit {
    name: String,
    title: String,
    links: Vec<Link>,
    content: Content,
}

enum Content {
    Table(Table),
    Svg(String),
}

pub struct Page<'a> {
    templates: &'a Templates,
    place: Place,
    /// What the page's template and its captions may use.
    context: Value,
    exhibits: Vec<Exhibit>,
    /// The tables that are filed, but not shown.
    details: Vec<Link>,
}

impl<'a> Page<'a> {
    pub fn new(templates: &'a Templates, place: Place, context: Value) -> Self {
        Self {
            templates,
            place,
            context,
            exhibits: Vec::new(),
            details: Vec::new(),
        }
    }

    /// The way from the page to the output's root.
    fn root(&self) -> String {
        "../".repeat(self.place.folder.split('/').count())
    }

    /// The sentences on what a table or a figure shows.
    pub fn caption(&self, name: &str) -> Result<String> {
        Ok(self
            .templates
            .paragraphs("captions.txt", context! { name, ..self.context.clone() })?
            .join(" "))
    }

    /// Shows the table unless it is empty, with links to those of its files that exist.
    pub fn show(&mut self, table: Table, files: &Files) {
        let link = |(text, extension): (&str, &str)| Link {
            text: text.to_owned(),
            target: format!("{}.{extension}", table.name),
        };
        let mut links = Vec::from([("LaTeX", "tex"), ("CSV", "csv"), ("Markdown", "md")].map(link));
        links.retain(|link| files.contains(&format!("{}/{}", self.place.folder, link.target)));
        if !table.is_empty() {
            self.exhibits.push(Exhibit {
                name: table.name.clone(),
                title: table.title.clone(),
                links,
                content: Content::Table(table),
            });
        }
    }

    pub fn file(&self, table: &Table, files: &mut Files) -> Result<()> {
        if !table.is_empty() {
            files.add(
                format!("{}/{}.csv", self.place.folder, table.name),
                table.to_csv()?,
            );
        }
        Ok(())
    }

    /// Files the tables as CSV, and shows them.
    pub fn add_tables(
        &mut self,
        tables: impl IntoIterator<Item = Table>,
        files: &mut Files,
    ) -> Result<()> {
        for table in tables {
            self.file(&table, files)?;
            self.show(table, files);
        }
        Ok(())
    }

    /// Files the tables as CSV, and only links to them.
    pub fn add_details(
        &mut self,
        tables: impl IntoIterator<Item = Table>,
        files: &mut Files,
    ) -> Result<()> {
        for table in tables.into_iter().filter(|table| !table.is_empty()) {
            self.file(&table, files)?;
            self.details.push(Link {
                target: format!("{}.csv", table.name),
                text: table.title,
            });
        }
        Ok(())
    }

    /// Files the figures as SVG and as PDF, and shows them.
    pub fn add_figures(&mut self, figures: Vec<Figure>, files: &mut Files) -> Result<()> {
        let footer = self.caption("footer")?;
        for figure in figures {
            let rendered = figure
                .render(&footer)
                .with_context(|| format!("cannot draw the figure {}", figure.name))?;
            let stem = format!("{FIGURES}/{}", figure.name);
            files.add(format!("{stem}.svg"), rendered.svg.clone());
            files.add(format!("{stem}.pdf"), rendered.pdf);
            let links = vec![Link {
                text: "PDF".to_owned(),
                target: format!("{}{stem}.pdf", self.root()),
            }];
            self.exhibits.push(Exhibit {
                name: figure.name.to_owned(),
                title: figure.title,
                links,
                content: Content::Svg(rendered.svg),
            });
        }
        Ok(())
    }

    /// The table of this name, with its caption.
    pub fn excerpt(&self, name: &str) -> Result<Option<Value>> {
        let Some(Exhibit {
            content: Content::Table(table),
            ..
        }) = self.exhibits.iter().find(|exhibit| exhibit.name == name)
        else {
            return Ok(None);
        };
        let (markdown, terminal) = (
            Value::from_safe_string(table.to_markdown()),
            Value::from_safe_string(table.to_terminal()),
        );
        Ok(Some(
            context! { markdown, terminal, caption => self.caption(name)? },
        ))
    }

    fn render_exhibit(&self, exhibit: &Exhibit, format: Format) -> Result<Value> {
        let content = match &exhibit.content {
            Content::Table(whole) => {
                let table = whole.first_rows(MOST_ROWS);
                let shortened = (whole.height() > MOST_ROWS)
                    .then(|| context! { shown => MOST_ROWS, all => whole.height() });
                let markdown = Value::from_safe_string(table.to_markdown());
                context! { table => value(table.view()), markdown, margin => table.hidden_margin_percent(), shortened }
            }
            Content::Svg(svg) => {
                let data = Value::from_safe_string(BASE64_STANDARD.encode(svg));
                context! { figure => format!("{}{FIGURES}/{}.svg", self.root(), exhibit.name), data }
            }
        };
        let heading = context! { title => &exhibit.title, caption => self.caption(&exhibit.name)?, links => value(&exhibit.links), ..content };
        let template = if format == Format::Html {
            "exhibit.html"
        } else {
            "exhibit.md"
        };
        Ok(Value::from_safe_string(
            self.templates.render(template, heading)?,
        ))
    }

    /// Adds the page in both formats. Its template gets `exhibits`, by name.
    pub fn write(&self, template: &str, files: &mut Files) -> Result<()> {
        for format in [Format::Markdown, Format::Html] {
            let rendered = |exhibit: &Exhibit| {
                Ok((exhibit.name.clone(), self.render_exhibit(exhibit, format)?))
            };
            let exhibits = self
                .exhibits
                .iter()
                .map(rendered)
                .collect::<Result<BTreeMap<String, Value>>>()?;
            let order = Vec::from_iter(self.exhibits.iter().map(|exhibit| exhibit.name.clone()));
            let own = context! { exhibits => exhibits.clone(), order, details => value(&self.details), is_html => format == Format::Html, ..self.context.clone() };
            let text = self.templates.render(template, own)?;
            for (name, exhibit) in &exhibits {
                ensure!(
                    text.contains(&exhibit.to_string()),
                    "the template {template} leaves out {name}"
                );
            }
            let text = if format == Format::Html {
                self.to_html(&text)?
            } else {
                tidy(&text)
            };
            files.add(self.place.path(format), text);
        }
        Ok(())
    }

    /// The first heading becomes the title, and those of the second level become the menu.
    fn to_html(&self, markdown: &str) -> Result<String> {
        let mut events = Vec::from_iter(Parser::new(markdown));
        let (mut title, mut sections) = (String::new(), Vec::new());
        for index in 1..events.len() {
            let [
                Event::Start(Tag::Heading { level, id, .. }),
                Event::Text(text),
            ] = &mut events[index - 1..=index]
            else {
                continue;
            };
            let anchor = text
                .to_lowercase()
                .replace(|c: char| !c.is_alphanumeric(), "-");
            match level {
                HeadingLevel::H1 => title = text.to_string(),
                HeadingLevel::H2 => sections.push(Link {
                    text: text.to_string(),
                    target: format!("#{anchor}"),
                }),
                _ => {}
            }
            *id = Some(anchor.into());
        }
        let mut body = String::new();
        pulldown_cmark::html::push_html(&mut body, events.into_iter());
        self.templates.render(
            "page.html",
            context! { title, sections => value(sections), body => Value::from_safe_string(body) },
        )
    }
}

/// Removes the runs of empty lines that absent parts of a template leave.
pub fn tidy(markdown: &str) -> String {
    let paragraphs = markdown
        .split("\n\n")
        .map(|paragraph| paragraph.trim_matches('\n'));
    Vec::from_iter(paragraphs.filter(|paragraph| !paragraph.is_empty())).join("\n\n") + "\n"
}
