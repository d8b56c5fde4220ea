//! A page as GitHub's Markdown.

use super::page::{Block, Link, Page};
use crate::table::escape_markdown as escape;

fn links(links: &[Link], before: &str, between: &str) -> String {
    let link = |link: &Link| format!("{before}[{}]({})", escape(&link.text), link.target);
    links.iter().map(link).collect::<Vec<_>>().join(between)
}

impl Page {
    pub fn to_markdown(&self) -> String {
        let level = if self.has_sections() { "###" } else { "##" };
        let block = |block: &Block| match block {
            Block::Section(heading) => format!("## {}", escape(heading)),
            Block::Paragraph(text) => escape(text),
            Block::Notice(text) => format!("> **{}**", escape(text)),
            Block::Links(list) => links(list, "- ", "\n"),
            Block::Table(table, files) => {
                format!(
                    "{level} {}\n\n{}\n{}",
                    escape(&table.title),
                    table.to_markdown(),
                    links(files, "", ", ")
                )
            }
            Block::Picture(picture, stem) => {
                let title = escape(&picture.title);
                format!("{level} {title}\n\n![{title}]({stem}.svg)\n\n[PDF]({stem}.pdf)")
            }
        };
        let opening = format!(
            "<!-- Generated from the raw samples by `just report`. -->\n\n# {}\n",
            self.title
        );
        let blocks = self.blocks.iter().map(block);
        blocks.fold(opening, |text, block| {
            format!("{text}\n{}\n", block.trim_end())
        })
    }
}
