//! A whole run: its hosts, its description, its inputs one by one, and its samples.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Instant;
use std::{env, fs, io};

use anyhow::{Context, Result, ensure};
use pareto_bits_samples::{
    Contestant, Experiment, Results, Run, Samples, Skipped, VerifyCount, read_csv,
};
use tempfile::TempDir;

use crate::checkpoint::Checkpoints;
use crate::heat::Heat;
use crate::host::{self, Hosts, Local, Place, Remote, SdslDriver};
use crate::inputs::Data;
use crate::machine::{self, Compiled};
use crate::options::{Command, Record, Setup};
use crate::oracle::Oracle;
use crate::plan::{Cell, Plan, REPORTING_SEED, TUNING_SEED};
use crate::progress::Progress;
use crate::roster::Player;
use crate::{contestants, memory, rrr, summary};

/// Does what the command line asks.
pub fn run(command: Command) -> Result<()> {
    machine::ask_for_performance_cores();
    match command {
        Command::Worker => host::serve(),
        Command::Paper {
            verify,
            record,
            filters,
            setup,
        } => {
            let verify: Vec<VerifyCount> = verify
                .map(|path| read_csv(&path))
                .transpose()?
                .unwrap_or_default();
            let plan = Plan::paper(record.quick, &filters)?;
            Measurer::new(&plan, &setup, REPORTING_SEED)?.record(Experiment::Paper, &record, verify)
        }
        Command::Compare {
            record,
            filters,
            files,
            setup,
        } => {
            let plan = Plan::compare(record.quick, &filters, &files)?;
            Measurer::new(&plan, &setup, REPORTING_SEED)?.record(
                Experiment::Compare,
                &record,
                Vec::new(),
            )
        }
        Command::Tune {
            filters,
            files,
            setup,
        } => {
            let plan = Plan::tune(&filters, &files, setup.default_build.is_some())?;
            let mut measurer = Measurer::new(&plan, &setup, TUNING_SEED)?;
            for cell in &plan.cells {
                let samples = measurer.measure(cell, Experiment::Compare, &mut |_| {})?;
                match summary::write_medians(&samples, &mut io::stdout()) {
                    Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
                    written => written?,
                }
                summary::write_skipped(&samples, &mut io::stderr())?;
            }
            Ok(())
        }
    }
}

struct Measurer<'a> {
    plan: &'a Plan,
    setup: &'a Setup,
    hosts: Hosts,
    /// The machine and the run, with no rows.
    description: Samples,
    memory_budget: u64,
    _scratch: TempDir,
}

impl<'a> Measurer<'a> {
    fn new(plan: &'a Plan, setup: &'a Setup, default_seed: u64) -> Result<Self> {
        if cfg!(debug_assertions) {
            eprintln!("warning: this is a debug build, whose timings mean nothing");
        }
        let load_average = machine::load_average();
        let scratch = tempfile::tempdir()?;
        let wants_sdsl = plan
            .cells
            .iter()
            .flat_map(|cell| &cell.players)
            .any(|player| player.contestant.is_sdsl());
        let sdsl = if wants_sdsl && !setup.no_sdsl {
            SdslDriver::compile(setup.cache.as_deref().unwrap_or(scratch.path()))
                .map_err(|error| format!("{error:#}"))
        } else {
            Err("SDSL was not asked for".to_owned())
        };
        if let Err(reason) = &sdsl {
            ensure!(!setup.require_sdsl, "SDSL is required, but {reason}");
        }
        let mut default_build = setup.default_build.as_deref().map(Remote::new);
        let default = default_build.as_mut().map(Remote::describe).transpose()?;

        let Compiled { kernel, features } = Compiled::this_program();
        let run = Run {
            date: time::OffsetDateTime::now_utc().date().to_string(),
            seed: setup.seed.unwrap_or(default_seed),
            repetitions: plan.protocol.repetitions,
            warm_up_ms: plan.protocol.warm_up / 1_000_000,
            load_average,
            rustc: env!("BUILT_RUSTC").to_owned(),
            rustflags: env!("BUILT_FLAGS").to_owned(),
            features,
            kernel,
            default_features: default.as_ref().map(|compiled| compiled.features.clone()),
            default_kernel: default.map(|compiled| compiled.kernel),
            cxx: sdsl.as_ref().ok().map(|driver| driver.description.clone()),
            rivals: contestants::rival_versions(),
            ..Run::default()
        };
        let hosts = Hosts {
            local: Local::default(),
            default_build: default_build
                .ok_or_else(|| "no build without CPU flags was given (--default-build)".to_owned()),
            sdsl: sdsl.map(|driver| Remote::new(&driver.program)),
        };
        let machine = machine::describe();
        let memory_budget = setup
            .memory
            .map_or(memory::default_budget(machine.memory_bytes), |mib| {
                u64::from(mib) << 20
            });
        Ok(Self {
            plan,
            setup,
            hosts,
            description: Samples {
                machine,
                run,
                ..Samples::default()
            },
            memory_budget,
            _scratch: scratch,
        })
    }

    /// Measures every input that no interrupted run has finished, and publishes them all.
    fn record(
        mut self,
        experiment: Experiment,
        record: &Record,
        verify: Vec<VerifyCount>,
    ) -> Result<()> {
        self.description.run.quick = record.quick;
        self.description.run.commit = record
            .commit
            .clone()
            .unwrap_or_else(|| env!("CARGO_PKG_VERSION").to_owned());
        let name = record
            .machine
            .clone()
            .unwrap_or_else(|| machine::default_name(&self.description.machine));
        let results = Results::new(&record.results);
        let folder = results.folder(&name, experiment);
        let checkpoints = Checkpoints::open(&folder, self.fingerprint()?)?;

        let cells = &self.plan.cells;
        let finished: Vec<Option<Samples>> = (0..cells.len())
            .map(|index| checkpoints.get(index))
            .collect();
        if let resumed @ 1.. = finished.iter().flatten().count() {
            eprintln!(
                "Resuming an interrupted run: {resumed} of {} inputs are done",
                cells.len()
            );
        }
        let remaining = cells
            .iter()
            .zip(&finished)
            .filter(|(_, samples)| samples.is_none());
        let mut progress = Progress::new(remaining.map(|(cell, _)| cell), cells.len());
        let mut all = Samples {
            verify,
            ..self.description.clone()
        };
        for (index, (cell, finished)) in cells.iter().zip(finished).enumerate() {
            if let Some(samples) = finished {
                all.append(samples);
                continue;
            }
            progress.show(index, cell, 0.0);
            let samples = self.measure(cell, experiment, &mut |share| {
                progress.show(index, cell, share)
            })?;
            checkpoints.put(index, &samples)?;
            progress.finish(index, cell);
            all.append(samples);
        }
        if experiment == Experiment::Paper {
            all.rrr_setup = rrr::table_setup(self.plan.protocol.repetitions);
        }
        summary::write_skipped(&all, &mut io::stderr())?;
        if all.inputs.is_empty() {
            checkpoints.remove()?;
            anyhow::bail!("nothing could be measured, so earlier samples were left as they are");
        }
        results.publish(&name, experiment, &all)?;
        eprintln!(
            "Wrote {} samples to {}",
            all.timings.len(),
            folder.display()
        );
        checkpoints.remove()
    }

    /// Changes with anything that would make earlier samples belong to another run.
    fn fingerprint(&self) -> Result<u64> {
        let mut state = DefaultHasher::new();
        let Samples { machine, run, .. } = &self.description;
        (
            self.plan,
            self.memory_budget,
            run.seed,
            &run.cxx,
            &machine.cpu,
        )
            .hash(&mut state);
        for program in [Some(env::current_exe()?), self.setup.default_build.clone()]
            .into_iter()
            .flatten()
        {
            fs::read(&program)
                .with_context(|| format!("cannot read {}", program.display()))?
                .hash(&mut state);
        }
        Ok(state.finish())
    }

    fn measure(
        &mut self,
        cell: &Cell,
        experiment: Experiment,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Samples> {
        let start = Instant::now();
        let (mut samples, input, seed) = (
            self.description.clone(),
            &cell.source.name,
            self.description.run.seed,
        );
        let mut skip = |player: Option<Player>, reason: String| {
            let (contestant, build) = (
                player.map(|player| player.contestant),
                player.map(|player| player.build),
            );
            samples.skipped.push(Skipped {
                input: Some(input.clone()),
                contestant,
                build,
                operation: None,
                reason,
            });
        };
        let mut players = Vec::new();
        for &player in &cell.players {
            let too_slow = player.too_slow_for(cell.source.len).map(str::to_owned);
            match self.hosts.at(Place::of(player)).err().or(too_slow) {
                Some(reason) => skip(Some(player), reason),
                None => players.push(player),
            }
        }
        let heats = match memory::heats(&cell.source, &players, self.memory_budget) {
            Ok(_) if players.is_empty() => return Ok(samples),
            Ok(heats) => heats,
            Err(reason) => {
                skip(None, reason);
                return Ok(samples);
            }
        };

        let data = cell.source.data(seed)?;
        samples.inputs.push(cell.source.describe(&data));
        let oracle = Oracle::new(&data);
        for (index, players) in heats.iter().enumerate() {
            let heat = Heat {
                plan: self.plan,
                seed,
                input,
                oracle: &oracle,
                hosts: &mut self.hosts,
                samples: &mut samples,
            };
            heat.run(players, &mut |share| {
                progress((index as f64 + share) / heats.len() as f64)
            })?;
        }
        if let (Experiment::Paper, Data::Bits(bits)) = (experiment, &data)
            && players.iter().any(|player| {
                matches!(
                    player.contestant,
                    Contestant::Rrr | Contestant::RrrPublished
                )
            })
        {
            samples.rrr_candidates =
                rrr::candidates(input, bits, seed, self.plan.protocol.repetitions)?;
        }
        samples.run.seconds = start.elapsed().as_secs_f64().round() as u64;
        Ok(samples)
    }
}
