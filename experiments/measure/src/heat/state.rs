//! One input of a heat: who is built on it, and what has been recorded of them.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::Result;
use pareto_bits_samples::unstable::{Dataset, Paged, Schedule, Skipped, SpaceSample, Timing};
use pareto_bits_samples::{Build, Origin};

use super::{Heat, Round};
use crate::host::{BuildResult, Host, Place, Size};
use crate::inputs::Source;
use crate::oracle::Oracle;
use crate::protocol::Frequency;
use crate::queries::{Operation, Series};
use crate::roster::Variant;

/// A series that is being timed.
#[derive(Clone, Copy)]
pub(super) struct SeriesState {
    pub frequency: Frequency,
    /// Nanoseconds for a query, as last seen. It decides a sample's length.
    pub pace: f64,
}

impl SeriesState {
    pub fn is_due(self, round: Round) -> bool {
        self.frequency == Frequency::EveryRound || round.within_block == 0
    }
}

/// A contestant that is built and still in the heat.
pub(super) struct InstanceState {
    pub series: BTreeMap<Series, SeriesState>,
    pub first_build_nanos: u64,
    pub times_builds: bool,
}

/// One timed sample. A series has one in each of its rounds, in their order.
struct Sample {
    count: usize,
    nanos: u64,
    faults: u64,
}

pub struct InputState<'a> {
    pub(super) heat: Heat<'a>,
    pub(super) source: &'a Source,
    pub(super) oracle: &'a Oracle,
    pub(super) instances: BTreeMap<Variant, InstanceState>,
    hosts: BTreeMap<Place, Box<dyn Host>>,
    samples: BTreeMap<(Variant, Series), Vec<Sample>>,
    /// Its sizes, and who was left out.
    rows: Dataset,
}

impl<'a> InputState<'a> {
    /// Builds `variants`, each in the host that `new_host` gives for its place.
    pub fn new(
        heat: Heat<'a>,
        source: &'a Source,
        oracle: &'a Oracle,
        variants: &[Variant],
        new_host: impl Fn(Place) -> Result<Box<dyn Host>>,
    ) -> Result<Self> {
        let mut state = Self {
            heat,
            source,
            oracle,
            instances: BTreeMap::new(),
            hosts: BTreeMap::new(),
            samples: BTreeMap::new(),
            rows: Dataset::default(),
        };
        for &variant in variants {
            if let Entry::Vacant(place) = state.hosts.entry(Place::of(variant)) {
                place
                    .insert(new_host(Place::of(variant))?)
                    .load(&oracle.data)?;
            }
            if let Err(error) = state.enter(variant) {
                state.void(variant, None, error)?;
            }
        }
        Ok(state)
    }

    pub(super) fn len(&self) -> u64 {
        self.source.len
    }

    pub(super) fn host(&mut self, variant: Variant) -> &mut dyn Host {
        let host = self.hosts.get_mut(&Place::of(variant));
        host.expect("every variant's host was started").as_mut()
    }

    fn enter(&mut self, variant: Variant) -> Result<()> {
        let Variant { contestant, build } = variant;
        let entry = match self.host(variant).enter(contestant)? {
            BuildResult::Ready(entry) => entry,
            BuildResult::Unable(reason) => {
                self.skip(variant, None, reason);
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
        let frequency = |series| self.heat.plan.frequency(self.source, contestant, series);
        let timing = |series: Series| {
            let timing = SeriesState {
                frequency: frequency(series)?,
                pace: f64::INFINITY,
            };
            self.oracle
                .has_queries(series.operation)
                .then_some((series, timing))
        };
        let instance = InstanceState {
            series: entry.series.into_iter().filter_map(timing).collect(),
            first_build_nanos: entry.build_nanos,
            times_builds: build == Build::Native && frequency(Series::BUILD).is_some(),
        };
        self.instances.insert(variant, instance);
        Ok(())
    }

    /// A rival's failure voids its timings of that operation, or of all, and ends them. A failure of
    /// ours ends the run.
    pub(super) fn void(
        &mut self,
        variant: Variant,
        operation: Option<Operation>,
        error: anyhow::Error,
    ) -> Result<()> {
        let Variant { contestant, build } = variant;
        if contestant.origin() != Origin::Rival {
            return Err(error.context(format!(
                "{} failed on {} in the {build} build",
                contestant.label, self.source.name
            )));
        }
        let is_void = |what: Operation| operation.is_none_or(|operation| operation == what);
        if let Some(instance) = self.instances.get_mut(&variant) {
            instance
                .series
                .retain(|series, _| !is_void(series.operation));
            instance.times_builds &= !is_void(Operation::Build);
        }
        self.samples
            .retain(|&(who, series), _| who != variant || !is_void(series.operation));
        self.skip(variant, operation, format!("{error:#}"));
        Ok(())
    }

    fn skip(&mut self, variant: Variant, operation: Option<Operation>, reason: String) {
        self.rows.skipped.push(Skipped {
            input: Some(self.source.name.clone()),
            contestant: Some(variant.contestant.id),
            build: Some(variant.build),
            operation: operation.map(Operation::id),
            reason,
        });
    }

    pub(super) fn record(
        &mut self,
        who: Variant,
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
        for ((Variant { contestant, build }, series), samples) in self.samples {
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
            let frequency = self.heat.plan.frequency(self.source, contestant, series);
            let rounds_per_block = self
                .heat
                .protocol
                .rounds_in(frequency.expect("it was timed"));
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
