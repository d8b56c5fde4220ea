//! One of the first lines of a text, and whether it holds words or values.

use crate::cells::lexer::{Kind, Lexer, Token};
use crate::cells::text::Text;
use crate::column::{Meaning, truth};
use crate::{Error, Problem};

/// A line with more fields than this is no title.
const LONGEST_TITLE: usize = 256;
/// The fields are counted in this many bytes of a line.
const COUNTED_BYTES: usize = 1 << 16;

#[derive(Clone, Default)]
pub(super) struct Line<'a> {
    pub number: u64,
    /// Its offset in the head, and that of the next line.
    pub start: usize,
    pub end: usize,
    /// It has no line end.
    pub text: &'a [u8],
    /// The line goes on beyond `text`.
    pub is_cut: bool,
    /// It has a control character, which the parser will report.
    pub is_binary: bool,
    pub follows_empty_row: bool,
    pub follows_comment: bool,
    pub first: Token,
    pub words: usize,
    /// The fields that are values, or were meant to be.
    pub values: usize,
    /// The values like `true` or `NA`, which may also be words.
    spelled_values: usize,
    most_values_in_a_row: usize,
    pub starts_with_value: bool,
    /// The groups of fields between commas, semicolons, bars and tabs.
    pub cells: usize,
}

impl<'a> Line<'a> {
    /// `text` includes any line end.
    pub fn new(number: u64, start: usize, text: &'a [u8], meaning: Meaning) -> Self {
        let mut line = Self {
            number,
            start,
            end: start + text.len(),
            text: text.strip_suffix(b"\n").unwrap_or(text),
            ..Self::default()
        };
        if line.count_fields(meaning).is_err() {
            (line.is_binary, line.first.kind) = (true, Kind::Field);
        }
        line
    }

    fn count_fields(&mut self, meaning: Meaning) -> Result<(), Error> {
        let counted = &self.text[..self.text.len().min(COUNTED_BYTES)];
        let mut lexer = Lexer::new(Text::of_decoded(counted, self.number), meaning);
        lexer.next(&mut self.first)?;
        let (mut token, mut in_a_row) = (self.first.clone(), 0);
        while token.kind != Kind::End && !self.is_too_long_for_title() {
            if token.kind == Kind::Field {
                let gap = token.gap;
                let splits = (gap.marks > 0 || gap.tabs > 0) && !gap.is_within_quotes();
                self.cells += usize::from(splits || self.cells == 0);
                let is_value = self.count(&token.text, meaning);
                in_a_row = if is_value { in_a_row + 1 } else { 0 };
                self.most_values_in_a_row = self.most_values_in_a_row.max(in_a_row);
            }
            lexer.next(&mut token)?;
        }
        Ok(())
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
    pub fn reread_above(&mut self, next: &Self, has_rule_between: bool) {
        let are_names = self.words > 0 || truth(&self.first.text).is_some();
        if are_names && (has_rule_between || (next.values > 0 && next.spelled_values == 0)) {
            self.words += self.spelled_values;
            self.values -= std::mem::take(&mut self.spelled_values);
        }
    }

    pub fn is_too_long_for_title(&self) -> bool {
        self.is_cut || self.words + self.values > LONGEST_TITLE
    }

    pub fn is_only_words(&self) -> bool {
        self.words > 0 && self.values == 0
    }

    /// Whether it has three values in a row, as no title does.
    pub fn has_list(&self) -> bool {
        self.most_values_in_a_row > 2
    }

    pub fn error(&self, problem: Problem) -> Error {
        Error::text(self.number, self.text.trim_ascii(), problem)
    }
}
