//! The templates, which hold all the report's prose.
//!
//! A value is escaped for the format that its template's name ends in, so users' text stays text.

use anyhow::{Context, Result};
use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Serde, Value};
use minijinja::{AutoEscape, Environment, UndefinedBehavior, context, escape_formatter};
use serde::Serialize;

use crate::format::{self, one_line};
use crate::table::{Table, escape_markdown};

macro_rules! sources {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../templates/", $name)))),+] };
}

#[rustfmt::skip]
const SOURCES: [(&str, &str); 15] = sources![
    "paper.md", "claims.md", "findings.md", "field.md", "goals.md", "machines.md", "readme.md",
    "exhibits.md", "page.html", "parts.html", "style.css",
    "captions.txt", "machine.txt", "notices.txt", "summary.txt"
];

pub struct Templates(Environment<'static>);

impl Templates {
    pub fn new() -> Result<Self> {
        let mut environment = Environment::new();
        let mut syntax = SyntaxConfig::builder();
        environment.set_syntax(
            syntax
                .trim_blocks(true)
                .lstrip_blocks(true)
                .keep_trailing_newline(true)
                .build()?,
        );
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment.set_auto_escape_callback(|name| match name.rsplit('.').next() {
            Some("html") => AutoEscape::Html,
            Some("md") => AutoEscape::Custom("markdown".into()),
            _ => AutoEscape::Custom("text".into()),
        });
        environment.set_formatter(|out, state, value| {
            let text = value.to_string();
            match state.auto_escape() {
                _ if value.is_safe() => Ok(out.write_str(&text)?),
                AutoEscape::Custom(format) if format == "markdown" => {
                    Ok(out.write_str(&escape_markdown(&text))?)
                }
                AutoEscape::Custom(_) => Ok(out.write_str(&one_line(&text))?),
                _ => escape_formatter(out, state, &one_line(&text).into()),
            }
        });
        environment.add_filter("list", |items: Vec<String>| format::list(items));
        environment.add_filter("digits", format::trimmed);
        for (name, source) in SOURCES {
            environment.add_template(name, source)?;
        }
        Ok(Self(environment))
    }

    pub fn render(&self, name: &str, context: Value) -> Result<String> {
        self.0
            .get_template(name)?
            .render(context)
            .with_context(|| format!("cannot fill in the template {name}"))
    }

    /// The template's text, without the runs of empty lines that its absent parts leave.
    pub fn markdown(&self, name: &str, context: Value) -> Result<String> {
        let text = self.render(name, context)?;
        let paragraphs = text.split("\n\n").map(|own| own.trim_matches('\n'));
        Ok(Vec::from_iter(paragraphs.filter(|own| !own.is_empty())).join("\n\n") + "\n")
    }

    /// The template's paragraphs, each on one line.
    pub fn paragraphs(&self, name: &str, context: Value) -> Result<Vec<String>> {
        let text = self.render(name, context)?;
        let joined = |paragraph: &str| Vec::from_iter(paragraph.split_whitespace()).join(" ");
        Ok(text
            .split("\n\n")
            .map(joined)
            .filter(|paragraph| !paragraph.is_empty())
            .collect())
    }
}

pub fn value(data: impl Serialize) -> Value {
    Serde(data).into()
}

/// Text that is already in its template's format.
pub fn safe(text: String) -> Value {
    Value::from_safe_string(text)
}

/// A table for every kind of template.
pub fn table_value(table: &Table) -> Value {
    context! {
        table => value(table),
        markdown => safe(table.to_markdown()),
        terminal => safe(table.to_terminal()),
        margin => table.hidden_margin_percent(),
    }
}
