//! The top of a text: titles, then perhaps a header, then the first row of data.

mod line;
mod lookahead;
pub(super) mod misfit;

pub(super) use line::Line;

use super::skipped::Skipped;
use super::table::dialect::{Dialect, places_of};
use super::text::Text;
use crate::column::{Meaning, Value};
use crate::{Column, Error, Problem, Reader};
use line::Role;
use lookahead::{Lookahead, Pair};
use misfit::is_rule;

/// A file with more lines of text than this above its data has no data.
const MOST_TITLES: usize = 64;

pub(super) struct Top {
    pub meaning: Meaning,
    /// What the user said about a header.
    pub has_header: Option<bool>,
    /// What a line like Excel's `sep=;` has declared.
    pub separator: Option<u8>,
    /// The last title or the header, which only a table's rows tell apart.
    pub header: Option<Line>,
    /// A comment below any header.
    pub comment: Option<Line>,
    pub first_row: Option<Line>,
    pub second_row: Option<Line>,
}

impl Top {
    /// Leaves `text` at the first row of data.
    pub fn read(
        text: &mut Text<'_>,
        meaning: Meaning,
        reader: &Reader,
        skipped: &mut Skipped,
    ) -> Result<Self, Error> {
        let mut lines = Lookahead::new(text, meaning, reader, skipped);
        let header = skip_titles(&mut lines)?;
        // A list may be one line of any length.
        lines.reads_whole_rows &=
            reader.column.is_some() || header.as_ref().is_some_and(|header| header.cells > 1);
        let (first_row, second_row) = lines.peek()?.map(|pair| (pair.line, pair.next)).unzip();
        Ok(Self {
            meaning,
            has_header: reader.header,
            separator: lines.separator,
            header,
            comment: lines.comment,
            first_row,
            second_row: second_row.flatten(),
        })
    }
}

/// Skips all above the data, and returns the last line of it that is no rule.
fn skip_titles(lines: &mut Lookahead<'_, '_>) -> Result<Option<Line>, Error> {
    let (meaning, reader) = (lines.meaning, lines.reader);
    let mut titles: Vec<Line> = Vec::new();
    let mut doubt = None;
    while titles.len() <= MOST_TITLES
        && let Some(pair) = lines.peek()?
    {
        let is_set_apart = pair.line.follows_empty_row || lines.comment.is_some();
        let above = titles
            .iter()
            .rfind(|above| !is_rule(&above.text))
            .filter(|_| !is_set_apart);
        let role = role(&pair, above, lines);
        let Pair { line, next } = pair;
        misfit::refuse_printed(&line, next.as_ref(), lines.separator)?;
        if is_set_apart || role == Role::Header || line.is_only_words() {
            doubt = None;
        }
        let explain = |problem| misfit::explain(above, &line, next.as_ref(), meaning, problem);
        match role {
            Role::Title => {}
            Role::DoubtfulTitle => doubt = doubt.or_else(|| Some(explain(Problem::TitleOrData))),
            Role::Refused(problem) => return Err(explain(problem)),
            Role::Header => {
                lines.skip(&line)?;
                return lines.skip_rule().map(|()| Some(line));
            }
            Role::Data => {
                let header = titles.into_iter().rfind(|title| !is_rule(&title.text));
                return doubt.map_or(Ok(header), Err);
            }
        }
        lines.skip(&line)?;
        titles.push(line);
    }
    // A header without rows is an empty table only if the user has said what to expect.
    let is_expected = reader.len.is_some() || reader.column.is_some();
    if titles.is_empty() || (is_expected && misfit::is_only_header(&titles)) {
        Ok(titles.pop())
    } else {
        Err(misfit::explain_lack_of_data(&titles, meaning))
    }
}

/// What the user has said comes first, and then what the line itself shows.
fn role(pair: &Pair, above: Option<&Line>, lines: &Lookahead<'_, '_>) -> Role {
    let (Pair { line, next }, reader) = (pair, lines.reader);
    let is_title = next.as_ref().is_some_and(|next| line.is_title_above(next));
    // Below a header, a word is a bad value. Only lists of positions may have a row of units.
    let is_below_header = above.is_some_and(|above| line.cells <= above.cells)
        && (reader.column.is_some() || lines.meaning == Meaning::Bits);
    match (reader.header, &reader.column) {
        _ if is_rule(&line.text) => Role::Title,
        (Some(false), _) => Role::Data,
        (Some(true), _) if is_title => Role::Title,
        (Some(true), _) => Role::Header,
        _ if is_from_pandas(pair, lines) => Role::Header,
        (_, Some(_)) if is_title && above.is_none_or(|above| above.cells == 1) => Role::Title,
        _ if is_below_header => Role::Data,
        (_, Some(Column::Name(name))) if has_name(pair, name, lines.separator) => Role::Header,
        (_, Some(_)) if line.is_only_words() => Role::Title,
        (_, Some(_)) => Role::Data,
        (_, None) => line.role(lines.meaning),
    }
}

fn has_name(pair: &Pair, name: &str, separator: Option<u8>) -> bool {
    let (_, names) = Dialect::of_header(&pair.line, pair.next.as_ref(), separator);
    !places_of(name, &names).is_empty()
}

/// pandas makes up names with numbers in them. These cannot be data: `Unnamed: 0`, `,0,1` above
/// row 0, and `0` above bits like `True`.
fn is_from_pandas(Pair { line, next }: &Pair, lines: &Lookahead<'_, '_>) -> bool {
    let is_candidate = matches!(&line.first.text[..], b"0" | b"Unnamed:");
    let Some(next) = next.as_ref().filter(|_| is_candidate) else {
        return false;
    };
    let (dialect, names) = Dialect::of_row(line, Some(next), lines.separator);
    let below = dialect.split(&next.text);
    let are_numbered = |names: &[Vec<u8>]| {
        (0..)
            .zip(names)
            .all(|(number, name)| *name == format!("{number}").as_bytes())
    };
    let is_spelled_bit = |cell: &Vec<u8>| matches!(lines.meaning.parse(cell), Ok(Value::Bit(_)));
    match (&names[..], &below[..]) {
        _ if names.iter().any(|name| name == b"Unnamed: 0") => true,
        _ if names.len() != below.len() => false,
        ([corner, names @ ..], [first, ..]) if corner.is_empty() => {
            are_numbered(names) && first == b"0"
        }
        _ => are_numbered(&names) && below.iter().any(is_spelled_bit),
    }
}
