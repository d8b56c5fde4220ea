//! Without `--column`: which of the first lines are titles, and which is the first of the data.

use super::line::Line;
use super::{Body, Head, Layout, MOST_TITLES, diagnose, unchosen};
use crate::cells::lexer::Kind;
use crate::cells::list::Header;
use crate::cells::rows::is_rule;
use crate::column::Meaning;
use crate::{Error, Problem};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Title,
    /// A line like `Table 1` is a title only if a blank line or a header sets it apart from the data.
    DoubtfulTitle,
    /// The line is the last above the data.
    Header,
    Data,
    /// The line could be a title or data.
    Refused,
}

/// A line to be judged, with its neighbours that are no rules.
struct Place<'a> {
    head: &'a Head<'a>,
    line: &'a Line<'a>,
    /// The title directly above it.
    above: Option<&'a Line<'a>>,
    next: Option<&'a Line<'a>>,
}

impl Place<'_> {
    /// The first rule that applies decides. What the user has said comes first.
    fn role(&self) -> Role {
        let (line, said) = (self.line, self.head.reader.header);
        let are_bits = self.head.meaning == Meaning::Bits;
        let (words, values) = (line.words, line.values);
        match said {
            _ if is_rule(line.text) => Role::Title,
            _ if line.is_binary => Role::Data,
            Some(false) => Role::Data,
            Some(true) if self.is_above_header() => Role::Title,
            Some(true) => Role::Header,
            None if is_unnamed_series(line) || unchosen::is_header_of_pandas(self.head, line) => {
                Role::Header
            }
            None if line.is_too_long_for_title() => Role::Data,
            // Skipping a bit would move all the others, so nothing doubtful passes for a title.
            None if are_bits && self.is_below_header() => Role::Data,
            None if are_bits && line.is_only_words() && has_letter(line) => Role::Title,
            None if are_bits && values > 0 && !line.starts_with_value => Role::Refused,
            None if are_bits => Role::Data,
            // Positions may have any lines of words above them, such as a row of units.
            None if line.is_only_words() => Role::Title,
            None if words == 0 || line.first.kind == Kind::Open => Role::Data,
            None if line.starts_with_value && (line.cells > 1 || line.has_list()) => Role::Data,
            None if line.has_list() => Role::Refused,
            None if words > values + usize::from(line.cells != 1) => Role::Title,
            None => Role::DoubtfulTitle,
        }
    }

    /// Whether the next line looks more like a header than this one does.
    fn is_above_header(&self) -> bool {
        self.next.is_some_and(|next| {
            let is_set_apart = self.line.values == 0 && next.follows_empty_row;
            self.line.words > 0
                && next.is_only_words()
                && (is_set_apart || self.line.cells < next.cells)
        })
    }

    /// Below a header, a word is a bad value.
    fn is_below_header(&self) -> bool {
        self.above
            .is_some_and(|above| self.line.cells <= above.cells)
    }
}

/// Any byte beyond ASCII counts as a letter, since the code page is unknown.
fn has_letter(line: &Line) -> bool {
    line.text
        .iter()
        .any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())
}

/// polars writes `""` as the header of a series without a name.
fn is_unnamed_series(line: &Line) -> bool {
    line.number == 1 && line.text == b"\"\""
}

/// The first lines that are neither empty nor comments.
fn first_lines<'a>(head: &Head<'a>) -> Vec<Line<'a>> {
    let (mut lines, mut follows_empty_row, mut follows_comment) = (Vec::new(), false, false);
    for mut line in head.lines(head.start, head.bytes.len()) {
        let could_be_header = is_unnamed_series(&line) && head.reader.header != Some(false);
        match line.first.kind {
            _ if lines.len() > MOST_TITLES + 2 => break,
            Kind::Comment => follows_comment = true,
            Kind::End if !line.is_cut && !could_be_header => follows_empty_row = true,
            _ => {
                line.follows_empty_row = std::mem::take(&mut follows_empty_row);
                line.follows_comment = std::mem::take(&mut follows_comment);
                lines.push(line);
            }
        }
    }
    lines
}

/// The first of `lines` that has fields and is no rule, and whether a rule precedes it.
fn next_in<'a, 'b>(lines: &'a [Line<'b>]) -> Option<(&'a Line<'b>, bool)> {
    let has_fields = |line: &Line| line.words + line.values > 0 && !is_rule(line.text);
    let index = lines.iter().position(has_fields)?;
    Some((
        &lines[index],
        lines[..index].iter().any(|line| is_rule(line.text)),
    ))
}

pub(super) fn without_column(head: &Head<'_>) -> Result<Layout, Error> {
    let (meaning, reader) = (head.meaning, head.reader);
    let mut lines = first_lines(head);
    for index in 0..lines.len() {
        let (line, below) = lines[index..]
            .split_first_mut()
            .expect("the index is within the lines");
        if let Some((next, has_rule_between)) = next_in(below) {
            line.reread_above(next, has_rule_between);
        }
    }
    if matches!(&lines[..], [first, next, ..] if is_unnamed_series(first) && next.words > 0) {
        lines.remove(0);
    }

    let (mut titles, mut start, mut doubt) = (0, head.start, None);
    let last_title = |titles: usize| lines[..titles].iter().rfind(|title| !is_rule(title.text));
    loop {
        let Some(line) = lines.get(titles).filter(|_| titles <= MOST_TITLES) else {
            // A header without rows is an empty list only if the user has given its length.
            if titles == 0 || (reader.len.is_some() && diagnose::is_only_header(&lines)) {
                break;
            }
            return Err(diagnose::lack_of_data(&lines[..titles], meaning));
        };
        let is_set_apart = line.follows_empty_row || line.follows_comment;
        let place = Place {
            head,
            line,
            above: last_title(titles).filter(|_| !is_set_apart),
            next: next_in(&lines[titles + 1..]).map(|(next, _)| next),
        };
        diagnose::refuse_printed(line, place.next, head.delimiter)?;
        let role = place.role();
        if is_set_apart || role == Role::Header || (line.is_only_words() && !line.is_binary) {
            doubt = None;
        }
        let explain =
            || diagnose::explain(place.above, line, place.next, meaning, Problem::TitleOrData);
        match role {
            Role::Data => break,
            Role::Refused => return Err(explain()),
            Role::DoubtfulTitle => doubt = doubt.or_else(|| Some(explain())),
            Role::Title | Role::Header if line.is_cut => {
                return Err(Error::RowTooLong { line: line.number });
            }
            Role::Title | Role::Header => {}
        }
        (titles, start) = (titles + 1, line.end);
        // The bracket of `ones = [` belongs to the list.
        if let ([title @ .., b'['], None) = (line.text.trim_ascii_end(), reader.header) {
            start = line.start + title.len();
            break;
        } else if role == Role::Header {
            let rule = lines
                .get(titles)
                .filter(|next| next.start == start && is_rule(next.text));
            (titles, start) = rule.map_or((titles, start), |rule| (titles + 1, rule.end));
            break;
        }
    }
    doubt.map_or(Ok(()), Err)?;

    let is_bracketed = last_title(titles).is_some_and(|title| start < title.end);
    let (header, row) = (
        last_title(titles),
        lines.get(titles).filter(|_| !is_bracketed),
    );
    let next_row = row
        .and_then(|_| next_in(&lines[titles + 1..]))
        .map(|(next, _)| next);
    let mut layout = Layout {
        start,
        header: header.map(|header| header.start),
        body: Body::List(Header {
            width: header.map_or(0, |header| match header.cells {
                _ if is_bracketed => 0,
                // Bits cannot be out of order, so only the header shows that spaces divide columns.
                1 if meaning == Meaning::Bits => header.words,
                _ if reader.header.is_some() && next_row.is_none() => 0,
                cells => cells,
            }) as u64,
            is_known: header.is_some() || reader.header.is_some(),
        }),
        notes: Vec::new(),
    };
    let Some(row) = row else {
        return Ok(layout);
    };
    let table = header.filter(|_| row.first.kind != Kind::Open && !row.is_cut);
    match table.and_then(|header| unchosen::table(head, header, row)) {
        Some(table) => layout.body = Body::Table(table),
        None => diagnose::refuse_table_with_words(header, row, next_row, meaning)?,
    }
    Ok(layout)
}
