//! A page as one HTML file that needs no other: its style and figures are inside it.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::page::{Block, Link, Page};
use crate::table::one_line;

const STYLE: &str = include_str!("style.css");

fn anchor(heading: &str) -> String {
    heading
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "-")
}

fn link(link: &Link) -> Markup {
    html! { a href=(link.target) { (one_line(&link.text)) } }
}

fn block(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Section(heading) => h2 id=(anchor(heading)) { (heading) },
            Block::Paragraph(text) => p { (one_line(text)) },
            Block::Notice(text) => p.notice { (one_line(text)) },
            Block::Links(links) => ul { @for item in links { li { (link(item)) } } },
            Block::Table(table, files) => {
                h3 { (one_line(&table.title)) @for file in files { " " small { (link(file)) } } }
                (table.to_html())
            },
            Block::Picture(picture, stem) => {
                h3 { (one_line(&picture.title)) " " small { a href={ (stem) ".pdf" } { "PDF" } } }
                img alt=(one_line(&picture.title))
                    src={ "data:image/svg+xml;base64," (BASE64_STANDARD.encode(&picture.svg)) };
            },
        }
    }
}

impl Page {
    pub fn to_html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (self.title) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    h1 { (self.title) }
                    nav {
                        @for item in &self.blocks {
                            @if let Block::Section(heading) = item { a href={ "#" (anchor(heading)) } { (heading) } }
                        }
                    }
                    @for item in &self.blocks { "\n" (block(item)) }
                }
            }
            "\n"
        };
        page.into_string()
    }
}
