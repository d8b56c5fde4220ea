//! The paper's experiment: its grid, and the series that its claims rest on.

use anyhow::Result;
use pareto_bits_samples::{Build, Contestant, Experiment, Mode, Operation};

use super::{Cell, Group, K, M, Plan, or, uniform_grid};
use crate::filters::Filters;
use crate::inputs::Source;
use crate::protocol::Protocol;
use crate::queries::Series;
use crate::roster::{PAPER, players};

const SIZES: [u64; 4] = [100 * K, M, 10 * M, 100 * M];
const PERCENTS: [f64; 5] = [1.0, 10.0, 50.0, 90.0, 99.0];

fn is_in_table_by_size(source: &Source) -> bool {
    SIZES.contains(&source.len) && source.density_percent == Some(50.0)
}

fn is_in_table_by_density(source: &Source) -> bool {
    let percent = source.density_percent;
    source.len == M && percent.is_some_and(|percent| PERCENTS.contains(&percent))
}

fn is_in_a_table(source: &Source) -> bool {
    is_in_table_by_size(source) || is_in_table_by_density(source)
}

/// 1M bits with 50% ones.
pub fn is_main_input(source: &Source) -> bool {
    is_in_table_by_size(source) && is_in_table_by_density(source)
}

/// Whether a claim, the control of the claims' intervals or the Pareto figure rests on this series.
pub fn bears_on_a_claim(source: &Source, contestant: Contestant, series: Series) -> bool {
    use Contestant::{Dense, FastTwin, SdslPlain, Succinct, SucdsDArray, SucdsRank9Sel};
    let is_the_papers = contestant.form().is_some();
    let takes_part =
        |stand_in| is_the_papers || [FastTwin, SdslPlain, stand_in].contains(&contestant);
    let is_in_figure = [Dense, Succinct, SucdsDArray, SucdsRank9Sel].contains(&contestant);
    match (series.operation, series.mode) {
        (Operation::Rank | Operation::Select1, Mode::Independent)
            if is_in_figure && is_main_input(source) =>
        {
            true
        }
        (Operation::Rank, Mode::Independent) => is_in_a_table(source) && takes_part(SucdsRank9Sel),
        (Operation::Select1, Mode::Independent) => {
            is_in_table_by_density(source) && takes_part(SucdsDArray)
        }
        (Operation::Rank, Mode::Sequential | Mode::Iterator)
        | (Operation::Rank0, Mode::Independent) => is_main_input(source) && is_the_papers,
        _ => false,
    }
}

impl Plan {
    /// The paper's grid. A quick run takes the largest size at one density only.
    pub fn paper(quick: bool, filters: &Filters) -> Result<Self> {
        let mut sources = uniform_grid(
            &or(&filters.sizes, &SIZES),
            &or(&filters.densities, &PERCENTS),
        );
        if quick && filters.sizes.is_empty() && filters.densities.is_empty() {
            sources.retain(|source| source.len < 100 * M || is_in_a_table(source));
        }
        let cell = |source: Source| {
            let twin = is_in_a_table(&source).then_some(Contestant::FastTwin);
            let contestants: Vec<Contestant> = PAPER.iter().copied().chain(twin).collect();
            Cell {
                source,
                players: players(Build::Native, &contestants),
            }
        };
        let (tabled, others): (Vec<Cell>, Vec<Cell>) =
            Cell::chosen(sources.into_iter().map(cell), filters)?
                .into_iter()
                .partition(|cell| is_in_a_table(&cell.source));
        let protocol = |full| if quick { Protocol::QUICK } else { full };
        let together = (!tabled.is_empty()).then_some(Group {
            cells: tabled,
            protocol: protocol(Protocol::CLAIMS),
        });
        let apart = Group::each(others, protocol(Protocol::SURVEY));
        let modes = [
            Mode::Independent,
            Mode::Dependent,
            Mode::Sequential,
            Mode::Iterator,
        ];
        let groups = together.into_iter().chain(apart).collect();
        Ok(Self::new(Experiment::Paper, groups, &modes, filters))
    }
}
