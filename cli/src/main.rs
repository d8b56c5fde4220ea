//! `pbits`: builds, queries, inspects and compares succinct bit vectors, and searches text.

mod arguments;
mod build;
mod combine;
mod compare;
mod completions;
mod dump;
mod failure;
mod info;
mod input;
mod interrupt;
mod kind;
mod output;
mod query;
mod saved;
mod source;
mod terminal;
mod text;
mod words;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

fn main() -> ExitCode {
    interrupt::exit_on_refused_allocation();
    let outcome = match Arguments::parse().command {
        Command::Build {
            source,
            output,
            kind,
        } => build::run(&source, &output, kind),
        Command::Query {
            file,
            operation,
            numbers,
        } => query::run(&file, operation, &numbers),
        Command::Info { file, json } => info::run(&file, json),
        Command::Dump { file, format } => dump::run(&file, format),
        Command::Combine(arguments) => combine::run(&arguments),
        Command::Compare { source, json } => compare::run(&source, json),
        Command::Index(arguments) => text::index::run(&arguments),
        Command::Search(arguments) => text::search::run(&arguments),
        Command::Extract(arguments) => text::extract::run(&arguments),
        Command::Completions { shell } => completions::run(shell),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
