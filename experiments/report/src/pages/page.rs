//! A page, independent of the format that it is written in. All its text is plain.

use crate::files::{FIGURES, Files, TABLES};
use crate::table::Table;

/// However many inputs a run has, a page stays short.
const MOST_ROWS: usize = 45;

pub struct Link {
    pub text: String,
    /// Relative to the page.
    pub target: String,
}

/// A figure whose files are made.
#[derive(Clone)]
pub struct Picture {
    pub name: &'static str,
    pub title: String,
    pub svg: String,
}

pub enum Block {
    Section(String),
    Paragraph(String),
    Notice(String),
    Links(Vec<Link>),
    /// With links to its own files.
    Table(Table, Vec<Link>),
    /// With the path of its files, less the extension.
    Picture(Picture, String),
}

pub struct Page {
    /// From the output's root.
    pub folder: &'static str,
    pub title: &'static str,
    pub blocks: Vec<Block>,
}

impl Page {
    pub fn new(folder: &'static str, title: &'static str) -> Self {
        Self {
            folder,
            title,
            blocks: Vec::new(),
        }
    }

    /// From this page to a path under the output's root.
    fn path_to(&self, path: &str) -> String {
        let folders = [self.folder, TABLES, ""].into_iter();
        let (folder, rest) = folders
            .filter_map(|folder| Some((folder, path.strip_prefix(folder)?)))
            .next()
            .expect("every path is under the root");
        let depth = |folder: &str| folder.split_terminator('/').count();
        "../".repeat(depth(self.folder) - depth(folder)) + rest.trim_start_matches('/')
    }

    pub fn section(&mut self, heading: &str) {
        self.blocks.push(Block::Section(heading.to_owned()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub fn paragraphs(&mut self, texts: impl IntoIterator<Item = String>) {
        self.blocks.extend(texts.into_iter().map(Block::Paragraph));
    }

    pub fn notices(&mut self, notices: impl IntoIterator<Item = String>) {
        self.blocks.extend(notices.into_iter().map(Block::Notice));
    }

    /// Each link is a text and a path under the output's root.
    pub fn links<'a>(&mut self, links: impl IntoIterator<Item = (&'a str, String)>) {
        let link = |(text, path): (&str, String)| Link {
            text: text.to_owned(),
            target: self.path_to(&path),
        };
        self.blocks
            .push(Block::Links(links.into_iter().map(link).collect()));
    }

    /// Links to tables that are filed in this page's folder, but are too long to show.
    pub fn details(&mut self, tables: &[Table]) {
        let filed = tables.iter().filter(|table| !table.is_empty());
        let folder = self.folder;
        self.links(
            filed.map(|table| (table.title.as_str(), format!("{folder}/{}.csv", table.name))),
        );
    }

    /// Shows the table unless it is empty, with links to those of its files that exist.
    pub fn table(&mut self, table: &Table, files: &Files) {
        let link = |(text, extension): (&str, &str)| {
            let target = format!("{}.{extension}", table.name);
            let exists = files.contains(&format!("{}/{target}", self.folder));
            exists.then(|| Link {
                text: text.to_owned(),
                target,
            })
        };
        let formats = [("LaTeX", "tex"), ("CSV", "csv"), ("Markdown", "md")];
        let links = formats.into_iter().filter_map(link).collect();
        if !table.is_empty() {
            self.blocks
                .push(Block::Table(table.shortened(MOST_ROWS), links));
        }
    }

    pub fn tables<'a>(&mut self, tables: impl IntoIterator<Item = &'a Table>, files: &Files) {
        tables
            .into_iter()
            .for_each(|table| self.table(table, files));
    }

    pub fn pictures<'a>(&mut self, pictures: impl IntoIterator<Item = &'a Picture>) {
        for picture in pictures {
            let stem = self.path_to(&format!("{FIGURES}/{}", picture.name));
            self.blocks.push(Block::Picture(picture.clone(), stem));
        }
    }

    /// Whether tables and figures come under headings of the second level, or of the third.
    pub fn has_sections(&self) -> bool {
        self.blocks
            .iter()
            .any(|block| matches!(block, Block::Section(_)))
    }
}
