//! The second step: text becomes a sequence of cells.
//!
//! Below its [`top`], a text is a [`table`], of which one column is read, or else a [`list`], of
//! which every field is.

pub(crate) mod lexer;
pub(crate) mod list;
mod skipped;
mod table;
pub(crate) mod text;
mod top;

use std::io::Read;

use crate::column::{Interpreter, Meaning};
use crate::sink::Ones;
use crate::{Error, Reader};
use skipped::Skipped;
use table::Table;
use text::Text;
use top::Top;

pub(crate) fn read(
    input: &mut dyn Read,
    meaning: Meaning,
    reader: &Reader,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    let mut text = Text::new(input)?;
    let mut skipped = Skipped::default();
    let top = Top::read(&mut text, meaning, reader, &mut skipped)?;
    let table = match &reader.column {
        Some(column) => Table::with_column(column, &top, &mut skipped)?,
        None => Table::without_column(&top),
    };
    let mut column = Interpreter::new(meaning, ones);
    match table {
        Some(table) => table.read(text, &mut column, &mut skipped)?,
        None => list::read(text, &top, &mut column, &mut skipped)?,
    }
    column.finish(skipped.into_notes())
}
