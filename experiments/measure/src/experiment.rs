//! A whole run: its groups of inputs one by one, their checkpoints, and its samples.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::{env, fs, io};

use anyhow::{Context, Result, bail};
use pareto_bits_machine as machine;
use pareto_bits_samples::unstable::Dataset;
use pareto_bits_samples::{Experiment, Results, VerifyCount, read_csv};

use crate::checkpoint::Checkpoints;
use crate::measurer::Measurer;
use crate::options::{Command, Record, Setup};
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
            choice,
        } => {
            let verify = verify.map_or(Ok(Vec::new()), |path| read_csv(&path))?;
            let plan = Plan::paper(record.quick, &choice.filters)?;
            measure_all(&plan, &choice.setup, &record, verify)
        }
        Command::Compare {
            record,
            files,
            choice,
        } => {
            let plan = Plan::compare(record.quick, &choice.filters, &files, &choice.setup)?;
            measure_all(&plan, &choice.setup, &record, Vec::new())
        }
        Command::Tune { files, choice } => {
            let plan = Plan::tune(&choice.filters, &files, &choice.setup)?;
            let measurer = Measurer::new(&plan, &choice.setup, TUNING_SEED)?;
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

/// Measures every group that no interrupted run has finished, and publishes them all.
fn measure_all(
    plan: &Plan,
    setup: &Setup,
    record: &Record,
    verify: Vec<VerifyCount>,
) -> Result<()> {
    let mut measurer = Measurer::new(plan, setup, REPORTING_SEED)?;
    let Dataset { machine, run, .. } = &mut measurer.description;
    run.quick = record.quick;
    run.commit = record.commit.clone();
    let name = record.machine.clone();
    let name = name.unwrap_or_else(|| machine::default_name(machine));
    let (experiment, groups) = (plan.experiment, &plan.groups);
    let results = Results::new(&record.results);
    let folder = results.folder(&name, experiment);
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
    all.verify = verify;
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
    if experiment == Experiment::Paper {
        all.rrr_setup = rrr::table_setup();
    }
    let repetitions = all.timings.iter().map(|row| row.repetition + 1);
    all.run.repetitions = repetitions.max().unwrap_or(0);
    summary::write_skipped(&all, &mut io::stderr())?;
    if all.inputs.is_empty() {
        checkpoints.remove()?;
        bail!("nothing could be measured, so earlier samples were left as they are");
    }
    results.record_dataset(&name, experiment, &all)?;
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
    let Dataset { machine, run, .. } = &measurer.description;
    (measurer.plan, measurer.memory_budget, run.seed).hash(&mut state);
    // Whoever heeds a warning and starts again should not get the slowed samples back.
    let conditions = format!("{:?}", measurer.description.conditions);
    (&machine.cpu, &run.cxx, conditions).hash(&mut state);
    let others = measurer.programs.builds.values();
    for program in others.chain([&env::current_exe()?]) {
        fs::read(program)
            .with_context(|| format!("cannot read {}", program.display()))?
            .hash(&mut state);
    }
    Ok(state.finish())
}
