//! Timing a group of contestants on one input, interleaved.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use anyhow::{Result, anyhow, ensure};
use pareto_bits_samples::{
    Build, Contestant, Form, Mode, Operation, Origin, Samples, Skipped, SpaceSample, Timing,
};

use crate::draw::{Checksums, Draw};
use crate::host::{Admission, Host, Hosts, Place};
use crate::oracle::Oracle;
use crate::plan::{Plan, Player};
use crate::protocol::{MOST_QUERIES, queries_in};
use crate::queries::{Pass, Queries, Series, arity};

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

/// The queries of one operation in one round. Every contestant takes a prefix of each stretch.
struct Round {
    repetition: u32,
    queries: Rc<Queries>,
    sweep: Pass,
    stretches: BTreeMap<Mode, Stretch>,
}

struct Stretch {
    rewarm: Pass,
    sample: Pass,
    checksums: Checksums,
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
            let sample = |size: &crate::host::Size| SpaceSample {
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

    /// The build that seated a contestant warms the others up. It is a sample only if there is no time for more.
    fn time_builds(&mut self, seats: &[Seat]) -> Result<()> {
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

    /// Spends each contestant's warm-up on its series in equal shares, and learns their paces.
    fn warm_up(&mut self, seats: &mut [Seat], operation: Operation) -> Result<()> {
        let mut draw = Draw::new(
            self.oracle,
            operation,
            self.seed,
            &format!("{} warm-up", self.input),
        );
        let modes: BTreeSet<Mode> = seats
            .iter()
            .flat_map(|seat| seat.paces_of(operation))
            .map(|(mode, _)| mode)
            .collect();
        let pools: BTreeMap<Mode, Pass> = modes
            .into_iter()
            .map(|mode| {
                (
                    mode,
                    draw.stretch(mode, MOST_QUERIES / 4 / arity(operation)),
                )
            })
            .collect();
        let queries = draw.finish()?;
        self.each_seat(seats, operation, |heat, seat| {
            let share = heat.plan.protocol.warm_up.div_ceil(seat.paces.len() as u64);
            for (mode, mut pace) in seat.paces_of(operation) {
                let mut spent = 0;
                while spent < share {
                    let count = queries_in(share - spent, pace).min(pools[&mode].count);
                    let nanos = heat.host(seat.player)?.turn(
                        seat.player.contestant,
                        &queries,
                        &[Pass {
                            count,
                            ..pools[&mode]
                        }],
                    )?[0]
                        .nanos;
                    (spent, pace) = (spent + nanos, pace.min(nanos as f64 / count as f64));
                }
                seat.paces.insert(Series { operation, mode }, pace);
            }
            Ok(())
        })
    }

    fn draw(&self, seats: &[Seat], operation: Operation, repetition: u32) -> Result<Round> {
        let mut fastest = BTreeMap::new();
        for (mode, pace) in seats.iter().flat_map(|seat| seat.paces_of(operation)) {
            fastest
                .entry(mode)
                .and_modify(|least: &mut f64| *least = least.min(pace))
                .or_insert(pace);
        }
        let protocol = &self.plan.protocol;
        let mut draw = Draw::new(
            self.oracle,
            operation,
            self.seed,
            &format!("{} round {repetition}", self.input),
        );
        let sweep = draw.sweep();
        let mut stretch = |(mode, pace)| {
            (
                draw.stretch(mode, protocol.rewarm_queries(pace)),
                draw.stretch(mode, protocol.sample_queries(pace)),
            )
        };
        let passes: Vec<(Pass, Pass)> = fastest.into_iter().map(&mut stretch).collect();
        let queries = draw.finish()?;
        let checked = |(rewarm, sample): (Pass, Pass)| {
            (
                sample.mode,
                Stretch {
                    rewarm,
                    sample,
                    checksums: Checksums::new(self.oracle, &queries, sample),
                },
            )
        };
        Ok(Round {
            repetition,
            sweep,
            stretches: passes.into_iter().map(checked).collect(),
            queries,
        })
    }

    /// One contestant's part of a round: a sweep, and then a warm-up and a sample in each mode.
    fn turn(&mut self, seat: &mut Seat, round: &Round) -> Result<()> {
        let (player, protocol, operation) =
            (seat.player, self.plan.protocol, round.queries.operation());
        let paces = seat.paces_of(operation);
        let mut passes = vec![Pass {
            count: protocol.sweep_queries(paces[0].1).min(round.sweep.count),
            ..round.sweep
        }];
        for &(mode, pace) in &paces {
            let Stretch { rewarm, sample, .. } = round.stretches[&mode];
            passes.push(Pass {
                count: protocol.rewarm_queries(pace),
                ..rewarm
            });
            passes.push(Pass {
                count: protocol.sample_queries(pace),
                ..sample
            });
        }
        let outcomes = self
            .host(player)?
            .turn(player.contestant, &round.queries, &passes)?;
        for (&Pass { mode, count, .. }, timed) in passes.iter().zip(outcomes).skip(2).step_by(2) {
            let series = Series { operation, mode };
            let expected = round.stretches[&mode].checksums.expected(
                self.oracle,
                &round.queries,
                player.contestant,
                count,
            );
            ensure!(
                timed.checksum == expected,
                "it gave a wrong answer in {series}"
            );
            self.record(player, series, round.repetition, count, timed.nanos);
            seat.paces.insert(series, timed.nanos as f64 / count as f64);
        }
        Ok(())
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::filters::Filters;
    use crate::host::Local;
    use crate::inputs::Source;

    /// Runs a contestant against an oracle that counts over other bits with as many ones.
    fn run_against_a_different_input(contestant: Contestant) -> Result<Samples> {
        let bits = |ones: std::ops::Range<usize>| {
            crate::inputs::Data::Bits(Rc::new(
                pareto_bits::BitVec::from_positions(ones, 1000).unwrap(),
            ))
        };
        let mut oracle = Oracle::new(&bits(0..500));
        oracle.data = bits(1..501);
        let plan = Plan::paper(
            true,
            &Filters {
                operations: vec![Operation::Select1],
                ..Filters::default()
            },
        )?;
        let mut hosts = Hosts {
            local: Local::default(),
            default_build: Err(String::new()),
            sdsl: Err(String::new()),
        };
        let mut samples = Samples::default();
        let heat = Heat {
            plan: &plan,
            seed: 1,
            input: &Source::uniform(1000, 50.0).name,
            oracle: &oracle,
            hosts: &mut hosts,
            samples: &mut samples,
        };
        heat.run(
            &[Player {
                contestant,
                build: Build::Native,
            }],
            &mut |_| {},
        )?;
        Ok(samples)
    }

    #[test]
    fn a_rivals_wrong_answer_voids_its_timings() {
        let samples = run_against_a_different_input(Contestant::SucdsRank9Sel).unwrap();
        assert_eq!(samples.timings, []);
        assert!(samples.skipped[0].reason.contains("wrong answer"));
    }

    #[test]
    fn our_wrong_answer_ends_the_run() {
        let error = run_against_a_different_input(Contestant::Fast).unwrap_err();
        assert!(format!("{error:#}").contains("wrong answer in select1"));
    }
}
