//! The command line.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{Args, Parser};
use pareto_bits_samples::{Build, check_machine_name};

use crate::filters::{Files, Filters};

/// Times succinct structures against their rivals, checking every answer
#[derive(Debug, Parser)]
#[command(name = "pareto-bits-measure", version)]
pub enum Command {
    /// Measure the paper's grid
    Paper {
        /// The counts that pareto-bits-verify wrote, to be kept with the samples
        #[arg(long, value_name = "FILE")]
        verify: Option<PathBuf>,
        /// Where the samples go
        #[command(flatten)]
        record: Record,
        /// What to measure, and how
        #[command(flatten)]
        choice: Choice,
    },
    /// Measure the field of rivals, on bits, sorted integers and text
    Compare {
        /// Where the samples go
        #[command(flatten)]
        record: Record,
        /// The user's own inputs
        #[command(flatten)]
        files: Files,
        /// What to measure, and how
        #[command(flatten)]
        choice: Choice,
    },
    /// Print medians for a few cells (by default 1M bits at 50%), and keep nothing
    Tune {
        /// The user's own inputs
        #[command(flatten)]
        files: Files,
        /// What to measure, and how
        #[command(flatten)]
        choice: Choice,
    },
    /// Serve another copy of this program
    #[command(hide = true)]
    Worker,
}

/// The options of every run.
#[derive(Debug, Args)]
pub struct Choice {
    #[command(flatten)]
    pub filters: Filters,
    #[command(flatten)]
    pub setup: Setup,
}

/// The options of a run whose samples are kept.
#[derive(Debug, Args)]
pub struct Record {
    /// The folder of results; the samples go to DIR/MACHINE/EXPERIMENT
    #[arg(long, value_name = "DIR")]
    pub results: PathBuf,
    /// The name of this machine's folder [default: its CPU and system]
    #[arg(long, value_name = "NAME", value_parser = |name: &str| check_machine_name(name).map(|()| name.to_owned()))]
    pub machine: Option<String>,
    /// Few and short samples, on smaller inputs
    #[arg(long)]
    pub quick: bool,
    /// The commit to record
    #[arg(long, value_name = "TEXT", default_value = env!("CARGO_PKG_VERSION"))]
    pub commit: String,
}

/// With what to measure.
#[derive(Debug, Args)]
pub struct Setup {
    /// The seed of inputs and queries [default: 260525528; for tuning, 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The most memory to use, in MiB [default: two thirds of the machine's, or half of a Mac's, up to 7424]
    #[arg(long, value_name = "MIB")]
    pub memory: Option<u32>,
    /// A copy of this program built without CPU flags, to be measured beside it
    #[arg(long, value_name = "PROGRAM")]
    pub default_build: Option<PathBuf>,
    /// A copy built for x86-64-v3, likewise
    #[arg(long, value_name = "PROGRAM")]
    pub v3_build: Option<PathBuf>,
    /// A copy built for x86-64-v2, likewise
    #[arg(long, value_name = "PROGRAM")]
    pub v2_build: Option<PathBuf>,
    /// Where to keep the compiled SDSL driver [default: a temporary folder]
    #[arg(long, value_name = "DIR")]
    pub cache: Option<PathBuf>,
    /// A clone of SDSL, which is preferred to an installed one if it exists
    #[arg(long, value_name = "DIR")]
    pub sdsl: Option<PathBuf>,
    /// Leave SDSL out, even if it is installed
    #[arg(long)]
    pub no_sdsl: bool,
    /// Fail if SDSL cannot be measured
    #[arg(long, conflicts_with = "no_sdsl")]
    pub require_sdsl: bool,
}

impl Setup {
    /// The other builds of this program that were given.
    pub(crate) fn builds(&self) -> BTreeMap<Build, PathBuf> {
        let given = [
            (Build::Default, &self.default_build),
            (Build::X86V3, &self.v3_build),
            (Build::X86V2, &self.v2_build),
        ];
        given
            .into_iter()
            .filter_map(|(build, program)| Some((build, program.clone()?)))
            .collect()
    }
}
