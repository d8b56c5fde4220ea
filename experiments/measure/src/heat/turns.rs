//! Timing queries on one input: the warm-up, and each contestant's turn in a round.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use anyhow::{Result, ensure};

use super::Round;
use super::state::{InputState, SeriesState};
use crate::draw::{Checksums, Draw};
use crate::host::Outcome;
use crate::protocol::{MOST_QUERIES, queries_in};
use crate::queries::{Mode, Operation, Pass, Queries, Series};
use crate::roster::Variant;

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
    variant: Variant,
    drawn: Rc<Drawn>,
}

/// Every series is due in it.
const FIRST_ROUND: Round = Round {
    block: 0,
    within_block: 0,
};

impl InputState<'_> {
    /// The operations that somebody has in this round.
    pub(super) fn operations(&self, round: Round) -> BTreeSet<Operation> {
        let due = self
            .instances
            .values()
            .flat_map(|instance| &instance.series);
        let due = due.filter(|(_, timing)| timing.is_due(round));
        due.map(|(series, _)| series.operation).collect()
    }

    fn due_series_of(
        &self,
        variant: Variant,
        operation: Operation,
        round: Round,
    ) -> BTreeMap<Mode, SeriesState> {
        let due = self.instances[&variant].series.iter();
        let due =
            due.filter(|(series, timing)| series.operation == operation && timing.is_due(round));
        due.map(|(series, &timing)| (series.mode, timing)).collect()
    }

    /// Who has `operation` in this round, and in which modes.
    fn due_series(
        &self,
        operation: Operation,
        round: Round,
    ) -> BTreeMap<Variant, BTreeMap<Mode, SeriesState>> {
        let all = self
            .instances
            .keys()
            .map(|&variant| (variant, self.due_series_of(variant, operation, round)));
        all.filter(|(_, due)| !due.is_empty()).collect()
    }

    fn set_pace(&mut self, variant: Variant, series: Series, pace: f64) {
        let instance = self.instances.get_mut(&variant);
        if let Some(timing) = instance.and_then(|instance| instance.series.get_mut(&series)) {
            timing.pace = pace;
        }
    }

    /// Spends each contestant's warm-up on its series in equal shares, and learns their paces.
    pub(super) fn warm_up(&mut self) -> Result<()> {
        let label = format!("{} warm-up", self.source.name);
        for operation in self.operations(FIRST_ROUND) {
            let due = self.due_series(operation, FIRST_ROUND);
            let modes: BTreeSet<Mode> = due.values().flat_map(BTreeMap::keys).copied().collect();
            let mut draw = Draw::new(self.oracle, operation, self.heat.seed, &label);
            let count = MOST_QUERIES / 4 / operation.arity();
            let pool = |mode| (mode, draw.stretch(mode, count));
            let pools: BTreeMap<Mode, Pass> = modes.into_iter().map(pool).collect();
            let queries = draw.finish()?;
            for (variant, due) in due {
                let mut modes = due.keys();
                if let Err(error) =
                    modes.try_for_each(|mode| self.warm(variant, &queries, pools[mode]))
                {
                    self.void(variant, Some(operation), error)?;
                }
            }
        }
        Ok(())
    }

    fn warm(&mut self, variant: Variant, queries: &Rc<Queries>, pool: Pass) -> Result<()> {
        let shares = self.instances[&variant].series.len() as u64;
        let share = self.heat.protocol.warm_up.div_ceil(shares);
        let (operation, mode) = (queries.operation(), pool.mode);
        let (mut spent, mut pace) = (0, f64::INFINITY);
        while spent < share {
            let count = queries_in(operation, share - spent, pace);
            let passes @ [Pass { count, .. }] = [pool.prefix(count)];
            let nanos = self
                .host(variant)
                .turn(variant.contestant, queries, &passes)?[0]
                .timed
                .nanos;
            (spent, pace) = (spent + nanos, pace.min(nanos as f64 / count as f64));
        }
        self.set_pace(variant, Series { operation, mode }, pace);
        Ok(())
    }

    /// Draws fresh queries, enough for the fastest, and gives everybody's turn on them.
    pub(super) fn draw(&self, operation: Operation, round: Round) -> Result<Vec<Turn>> {
        let due = self.due_series(operation, round);
        if due.is_empty() {
            return Ok(Vec::new());
        }
        let mut fastest = BTreeMap::new();
        for (&mode, timing) in due.values().flatten() {
            let least = fastest.entry(mode).or_insert(timing.pace);
            *least = least.min(timing.pace);
        }
        let (protocol, name) = (self.heat.protocol, &self.source.name);
        let label = format!("{name} round {}.{}", round.block, round.within_block);
        let mut draw = Draw::new(self.oracle, operation, self.heat.seed, &label);
        let sweep = draw.sweep();
        let stretch = |(mode, pace)| {
            let rewarm = protocol.rewarm_queries(operation, mode, pace);
            draw.warmed(mode, rewarm, protocol.sample_queries(operation, pace))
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
        let turn = |variant| Turn {
            variant,
            drawn: drawn.clone(),
        };
        Ok(due.into_keys().map(turn).collect())
    }

    pub(super) fn take(&mut self, Turn { variant, drawn }: &Turn) -> Result<()> {
        self.sample(*variant, drawn)
            .or_else(|error| self.void(*variant, Some(drawn.queries.operation()), error))
    }

    /// A sweep, and then a warm-up and a sample in each mode.
    fn sample(&mut self, variant: Variant, drawn: &Drawn) -> Result<()> {
        let (protocol, operation) = (self.heat.protocol, drawn.queries.operation());
        let due = self.due_series_of(variant, operation, drawn.round);
        let first_series = due.values().next();
        let mut passes = Vec::from_iter(
            first_series.map(|timing| drawn.sweep.prefix(protocol.sweep_queries(timing.pace))),
        );
        for (mode, timing) in &due {
            let Stretch { rewarm, sample } = &drawn.stretches[mode];
            passes.push(rewarm.prefix(protocol.rewarm_queries(operation, *mode, timing.pace)));
            passes.push(
                sample
                    .stretch
                    .prefix(protocol.sample_queries(operation, timing.pace)),
            );
        }
        let outcomes = self
            .host(variant)
            .turn(variant.contestant, &drawn.queries, &passes)?;
        for (&Pass { mode, count, .. }, Outcome { timed, faults }) in
            passes.iter().zip(outcomes).skip(2).step_by(2)
        {
            let series = Series { operation, mode };
            let checksums = &drawn.stretches[&mode].sample;
            ensure!(
                timed.checksum
                    == checksums.expected(self.oracle, &drawn.queries, variant.contestant, count),
                "it gave a wrong answer in {series}"
            );
            // As in a build, the faults on a new bitmap's memory are part of the time.
            let faults = if operation.is_whole() { 0 } else { faults };
            self.record(variant, series, count, timed.nanos, faults);
            self.set_pace(variant, series, timed.nanos as f64 / count as f64);
        }
        Ok(())
    }
}
