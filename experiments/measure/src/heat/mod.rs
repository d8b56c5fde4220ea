//! Timing contestants on one or more inputs, all in the same rounds.

mod builds;
mod state;
#[cfg(test)]
mod tests;
mod turns;

use std::collections::BTreeSet;

use anyhow::Result;
use pareto_bits_samples::unstable::Dataset;
use rand::seq::SliceRandom;

use crate::inputs::{Random, random};
use crate::plan::Plan;
use crate::protocol::Protocol;
use crate::queries::Operation;
pub use state::InputState;
use turns::Turn;

/// What all the inputs of a heat share.
#[derive(Clone, Copy)]
pub struct Heat<'a> {
    pub plan: &'a Plan,
    pub protocol: Protocol,
    pub seed: u64,
}

/// A round's place in the heat.
#[derive(Debug, Clone, Copy)]
struct Round {
    block: u32,
    within_block: u32,
}

impl Heat<'_> {
    /// Measures the inputs, telling `progress` what share of the work is done.
    pub fn run(
        self,
        mut states: Vec<InputState>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Dataset> {
        let (blocks, rounds_per_block) = (self.protocol.blocks, self.protocol.rounds_per_block);
        let random = &mut random(self.seed, "order of turns");
        states.iter_mut().try_for_each(InputState::warm_up)?;
        for block in 0..blocks {
            progress(f64::from(block + 2) / f64::from(blocks + 2));
            for state in &mut states {
                state.time_builds(block, random)?;
                if block > 0 {
                    state.renew(random)?;
                }
            }
            for within_block in 0..rounds_per_block {
                let round = Round {
                    block,
                    within_block,
                };
                // Whatever a claim compares is on inputs of one length, and so stays close in time.
                for alike in states.chunk_by_mut(|a, b| a.len() == b.len()) {
                    play(alike, round, random)?;
                }
            }
        }
        let mut dataset = Dataset::default();
        states
            .into_iter()
            .for_each(|state| state.finish(&mut dataset));
        Ok(dataset)
    }
}

/// One round. For each operation, everybody on every input takes a turn, in a random order.
fn play(states: &mut [InputState], round: Round, random: &mut Random) -> Result<()> {
    let is_rank = |operation| matches!(operation, Operation::Rank | Operation::Rank0);
    let due: BTreeSet<Operation> = states
        .iter()
        .flat_map(|state| state.operations(round))
        .collect();
    let (ranks, others): (Vec<_>, Vec<_>) =
        due.into_iter().partition(|&operation| is_rank(operation));
    // A claim compares the two ranks, so they take their turns together.
    for operations in [&ranks[..]].into_iter().chain(others.chunks(1)) {
        let mut turns: Vec<(usize, Turn)> = Vec::new();
        for (index, state) in states.iter().enumerate() {
            for &operation in operations {
                let drawn = state.draw(operation, round)?;
                turns.extend(drawn.into_iter().map(|turn| (index, turn)));
            }
        }
        turns.shuffle(random);
        for (index, turn) in turns {
            states[index].take(&turn)?;
        }
    }
    Ok(())
}
