//! The measuring program.

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match pareto_bits_measure::run(pareto_bits_measure::Command::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
