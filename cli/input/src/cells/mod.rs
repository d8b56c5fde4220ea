//! The second step: text becomes a sequence of cells.
//!
//! [`sniff`] looks at the head of the text and decides its layout, and the parsers then follow that
//! decision. Below any titles, a text is a [`table`], of which one column is read, or else a
//! [`list`], of which every field is.

pub(crate) mod lexer;
pub(crate) mod list;
mod rows;
mod skipped;
mod sniff;
mod table;
pub(crate) mod text;

use std::io::Read;

use crate::column::{Interpreter, Meaning};
use crate::sink::Ones;
use crate::{Error, Reader};
use skipped::Skipped;
use sniff::{Body, Head};
use text::Text;

pub(crate) fn read(
    input: &mut dyn Read,
    meaning: Meaning,
    reader: &Reader,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    let mut text = Text::new(input)?;
    let mut skipped = Skipped::default();
    let head = Head::peek(&mut text, meaning, reader)?;
    let layout = head.sniff()?;
    layout.account_for_top(&head, &mut skipped);
    text.line = head.line_at(layout.start);
    text.consume(layout.start);

    let mut column = Interpreter::new(meaning, ones);
    match layout.body {
        Body::Table(table) => table.read(text, &mut column, &mut skipped)?,
        Body::List(header) => list::read(text, header, &mut column, &mut skipped)?,
    }
    column.finish(skipped.into_notes().chain(layout.notes))
}
