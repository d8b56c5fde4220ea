//! Timing a group of contestants on one input, interleaved.

mod builds;
mod rounds;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, anyhow};
use pareto_bits_samples::{Build, Mode, Operation, Origin, Samples, Skipped, SpaceSample, Timing};

use crate::host::{Admission, Host, Hosts, Place, Size};
use crate::oracle::Oracle;
use crate::plan::Plan;
use crate::queries::Series;
use crate::roster::Player;

/// A contestant that is built and still in the heat.
struct Seat {
    player: Player,
    /// Nanoseconds for a query in each of its series, as last seen. It decides a sample's length.
    paces: BTreeMap<Series, f64>,
    first_build_nanos: u64,
}

impl Seat {
    fn paces_of(&self, operation: Operation) -> Vec<(Mode, f64)> {
        let series = self
            .paces
            .iter()
            .filter(|(series, _)| series.operation == operation);
        series.map(|(series, &pace)| (series.mode, pace)).collect()
    }
}

pub struct Heat<'a> {
    pub plan: &'a Plan,
    pub seed: u64,
    pub input: &'a str,
    pub oracle: &'a Oracle,
    pub hosts: &'a mut Hosts,
    pub samples: &'a mut Samples,
}

impl Heat<'_> {
    /// Measures `players`, telling `progress` what share of the work is done.
    pub fn run(mut self, players: &[Player], progress: &mut dyn FnMut(f64)) -> Result<()> {
        let places: BTreeSet<Place> = players.iter().map(|&player| Place::of(player)).collect();
        for &place in &places {
            self.hosts
                .at(place)
                .map_err(|reason| anyhow!(reason))?
                .load(&self.oracle.data)?;
        }
        let mut seats = Vec::new();
        for &player in players {
            match self.seat(player) {
                Ok(seat) => seats.extend(seat),
                Err(error) => self.void(player, None, error)?,
            }
        }
        self.time_builds(&seats)?;

        let operations: BTreeSet<Operation> = seats
            .iter()
            .flat_map(|seat| seat.paces.keys())
            .map(|series| series.operation)
            .collect();
        for &operation in &operations {
            self.warm_up(&mut seats, operation)?;
        }
        let repetitions = self.plan.protocol.repetitions;
        for repetition in 0..repetitions {
            progress(f64::from(repetition + 2) / f64::from(repetitions + 2));
            for &operation in &operations {
                let round = self.draw(&seats, operation, repetition)?;
                self.each_seat(&mut seats, operation, |heat, seat| heat.turn(seat, &round))?;
            }
            // Nobody is always the first after a draw.
            let shift = seats.len().min(1);
            seats.rotate_left(shift);
        }
        for &place in &places {
            self.hosts
                .at(place)
                .map_err(|reason| anyhow!(reason))?
                .clear();
        }
        Ok(())
    }

    fn host(&mut self, player: Player) -> Result<&mut dyn Host> {
        self.hosts
            .at(Place::of(player))
            .map_err(|reason| anyhow!(reason))
    }

    fn seat(&mut self, player: Player) -> Result<Option<Seat>> {
        let Player { contestant, build } = player;
        let entry = match self.host(player)?.enter(contestant)? {
            Admission::Ready(entry) => entry,
            Admission::Unable(reason) => {
                self.skip(player, None, reason);
                return Ok(None);
            }
        };
        if build == Build::Native {
            let sample = |size: &Size| SpaceSample {
                input: self.input.to_owned(),
                contestant,
                part: size.part,
                bytes: size.bytes as u64,
            };
            self.samples.space.extend(entry.sizes.iter().map(sample));
        }
        let wanted = |series: &Series| {
            self.plan.includes(*series) && self.oracle.has_queries(series.operation)
        };
        let paces = entry
            .series
            .into_iter()
            .filter(wanted)
            .map(|series| (series, f64::INFINITY))
            .collect();
        Ok(Some(Seat {
            player,
            paces,
            first_build_nanos: entry.build_nanos,
        }))
    }

    /// Does `work` for everybody who has `operation`, and takes it away from those who fail.
    fn each_seat(
        &mut self,
        seats: &mut [Seat],
        operation: Operation,
        mut work: impl FnMut(&mut Self, &mut Seat) -> Result<()>,
    ) -> Result<()> {
        for seat in seats
            .iter_mut()
            .filter(|seat| !seat.paces_of(operation).is_empty())
        {
            if let Err(error) = work(self, seat) {
                seat.paces.retain(|series, _| series.operation != operation);
                self.void(seat.player, Some(operation), error)?;
            }
        }
        Ok(())
    }

    /// A rival's failure voids its timings of that operation. A failure of ours ends the run.
    fn void(
        &mut self,
        player: Player,
        operation: Option<Operation>,
        error: anyhow::Error,
    ) -> Result<()> {
        let Player { contestant, build } = player;
        if contestant.origin() != Origin::Rival {
            return Err(error.context(format!(
                "{} failed on {} in the {build} build",
                contestant.label(),
                self.input
            )));
        }
        self.samples.timings.retain(|row| {
            (row.contestant, row.build, Some(row.operation)) != (contestant, build, operation)
        });
        self.skip(player, operation, format!("{error:#}"));
        Ok(())
    }

    fn skip(&mut self, player: Player, operation: Option<Operation>, reason: String) {
        let input = Some(self.input.to_owned());
        self.samples.skipped.push(Skipped {
            input,
            contestant: Some(player.contestant),
            build: Some(player.build),
            operation,
            reason,
        });
    }

    fn record(
        &mut self,
        player: Player,
        series: Series,
        repetition: u32,
        count: usize,
        nanos: u64,
    ) {
        let (Player { contestant, build }, Series { operation, mode }) = (player, series);
        self.samples.timings.push(Timing {
            input: self.input.to_owned(),
            contestant,
            build,
            operation,
            mode,
            repetition,
            count: count as u64,
            nanos,
        });
    }
}
