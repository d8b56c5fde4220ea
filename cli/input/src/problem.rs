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
    /// `NA` or `""` among bits.
    MissingBit,
    /// An empty row among bits that have a row each.
    EmptyRow,
    /// `True` among positions.
    Boolean,
    /// The `...` of a long array that was printed.
    Abridged,
    /// `12-10`.
    BackwardRange,
    /// `10..12` or `10:12`.
    UnclearRange,
    /// Rows of several numbers, where ranges were expected.
    ColumnsOfRanges,
    /// A first row that could hold names or values.
    HeaderOrData,
    /// A first row that starts with `#`.
    CommentOrData,
    /// A row that two delimiters divide equally well.
    Delimiters,
    /// A header with the wanted name twice.
    RepeatedName,
    /// A row with more or fewer cells than the first.
    RowWidth,
    /// An unnamed first column that does not count the rows.
    NotRowNumbers,
    /// A last row like `Total,20`.
    TotalRow,
    /// A quote that takes in the rows below it.
    StrayQuote,
    /// `chr1 10 12`.
    BedIntervals,
    /// `[1] 3 17`.
    PrintedIndex,
    /// `+-----+`, `(2 rows)`.
    Frame,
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
            Self::Range => {
                "looks like a range, not a position. Use --format ranges, which reads `10-12` as \
                 10, 11 and 12"
            }
            Self::NotDecimal => "is not a number in the digits 0 to 9. Correct or remove it",
            Self::Missing => {
                "marks a missing or failed value, not a position. Fill it in or remove it"
            }
            Self::Word => {
                "is a word among the numbers. In a table, choose a column with --column; \
                 otherwise correct it, or start its line with `# ` if that holds no data"
            }
            Self::TitleOrData => {
                "has both words and numbers, so it could be a title or hold data. Start a title \
                 with `#`; in a table, choose a column with --column; otherwise remove the words"
            }
            Self::OnlyText => {
                "is text, and no positions follow it. Check the file and --format; for a header \
                 above an empty list, give --len"
            }
            Self::GroupedDigits => {
                "has separators between its digits. Save it without them; if they divide the \
                 columns of a table, give --delimiter"
            }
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
                "is ambiguous: it could have a decimal comma, or be two numbers. Save whole \
                 numbers without decimals, with one kind of separator"
            }
            Self::Columns => {
                "is ambiguous: the file has several columns. Choose one with --column NAME or \
                 --column N, counted from 1; if every value belongs to one list, put them all \
                 inside one pair of [ ]"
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
                "is not text, and the file is of no kind that is recognised. If it holds nothing \
                 but bits, eight to a byte, use --format raw; for an SDSL bit_vector, --format \
                 sdsl. Save binary integers as text or as a NumPy .npy file"
            }
            Self::NotABit => {
                "is neither 0 nor 1. In a table, choose the column of bits with --column; start a \
                 title above the header with `#`; for positions use --format positions"
            }
            Self::MissingBit => {
                "is a missing value, and skipping it would move every later bit. Fill in 0 or 1"
            }
            Self::EmptyRow => {
                "is empty, so it could be a missing value, and skipping that would move every \
                 later bit. Fill in 0 or 1, or remove the row if it stands for nothing"
            }
            Self::Boolean => "holds true or false, not a position. Use --format bits",
            Self::Abridged => {
                "stands for values that were left out in printing. Save the array to a file, as \
                 with `numpy.save`"
            }
            Self::BackwardRange => "ends before it starts. Write both ends in full, the lesser first",
            Self::UnclearRange => {
                "does not say where it ends. Write the first and the last position with a dash: \
                 `10-12` is 10, 11 and 12"
            }
            Self::ColumnsOfRanges => {
                "is ambiguous: the file has several columns. If they are the ends of ranges, \
                 write each as `10-12`, with its last position; if one holds the ranges, choose \
                 it with --column; if all is one list, put it inside [ ]"
            }
            Self::HeaderOrData => {
                "could be a header or data. Start any title with `#`, and give --header if the \
                 first row then holds names, or --no-header if it does not"
            }
            Self::CommentOrData => {
                "could be a comment or the first row. For a row, give --no-header or put its first \
                 cell in quotes; for a comment, put a space after the `#`"
            }
            Self::Delimiters => {
                "is ambiguous: more than one character could divide its cells. Name the right one \
                 with --delimiter"
            }
            Self::RepeatedName => "has that name twice. Give --column a number, counted from 1",
            Self::RowWidth => {
                "has more or fewer cells than the first line. Start a title or a total with `#`, \
                 save numbers without separators, and quote cells that hold one. If the row is \
                 divided wrongly, give --delimiter"
            }
            Self::NotRowNumbers => {
                "does not go on counting the rows in its unnamed first column, so that may hold \
                 data, or rows may be missing. Choose a column with --column NAME or --column N"
            }
            Self::TotalRow => {
                "holds the total of the rows above it. Remove it; if it is data, change its label"
            }
            Self::StrayQuote => {
                "opens a quote that takes in the rows below it. Close or remove the quote; if the \
                 row is divided wrongly, give --delimiter"
            }
            Self::BedIntervals => {
                "looks like a row of BED intervals, whose ends are excluded. For one chromosome, \
                 pipe it through `awk '$1 == \"chr1\" && $3 > $2 { printf \"%s-%.0f\\n\", $2, $3 - 1 }'`, \
                 and read `-` with --format ranges; for one column, give --column"
            }
            Self::PrintedIndex => {
                "starts with the index that R prints before each line. Save the vector with \
                 `write.csv`, or remove every index in [ ]"
            }
            Self::Frame => {
                "is part of the frame of a printed table. Choose a column with --column, or \
                 export the table as CSV"
            }
        })
    }
}
