//! What can be wrong with a piece of text, and how to mend it.

use std::fmt;

/// What is wrong with a piece of text. It displays as the rest of a sentence that starts with
/// that text.
///
/// ```
/// use pareto_bits_input::{Problem, parse_number};
///
/// assert_eq!(parse_number("1.5"), Err(Problem::Fraction));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// `-3`.
    Negative,
    /// `1.5`.
    Fraction,
    /// More than 64 bits hold.
    Overflow,
    /// `1.23457E+11`.
    Rounded,
    /// `3-7`.
    Range,
    /// `12abc`, `0x10`.
    NotDecimal,
    /// `NaN`, `#N/A`.
    Missing,
    /// A word among the numbers.
    Word,
    /// `Table 1` directly above the numbers.
    TitleOrData,
    /// Text, and no number below it.
    OnlyText,
    /// `1'234`, `1.234.567`.
    GroupedDigits,
    /// `1,234`.
    Thousands,
    /// `70.000`.
    ThousandsPoint,
    /// `1,5;2,5`.
    DecimalComma,
    /// Rows of several numbers.
    Columns,
    /// `0110100`.
    LooksLikeBits,
    /// `010` among numbers of other widths.
    LeadingZero,
    /// A list within or after another, or a JSON object.
    NotOneList,
    /// A bracket without its partner.
    Unbalanced,
    /// A control character.
    Binary,
    /// Neither `0` nor `1` in text of bits.
    NotABit,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Negative => "is negative. Positions count from 0: correct or remove it",
            Self::Fraction => {
                "is not a whole number. Correct it; if the point separates thousands, remove the \
                 point"
            }
            Self::Overflow => "is too large for a position. Check for a missing separator",
            Self::Rounded => {
                "is in scientific notation and may have lost its last digits. Save the numbers \
                 with all their digits"
            }
            Self::Range => "looks like a range, not a position. List each position in it",
            Self::NotDecimal => "is not a number in the digits 0 to 9. Correct or remove it",
            Self::Missing => {
                "marks a missing or failed value, not a position. Fill it in or remove it"
            }
            Self::Word => {
                "is a word among the numbers. Remove it or its column, or start a comment with `#`"
            }
            Self::TitleOrData => {
                "has both words and numbers, so it could be a title or hold positions. Start a \
                 title with `#`; otherwise remove the words, or their column"
            }
            Self::OnlyText => {
                "is text, and no positions follow it. Check the file and --format; for a header \
                 above an empty list, give --len"
            }
            Self::GroupedDigits => "has separators between its digits. Save it without them",
            Self::Thousands => {
                "is ambiguous: it could be a number with thousands separators, or several \
                 positions. Save numbers without thousands separators; write several positions \
                 one a line, or inside [ ]"
            }
            Self::ThousandsPoint => {
                "is ambiguous: the point could separate thousands or decimals. Save the numbers \
                 without a point"
            }
            Self::DecimalComma => {
                "is ambiguous: the comma could mark decimals or separate positions. Save whole \
                 numbers, with one kind of separator"
            }
            Self::Columns => {
                "is ambiguous: the file has several columns, and any or all of them could be \
                 positions. Keep only the column of positions (`cut -d, -f2` keeps the second); \
                 if every number is a position, put the whole list inside [ ]"
            }
            Self::LooksLikeBits => {
                "is ambiguous: it could be bits rather than positions. For bits use --format \
                 bits; for positions, remove leading zeros and repeats and put the list inside [ ]"
            }
            Self::LeadingZero => {
                "is ambiguous: it has a leading zero, so it could be bits, octal or part of a \
                 longer number. Remove the zero, or use --format bits"
            }
            Self::NotOneList => {
                "is not part of one flat list. Save a single array of positions, such as [3, 17]"
            }
            Self::Unbalanced => {
                "has no matching bracket, so the file may be cut short. Save the whole list again"
            }
            Self::Binary => {
                "is not text. For a binary file use --format raw, --format sdsl or --format roaring"
            }
            Self::NotABit => "is neither 0 nor 1. For a list of positions use --format positions",
        })
    }
}
