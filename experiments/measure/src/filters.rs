//! What the user chooses to measure.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pareto_bits_samples::{InputKind, parse_density, parse_size};

use crate::contestants::Contestant;
use crate::inputs::{Source, name_of};
use crate::queries::{Mode, Operation};

/// Parses any of `values`, whose spellings the help then lists.
fn one_of<T>(
    values: impl IntoIterator<Item = T>,
    spell: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Into<Box<dyn Error + Send + Sync>>> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(values.into_iter().map(spell)).try_map(|id| id.parse::<T>())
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
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(InputKind::ALL.to_vec(), InputKind::id))]
    pub kinds: Vec<InputKind>,
    /// Only these contestants
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Contestant::all(), |name| name.id.id()))]
    pub contestants: Vec<Contestant>,
    /// Only these operations
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Operation::ALL.to_vec(), |name| name.id().id()))]
    pub operations: Vec<Operation>,
    /// Only these modes
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Mode::ALL.to_vec(), |name| name.id().id()))]
    pub modes: Vec<Mode>,
}

/// The user's own inputs.
#[derive(Debug, Clone, Default, Args)]
pub struct Files {
    /// A list of the positions of ones, or a folder of such lists; may be repeated
    #[arg(long, value_name = "PATH")]
    pub positions: Vec<PathBuf>,
    /// A folder of position lists that count as one collection, or a folder of such folders; may be repeated
    #[arg(long, value_name = "DIR")]
    pub collection: Vec<PathBuf>,
    /// A text to index and search, or a folder of texts; may be repeated
    #[arg(long, value_name = "PATH")]
    pub texts: Vec<PathBuf>,
    /// Whom to credit for the position lists and collections
    #[arg(long, value_name = "TEXT")]
    pub positions_credit: Option<String>,
    /// Whom to credit for the texts
    #[arg(long, value_name = "TEXT")]
    pub texts_credit: Option<String>,
}

/// The visible entries of a folder that pass the test, in the order of their names.
fn entries(folder: &Path, keep: fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let path = entry?.path();
        if keep(&path) && !name_of(&path).starts_with('.') {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

/// Reads each of these files, and the files of each of these folders.
fn read_each<T>(paths: &[PathBuf], read: impl Fn(&Path) -> Result<T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    for path in paths {
        let files = if path.is_dir() {
            entries(path, Path::is_file)?
        } else {
            vec![path.clone()]
        };
        ensure!(
            !files.is_empty(),
            "the folder {} holds no files",
            path.display()
        );
        for file in files {
            all.push(read(&file).with_context(|| format!("cannot use {}", file.display()))?);
        }
    }
    Ok(all)
}

impl Files {
    pub fn read(&self) -> Result<Vec<Source>> {
        let read_list =
            |path: &Path| Source::read_positions(path, self.positions_credit.as_deref());
        let mut sources = read_each(&self.positions, read_list)?;
        for folder in &self.collection {
            let inner = entries(folder, Path::is_dir)?;
            for folder in if inner.is_empty() {
                vec![folder.clone()]
            } else {
                inner
            } {
                // The name of `.` is that of the folder that it stands for.
                let name = name_of(&folder.canonicalize()?);
                let members = read_each(&[folder], read_list)?;
                let pairs = members.iter().zip(members.iter().cycle().skip(1));
                sources.extend(pairs.map(|(own, next)| own.in_collection(&name, next)));
            }
        }
        sources.extend(
            read_each(&self.texts, |path| {
                Source::read_text(path, self.texts_credit.as_deref())
            })?
            .concat(),
        );
        Ok(sources)
    }
}
