//! `pbits combine`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use pareto_bits::{CompressedBitVec, Kind, RankSelect};

use crate::failure::{Cause, Failure};
use crate::output::Output;
use crate::saved::SavedFile;
use crate::terminal::is_standard_stream;

#[derive(Args)]
pub struct Arguments {
    /// Which ones to keep
    #[arg(value_enum)]
    operator: Operator,
    /// Files that `pbits build` wrote, of any kind; shorter ones are padded with zeros
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The compressed index to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Operator {
    /// Those in every file
    And,
    /// Those in any file
    Or,
    /// Those in an odd number of the files
    Xor,
    /// Those in the first file and in no other
    Minus,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let files = || arguments.files.iter().map(PathBuf::as_path);
    if files().filter(|file| is_standard_stream(file)).count() > 1 {
        let message = "standard input can be read only once. Give `-` for one file at most";
        return Err(Failure::new(Cause::Usage, message));
    }
    let output = Output::prepare(&arguments.output, files())?;
    output.save(&combine(arguments.operator, &arguments.files)?)
}

/// Combines one file or more. Halving the list keeps few of them open, and a growing union is rebuilt only
/// a logarithmic number of times.
fn combine(operator: Operator, files: &[PathBuf]) -> Result<CompressedBitVec, Failure> {
    if let [file] = files {
        return open(file);
    }
    let (middle, among_rest) = match operator {
        Operator::Minus => (1, Operator::Or),
        Operator::And | Operator::Or | Operator::Xor => (files.len() / 2, operator),
    };
    let left = combine(operator, &files[..middle])?;
    let right = combine(among_rest, &files[middle..])?;
    match operator {
        Operator::And => left.try_and(&right),
        Operator::Or => left.try_or(&right),
        Operator::Xor => left.try_xor(&right),
        Operator::Minus => left.try_minus(&right),
    }
    .map_err(|error| Failure::new(Cause::TooLarge, error))
}

/// Opens a bit vector, and compresses it if it is of another kind.
fn open(file: &Path) -> Result<CompressedBitVec, Failure> {
    let saved = SavedFile::find(file, "`pbits build`")?;
    if saved.kind == Kind::Compressed {
        return saved.open();
    }
    let bits = saved.open_bits()?;
    CompressedBitVec::from_ranges(RankSelect::runs(&bits), bits.len())
        .map_err(|error| Failure::from_library(file, error))
}
