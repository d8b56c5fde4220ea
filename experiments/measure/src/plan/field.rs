//! The comparison with the whole field, and the few cells of a tuning run.

use anyhow::Result;
use pareto_bits_samples::{Build, Contestant, Experiment, InputKind, Mode};

use super::{Cell, G, Group, K, M, Plan, or, uniform_grid};
use crate::filters::{Files, Filters};
use crate::inputs::Source;
use crate::protocol::Protocol;
use crate::roster::{DEFAULT_BUILD, FIELD, players, roster};

const SKEWED: [InputKind; 3] = [
    InputKind::Clustered,
    InputKind::HalfDense,
    InputKind::LongGaps,
];

impl Plan {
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
        let protocol = if quick {
            Protocol::QUICK
        } else {
            Protocol::SURVEY
        };
        Self::of_field(cells, protocol, filters)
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
        Self::of_field(sources.into_iter().map(cell), Protocol::SURVEY, filters)
    }

    fn of_field(
        cells: impl IntoIterator<Item = Cell>,
        protocol: Protocol,
        filters: &Filters,
    ) -> Result<Self> {
        let groups = Group::each(Cell::chosen(cells, filters)?, protocol).collect();
        let modes = [Mode::Independent, Mode::Dependent, Mode::Batch];
        Ok(Self::new(Experiment::Compare, groups, &modes, filters))
    }
}
