//! The command line. Values are checked here, before minutes go into building.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use pareto_bits_samples::{check_machine_name, parse_density, parse_size};

/// Builds, measures and reports the pareto-bits experiments
#[derive(Debug, Parser)]
#[command(name = "pareto-bits-run", version)]
pub enum Command {
    /// Run the paper's experiments, and write its tables, figures and verdicts
    Reproduce(Measure),
    /// Measure the whole field of rivals, on bits, sorted integers and text
    Compare {
        #[command(flatten)]
        measure: Measure,
        #[command(flatten)]
        files: Files,
    },
    /// Write the tables and figures again from the raw samples
    Report(Destination),
    /// Fetch SDSL 3 with git, into a folder where later runs find it
    Sdsl(Fetch),
    /// Run the criterion benches, built as the experiments are
    Bench {
        /// For criterion, such as the filter uniform-1M-50/rank/independent
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Print medians for a few cells, on other seeds than the reported ones
    #[command(disable_help_flag = true)]
    Tune {
        /// For `pareto-bits-measure tune`; try --help
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Length {
    /// The full protocol
    Full,
    /// A short run that leaves the committed one alone
    Quick,
}

#[derive(Debug, Args)]
pub struct Destination {
    /// Which run
    #[arg(value_enum, default_value_t = Length::Full)]
    pub length: Length,
    /// The folder for results/, paper-tables/ and figures/ [default: the checkout; if quick, target/quick]
    #[arg(long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    /// The machine's name in the results [default: its CPU and system; for a report, the latest]
    #[arg(long, value_name = "NAME", value_parser = |name: &str| check_machine_name(name).map(|()| name.to_owned()))]
    pub machine: Option<String>,
    /// Also rewrite the tables in the checkout's README.md, as for a release
    #[arg(long, conflicts_with = "output")]
    pub update_readme: bool,
}

#[derive(Debug, Args)]
pub struct Measure {
    #[command(flatten)]
    pub destination: Destination,
    /// Lengths in bits, such as 100K,1M,4G
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_size)]
    sizes: Vec<u64>,
    /// Percentages of ones, such as 0.1,50,99
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_density)]
    densities: Vec<f64>,
    /// The seed of inputs and queries [default: 260525528]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The most memory to use, in MiB [default: two thirds of the machine's, or half of a Mac's, up to 7424]
    #[arg(long, value_name = "MIB")]
    memory: Option<u32>,
    /// Leave SDSL out, even if it is installed
    #[arg(long)]
    pub no_sdsl: bool,
    /// Fail if SDSL cannot be measured
    #[arg(long, conflicts_with = "no_sdsl")]
    pub require_sdsl: bool,
}

#[derive(Debug, Args)]
pub struct Fetch {
    /// The repository
    #[arg(long, default_value = "https://github.com/xxsds/sdsl-lite")]
    pub url: OsString,
    /// The commit, in full
    #[arg(long, value_name = "HASH", default_value = "e6c417391f55476c6946c6fcf76c7315354e1af9", value_parser = full_hash)]
    pub commit: String,
    /// The folder to make [default: sdsl-lite in the checkout]
    #[arg(long, value_name = "DIR")]
    pub into: Option<PathBuf>,
}

fn full_hash(text: &str) -> Result<String, &'static str> {
    if text.len() == 40 && text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        Ok(text.to_ascii_lowercase())
    } else {
        Err("a commit is named by all 40 of its hexadecimal digits")
    }
}

#[derive(Debug, Args)]
pub struct Files {
    /// A list of the positions of ones, or a folder of such lists; may be repeated
    #[arg(long, value_name = "PATH", value_parser = existing)]
    positions: Vec<PathBuf>,
    /// A folder of position lists that count as one collection, or a folder of such folders; may be repeated
    #[arg(long, value_name = "DIR", value_parser = existing)]
    collection: Vec<PathBuf>,
    /// A text to index and search, or a folder of texts; may be repeated
    #[arg(long, value_name = "PATH", value_parser = existing)]
    texts: Vec<PathBuf>,
    /// Whom to credit for the position lists and collections
    #[arg(long, value_name = "TEXT")]
    positions_credit: Option<String>,
    /// Whom to credit for the texts
    #[arg(long, value_name = "TEXT")]
    texts_credit: Option<String>,
}

fn existing(path: &str) -> std::io::Result<PathBuf> {
    std::fs::metadata(path).map(|_| path.into())
}

/// `--name=value` for each value; the equals sign lets a value begin with a dash.
pub fn option(name: &str, values: impl IntoIterator<Item = impl Into<OsString>>) -> Vec<OsString> {
    values
        .into_iter()
        .map(|value| {
            [format!("--{name}=").into(), value.into()]
                .into_iter()
                .collect::<OsString>()
        })
        .collect()
}

impl Measure {
    /// The same choices, as `pareto-bits-measure` spells them.
    pub fn arguments(&self) -> Vec<OsString> {
        let flags = [
            ("--quick", self.destination.length == Length::Quick),
            ("--no-sdsl", self.no_sdsl),
            ("--require-sdsl", self.require_sdsl),
        ];
        [
            flags
                .into_iter()
                .filter(|&(_, set)| set)
                .map(|(flag, _)| flag.into())
                .collect(),
            option("machine", &self.destination.machine),
            option("sizes", self.sizes.iter().map(u64::to_string)),
            option("densities", self.densities.iter().map(f64::to_string)),
            option("seed", self.seed.iter().map(u64::to_string)),
            option("memory", self.memory.iter().map(u32::to_string)),
        ]
        .concat()
    }
}

impl Files {
    pub fn arguments(&self) -> Vec<OsString> {
        [
            option("positions", &self.positions),
            option("collection", &self.collection),
            option("texts", &self.texts),
            option("positions-credit", &self.positions_credit),
            option("texts-credit", &self.texts_credit),
        ]
        .concat()
    }
}
