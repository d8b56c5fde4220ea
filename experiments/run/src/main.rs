//! Runs the experiments from end to end: build, verify, measure, report.

mod folders;
mod options;
mod programs;
mod sdsl;

use std::fs;
use std::path::Path;
use std::process::{Command as Process, ExitCode};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use pareto_bits_machine::Sdsl;
use pareto_bits_samples::Experiment;

use folders::Folders;
use options::{Command, Destination, Files, Length, Measure, option};
use programs::{Checkout, Flavour, MEASURE, REPORT, Rivals, VERIFY, obtain, other_builds, run};

fn main() -> ExitCode {
    match dispatch(Command::parse(), Checkout::find().as_ref()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(command: Command, checkout: Option<&Checkout>) -> Result<()> {
    match command {
        Command::Reproduce(options) => reproduce(&options, checkout),
        Command::Compare { measure, files } => compare(&measure, &files, checkout),
        Command::Report(destination) => {
            let folders = Folders::new(&destination, checkout)?;
            let [reporter] = obtain(checkout, Flavour::Unoptimized, [REPORT], Rivals::StandIns)?;
            report(&reporter, &destination, &folders, None)
        }
        Command::Sdsl(options) => sdsl::fetch(&options, checkout),
        Command::Bench { arguments } => {
            let checkout =
                checkout.context("the benches run only in a checkout, through `just bench`")?;
            run(checkout
                .cargo("bench", Flavour::Native, &[MEASURE], Rivals::Field)
                .arg("--")
                .args(arguments))
        }
        Command::Tune { arguments } => {
            let [measurer] = obtain(checkout, Flavour::Native, [MEASURE], Rivals::Field)?;
            run(Process::new(measurer)
                .arg("tune")
                .args(sdsl_folders(checkout))
                .args(arguments))
        }
    }
}

fn reproduce(options: &Measure, checkout: Option<&Checkout>) -> Result<()> {
    let folders = prepare(options, checkout)?;
    step(1, 4, "Preparing the programs");
    let [measurer, verifier] = obtain(
        checkout,
        Flavour::Native,
        [MEASURE, VERIFY],
        Rivals::StandIns,
    )?;
    let [reporter] = obtain(checkout, Flavour::Unoptimized, [REPORT], Rivals::StandIns)?;

    step(2, 4, "Checking the structures against a plain scan");
    let counts = tempfile::tempdir()?;
    let counts_file = counts.path().join("verify.csv");
    let quick = (options.destination.length == Length::Quick).then_some("--quick");
    run(Process::new(verifier)
        .args(quick)
        .arg("--output")
        .arg(&counts_file))?;

    step(3, 4, MEASURING);
    run(
        measure(&measurer, Experiment::Paper, options, &folders, checkout)
            .args(option("verify", [counts_file])),
    )?;

    step(4, 4, "Writing tables and figures");
    report(
        &reporter,
        &options.destination,
        &folders,
        Some(Experiment::Paper),
    )
}

fn compare(options: &Measure, files: &Files, checkout: Option<&Checkout>) -> Result<()> {
    let folders = prepare(options, checkout)?;
    step(1, 3, "Preparing the programs");
    let [measurer] = obtain(checkout, Flavour::Native, [MEASURE], Rivals::FieldAndAwry)?;
    let mut builds = Vec::new();
    if let Some(checkout) = checkout {
        for (name, flavour) in other_builds() {
            builds.extend(option(
                name,
                checkout.build(flavour, [MEASURE], Rivals::Field)?,
            ));
        }
    }
    let [reporter] = obtain(checkout, Flavour::Unoptimized, [REPORT], Rivals::StandIns)?;

    step(2, 3, MEASURING);
    let mut command = measure(&measurer, Experiment::Compare, options, &folders, checkout);
    run(command.args(files.arguments()).args(builds))?;

    step(3, 3, "Writing tables and figures");
    report(
        &reporter,
        &options.destination,
        &folders,
        Some(Experiment::Compare),
    )
}

const MEASURING: &str =
    "Measuring. Leave the machine idle; if this is interrupted, the same command resumes it";

fn step(number: u32, of: u32, what: &str) {
    eprintln!("== {number}/{of} {what}");
}

/// Says what is amiss while the user is still watching, before minutes go into building.
fn prepare(options: &Measure, checkout: Option<&Checkout>) -> Result<Folders> {
    let folders = Folders::new(&options.destination, checkout)?;
    fs::create_dir_all(&folders.results)
        .and_then(|()| tempfile::tempfile_in(&folders.results))
        .with_context(|| format!("cannot write to {}", folders.results.display()))?;
    pareto_bits_machine::prepare().map_err(anyhow::Error::msg)?;
    if !options.no_sdsl
        && let Err(reason) = Sdsl::find(checkout.map(Checkout::sdsl).as_deref())
    {
        eprintln!("warning: {}", Sdsl::warning(&reason));
        ensure!(!options.require_sdsl, "SDSL is required, but {reason}");
    }
    Ok(folders)
}

/// Where the checkout keeps SDSL's headers and the compiled driver.
fn sdsl_folders(checkout: Option<&Checkout>) -> Vec<std::ffi::OsString> {
    let cache = checkout.map(|checkout| checkout.target.join("sdsl"));
    let fetched = checkout.map(Checkout::sdsl);
    [option("cache", cache), option("sdsl", fetched)].concat()
}

fn measure(
    program: &Path,
    experiment: Experiment,
    options: &Measure,
    folders: &Folders,
    checkout: Option<&Checkout>,
) -> Process {
    let mut command = Process::new(program);
    command
        .arg(experiment.id())
        .args(option("results", [&folders.results]))
        .args(options.arguments());
    command
        .args(sdsl_folders(checkout))
        .args(option("commit", checkout.and_then(Checkout::commit)));
    command
}

/// The closing summary is of the experiment that was `measured`, or else of all.
fn report(
    program: &Path,
    destination: &Destination,
    folders: &Folders,
    measured: Option<Experiment>,
) -> Result<()> {
    let arguments = [
        option("results", [&folders.results]),
        option("output", [&folders.output]),
        option("machine", &destination.machine),
        option("readme", &folders.readme),
        option("summary", measured.map(Experiment::id)),
    ];
    run(Process::new(program).args(arguments.concat()))
}
