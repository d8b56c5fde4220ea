//! The experiments as data: which inputs, who runs on each, and what is timed.

use anyhow::{Result, ensure};
use pareto_bits_samples::{Build, Contestant, InputKind, Mode, Operation};

use crate::filters::{Files, Filters};
use crate::inputs::Source;
use crate::protocol::Protocol;
use crate::queries::Series;
use crate::roster::{DEFAULT_BUILD, FIELD, PAPER, Player, players, roster};

/// The seed of published runs: the paper's arXiv number.
pub const REPORTING_SEED: u64 = 260_525_528;
/// The seed for tuning, so that nothing is fitted to the reported inputs.
pub const TUNING_SEED: u64 = 1;

const K: u64 = 1_000;
const M: u64 = 1_000_000;
const G: u64 = 1_000_000_000;

const SKEWED: [InputKind; 3] = [
    InputKind::Clustered,
    InputKind::HalfDense,
    InputKind::LongGaps,
];

/// One input and who runs on it.
#[derive(Hash)]
pub struct Cell {
    /// The input.
    pub source: Source,
    /// Who runs.
    pub players: Vec<Player>,
}

/// Everything that a run will measure.
#[derive(Hash)]
pub struct Plan {
    /// The inputs, in order.
    pub cells: Vec<Cell>,
    pub(crate) operations: Vec<Operation>,
    modes: Vec<Mode>,
    pub(crate) protocol: Protocol,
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

impl Plan {
    /// The paper's grid. A quick run takes the largest size at one density only.
    pub fn paper(quick: bool, filters: &Filters) -> Result<Self> {
        let mut sources = uniform_grid(
            &or(&filters.sizes, &[100 * K, M, 10 * M, 100 * M]),
            &or(&filters.densities, &[1.0, 10.0, 50.0, 90.0, 99.0]),
        );
        if quick && filters.sizes.is_empty() && filters.densities.is_empty() {
            sources.retain(|source| source.len < 100 * M);
            sources.push(Source::uniform(100 * M, 50.0));
        }
        let cells = sources
            .into_iter()
            .map(|source| Cell {
                source,
                players: players(Build::Native, PAPER),
            })
            .collect();
        let modes = [
            Mode::Independent,
            Mode::Dependent,
            Mode::Sequential,
            Mode::Iterator,
        ];
        Self::filtered(
            cells,
            &modes,
            if quick {
                Protocol::QUICK
            } else {
                Protocol::PAPER
            },
            filters,
        )
    }

    /// The whole field, on every kind of input.
    pub(crate) fn compare(quick: bool, filters: &Filters, files: &Files) -> Result<Self> {
        let sizes = or(
            &filters.sizes,
            if quick {
                &[M, 10 * M]
            } else {
                &[M, 100 * M, 4 * G]
            },
        );
        let both_builds = [
            players(Build::Native, FIELD),
            players(Build::Default, DEFAULT_BUILD),
        ]
        .concat();
        let main = uniform_grid(&sizes, &or(&filters.densities, &[10.0, 50.0, 90.0]));
        let mut cells: Vec<Cell> = main
            .into_iter()
            .map(|source| Cell {
                source,
                players: both_builds.clone(),
            })
            .collect();

        let mut others = Vec::new();
        if filters.sizes.is_empty() && filters.densities.is_empty() {
            others.push(Source::uniform(100 * K, 50.0));
            if quick {
                others.extend(uniform_grid(&[10 * M], &[0.1, 1.0, 25.0, 99.0]));
            } else {
                others.extend(uniform_grid(
                    &[10 * M],
                    &[0.1, 1.0, 5.0, 10.0, 25.0, 50.0, 75.0, 90.0, 95.0, 99.0],
                ));
                others.extend(uniform_grid(&[100 * M], &[0.1, 1.0]));
            }
        }
        let largest_other = if quick { M } else { 100 * M };
        for &len in sizes.iter().filter(|&&len| len <= largest_other) {
            others.extend(
                SKEWED
                    .iter()
                    .chain(&[InputKind::RandomBytes])
                    .map(|&kind| Source::generated(kind, len)),
            );
        }
        others.extend(files.read()?);
        cells.extend(others.into_iter().map(|source| Cell {
            players: players(Build::Native, roster(&source)),
            source,
        }));
        cells.sort_by_key(|cell| cell.source.len);
        let modes = [Mode::Independent, Mode::Dependent, Mode::Batch];
        Self::filtered(
            cells,
            &modes,
            if quick {
                Protocol::QUICK
            } else {
                Protocol::COMPARE
            },
            filters,
        )
    }

    /// A few cells for tuning: by default, uniform bits at 1M and 50%, or else the files named.
    pub(crate) fn tune(filters: &Filters, files: &Files, with_default_build: bool) -> Result<Self> {
        let (sizes, mut sources) = (or(&filters.sizes, &[M]), files.read()?);
        for kind in or(
            &filters.kinds,
            if sources.is_empty() {
                &[InputKind::Uniform]
            } else {
                &[]
            },
        ) {
            match kind {
                InputKind::Uniform => {
                    sources.extend(uniform_grid(&sizes, &or(&filters.densities, &[50.0])))
                }
                InputKind::Positions | InputKind::Text => {}
                _ => sources.extend(sizes.iter().map(|&len| Source::generated(kind, len))),
            }
        }
        let cell = |source: Source| {
            let named = filters
                .contestants
                .iter()
                .filter(|contestant| contestant.subject() == source.kind.subject());
            let contestants: Vec<Contestant> = match filters.contestants[..] {
                [] => roster(&source)
                    .iter()
                    .copied()
                    .filter(|contestant| !contestant.is_sdsl())
                    .collect(),
                _ => named.copied().collect(),
            };
            let mut all = players(Build::Native, &contestants);
            if with_default_build {
                all.extend(
                    players(Build::Default, DEFAULT_BUILD)
                        .into_iter()
                        .filter(|player| contestants.contains(&player.contestant)),
                );
            }
            Cell {
                source,
                players: all,
            }
        };
        let modes = [Mode::Independent, Mode::Dependent, Mode::Batch];
        Self::filtered(
            sources.into_iter().map(cell).collect(),
            &modes,
            Protocol::COMPARE,
            filters,
        )
    }

    fn filtered(
        all: Vec<Cell>,
        modes: &[Mode],
        protocol: Protocol,
        filters: &Filters,
    ) -> Result<Self> {
        let (kinds, contestants) = (
            or(&filters.kinds, InputKind::ALL),
            or(&filters.contestants, Contestant::ALL),
        );
        let mut cells: Vec<Cell> = Vec::new();
        for mut cell in all
            .into_iter()
            .filter(|cell| kinds.contains(&cell.source.kind))
        {
            let mut seen = std::collections::HashSet::new();
            cell.players
                .retain(|&player| contestants.contains(&player.contestant) && seen.insert(player));
            let taken = |name: &str| cells.iter().any(|other| other.source.name == name);
            if matches!(cell.source.kind, InputKind::Positions | InputKind::Text)
                && taken(&cell.source.name)
            {
                let mut numbered = (2..).map(|number| format!("{} ({number})", cell.source.name));
                cell.source.name = numbered
                    .find(|name| !taken(name))
                    .expect("some number is free");
            }
            if !cell.players.is_empty() && !taken(&cell.source.name) {
                cells.push(cell);
            }
        }
        ensure!(!cells.is_empty(), "these options leave nothing to measure");
        Ok(Self {
            cells,
            operations: or(&filters.operations, Operation::ALL),
            modes: or(&filters.modes, modes),
            protocol,
        })
    }

    /// Whether this series is timed.
    pub fn includes(&self, series: Series) -> bool {
        self.operations.contains(&series.operation) && self.modes.contains(&series.mode)
    }
}
