//! One input of a heat: who is built on it, and what has been recorded of them.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::Result;
use pareto_bits_samples::unstable::{Dataset, Paged, Schedule, Skipped, SpaceSample, Timing};
use pareto_bits_samples::{Build, Origin};

use super::{Heat, Round};
use crate::host::{Admission, Host, Place, Size};
use crate::inputs::Source;
use crate::oracle::Oracle;
use crate::protocol::Cadence;
use crate::queries::{Operation, Series};
use crate::roster::Player;

/// A series that is being timed.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub cadence: Cadence,
    /// Nanoseconds for a query, as last seen. It decides a sample's length.
    pub pace: f64,
}

impl Lane {
    pub fn is_due(self, round: Round) -> bool {
        self.cadence == Cadence::EveryRound || round.within_block == 0
    }
}

/// A contestant that is built and still in the heat.
pub(super) struct Seat {
    pub lanes: BTreeMap<Series, Lane>,
    pub first_build_nanos: u64,
    pub times_builds: bool,
}

/// One timed sample. A series has one in each of its rounds, in their order.
struct Sample {
    count: usize,
    nanos: u64,
    faults: u64,
}

pub struct Stage<'a> {
    pub(super) heat: Heat<'a>,
    pub(super) source: &'a Source,
    pub(super) oracle: &'a Oracle,
    pub(super) seats: BTreeMap<Player, Seat>,
    hosts: BTreeMap<Place, Box<dyn Host>>,
    samples: BTreeMap<(Player, Series), Vec<Sample>>,
    /// Its sizes, and who was left out.
    rows: Dataset,
}

impl<'a> Stage<'a> {
    /// Builds `players`, each in the host that `new_host` gives for its place.
    pub fn new(
        heat: Heat<'a>,
        source: &'a Source,
        oracle: &'a Oracle,
        players: &[Player],
        new_host: impl Fn(Place) -> Result<Box<dyn Host>>,
    ) -> Result<Self> {
        let mut stage = Self {
            heat,
            source,
            oracle,
            seats: BTreeMap::new(),
            hosts: BTreeMap::new(),
            samples: BTreeMap::new(),
            rows: Dataset::default(),
        };
        for &player in players {
            if let Entry::Vacant(place) = stage.hosts.entry(Place::of(player)) {
                place
                    .insert(new_host(Place::of(player))?)
                    .load(&oracle.data)?;
            }
            if let Err(error) = stage.seat(player) {
                stage.void(player, None, error)?;
            }
        }
        Ok(stage)
    }

    pub(super) fn len(&self) -> u64 {
        self.source.len
    }

    pub(super) fn host(&mut self, player: Player) -> &mut dyn Host {
        let host = self.hosts.get_mut(&Place::of(player));
        host.expect("every player's host was started").as_mut()
    }

    fn seat(&mut self, player: Player) -> Result<()> {
        let Player { contestant, build } = player;
        let entry = match self.host(player).enter(contestant)? {
            Admission::Ready(entry) => entry,
            Admission::Unable(reason) => {
                self.skip(player, None, reason);
                return Ok(());
            }
        };
        if build == Build::Native {
            let sample = |size: &Size| SpaceSample {
                input: self.source.name.clone(),
                contestant: contestant.id,
                part: size.part,
                bytes: size.bytes as u64,
            };
            self.rows.space.extend(entry.sizes.iter().map(sample));
        }
        let cadence = |series| self.heat.plan.cadence(self.source, contestant, series);
        let lane = |series: Series| {
            let lane = Lane {
                cadence: cadence(series)?,
                pace: f64::INFINITY,
            };
            self.oracle
                .has_queries(series.operation)
                .then_some((series, lane))
        };
        let seat = Seat {
            lanes: entry.series.into_iter().filter_map(lane).collect(),
            first_build_nanos: entry.build_nanos,
            times_builds: build == Build::Native && cadence(Series::BUILD).is_some(),
        };
        self.seats.insert(player, seat);
        Ok(())
    }

    /// A rival's failure voids its timings of that operation, or of all, and ends them. A failure of
    /// ours ends the run.
    pub(super) fn void(
        &mut self,
        player: Player,
        operation: Option<Operation>,
        error: anyhow::Error,
    ) -> Result<()> {
        let Player { contestant, build } = player;
        if contestant.origin() != Origin::Rival {
            return Err(error.context(format!(
                "{} failed on {} in the {build} build",
                contestant.label, self.source.name
            )));
        }
        let is_void = |what: Operation| operation.is_none_or(|operation| operation == what);
        if let Some(seat) = self.seats.get_mut(&player) {
            seat.lanes.retain(|series, _| !is_void(series.operation));
            seat.times_builds &= !is_void(Operation::Build);
        }
        self.samples
            .retain(|&(who, series), _| who != player || !is_void(series.operation));
        self.skip(player, operation, format!("{error:#}"));
        Ok(())
    }

    fn skip(&mut self, player: Player, operation: Option<Operation>, reason: String) {
        self.rows.skipped.push(Skipped {
            input: Some(self.source.name.clone()),
            contestant: Some(player.contestant.id),
            build: Some(player.build),
            operation: operation.map(Operation::id),
            reason,
        });
    }

    pub(super) fn record(
        &mut self,
        who: Player,
        what: Series,
        count: usize,
        nanos: u64,
        faults: u64,
    ) {
        let samples = self.samples.entry((who, what)).or_default();
        samples.push(Sample {
            count,
            nanos,
            faults,
        });
    }

    /// Adds its rows to those of the heat.
    pub(super) fn finish(self, heat: &mut Dataset) {
        for ((Player { contestant, build }, series), samples) in self.samples {
            macro_rules! of_series {
                ($row:ident { $($fields:tt)+ }) => {
                    $row {
                        input: self.source.name.clone(),
                        contestant: contestant.id,
                        build,
                        operation: series.operation.id(),
                        mode: series.mode.id(),
                        $($fields)+
                    }
                };
            }
            let cadence = self.heat.plan.cadence(self.source, contestant, series);
            let rounds_per_block = self.heat.protocol.rounds_in(cadence.expect("it was timed"));
            heat.schedule
                .push(of_series! { Schedule { heat: 0, rounds_per_block } });
            for (
                repetition,
                Sample {
                    count,
                    nanos,
                    faults,
                },
            ) in (0..).zip(samples)
            {
                heat.timings
                    .push(of_series! { Timing { repetition, count: count as u64, nanos } });
                heat.paged
                    .extend((faults > 0).then(|| of_series! { Paged { repetition, faults } }));
            }
        }
        heat.append(self.rows);
    }
}
