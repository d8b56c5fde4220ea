//! Measuring one group of inputs: who can run, and in which heats.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use anyhow::Result;
use pareto_bits_machine::{self as machine, Power};
use pareto_bits_samples::unstable::{ContestantId, Dataset, Skipped};
use pareto_bits_samples::{Build, Conditions, Experiment, Member, OtherBuild, Run};

use crate::compiled::Compiled;
use crate::contestants::Contestant;
use crate::heat::{Heat, InputState};
use crate::host::Programs;
use crate::inputs::Data;
use crate::options::Setup;
use crate::oracle::Oracle;
use crate::plan::{Cell, Group, Plan, is_main_input};
use crate::roster::Variant;
use crate::{affinity, heap, memory, repeats, rrr};

pub struct Measurer<'a> {
    pub plan: &'a Plan,
    pub programs: Programs,
    /// The machine and the run, with no measurements.
    pub description: Dataset,
    pub memory_budget: u64,
    /// Why these cannot run here. They are left out before heats are formed, and so take no room.
    obstacles: BTreeMap<Variant, String>,
}

/// An input in memory, and those who can run on it.
struct Prepared<'a> {
    cell: &'a Cell,
    oracle: Oracle,
    variants: Vec<Variant>,
}

impl<'a> Measurer<'a> {
    pub fn new(plan: &'a Plan, setup: &Setup, default_seed: u64) -> Result<Self> {
        if cfg!(debug_assertions) {
            eprintln!("warning: this is a debug build, whose timings mean nothing");
        }
        machine::prepare().map_err(anyhow::Error::msg)?;
        let load_average = machine::load_average();
        let variants: BTreeSet<Variant> = plan
            .cells()
            .flat_map(|cell| cell.variants.clone())
            .collect();
        let programs = Programs::new(setup, &variants)?;
        let mut description = describe(plan, &programs)?;
        description.run.seed = setup.seed.unwrap_or(default_seed);
        description.run.load_average = load_average;
        // The description has counted the cores by now.
        affinity::stay_on_this_core();
        let obstacle = |variant| Some((variant, programs.obstacle(variant)?));
        Ok(Self {
            plan,
            obstacles: variants.into_iter().filter_map(obstacle).collect(),
            memory_budget: setup
                .memory
                .map_or(memory::default_budget(&description.machine), |mib| {
                    u64::from(mib) << 20
                }),
            programs,
            description,
        })
    }

    /// Tells `progress` what share of the work is done.
    pub fn measure(&self, group: &Group, progress: &mut dyn FnMut(f64)) -> Result<Dataset> {
        let (start, seed) = (Instant::now(), self.description.run.seed);
        let mut dataset = self.description.clone();
        let mut inputs = Vec::new();
        for cell in &group.cells {
            let variants = self.admit(cell, &mut dataset.skipped);
            if !variants.is_empty() {
                let data = cell.source.data(seed)?;
                dataset.inputs.push(cell.source.describe(&data));
                if let Some(collection) = cell.source.collection.clone() {
                    let input = cell.source.name.clone();
                    dataset.members.push(Member { input, collection });
                }
                inputs.push(Prepared {
                    cell,
                    oracle: Oracle::new(&data),
                    variants,
                });
            }
        }
        let heat = Heat {
            plan: self.plan,
            protocol: group.protocol,
            seed,
        };
        let heats = self.heats(&inputs);
        for (index, entries) in heats.iter().enumerate() {
            // Only where memory is short: an adapter that allocates would fault on the returned pages.
            if heats.len() > 1 {
                heap::give_back_freed_memory();
            }
            let states = entries.iter().map(|(input, variants)| {
                let new_host = |place| self.programs.host(place);
                InputState::new(heat, &input.cell.source, &input.oracle, variants, new_host)
            });
            dataset.append(heat.run(states.collect::<Result<_>>()?, &mut |share| {
                progress((index as f64 + share) / heats.len() as f64)
            })?);
        }
        if self.plan.experiment == Experiment::Paper {
            inputs
                .iter()
                .try_for_each(|input| self.study(input, &mut dataset))?;
        }
        dataset.append(Dataset {
            conditions: conditions(&self.programs),
            ..Dataset::default()
        });
        dataset.run.seconds = start.elapsed().as_secs_f64().round() as u64;
        Ok(dataset)
    }

    /// Those who can run on this input. The others are added to `skipped`.
    fn admit(&self, cell: &Cell, skipped: &mut Vec<Skipped>) -> Vec<Variant> {
        let mut variants = cell.variants.clone();
        variants.retain(|&variant| {
            let obstacle = self
                .obstacles
                .get(&variant)
                .cloned()
                .or_else(|| (variant.contestant.limit)(&cell.source).map(str::to_owned))
                .or_else(|| memory::shortage(&cell.source, variant, self.memory_budget));
            let is_admitted = obstacle.is_none();
            skipped.extend(obstacle.map(|reason| Skipped {
                input: Some(cell.source.name.clone()),
                contestant: Some(variant.contestant.id),
                build: Some(variant.build),
                operation: None,
                reason,
            }));
            is_admitted
        });
        variants
    }

    /// One heat for all if that fits, and otherwise one or more for each input.
    fn heats<'p>(&self, inputs: &'p [Prepared<'p>]) -> Vec<Vec<(&'p Prepared<'p>, Vec<Variant>)>> {
        let need = |input: &Prepared| memory::need(&input.cell.source, &input.variants);
        if inputs.iter().map(need).sum::<u64>() <= self.memory_budget {
            let whole = inputs.iter().map(|input| (input, input.variants.clone()));
            return vec![whole.collect()];
        }
        let apart = |input: &'p Prepared<'p>| {
            let heats = memory::heats(&input.cell.source, &input.variants, self.memory_budget);
            heats
                .into_iter()
                .map(move |variants| vec![(input, variants)])
        };
        inputs.iter().flat_map(apart).collect()
    }

    /// What the paper's experiment adds to the heats.
    fn study(&self, input: &Prepared, dataset: &mut Dataset) -> Result<()> {
        let (source, Run { seed, quick, .. }) = (&input.cell.source, &self.description.run);
        let rrr = [ContestantId::RRR, ContestantId::RRR_PUBLISHED];
        let is_rrr = |variant: &Variant| rrr.contains(&variant.contestant.id);
        if let Data::Bits(bits, _) = &input.oracle.data
            && input.variants.iter().any(is_rrr)
        {
            dataset
                .rrr_candidates
                .extend(rrr::candidates(&source.name, bits, *seed)?);
        }
        if is_main_input(source) {
            dataset.repeated = repeats::measure(self.plan, input.cell, *seed, *quick)?;
        }
        Ok(())
    }
}

fn conditions(programs: &Programs) -> Conditions {
    let (power, sdsl) = (Power::now(), programs.sdsl.as_ref().ok());
    Conditions {
        on_battery: power.on_battery,
        low_power_mode: power.low_power_mode,
        sdsl_version: sdsl.map(|driver| driver.version.clone()),
    }
}

fn describe(plan: &Plan, programs: &Programs) -> Result<Dataset> {
    let Compiled { kernel, features } = Compiled::this_program();
    let default = programs.describe(Build::Default)?;
    let warm_ups = plan.groups.iter().map(|group| group.protocol.warm_up);
    let sdsl = programs.sdsl.as_ref().ok();
    let run = Run {
        date: time::OffsetDateTime::now_utc().date().to_string(),
        warm_up_ms: warm_ups.max().unwrap_or(0) / 1_000_000,
        rustc: env!("BUILT_RUSTC").to_owned(),
        rustflags: env!("BUILT_FLAGS").to_owned(),
        features,
        kernel,
        default_features: default.as_ref().map(|compiled| compiled.features.clone()),
        default_kernel: default.map(|compiled| compiled.kernel),
        cxx: sdsl.map(|driver| driver.description.clone()),
        rivals: Contestant::rival_versions(),
        ..Run::default()
    };
    let mut description = Dataset {
        machine: machine::describe(),
        run,
        conditions: conditions(programs),
        cores: machine::core_kinds(),
        contestants: Contestant::all().map(|row| row.profile()).collect(),
        ..Dataset::default()
    };
    for build in [Build::X86V3, Build::X86V2] {
        if let Some(Compiled { kernel, features }) = programs.describe(build)? {
            description.builds.push(OtherBuild {
                build,
                kernel,
                features,
            });
        }
    }
    Ok(description)
}
