//! Building again between blocks: under the clock, and to move the structures in memory.

use anyhow::Result;
use rand::seq::SliceRandom;

use super::stage::{Seat, Stage};
use crate::inputs::Random;
use crate::protocol::Cadence;
use crate::protocol::TimedBuilds::{AfterFirst, WithFirst};
use crate::queries::{Operation, Series};
use crate::roster::Player;

impl Stage<'_> {
    fn players(&self, keep: impl Fn(&Seat) -> bool) -> Vec<Player> {
        let kept = self.seats.iter().filter(|(_, seat)| keep(seat));
        kept.map(|(&player, _)| player).collect()
    }

    /// A build takes fresh memory, so page faults are part of it.
    pub(super) fn time_builds(&mut self, block: u32, random: &mut Random) -> Result<()> {
        let protocol = self.heat.protocol;
        let mut players = self.players(|seat| seat.times_builds);
        players.shuffle(random);
        for player in players {
            let first = self.seats[&player].first_build_nanos;
            let count = protocol.builds_in_sample(first);
            let nanos = match protocol.timed_builds(player.contestant, self.len(), first) {
                WithFirst(_) if block == 0 => Ok(first),
                WithFirst(blocks) | AfterFirst(blocks) if block >= blocks => continue,
                _ => self.host(player).rebuild(player.contestant, count),
            };
            match nanos {
                Ok(nanos) => self.record(player, Series::BUILD, count, nanos, 0),
                Err(error) => self.void(player, Some(Operation::Build), error)?,
            }
        }
        Ok(())
    }

    /// Replaces the structures with new copies. Where a copy lies changes its speed, and the
    /// differences between blocks then show by how much.
    pub(super) fn renew(&mut self, random: &mut Random) -> Result<()> {
        let cheap = self.heat.protocol.cheap_build;
        let mut players = self.players(|seat| {
            let is_worth_it =
                |cadence| cadence == Cadence::EveryRound || seat.first_build_nanos <= cheap;
            seat.lanes.values().any(|lane| is_worth_it(lane.cadence))
        });
        players.shuffle(random);
        for player in players {
            if let Err(error) = self.host(player).enter(player.contestant) {
                self.void(player, None, error)?;
            }
        }
        Ok(())
    }
}
