//! Runs the paper's five correctness suites.

mod suites;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use pareto_bits::lab::KernelKind;
use pareto_bits_samples::{Suite, VerifyCount, write_csv};
use pareto_bits_verify::{Failure, Subject, subjects};

use suites::{Case, Extent};

/// Compares every query of every bit vector with a plain scan: as published, as tuned, and on each
/// kernel that this CPU supports.
///
/// Exits with 1 on a wrong answer, and with 2 on any other error.
#[derive(Parser)]
#[command(version)]
struct Options {
    /// Run a sample of each suite
    #[arg(long)]
    quick: bool,
    /// Write the counts to this CSV file too
    #[arg(long, value_name = "FILE.csv")]
    output: Option<PathBuf>,
    /// The seed of the random vectors
    #[arg(long, value_name = "N", default_value_t = 42)]
    seed: u64,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let extent = if options.quick {
        Extent::QUICK
    } else {
        Extent::FULL
    };
    let subjects = subjects();
    let kernels: Vec<_> = KernelKind::supported().map(KernelKind::name).collect();
    say(&format!(
        "Checking {} forms of the bit vectors against a plain scan, with seed {}.\n\
         Kernels forced in turn: {}. The library chooses {}.\n",
        subjects.len(),
        options.seed,
        kernels.join(", "),
        KernelKind::active().name(),
    ));
    say_row("suite", "vectors", "comparisons", "failures");

    // A panic is reported once, as a failure, and not at every step of shrinking.
    std::panic::set_hook(Box::new(|_| {}));
    let mut counts = Vec::new();
    for &suite in Suite::ALL {
        let (count, failure) = run(suite, suites::cases(suite, extent, options.seed), &subjects);
        say_counts(suite.id(), std::slice::from_ref(&count));
        if let Some(failure) = failure {
            eprintln!("error: suite {suite}, --seed {}: {failure}", options.seed);
        }
        counts.push(count);
    }
    drop(std::panic::take_hook());
    say_counts("total", &counts);

    let written = options
        .output
        .map_or(Ok(()), |path| write_csv(&path, &counts));
    if let Err(error) = &written {
        eprintln!("error: {error}");
    }
    if counts.iter().any(|count| count.failures > 0) {
        ExitCode::FAILURE
    } else if written.is_err() {
        ExitCode::from(2)
    } else {
        ExitCode::SUCCESS
    }
}

/// Runs a suite to its end or to its first failure.
fn run(
    suite: Suite,
    cases: impl Iterator<Item = Case>,
    subjects: &[Subject],
) -> (VerifyCount, Option<Failure>) {
    let mut count = VerifyCount {
        suite,
        vectors: 0,
        assertions: 0,
        failures: 0,
    };
    for case in cases {
        count.vectors += 1;
        for &subject in subjects {
            match subject.check(&case.oracle) {
                Ok(compared) => count.assertions += compared,
                Err(fault) => {
                    count.assertions += 1;
                    count.failures += 1;
                    return (count, Some(Failure::shrink(subject, &case.bits, fault)));
                }
            }
        }
    }
    (count, None)
}

fn say_counts(name: &str, counts: &[VerifyCount]) {
    let sum = |field: fn(&VerifyCount) -> u64| with_commas(counts.iter().map(field).sum());
    say_row(
        name,
        &sum(|count| count.vectors),
        &sum(|count| count.assertions),
        &sum(|count| count.failures),
    );
}

fn say_row(name: &str, vectors: &str, comparisons: &str, failures: &str) {
    say(&format!(
        "{name:<18} {vectors:>9} {comparisons:>15} {failures:>9}"
    ));
}

/// The verdict is the exit status, so a closed pipe is no reason to stop.
fn say(line: &str) {
    let _ = writeln!(io::stdout(), "{line}");
}

fn with_commas(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use pareto_bits::{DenseBitVec, Kind};
    use pareto_bits_verify::Form;

    use super::*;

    #[test]
    fn a_suite_stops_at_a_failure_and_counts_it() {
        let forgetful = Subject::new(Kind::Dense, Form::Tuned, |mut bits, _| {
            let _ = bits.set(0, false);
            Box::new(DenseBitVec::from(bits))
        });
        let cases = suites::cases(Suite::Exhaustive, Extent::FULL, 0);
        let (count, failure) = run(Suite::Exhaustive, cases, &[forgetful]);
        assert_eq!((count.vectors, count.failures), (2, 1));
        assert_eq!(failure.unwrap().bits, [true]);
    }

    #[test]
    fn numbers_are_grouped() {
        assert_eq!(
            [0, 999, 78_000_045].map(with_commas),
            ["0", "999", "78,000,045"]
        );
    }
}
