//! The command line.

use std::path::PathBuf;

use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use pareto_bits_input::{Column, Notation, Problem, parse_number};

use crate::dump::DumpFormat;
use crate::kind::BitKind;
use crate::query::{Operation, OperationParser};
use crate::{combine, text};

const AFTER_HELP: &str = "\
Example:
  echo 3,17,64,1000 | pbits build - -o ones.pbits
  pbits query ones.pbits rank1 64
  pbits combine and ones.pbits others.pbits -o both.pbits
  pbits index notes/ -o notes.pbits
  pbits search notes.pbits 'some words'
  pbits index genome.fa.gz --fasta --memory 4GiB -o genome.pbits
  pbits search genome.pbits GATTACA --both-strands

Exit codes:
  0 success, 1 bad input or damaged file, 2 wrong usage, 3 cannot read or write,
  4 too large for memory or for the kind, 5 a wrong answer in `compare`";

/// Build, query, inspect and compare succinct bit vectors, and search text.
#[derive(Parser)]
#[command(name = "pbits", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build an index from your data or from another index, and save it
    Build {
        #[command(flatten)]
        source: Source,
        /// The file to write, or `-` for standard output
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// The structure to build; `pbits compare` helps to choose
        #[arg(long, value_enum, default_value_t = BitKind::Dense)]
        kind: BitKind,
    },
    /// Answer queries, one answer a line, `none` if there is none
    Query {
        /// A file that `pbits build` wrote
        file: PathBuf,
        /// What to ask
        #[arg(value_parser = OperationParser)]
        operation: Operation,
        /// The arguments; without any, they are read from standard input
        #[arg(value_name = "N", value_parser = number, allow_negative_numbers = true)]
        numbers: Vec<u64>,
    },
    /// Show what a file holds, and its space by component
    Info {
        /// A file that pbits or the library wrote
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Write out the bits of an index, by default as the positions of the ones
    Dump {
        /// A file that `pbits build` wrote
        file: PathBuf,
        /// How to write them; `pbits build` reads each of these
        #[arg(long, value_enum, default_value_t = DumpFormat::Positions)]
        format: DumpFormat,
    },
    /// Intersect, unite or subtract indexes without unpacking them, and save the result
    Combine(combine::Arguments),
    /// Measure the space and speed of each kind on your data, and say which to pick
    Compare {
        #[command(flatten)]
        source: Source,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Index text or sequence files for many searches; for a few, grep is faster
    Index(text::index::Arguments),
    /// Count or list the matches of patterns in an index of text
    Search(text::search::Arguments),
    /// Write out a document, or a part of it, from an index of text
    Extract(text::extract::Arguments),
    /// Print a script that completes commands and options in your shell
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Args)]
pub struct Source {
    /// The data, or `-` for standard input; compression, .npy, Roaring and indexes are recognised
    pub input: PathBuf,
    /// The length in bits [default: the input's own, or its last position plus one]
    #[arg(long, value_name = "N", value_parser = length, allow_negative_numbers = true)]
    pub len: Option<usize>,
    /// How the input is written
    #[arg(long, value_parser = notation(), default_value = FORMATS[0].name)]
    pub format: Notation,
    /// The column of a table to read, by its name or by its number counted from 1
    #[arg(long, value_name = "NAME|N", value_hint = ValueHint::Other)]
    pub column: Option<Column>,
    /// The character between the cells of that table, or `tab` or `space` [default: found from its
    /// first rows]
    #[arg(long, value_name = "CHAR", value_parser = delimiter, requires = "column", value_hint = ValueHint::Other)]
    pub delimiter: Option<u8>,
    /// The first row holds names, even if they are numbers
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,
    /// The first row holds data, even if it has words
    #[arg(long)]
    pub no_header: bool,
}

/// A value of `--format`.
#[derive(Clone, Copy)]
struct Format {
    name: &'static str,
    notation: Notation,
    help: &'static str,
}

#[rustfmt::skip]
const FORMATS: [Format; 6] = [
    Format { name: "positions", notation: Notation::Positions, help: "Text that lists the positions of the ones, counted from 0" },
    Format { name: "ranges", notation: Notation::Ranges, help: "Positions, and ranges like 10-12 that include both ends" },
    Format { name: "bits", notation: Notation::Bits, help: "Text of 0 and 1, or of false and true" },
    Format { name: "raw", notation: Notation::Raw, help: "Bytes, least significant bit first" },
    Format { name: "sdsl", notation: Notation::Sdsl, help: "A serialized sdsl::bit_vector" },
    Format { name: "roaring", notation: Notation::Roaring, help: "A Roaring bitmap in the portable format" },
];

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &FORMATS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name).help(self.help))
    }
}

fn notation() -> impl TypedValueParser<Value = Notation> {
    EnumValueParser::new().map(|format: Format| format.notation)
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("write one ASCII character other than a quote, or `tab` or `space`"),
    }
}

fn number(text: &str) -> Result<u64, String> {
    parse_number(text).map_err(|problem| format!("it {}", as_argument(problem)))
}

/// What is wrong with text where only one number will do.
pub fn as_argument(problem: Problem) -> Problem {
    match problem {
        Problem::Range | Problem::Binary => Problem::NotDecimal,
        other => other,
    }
}

pub fn length(text: &str) -> Result<usize, String> {
    usize::try_from(number(text)?).map_err(|_| "it is too large for this machine".into())
}
