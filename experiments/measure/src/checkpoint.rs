//! The finished steps of a run, kept so that an interrupted run can go on.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use pareto_bits_samples::unstable::Dataset;

pub struct Checkpoints {
    root: PathBuf,
    /// Named after the fingerprint, so that samples of other code or options are never mixed in.
    folder: PathBuf,
    _lock: File,
}

impl Checkpoints {
    /// Opens the checkpoints beside the run's own folder.
    pub fn open(run_folder: &Path, fingerprint: u64) -> Result<Self> {
        let root = run_folder.with_extension("partial");
        let folder = root.join(format!("{fingerprint:016x}"));
        fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", root.display()))?;
        let lock = File::create(root.join("lock"))?;
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            bail!("another run is writing to {}", run_folder.display());
        }
        Ok(Self {
            root,
            folder,
            _lock: lock,
        })
    }

    /// The samples of one step, if they were finished and are whole.
    pub fn get(&self, index: usize) -> Option<Dataset> {
        Dataset::read(&self.folder.join(index.to_string())).ok()
    }

    pub fn put(&self, index: usize, samples: &Dataset) -> Result<()> {
        Ok(samples.write(&self.folder.join(index.to_string()))?)
    }

    pub fn remove(self) -> Result<()> {
        drop(self._lock);
        fs::remove_dir_all(&self.root)
            .with_context(|| format!("cannot remove {}", self.root.display()))
    }
}
