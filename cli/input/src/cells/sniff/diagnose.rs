//! Names the familiar forms of text that are not read, so that an error can give the way out.

use super::line::Line;
use crate::cells::rows::{draws_boxes, is_row_count, is_rule};
use crate::column::{Meaning, number, truth};
use crate::{Error, Problem};

/// The error for a line that cannot be read, which has `problem` if it is of no familiar form.
pub(super) fn explain(
    above: Option<&Line>,
    line: &Line,
    next: Option<&Line>,
    meaning: Meaning,
    problem: Problem,
) -> Error {
    if is_bed(line) {
        line.error(Problem::BedIntervals)
    } else if is_frame(line.text) {
        line.error(Problem::Frame)
    } else if let Some(header) = above.filter(|above| are_rows(above, line)) {
        // It shows the names to choose from.
        header.error(meaning.several_columns())
    } else if next.is_some_and(|next| are_rows(line, next)) {
        line.error(meaning.several_columns())
    } else {
        line.error(problem)
    }
}

/// The error for a text in which no line holds only values. It has at least one line.
pub(super) fn lack_of_data(titles: &[Line], meaning: Meaning) -> Error {
    if let Some(index) = titles.iter().position(|title| title.values > 0) {
        let (above, next) = (titles[..index].last(), titles.get(index + 1));
        explain(above, &titles[index], next, meaning, Problem::TitleOrData)
    } else if let Some(truths) = titles.iter().find(|title| is_truths(title)) {
        truths.error(Problem::Boolean)
    } else if meaning == Meaning::Bits {
        titles[0].error(Problem::NotABit)
    } else {
        titles[0].error(Problem::OnlyText)
    }
}

/// Whether the lines are at most a title and a header.
pub(super) fn is_only_header(titles: &[Line]) -> bool {
    titles.len() <= 2
        && titles
            .iter()
            .all(|title| title.values == 0 && !is_truths(title))
}

/// Fails on lines that would pass for a list, or be refused for a reason that misleads.
pub(super) fn refuse_printed(
    line: &Line,
    next: Option<&Line>,
    delimiter: Option<u8>,
) -> Result<(), Error> {
    let has_decimal_comma = delimiter.is_some_and(|delimiter| delimiter != b',')
        && matches!(
            number::parse(number::trim(line.text)),
            Err(Problem::DecimalComma)
        );
    if has_printed_index(line) {
        Err(line.error(Problem::PrintedIndex))
    } else if opens_object(line, next) {
        Err(line.error(Problem::NotOneList))
    } else if has_decimal_comma {
        Err(line.error(Problem::DecimalComma))
    } else {
        Ok(())
    }
}

/// Fails on a first row with words in it that belongs to a table, rather than on one of the words.
pub(super) fn refuse_table_with_words(
    header: Option<&Line>,
    row: &Line,
    next: Option<&Line>,
    meaning: Meaning,
) -> Result<(), Error> {
    if row.words > 0 && (is_bed(row) || next.is_some_and(|next| are_rows(row, next))) {
        return Err(explain(header, row, next, meaning, Problem::Word));
    }
    Ok(())
}

/// R prints `[1]` before a vector, and `[,1]` above a matrix.
fn has_printed_index(line: &Line) -> bool {
    let text = line.text.trim_ascii();
    text.starts_with(b"[,1]") || (text.starts_with(b"[1] ") && line.words + line.values > 1)
}

/// Whether it opens JSON or a Python dictionary, as opposed to the set `{3, 17}`.
fn opens_object(line: &Line, next: Option<&Line>) -> bool {
    let has_key = |line: &Line| {
        line.text
            .windows(2)
            .any(|pair| matches!(pair, b"\":" | b"':"))
    };
    let text = line.text.trim_ascii();
    (text.starts_with(b"{") || text.starts_with(b"[{"))
        && (line.is_only_words() || has_key(line) || next.is_some_and(has_key))
}

fn are_rows(line: &Line, next: &Line) -> bool {
    // Empty cells are not counted, so rows may differ by one.
    line.cells.min(next.cells) > 1 && line.cells.abs_diff(next.cells) <= 1
}

fn is_truths(line: &Line) -> bool {
    let words = line.text.split(|byte| !byte.is_ascii_alphabetic());
    words.filter(|word| truth(word).is_some()).count() >= line.words.max(1)
}

/// Whether it holds a chromosome, a start and an end.
fn is_bed(line: &Line) -> bool {
    let text = String::from_utf8_lossy(line.text);
    let mut fields = text.split_whitespace();
    let name = fields.next().unwrap_or_default();
    let mut number = || fields.next()?.parse::<u64>().ok();
    let is_named =
        name.starts_with("chr") || (text.contains('\t') && name.starts_with(char::is_alphabetic));
    is_named
        && number()
            .zip(number())
            .is_some_and(|(start, end)| start <= end)
}

/// Whether it is part of what a database draws around a table.
pub(in crate::cells) fn is_frame(text: &[u8]) -> bool {
    is_rule(text) || is_row_count(text) || String::from_utf8_lossy(text).contains(draws_boxes)
}
