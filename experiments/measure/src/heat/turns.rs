//! Timing queries on one stage: the warm-up, and each contestant's turn in a round.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use anyhow::{Result, ensure};

use super::Round;
use super::stage::{Lane, Stage};
use crate::draw::{Checksums, Draw};
use crate::host::Outcome;
use crate::protocol::{MOST_QUERIES, queries_in};
use crate::queries::{Mode, Operation, Pass, Queries, Series};
use crate::roster::Player;

/// The queries of one operation in one round. Every contestant takes a prefix of each stretch.
struct Drawn {
    round: Round,
    queries: Rc<Queries>,
    sweep: Pass,
    stretches: BTreeMap<Mode, Stretch>,
}

struct Stretch {
    rewarm: Pass,
    sample: Checksums,
}

/// One contestant's part of a round.
pub(super) struct Turn {
    player: Player,
    drawn: Rc<Drawn>,
}

/// Every series is due in it.
const FIRST_ROUND: Round = Round {
    block: 0,
    within_block: 0,
};

impl Stage<'_> {
    /// The operations that somebody has in this round.
    pub(super) fn operations(&self, round: Round) -> BTreeSet<Operation> {
        let lanes = self.seats.values().flat_map(|seat| &seat.lanes);
        let due = lanes.filter(|(_, lane)| lane.is_due(round));
        due.map(|(series, _)| series.operation).collect()
    }

    fn lanes_of(&self, player: Player, operation: Operation, round: Round) -> BTreeMap<Mode, Lane> {
        let lanes = self.seats[&player].lanes.iter();
        let due =
            lanes.filter(|(series, lane)| series.operation == operation && lane.is_due(round));
        due.map(|(series, &lane)| (series.mode, lane)).collect()
    }

    /// Who has `operation` in this round, and in which modes.
    fn lanes(&self, operation: Operation, round: Round) -> BTreeMap<Player, BTreeMap<Mode, Lane>> {
        let all = self
            .seats
            .keys()
            .map(|&player| (player, self.lanes_of(player, operation, round)));
        all.filter(|(_, lanes)| !lanes.is_empty()).collect()
    }

    fn set_pace(&mut self, player: Player, series: Series, pace: f64) {
        let seat = self.seats.get_mut(&player);
        if let Some(lane) = seat.and_then(|seat| seat.lanes.get_mut(&series)) {
            lane.pace = pace;
        }
    }

    /// Spends each contestant's warm-up on its series in equal shares, and learns their paces.
    pub(super) fn warm_up(&mut self) -> Result<()> {
        let label = format!("{} warm-up", self.source.name);
        for operation in self.operations(FIRST_ROUND) {
            let lanes = self.lanes(operation, FIRST_ROUND);
            let modes: BTreeSet<Mode> = lanes.values().flat_map(BTreeMap::keys).copied().collect();
            let mut draw = Draw::new(self.oracle, operation, self.heat.seed, &label);
            let count = MOST_QUERIES / 4 / operation.arity();
            let pool = |mode| (mode, draw.stretch(mode, count));
            let pools: BTreeMap<Mode, Pass> = modes.into_iter().map(pool).collect();
            let queries = draw.finish()?;
            for (player, lanes) in lanes {
                let mut modes = lanes.keys();
                if let Err(error) =
                    modes.try_for_each(|mode| self.warm(player, &queries, pools[mode]))
                {
                    self.void(player, Some(operation), error)?;
                }
            }
        }
        Ok(())
    }

    fn warm(&mut self, player: Player, queries: &Rc<Queries>, pool: Pass) -> Result<()> {
        let lanes = self.seats[&player].lanes.len() as u64;
        let share = self.heat.protocol.warm_up.div_ceil(lanes);
        let (mut spent, mut pace) = (0, f64::INFINITY);
        while spent < share {
            let passes @ [Pass { count, .. }] = [pool.prefix(queries_in(share - spent, pace))];
            let nanos = self
                .host(player)
                .turn(player.contestant, queries, &passes)?[0]
                .timed
                .nanos;
            (spent, pace) = (spent + nanos, pace.min(nanos as f64 / count as f64));
        }
        let (operation, mode) = (queries.operation(), pool.mode);
        self.set_pace(player, Series { operation, mode }, pace);
        Ok(())
    }

    /// Draws fresh queries, enough for the fastest, and gives everybody's turn on them.
    pub(super) fn draw(&self, operation: Operation, round: Round) -> Result<Vec<Turn>> {
        let lanes = self.lanes(operation, round);
        if lanes.is_empty() {
            return Ok(Vec::new());
        }
        let mut fastest = BTreeMap::new();
        for (&mode, lane) in lanes.values().flatten() {
            let least = fastest.entry(mode).or_insert(lane.pace);
            *least = least.min(lane.pace);
        }
        let (protocol, name) = (self.heat.protocol, &self.source.name);
        let label = format!("{name} round {}.{}", round.block, round.within_block);
        let mut draw = Draw::new(self.oracle, operation, self.heat.seed, &label);
        let sweep = draw.sweep();
        let stretch = |(mode, pace)| {
            let rewarm = protocol.rewarm_queries(mode, pace);
            draw.warmed(mode, rewarm, protocol.sample_queries(pace))
        };
        let passes: Vec<[Pass; 2]> = fastest.into_iter().map(stretch).collect();
        let queries = draw.finish()?;
        let checked = |[rewarm, sample]: [Pass; 2]| {
            let sample = Checksums::new(self.oracle, &queries, sample);
            (rewarm.mode, Stretch { rewarm, sample })
        };
        let drawn = Rc::new(Drawn {
            round,
            sweep,
            stretches: passes.into_iter().map(checked).collect(),
            queries,
        });
        let turn = |player| Turn {
            player,
            drawn: drawn.clone(),
        };
        Ok(lanes.into_keys().map(turn).collect())
    }

    pub(super) fn take(&mut self, Turn { player, drawn }: &Turn) -> Result<()> {
        self.sample(*player, drawn)
            .or_else(|error| self.void(*player, Some(drawn.queries.operation()), error))
    }

    /// A sweep, and then a warm-up and a sample in each mode.
    fn sample(&mut self, player: Player, drawn: &Drawn) -> Result<()> {
        let (protocol, operation) = (self.heat.protocol, drawn.queries.operation());
        let lanes = self.lanes_of(player, operation, drawn.round);
        let first_lane = lanes.values().next();
        let mut passes = Vec::from_iter(
            first_lane.map(|lane| drawn.sweep.prefix(protocol.sweep_queries(lane.pace))),
        );
        for (mode, lane) in &lanes {
            let Stretch { rewarm, sample } = &drawn.stretches[mode];
            passes.push(rewarm.prefix(protocol.rewarm_queries(*mode, lane.pace)));
            passes.push(sample.stretch.prefix(protocol.sample_queries(lane.pace)));
        }
        let outcomes = self
            .host(player)
            .turn(player.contestant, &drawn.queries, &passes)?;
        for (&Pass { mode, count, .. }, Outcome { timed, faults }) in
            passes.iter().zip(outcomes).skip(2).step_by(2)
        {
            let series = Series { operation, mode };
            let checksums = &drawn.stretches[&mode].sample;
            ensure!(
                timed.checksum
                    == checksums.expected(self.oracle, &drawn.queries, player.contestant, count),
                "it gave a wrong answer in {series}"
            );
            self.record(player, series, count, timed.nanos, faults);
            self.set_pace(player, series, timed.nanos as f64 / count as f64);
        }
        Ok(())
    }
}
