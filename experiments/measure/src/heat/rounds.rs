//! Timing queries: the warm-up, and then rounds in which everybody takes a turn.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use anyhow::{Result, ensure};
use pareto_bits_samples::{Mode, Operation};

use super::{Heat, Seat};
use crate::draw::{Checksums, Draw};
use crate::protocol::{MOST_QUERIES, queries_in};
use crate::queries::{Pass, Queries, Series, arity};

/// The queries of one operation in one round. Every contestant takes a prefix of each stretch.
pub(super) struct Round {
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

impl Heat<'_> {
    /// Spends each contestant's warm-up on its series in equal shares, and learns their paces.
    pub(super) fn warm_up(&mut self, seats: &mut [Seat], operation: Operation) -> Result<()> {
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

    pub(super) fn draw(
        &self,
        seats: &[Seat],
        operation: Operation,
        repetition: u32,
    ) -> Result<Round> {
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
    pub(super) fn turn(&mut self, seat: &mut Seat, round: &Round) -> Result<()> {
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
}
