//! A whole run: its groups of inputs one by one, their checkpoints, and its samples.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::{env, fs, io};

use anyhow::{Context, Result, bail};
use pareto_bits_machine as machine;
use pareto_bits_samples::unstable::Dataset;
use pareto_bits_samples::{Experiment, Results, read_csv};

use crate::checkpoint::Checkpoints;
use crate::measurer::Measurer;
use crate::options::{Command, Record};
use crate::plan::{Plan, REPORTING_SEED, TUNING_SEED};
use crate::progress::Progress;
use crate::{host, rrr, summary};

/// Does what the command line asks.
pub fn run(command: Command) -> Result<()> {
    machine::ask_for_performance_cores();
    crate::forgo_huge_pages();
    match command {
        Command::Worker => host::serve(),
        Command::Paper {
            verify,
            record,
            filters,
            setup,
        } => {
            let verify = verify.map(|path| read_csv(&path)).transpose()?;
            let plan = Plan::paper(record.quick, &filters)?;
            let measurer = Measurer::new(&plan, &setup, REPORTING_SEED)?;
            let given = Dataset {
                verify: verify.unwrap_or_default(),
                ..Dataset::default()
            };
            measure_all(measurer, &record, given)
        }
        Command::Compare {
            record,
            filters,
            files,
            setup,
        } => {
            let plan = Plan::compare(
                record.quick,
                &filters,
                &files,
                &Vec::from_iter(setup.builds().into_keys()),
            )?;
            measure_all(
                Measurer::new(&plan, &setup, REPORTING_SEED)?,
                &record,
                Dataset::default(),
            )
        }
        Command::Tune {
            filters,
            files,
            setup,
        } => {
            let plan = Plan::tune(
                &filters,
                &files,
                &Vec::from_iter(setup.builds().into_keys()),
            )?;
            let measurer = Measurer::new(&plan, &setup, TUNING_SEED)?;
            for group in &plan.groups {
                let dataset = measurer.measure(group, &mut |_| {})?;
                match summary::write_medians(&dataset, &mut io::stdout()) {
                    Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
                    written => written?,
                }
                summary::write_skipped(&dataset, &mut io::stderr())?;
            }
            Ok(())
        }
    }
}

/// Measures every group that no interrupted run has finished, and publishes them all with the rows
/// that were `given`.
fn measure_all(mut measurer: Measurer, record: &Record, given: Dataset) -> Result<()> {
    let Dataset { machine, run, .. } = &mut measurer.description;
    run.quick = record.quick;
    run.commit = record
        .commit
        .clone()
        .unwrap_or_else(|| env!("CARGO_PKG_VERSION").to_owned());
    let name = record
        .machine
        .clone()
        .unwrap_or_else(|| machine::default_name(machine));
    let (
        Plan {
            experiment, groups, ..
        },
        results,
    ) = (measurer.plan, Results::new(&record.results));
    let folder = results.folder(&name, *experiment);
    let checkpoints = Checkpoints::open(&folder, fingerprint(&measurer)?)?;

    let finished: Vec<Option<Dataset>> = (0..groups.len())
        .map(|index| checkpoints.get(index))
        .collect();
    if let resumed @ 1.. = finished.iter().flatten().count() {
        eprintln!(
            "Resuming an interrupted run: {resumed} of {} steps are done",
            groups.len()
        );
    }
    let remaining = groups
        .iter()
        .zip(&finished)
        .filter(|(_, dataset)| dataset.is_none());
    let mut progress = Progress::new(remaining.map(|(group, _)| group), groups.len());
    let mut all = measurer.description.clone();
    all.append(given);
    for (index, (group, finished)) in groups.iter().zip(finished).enumerate() {
        if let Some(dataset) = finished {
            all.append(dataset);
            continue;
        }
        progress.show(index, group, 0.0);
        let dataset = measurer.measure(group, &mut |share| progress.show(index, group, share))?;
        checkpoints.put(index, &dataset)?;
        progress.finish(index, group);
        all.append(dataset);
    }
    if *experiment == Experiment::Paper {
        all.rrr_setup = rrr::table_setup();
    }
    let repetitions = all.timings.iter().map(|row| row.repetition + 1);
    all.run.repetitions = repetitions.max().unwrap_or(0);
    summary::write_skipped(&all, &mut io::stderr())?;
    if all.inputs.is_empty() {
        checkpoints.remove()?;
        bail!("nothing could be measured, so earlier samples were left as they are");
    }
    results.record_dataset(&name, *experiment, &all)?;
    eprintln!(
        "Wrote {} samples to {}",
        all.timings.len(),
        folder.display()
    );
    checkpoints.remove()
}

/// Changes with anything that would make earlier samples belong to another run.
fn fingerprint(measurer: &Measurer) -> Result<u64> {
    let mut state = DefaultHasher::new();
    let Dataset {
        machine,
        run,
        conditions,
        ..
    } = &measurer.description;
    (
        measurer.plan,
        measurer.memory_budget,
        run.seed,
        &machine.cpu,
    )
        .hash(&mut state);
    // Whoever heeds a warning and starts again should not get the slowed samples back.
    (
        &run.cxx,
        &conditions.sdsl_version,
        conditions.on_battery,
        conditions.low_power_mode,
    )
        .hash(&mut state);
    for program in measurer
        .programs
        .builds
        .values()
        .chain([&env::current_exe()?])
    {
        fs::read(program)
            .with_context(|| format!("cannot read {}", program.display()))?
            .hash(&mut state);
    }
    Ok(state.finish())
}
