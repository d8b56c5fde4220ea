//! One of the first lines of a text, and whether it holds words or values.

use crate::cells::lexer::{Kind, Lexer, Token, starts_comment};
use crate::cells::text::Text;
use crate::column::{Meaning, truth};
use crate::{Error, Problem};

/// A line with more fields than this is no title.
const LONGEST_TITLE: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Title,
    /// Like `Table 1`: a title only if a blank line or a header sets it apart from the data.
    DoubtfulTitle,
    /// The last line above the data.
    Header,
    Data,
    Refused(Problem),
}

#[derive(Default)]
pub(in crate::cells) struct Line {
    pub number: u64,
    /// Without its line end.
    pub text: Vec<u8>,
    /// It goes on beyond `text`.
    pub is_cut: bool,
    pub follows_empty_row: bool,
    pub follows_rule: bool,
    pub first: Token,
    pub words: usize,
    /// Fields that are values, or were meant to be.
    pub values: usize,
    /// The values like `true` or `NA`, which may also be words.
    spelled_values: usize,
    most_values_in_a_row: usize,
    starts_with_value: bool,
    /// The groups of fields between commas, semicolons, bars and tabs.
    pub cells: usize,
}

impl Line {
    /// In a row of a table, a comment can start only the line.
    pub fn new(number: u64, text: &[u8], is_row: bool, meaning: Meaning) -> Result<Self, Error> {
        let mut line = Self {
            number,
            text: text.to_vec(),
            ..Self::default()
        };
        let mut lexer = Lexer::new(Text::of_decoded(text, number), meaning);
        lexer.has_comments = !is_row || starts_comment(text.trim_ascii_start(), meaning);
        lexer.next(&mut line.first)?;
        let (mut token, mut in_a_row) = (line.first.clone(), 0);
        while token.kind != Kind::End && line.words + line.values <= LONGEST_TITLE {
            if token.kind == Kind::Field {
                let gap = token.gap;
                let splits = (gap.marks > 0 || gap.tabs > 0) && !gap.is_within_quotes();
                line.cells += usize::from(splits || line.cells == 0);
                in_a_row = if line.count(&token.text, meaning) {
                    in_a_row + 1
                } else {
                    0
                };
                line.most_values_in_a_row = line.most_values_in_a_row.max(in_a_row);
            }
            lexer.next(&mut token)?;
        }
        Ok(line)
    }

    /// Counts a field, and says whether it is a value.
    fn count(&mut self, field: &[u8], meaning: Meaning) -> bool {
        let is_spelled = field[0].is_ascii_alphabetic() && !field.iter().any(u8::is_ascii_digit);
        // The `2` of `Table 2` cannot be a bit.
        let is_part_of_title = meaning == Meaning::Bits
            && self.words > 0
            && field[0].is_ascii_digit()
            && meaning.parse(field).is_err();
        if meaning.is_word(field) || is_part_of_title {
            self.words += 1;
            return false;
        }
        self.starts_with_value |= self.words == 0;
        self.values += 1;
        self.spelled_values += usize::from(is_spelled && meaning == Meaning::Bits);
        true
    }

    /// Above digits or a rule, the `no` of `no gaps` is a word, and so is a lone `true`.
    pub fn read_in_light_of(&mut self, next: &Self) {
        let are_names = self.words > 0 || truth(&self.first.text).is_some();
        if are_names && (next.follows_rule || (next.values > 0 && next.spelled_values == 0)) {
            self.words += self.spelled_values;
            self.values -= std::mem::take(&mut self.spelled_values);
        }
    }

    /// Whether `next` looks more like a header than this line does.
    pub fn is_title_above(&self, next: &Self) -> bool {
        let is_set_apart = self.values == 0 && next.follows_empty_row;
        self.words > 0 && next.is_only_words() && (is_set_apart || self.cells < next.cells)
    }

    /// A comment without its first character.
    pub fn uncommented(&self) -> Self {
        let text = self.text.trim_ascii_start().get(1..).unwrap_or_default();
        Self {
            number: self.number,
            text: text.trim_ascii_start().to_vec(),
            ..Self::default()
        }
    }

    pub fn is_comment(&self) -> bool {
        self.first.kind == Kind::Comment
    }

    pub fn is_empty(&self) -> bool {
        self.first.kind == Kind::End && !self.is_cut
    }

    pub fn is_only_words(&self) -> bool {
        self.words > 0 && self.values == 0
    }

    /// What the line is, if the user has said nothing about a header or a column.
    pub(super) fn role(&self, meaning: Meaning) -> Role {
        if self.words + self.values > LONGEST_TITLE || self.is_cut {
            Role::Data
        } else if meaning == Meaning::Bits {
            self.role_above_bits()
        } else {
            self.role_above_positions()
        }
    }

    /// Skipping a bit would move all the others, so nothing doubtful passes for a title.
    fn role_above_bits(&self) -> Role {
        let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
        if self.is_only_words() && self.text.iter().any(is_letter) {
            Role::Title
        } else if self.values > 0 && !self.starts_with_value {
            Role::Refused(Problem::TitleOrData)
        } else {
            Role::Data
        }
    }

    fn role_above_positions(&self) -> Role {
        let (words, values) = (self.words, self.values);
        let has_list = self.most_values_in_a_row > 2;
        if self.is_only_words() {
            Role::Title
        } else if words == 0
            || self.first.kind == Kind::Open
            || self.starts_with_value && (self.cells > 1 || has_list)
        {
            Role::Data
        } else if has_list {
            Role::Refused(Problem::TitleOrData)
        } else if words > values && self.cells == 1 || words > values + 1 {
            Role::Title
        } else {
            Role::DoubtfulTitle
        }
    }

    pub fn error(&self, problem: Problem) -> Error {
        Error::text(self.number, self.text.trim_ascii(), problem)
    }
}
