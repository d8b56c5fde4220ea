//! A Markdown page, which also files each table and figure that it shows.

use anyhow::{Context, Result};

use crate::figure::Figure;
use crate::files::{FIGURES, Files};
use crate::table::{Table, escape_markdown, latex_document};

pub struct Page<'a> {
    files: &'a mut Files,
    folder: String,
    text: String,
    tables: Vec<String>,
    table_heading: &'static str,
}

impl<'a> Page<'a> {
    pub fn new(files: &'a mut Files, folder: &str, title: &str) -> Self {
        let text =
            format!("<!-- Generated from the raw samples by `just report`. -->\n\n# {title}\n");
        Self {
            files,
            folder: folder.to_owned(),
            text,
            tables: Vec::new(),
            table_heading: "##",
        }
    }

    pub fn markdown(&mut self, markdown: &str) {
        self.text += &format!("\n{}\n", markdown.trim_end());
    }

    pub fn paragraph(&mut self, text: &str) {
        self.markdown(&escape_markdown(text));
    }

    pub fn notices(&mut self, notices: &[String]) {
        for notice in notices {
            self.markdown(&format!("> **{}**", escape_markdown(notice)));
        }
    }

    /// Later tables come under this heading.
    pub fn section(&mut self, heading: &str) {
        self.markdown(&format!("## {heading}"));
        self.table_heading = "###";
    }

    /// Shows the table and files it in three formats, unless it is empty.
    pub fn table(&mut self, table: &Table, machine: &str) -> Result<()> {
        if table.is_empty() {
            return Ok(());
        }
        let (name, title, body) = (
            &table.name,
            escape_markdown(&table.title),
            table.to_markdown(),
        );
        self.markdown(&format!(
            "{} {title}\n\n{body}\n[LaTeX]({name}.tex), [CSV]({name}.csv), [Markdown]({name}.md)",
            self.table_heading
        ));
        let stem = format!("{}/{name}", self.folder);
        self.files.add(
            format!("{stem}.md"),
            format!("# {title}\n\n{}.\n\n{body}", escape_markdown(machine)),
        );
        self.files
            .add(format!("{stem}.tex"), table.to_latex(machine));
        self.files.add(format!("{stem}.csv"), table.to_csv()?);
        self.tables.push(name.clone());
        Ok(())
    }

    pub fn figure(&mut self, figure: &Figure) -> Result<()> {
        let rendered = figure
            .render()
            .with_context(|| format!("cannot draw the figure {}", figure.name))?;
        let stem = format!("{FIGURES}/{}", figure.name);
        self.files.add(format!("{stem}.svg"), rendered.svg);
        self.files.add(format!("{stem}.pdf"), rendered.pdf);
        let (title, link) = (
            escape_markdown(&figure.title),
            "../".repeat(self.folder.split('/').count()) + &stem,
        );
        self.markdown(&format!(
            "{} {title}\n\n![{title}]({link}.svg)\n\n[PDF]({link}.pdf)",
            self.table_heading
        ));
        Ok(())
    }

    /// Files the page; gives the names of its tables.
    pub fn finish(self, file: &str) -> Vec<String> {
        self.files.add(format!("{}/{file}", self.folder), self.text);
        self.tables
    }
}

/// Files `all.tex`, which typesets these tables of a folder.
pub fn add_latex_document(files: &mut Files, folder: &str, tables: &[String]) {
    files.add(
        format!("{folder}/all.tex"),
        latex_document(tables.iter().map(String::as_str)),
    );
}
