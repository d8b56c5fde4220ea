//! Turns the raw samples of the pareto-bits experiments into tables, verdicts and figures.

mod claims;
mod data;
mod field;
mod figure;
mod files;
mod format;
mod machines;
mod model;
mod pages;
mod paper;
mod plots;
mod provenance;
mod readme;
mod runs;
mod stats;
mod summary;
#[cfg(test)]
#[path = "../tests/synthetic/mod.rs"]
mod synthetic;
mod table;
mod targets;
mod unit;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use pareto_bits_samples::Experiment;

use readme::Readme;
use runs::Runs;

/// Turns raw samples into tables, verdicts and figures. It measures nothing.
#[derive(Parser)]
#[command(version)]
struct Options {
    /// The raw samples, in one folder for each machine
    #[arg(long, value_name = "DIR")]
    results: PathBuf,
    /// Where to write the folders paper-tables and figures
    #[arg(long, value_name = "DIR")]
    output: PathBuf,
    /// The machine to report on [default: the one measured last]
    #[arg(long, value_name = "NAME")]
    machine: Option<String>,
    /// A Markdown file whose marked regions "leads", "headline" and "verdicts" to rewrite
    #[arg(long, value_name = "FILE")]
    readme: Option<PathBuf>,
    /// Sum up only this experiment, paper or compare [default: both]
    #[arg(long, value_name = "EXPERIMENT")]
    summary: Option<Experiment>,
}

fn main() -> ExitCode {
    match report(&Options::parse()) {
        Ok(lines) => {
            // The files are written; a reader who closes the pipe early loses nothing.
            let _ = writeln!(io::stdout(), "{}", lines.join("\n"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn report(options: &Options) -> Result<Vec<String>> {
    let runs = Runs::read(&options.results, options.machine.as_deref())?;
    let readme = options
        .readme
        .as_deref()
        .map(|path| Readme::prepare(path, &runs))
        .transpose()?;
    let files = pages::generate(&runs)?;
    files.write(&options.output)?;
    let mut lines = summary::findings(&runs, options.summary);
    lines.extend(readme.map(Readme::write).transpose()?);
    lines.extend(summary::where_to_look(
        &files,
        &options.output,
        options.summary,
    ));
    Ok(lines.iter().map(|line| table::one_line(line)).collect())
}
