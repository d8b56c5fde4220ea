//! Turns the raw samples of the pareto-bits experiments into tables, verdicts and figures.

mod checks;
mod claims;
mod control;
mod data;
mod field;
mod figure;
mod files;
mod format;
mod goals;
mod machines;
mod model;
mod pages;
mod paper;
mod plots;
mod provenance;
mod readme;
mod runs;
mod stats;
#[cfg(test)]
#[path = "../tests/synthetic/mod.rs"]
mod synthetic;
mod table;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use pareto_bits_samples::Experiment;

use pages::Report;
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
    /// A Markdown file whose marked regions "findings", "verdicts", "leads", "headline" and "brief"
    /// to rewrite
    #[arg(long, value_name = "FILE")]
    readme: Option<PathBuf>,
    /// Sum up only this experiment, paper or compare [default: both]
    #[arg(long, value_name = "EXPERIMENT")]
    summary: Option<Experiment>,
}

fn main() -> ExitCode {
    match report(&Options::parse()) {
        Ok(summary) => {
            // The files are written; a reader who closes the pipe early loses nothing.
            let _ = write!(io::stdout(), "{summary}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Writes the files, and gives the summary for the terminal.
fn report(options: &Options) -> Result<String> {
    let runs = Runs::read(&options.results, options.machine.as_deref())?;
    let report = Report::new(&runs)?;
    let readme = options
        .readme
        .as_deref()
        .map(|path| Readme::prepare(path, &report.regions()?))
        .transpose()?;
    report.files.write(&options.output)?;
    let done = readme.map(Readme::write).transpose()?;
    report.summary(options.summary, &options.output, &done.unwrap_or_default())
}
