//! What `pbits info` says of an index of text.

use std::fmt;

use pareto_bits::{FmIndex, FmIndexForm, Kind};
use serde::Serialize;

use super::space::SpaceTable;
use crate::text::{Bytes, Escaped};

/// The most documents that are listed, unless as JSON.
const LISTED: usize = 20;

#[derive(Serialize)]
pub struct Info<'a> {
    kind: &'static str,
    form: &'static str,
    len: usize,
    sample_rate: usize,
    ignores_case: bool,
    #[serde(flatten)]
    space: SpaceTable,
    documents: Vec<Document<'a>>,
}

#[derive(Serialize)]
struct Document<'a> {
    name: Bytes<'a>,
    len: usize,
}

impl<'a> Info<'a> {
    pub fn of(index: &'a FmIndex) -> Self {
        let document = |number| {
            Some(Document {
                name: Bytes(index.document_name(number)?),
                len: index.document_len(number)?,
            })
        };
        Self {
            kind: Kind::FmIndex.name(),
            form: if index.form() == FmIndexForm::Small {
                "small"
            } else {
                "fast"
            },
            len: index.len(),
            sample_rate: index.sample_rate(),
            ignores_case: index.ignores_ascii_case(),
            space: SpaceTable::new(index.space(), index.len(), "symbol"),
            documents: (0..).map_while(document).collect(),
        }
    }
}

impl fmt::Display for Info<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.documents.len();
        let plural = if count == 1 { "" } else { "s" };
        writeln!(f, "kind     {}, {}", self.kind, self.form)?;
        writeln!(f, "length   {} bytes in {count} document{plural}", self.len)?;
        writeln!(f, "samples  every {} bytes", self.sample_rate)?;
        writeln!(
            f,
            "case     {}",
            if self.ignores_case {
                "ignored"
            } else {
                "matters"
            }
        )?;
        writeln!(f, "\n{}", self.space)?;
        writeln!(f, "{:<14} {:>14}  name", "document", "bytes")?;
        for (number, Document { name, len }) in self.documents.iter().enumerate().take(LISTED) {
            writeln!(f, "{number:<14} {len:>14}  {}", Escaped::field(name.0))?;
        }
        if count > LISTED {
            writeln!(f, "and {} more, which --json lists", count - LISTED)?;
        }
        Ok(())
    }
}
