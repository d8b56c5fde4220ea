//! The paper's experiment: its grid, and the series that its claims rest on.

use anyhow::Result;
use pareto_bits_samples::unstable::ContestantId;
use pareto_bits_samples::{Build, Experiment, Form};

use super::{Cell, Group, K, M, Plan, or, uniform_grid};
use crate::contestants::{Contestant, Lineup};
use crate::filters::Filters;
use crate::inputs::Source;
use crate::protocol::{Frequency, Protocol};
use crate::queries::{Mode, Operation, Series};
use crate::roster::{lined_up, only_where};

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

/// Whether a cell of the paper's tables, a claim, a control or the Pareto figure rests on this series.
fn bears_on_a_claim(source: &Source, contestant: Contestant, series: Series) -> bool {
    let is_the_papers = contestant.form().is_some();
    let [ranks, selects] = match contestant.id {
        _ if is_the_papers || contestant.copy_of().is_some() => [true; 2],
        ContestantId::SDSL_PLAIN | ContestantId::SUCDS_RANK9SEL => [true; 2],
        // Its select is a binary search, which is never the fastest stand-in.
        ContestantId::SUCCINCT => [true, is_main_input(source)],
        // Its rank is that of `Rank9Sel`.
        ContestantId::SUCDS_DARRAY => [is_main_input(source), true],
        ContestantId::DENSE => [is_main_input(source); 2],
        _ => [false; 2],
    };
    match (series.operation, series.mode) {
        (Operation::Rank, Mode::Independent | Mode::Repeated) => ranks && is_in_a_table(source),
        (Operation::Select1, Mode::Independent | Mode::Repeated) => {
            selects && is_in_table_by_density(source)
        }
        (Operation::Rank, Mode::Sequential | Mode::Iterator)
        | (Operation::Rank0, Mode::Independent | Mode::Repeated) => {
            is_the_papers && is_main_input(source)
        }
        _ => false,
    }
}

pub fn frequency(source: &Source, contestant: Contestant, series: Series) -> Option<Frequency> {
    let serves_claims_only = contestant.copy_of().is_some()
        || series.operation == Operation::Rank0
        || series.mode == Mode::Repeated;
    if bears_on_a_claim(source, contestant, series) {
        Some(Frequency::EveryRound)
    } else if series == Series::BUILD && contestant.form() == Some(Form::AsPublished) {
        // The paper's table of builds is at this density.
        (source.density_percent == Some(50.0)).then_some(Frequency::OnceInABlock)
    } else {
        (!serves_claims_only).then_some(Frequency::OnceInABlock)
    }
}

impl Plan {
    /// The inputs of the paper's tables, or else the whole grid of the sizes and densities chosen.
    pub fn paper(quick: bool, filters: &Filters) -> Result<Self> {
        let mut sources = uniform_grid(
            &or(&filters.sizes, &SIZES),
            &or(&filters.densities, &PERCENTS),
        );
        if filters.sizes.is_empty() && filters.densities.is_empty() {
            sources.retain(is_in_a_table);
        }
        let cell = |source: Source| {
            let has_extras = is_main_input(&source)
                || !is_in_a_table(&source)
                || !filters.contestants.is_empty();
            let lineups = only_where([
                (Lineup::Paper, true),
                (Lineup::PaperExtras, has_extras),
                (Lineup::Twin, is_in_a_table(&source)),
                (Lineup::PaperWorker, is_in_table_by_size(&source)),
            ]);
            Cell {
                source,
                variants: lined_up(Build::Native, &lineups),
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
        let mut modes = Mode::ALL.to_vec();
        modes.retain(|&mode| mode != Mode::Batch);
        let groups = together.into_iter().chain(apart).collect();
        Ok(Self::new(Experiment::Paper, groups, &modes, filters))
    }
}
