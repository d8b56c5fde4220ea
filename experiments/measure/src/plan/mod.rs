//! The experiments as data: which inputs, who runs on each, and what is timed.

mod field;
mod paper;

use anyhow::{Result, ensure};
use pareto_bits_samples::{Experiment, InputKind};

use crate::contestants::{Builds, Contestant};
use crate::filters::Filters;
use crate::inputs::Source;
use crate::protocol::{Frequency, Protocol};
use crate::queries::{Mode, Operation, Series};
use crate::roster::Variant;
pub use paper::is_main_input;

/// The seed of published runs: the paper's arXiv number.
pub const REPORTING_SEED: u64 = 260_525_528;
/// The seed for tuning, so that nothing is fitted to the reported inputs.
pub const TUNING_SEED: u64 = 1;

const K: u64 = 1_000;
const M: u64 = 1_000_000;
const G: u64 = 1_000_000_000;

/// One input and who runs on it.
#[derive(Hash)]
pub struct Cell {
    /// The input.
    pub source: Source,
    /// The contestants that run on it, each in a build.
    pub variants: Vec<Variant>,
}

/// Inputs that are measured in the same rounds, where memory allows.
#[derive(Hash)]
pub struct Group {
    pub cells: Vec<Cell>,
    pub protocol: Protocol,
}

/// Everything that a run will measure.
#[derive(Hash)]
pub struct Plan {
    pub(crate) experiment: Experiment,
    pub(crate) groups: Vec<Group>,
    pub(crate) operations: Vec<Operation>,
    modes: Vec<Mode>,
}

fn or<T: Clone>(chosen: &[T], default: &[T]) -> Vec<T> {
    if chosen.is_empty() { default } else { chosen }.to_vec()
}

fn uniform_grid(sizes: &[u64], densities: &[f64]) -> Vec<Source> {
    sizes
        .iter()
        .flat_map(|&len| {
            densities
                .iter()
                .map(move |&percent| Source::uniform(len, percent))
        })
        .collect()
}

impl Cell {
    /// Those that the filters leave, each under a name of its own.
    fn chosen(all: impl IntoIterator<Item = Self>, filters: &Filters) -> Result<Vec<Self>> {
        let (kinds, contestants) = (
            or(&filters.kinds, InputKind::ALL),
            or(&filters.contestants, &Vec::from_iter(Contestant::all())),
        );
        let mut cells: Vec<Cell> = Vec::new();
        for mut cell in all
            .into_iter()
            .filter(|cell| kinds.contains(&cell.source.kind))
        {
            let mut seen = std::collections::HashSet::new();
            cell.variants.retain(|&variant| {
                contestants.contains(&variant.contestant) && seen.insert(variant)
            });
            let taken = |name: &str| cells.iter().any(|other| other.source.name == name);
            if cell.source.kind.is_named() && taken(&cell.source.name) {
                let mut numbered = (2..).map(|number| format!("{} ({number})", cell.source.name));
                cell.source.name = numbered
                    .find(|name| !taken(name))
                    .expect("some number is free");
            }
            if !cell.variants.is_empty() && !taken(&cell.source.name) {
                cells.push(cell);
            }
        }
        ensure!(!cells.is_empty(), "these options leave nothing to measure");
        Ok(cells)
    }
}

impl Group {
    fn each(cells: Vec<Cell>, protocol: Protocol) -> impl Iterator<Item = Self> {
        cells.into_iter().map(move |cell| Self {
            cells: vec![cell],
            protocol,
        })
    }
}

impl Plan {
    fn new(experiment: Experiment, groups: Vec<Group>, modes: &[Mode], filters: &Filters) -> Self {
        Self {
            experiment,
            groups,
            operations: or(&filters.operations, Operation::ALL),
            modes: or(&filters.modes, modes),
        }
    }

    /// How often this series is timed, if at all.
    pub(crate) fn frequency(
        &self,
        source: &Source,
        contestant: Contestant,
        series: Series,
    ) -> Option<Frequency> {
        let is_untimed = series == Series::BUILD && contestant.builds == Builds::Never;
        let is_chosen =
            self.operations.contains(&series.operation) && self.modes.contains(&series.mode);
        match self.experiment {
            _ if is_untimed || !is_chosen => None,
            Experiment::Paper => paper::frequency(source, contestant, series),
            Experiment::Compare => field::frequency(source, series),
        }
    }

    /// The inputs, in order.
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.groups.iter().flat_map(|group| &group.cells)
    }
}
