//! What one cell stands for.

use super::number::{self, Number};
use crate::{Notation, Problem};

/// The notations that text can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Positions,
    Ranges,
    Bits,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Value {
    Position(Number),
    /// Both ends are included.
    Range(Number, Number),
    /// One bit as a word or a decimal: `True`, `0.0`.
    Bit(bool),
    /// This many of the digits 0 and 1, perhaps with `_` or `'` between them.
    Digits(usize),
}

impl Meaning {
    pub fn of(notation: Notation) -> Option<Self> {
        match notation {
            Notation::Positions => Some(Self::Positions),
            Notation::Ranges => Some(Self::Ranges),
            Notation::Bits => Some(Self::Bits),
            Notation::Raw | Notation::Sdsl | Notation::Roaring => None,
        }
    }

    #[inline(always)]
    pub fn parse(self, text: &[u8]) -> Result<Value, Problem> {
        match self {
            Self::Positions => number::parse(text).map(Value::Position),
            Self::Ranges => number::parse(text)
                .map(Value::Position)
                .or_else(|problem| range(text, problem)),
            Self::Bits => bits(text),
        }
    }

    /// The problem of a table in which no column was chosen.
    pub fn several_columns(self) -> Problem {
        match self {
            Self::Positions | Self::Bits => Problem::Columns,
            Self::Ranges => Problem::ColumnsOfRanges,
        }
    }

    /// Whether it is no value, and was not meant to be one.
    pub fn is_word(self, text: &[u8]) -> bool {
        let is_word = matches!(number::parse(text), Err(Problem::Word)) && !text.is_empty();
        is_word && (self != Self::Bits || !(self.parse(text).is_ok() || is_prefixed_bits(text)))
    }
}

/// Reads `true` and `false`, as programming languages, spreadsheets and databases write them.
pub(crate) fn truth(text: &[u8]) -> Option<bool> {
    let is_any = |words: [&str; 3]| {
        words
            .iter()
            .any(|word| word.as_bytes().eq_ignore_ascii_case(text))
    };
    if is_any(["true", "t", "yes"]) {
        Some(true)
    } else {
        is_any(["false", "f", "no"]).then_some(false)
    }
}

/// Whether a cell could name a column: it has a letter, and is no value of any meaning. The short
/// words for true and false, like `f` and `no`, are likely names too.
pub(crate) fn is_name(text: &[u8]) -> bool {
    // Any byte beyond ASCII counts as a letter, since the code page is unknown.
    let has_letter = text
        .iter()
        .any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
    has_letter && Meaning::Positions.is_word(text) && (text.len() <= 3 || truth(text).is_none())
}

/// Whether it is like `b0110` or `mask=0110`, as opposed to the names `V1` and `bit10`.
fn is_prefixed_bits(text: &[u8]) -> bool {
    let digits = || text.iter().filter(|byte| byte.is_ascii_digit());
    digits().count() >= 3 && digits().all(|digit| b"01".contains(digit))
}

#[inline]
fn bits(text: &[u8]) -> Result<Value, Problem> {
    let count = |wanted: fn(&u8) -> bool| text.iter().filter(|byte| wanted(byte)).count();
    let digits = count(|byte| byte | 1 == b'1');
    if digits == text.len() || digits + count(|byte| matches!(byte, b'_' | b'\'')) == text.len() {
        return Ok(Value::Digits(digits));
    } else if let Some(bit) = truth(text) {
        return Ok(Value::Bit(bit));
    }
    // Rounding leaves `-0.0` behind.
    let (unsigned, greatest) = text.strip_prefix(b"-").map_or((text, 1), |rest| (rest, 0));
    match number::parse(unsigned) {
        Ok(number) if number.value <= greatest && !number.zero_padded => {
            Ok(Value::Bit(number.value == 1))
        }
        Err(problem @ (Problem::Missing | Problem::DecimalComma)) => Err(problem),
        _ => Err(Problem::NotABit),
    }
}

/// Reads `10-12`. As a number, the text had `problem`.
fn range(text: &[u8], problem: Problem) -> Result<Value, Problem> {
    let text = String::from_utf8_lossy(text);
    if !text.starts_with(|first: char| first.is_ascii_digit()) || problem == Problem::Word {
        return Err(problem);
    }
    let end = |text: &str| number::parse(text.trim().as_bytes());
    match text.split_once(['-', '\u{2013}']) {
        Some((first, last)) if !first.ends_with(['e', 'E']) && !last.is_empty() => {
            let (first, last) = (end(first)?, end(last)?);
            if first.value > last.value {
                return Err(Problem::BackwardRange);
            }
            Ok(Value::Range(first, last))
        }
        _ if text.contains("..") || text.contains(':') || text.ends_with('-') => {
            Err(Problem::UnclearRange)
        }
        _ => Err(problem),
    }
}
