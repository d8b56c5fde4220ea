//! What the user chooses to measure.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pareto_bits_samples::{Contestant, InputKind, Mode, Operation, parse_density, parse_size};

use crate::inputs::{Source, files_at};

macro_rules! one_of {
    ($named:ty) => {
        PossibleValuesParser::new(<$named>::ALL.iter().map(|value| value.id()))
            .try_map(|id| id.parse::<$named>())
    };
}

/// Narrows or replaces the grid. An empty list means the experiment's own.
#[derive(Debug, Clone, Default, Args)]
pub struct Filters {
    /// Lengths, such as 100K,1M,4G
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_size)]
    pub sizes: Vec<u64>,
    /// Percentages of ones, such as 0.1,50,99
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_density)]
    pub densities: Vec<f64>,
    /// Only these kinds of input
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of!(InputKind))]
    pub kinds: Vec<InputKind>,
    /// Only these contestants
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of!(Contestant))]
    pub contestants: Vec<Contestant>,
    /// Only these operations
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of!(Operation))]
    pub operations: Vec<Operation>,
    /// Only these modes
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of!(Mode))]
    pub modes: Vec<Mode>,
}

/// The user's own inputs.
#[derive(Debug, Clone, Default, Args)]
pub struct Files {
    /// A list of the positions of ones, or a folder of such lists; may be repeated
    #[arg(long, value_name = "PATH")]
    pub positions: Vec<PathBuf>,
    /// A text for the wavelet workloads, or a folder of texts; may be repeated
    #[arg(long, value_name = "PATH")]
    pub texts: Vec<PathBuf>,
    /// Whom to credit for the position lists
    #[arg(long, value_name = "TEXT")]
    pub positions_credit: Option<String>,
    /// Whom to credit for the texts
    #[arg(long, value_name = "TEXT")]
    pub texts_credit: Option<String>,
}

impl Files {
    pub fn read(&self) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for (kind, paths, credit) in [
            (
                InputKind::Positions,
                &self.positions,
                &self.positions_credit,
            ),
            (InputKind::Text, &self.texts, &self.texts_credit),
        ] {
            for path in paths {
                for file in files_at(path)? {
                    sources.push(
                        Source::read(kind, &file, credit.as_deref())
                            .with_context(|| format!("cannot use {}", file.display()))?,
                    );
                }
            }
        }
        Ok(sources)
    }
}
