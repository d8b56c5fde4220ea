//! Timing construction.

use anyhow::Result;
use pareto_bits_samples::{Build, Contestant, Form, Mode, Operation};

use super::{Heat, Seat};
use crate::queries::Series;
use crate::roster::Player;

impl Heat<'_> {
    /// The build that seated a contestant warms the others up. It is a sample only if there is no time for more.
    pub(super) fn time_builds(&mut self, seats: &[Seat]) -> Result<()> {
        if !self.plan.operations.contains(&Operation::Build) {
            return Ok(());
        }
        let (protocol, series) = (
            self.plan.protocol,
            Series {
                operation: Operation::Build,
                mode: Mode::Independent,
            },
        );
        let has_own_build = |seat: &&Seat| {
            let Player { contestant, build } = seat.player;
            build == Build::Native
                && contestant != Contestant::WordRead
                && contestant.form() != Some(Form::AsPublished)
        };
        let mut seats: Vec<&Seat> = seats.iter().filter(has_own_build).collect();
        for repetition in 0..protocol.repetitions {
            for seat in std::mem::take(&mut seats) {
                let (player, first) = (seat.player, seat.first_build_nanos);
                if repetition < protocol.build_repetitions(player.contestant, first) {
                    let count = protocol.builds_in_sample(first);
                    match self.host(player)?.rebuild(player.contestant, count) {
                        Ok(nanos) => {
                            self.record(player, series, repetition, count, nanos);
                            seats.push(seat);
                        }
                        Err(error) => self.void(player, Some(Operation::Build), error)?,
                    }
                } else if repetition == 0 {
                    self.record(player, series, 0, 1, first);
                }
            }
        }
        Ok(())
    }
}
