//! The folder in which the runs of several machines sit side by side.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::unstable::Dataset;
use crate::{Error, Experiment, Recording, Samples, write_atomic};

const LATEST: &str = "latest.txt";

/// A folder of `<machine>/{paper,compare}/*.csv`.
#[derive(Debug, Clone)]
pub struct Results {
    root: PathBuf,
}

/// Checks that `name` can be a machine's folder on every system.
pub fn check_machine_name(name: &str) -> Result<(), String> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphanumeric());
    if starts_well && name.len() <= 100 && name.chars().all(allowed) && name != LATEST {
        Ok(())
    } else {
        Err(format!(
            "{name:?} cannot name a machine: use up to 100 letters, digits, '-', '_' and '.', starting with a letter or digit"
        ))
    }
}

impl Results {
    /// The results in `root`, which need not exist yet.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into() }
    }

    /// The folder of one run.
    pub fn folder(&self, machine: &str, experiment: Experiment) -> PathBuf {
        self.root.join(machine).join(experiment.id())
    }

    /// The machines that have a finished run, sorted.
    pub fn machines(&self) -> Result<Vec<String>, Error> {
        let unreadable = |error| Error::file(&self.root, format!("cannot read: {error}"));
        let mut machines = Vec::new();
        for entry in fs::read_dir(&self.root).map_err(unreadable)? {
            let name = entry
                .map_err(unreadable)?
                .file_name()
                .to_string_lossy()
                .into_owned();
            if Experiment::ALL
                .iter()
                .any(|&experiment| self.finished(&name, experiment).is_some())
            {
                machines.push(name);
            }
        }
        machines.sort();
        Ok(machines)
    }

    /// The machine that was measured last. A folder with a single machine need not record it.
    pub fn latest(&self) -> Result<String, Error> {
        let mut machines = self.machines()?;
        let path = self.root.join(LATEST);
        match fs::read_to_string(&path) {
            Ok(text) if machines.iter().any(|name| name == text.trim()) => {
                Ok(text.trim().to_owned())
            }
            _ if machines.is_empty() => Err(Error::file(&self.root, "there are no samples here")),
            _ if machines.len() == 1 => Ok(machines.remove(0)),
            Ok(text) => Err(Error::line(
                &path,
                1,
                format!("{:?} is not one of: {}", text.trim(), machines.join(", ")),
            )),
            Err(error) => Err(Error::file(&path, format!("cannot read: {error}"))),
        }
    }

    /// Reads one run, or gives `None` if the machine has not made it.
    pub fn read(&self, machine: &str, experiment: Experiment) -> Result<Option<Samples>, Error> {
        self.finished(machine, experiment)
            .map(|folder| Samples::read(&folder))
            .transpose()
    }

    /// As [`read`](Self::read), with all that the run recorded.
    pub fn recording(
        &self,
        machine: &str,
        experiment: Experiment,
    ) -> Result<Option<Recording>, Error> {
        self.finished(machine, experiment)
            .map(|folder| Recording::read(&folder))
            .transpose()
    }

    /// As [`record`](Self::record), for samples alone.
    pub fn publish(
        &self,
        machine: &str,
        experiment: Experiment,
        samples: &Samples,
    ) -> Result<(), Error> {
        self.record(machine, experiment, &samples.clone().into())
    }

    /// Replaces one run all at once, and records its machine as the latest.
    pub fn record(
        &self,
        machine: &str,
        experiment: Experiment,
        recording: &Recording,
    ) -> Result<(), Error> {
        self.replace(machine, experiment, |folder| recording.write(folder))
    }

    /// As [`recording`](Self::recording), with every row. This is [unstable](crate::unstable).
    #[doc(hidden)]
    pub fn dataset(&self, machine: &str, experiment: Experiment) -> Result<Option<Dataset>, Error> {
        self.finished(machine, experiment)
            .map(|folder| Dataset::read(&folder))
            .transpose()
    }

    /// As [`record`](Self::record), in the third layout. This is [unstable](crate::unstable).
    #[doc(hidden)]
    pub fn record_dataset(
        &self,
        machine: &str,
        experiment: Experiment,
        dataset: &Dataset,
    ) -> Result<(), Error> {
        self.replace(machine, experiment, |folder| dataset.write(folder))
    }

    fn replace(
        &self,
        machine: &str,
        experiment: Experiment,
        write: impl FnOnce(&Path) -> Result<(), Error>,
    ) -> Result<(), Error> {
        check_machine_name(machine).map_err(|cause| Error::file(&self.root, cause))?;
        let folder = self.folder(machine, experiment);
        let fresh = folder.with_extension("new");
        write(&fresh)?;
        swap_in(&fresh, &folder)
            .map_err(|error| Error::file(&folder, format!("cannot replace: {error}")))?;
        write_atomic(&self.root.join(LATEST), format!("{machine}\n"))
    }

    /// The folder that the readers read, or `None` if the machine has not made this run. It is not
    /// always [`folder`](Self::folder): a kill in the middle of a replacement leaves the earlier
    /// run under a spare name. This is [unstable](crate::unstable).
    #[doc(hidden)]
    pub fn finished(&self, machine: &str, experiment: Experiment) -> Option<PathBuf> {
        let folder = self.folder(machine, experiment);
        let spare = folder.with_extension("old");
        [folder, spare].into_iter().find(|folder| folder.is_dir())
    }
}

fn swap_in(fresh: &Path, folder: &Path) -> io::Result<()> {
    let spare = folder.with_extension("old");
    let remove_spare = || {
        if spare.exists() {
            fs::remove_dir_all(&spare)
        } else {
            Ok(())
        }
    };
    if folder.exists() {
        remove_spare()?;
        fs::rename(folder, &spare)?;
    }
    fs::rename(fresh, folder)?;
    remove_spare()
}
