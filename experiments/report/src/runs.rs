//! Reads the results, and chooses the runs that the report is about.

use std::path::Path;

use anyhow::{Result, ensure};
use pareto_bits_samples::{Experiment, Results};

use crate::data::Measured;

pub struct Runs {
    pub machine: String,
    /// Every machine's run of the paper's experiment.
    pub papers: Vec<Measured>,
    pub fields: Vec<Measured>,
}

impl Runs {
    /// Without a `machine`, the one that was measured last is chosen.
    pub fn read(folder: &Path, machine: Option<&str>) -> Result<Self> {
        let results = Results::new(folder);
        let machines = results.machines()?;
        ensure!(
            !machines.is_empty(),
            "{}: there are no samples here",
            folder.display()
        );
        let machine = machine.map_or_else(|| results.latest(), |name| Ok(name.to_owned()))?;
        ensure!(
            machines.contains(&machine),
            "{} has no machine {machine:?}, only: {}",
            folder.display(),
            machines.join(", ")
        );
        let read_all = |experiment| -> Result<Vec<Measured>> {
            let mut runs = Vec::new();
            for name in &machines {
                if let Some(folder) = results.finished(name, experiment) {
                    runs.push(Measured::read(name, &folder)?);
                }
            }
            Ok(runs)
        };
        Ok(Self {
            machine,
            papers: read_all(Experiment::Paper)?,
            fields: read_all(Experiment::Compare)?,
        })
    }

    pub fn has_several_machines(&self) -> bool {
        let mut runs = self.papers.iter().chain(&self.fields);
        runs.any(|run| run.machine_name != self.machine)
    }

    pub fn paper(&self) -> Option<&Measured> {
        self.chosen(&self.papers)
    }

    pub fn field(&self) -> Option<&Measured> {
        self.chosen(&self.fields)
    }

    /// The machine's own run, or else the newest: adding one experiment must not take the other's pages away.
    fn chosen<'a>(&self, runs: &'a [Measured]) -> Option<&'a Measured> {
        runs.iter()
            .max_by_key(|run| (run.machine_name == self.machine, &run.dataset.run.date))
    }
}
