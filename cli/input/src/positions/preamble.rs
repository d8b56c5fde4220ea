//! Skips the titles, headers and comments above the first position.

use super::Skipped;
use crate::error::printable;
use crate::lexer::{Kind, Lexer, Token};
use crate::{Error, Note, Problem, number};

/// A line with more tokens than this is no title.
const LONGEST_TITLE: usize = 256;
/// A file with more lines of text than this is no position list.
const MOST_TITLES: usize = 64;

pub(super) struct Start {
    /// The first tokens of the data.
    pub tokens: Vec<Token>,
    /// The cells in the last header line.
    pub header_cells: u64,
}

pub(super) fn skip(
    lexer: &mut Lexer<'_>,
    may_be_empty: bool,
    skipped: &mut Skipped,
    notes: &mut Vec<Note>,
) -> Result<Start, Error> {
    let mut titles: Vec<Line> = Vec::new();
    // The line above is a title only if a blank line or a header sets it apart from the data.
    let mut doubt = None;
    let tokens = loop {
        let line = Line::read(lexer)?;
        let at_end = line.last().kind == Kind::End;
        match line.role() {
            Role::Data => {
                doubt.map_or(Ok(()), Err)?;
                break line.tokens;
            }
            Role::Refused(problem) => return Err(line.error(problem)),
            Role::Empty => {
                match line.tokens[0].kind {
                    Kind::Comment => skipped.comment(line.last().line),
                    _ => skipped.empty_rows += u64::from(!at_end),
                }
                doubt = None;
            }
            Role::Title => {
                if line.numbers == 0 {
                    doubt = None;
                }
                titles.push(line);
            }
            Role::DoubtfulTitle => {
                doubt.get_or_insert(line.error(Problem::TitleOrData));
                titles.push(line);
            }
        }
        if at_end || titles.len() > MOST_TITLES {
            match (
                titles.iter().find(|title| title.numbers > 0),
                titles.first(),
            ) {
                (Some(title), _) => return Err(title.error(Problem::TitleOrData)),
                (None, Some(title)) if !(at_end && may_be_empty && titles.len() <= 2) => {
                    return Err(title.error(Problem::OnlyText));
                }
                _ => break Vec::new(),
            }
        }
    };
    notes.extend(titles.iter().map(|title| Note::Header {
        line: title.last().line,
        text: printable(&title.text()),
    }));
    Ok(Start {
        tokens,
        header_cells: titles.last().map_or(0, Line::cells),
    })
}

enum Role {
    Empty,
    Title,
    DoubtfulTitle,
    Data,
    Refused(Problem),
}

#[derive(Default)]
struct Line {
    tokens: Vec<Token>,
    words: usize,
    /// Fields that are numbers, or were meant to be.
    numbers: usize,
    most_numbers_in_a_row: usize,
    starts_with_number: bool,
}

impl Line {
    fn read(lexer: &mut Lexer<'_>) -> Result<Self, Error> {
        let mut line = Self::default();
        let mut in_a_row = 0;
        loop {
            let mut token = Token::default();
            lexer.next(&mut token)?;
            let kind = token.kind;
            if kind == Kind::Field {
                if matches!(number::parse(&token.text), Err(Problem::Word)) {
                    line.words += 1;
                    in_a_row = 0;
                } else {
                    line.starts_with_number |= line.words == 0;
                    line.numbers += 1;
                    in_a_row += 1;
                    line.most_numbers_in_a_row = line.most_numbers_in_a_row.max(in_a_row);
                }
            }
            line.tokens.push(token);
            if matches!(kind, Kind::LineEnd | Kind::End) || line.tokens.len() > LONGEST_TITLE {
                return Ok(line);
            }
        }
    }

    fn role(&self) -> Role {
        let first = &self.tokens[0];
        let opens = first.kind == Kind::Open;
        if matches!(first.kind, Kind::Comment | Kind::LineEnd | Kind::End) {
            Role::Empty
        } else if self.words == 0 || self.tokens.len() > LONGEST_TITLE {
            Role::Data
        } else if first.text == b"{" {
            Role::Refused(Problem::NotOneList)
        } else if self.numbers == 0 {
            Role::Title
        } else if opens || (self.starts_with_number && self.cells() > 1) {
            Role::Data
        } else if self.most_numbers_in_a_row > 2 {
            if self.starts_with_number {
                Role::Data
            } else {
                Role::Refused(Problem::TitleOrData)
            }
        } else if self.words > self.numbers && self.cells() == 1 || self.words > self.numbers + 1 {
            Role::Title
        } else {
            Role::DoubtfulTitle
        }
    }

    fn last(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1]
    }

    fn cells(&self) -> u64 {
        let fields = self.tokens.iter().filter(|token| token.kind == Kind::Field);
        let starts_cell =
            |token: &&Token| token.gap.splits_cells() && (token.gap.quote || !token.gap.in_quotes);
        1 + fields.skip(1).filter(starts_cell).count() as u64
    }

    fn text(&self) -> Vec<u8> {
        let mut text = Vec::new();
        for token in &self.tokens {
            token.gap.write_to(&mut text);
            text.extend(&token.text);
        }
        text.trim_ascii().to_vec()
    }

    fn error(&self, problem: Problem) -> Error {
        Error::text(self.last().line, &self.text(), problem)
    }
}
