//! The measurements of one run.

use std::path::Path;

use crate::manifest::{ManifestEntry, Reader, write_listed};
use crate::unstable::Dataset;
use crate::{
    Error, Input, Machine, RrrCandidates, RrrSetup, Run, Skipped, SpaceSample, Timing, VerifyCount,
};

/// The measurements of one run of one experiment. A [`Recording`](crate::Recording) also says how
/// they were taken.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Samples {
    /// Where it ran.
    pub machine: Machine,
    /// How it ran.
    pub run: Run,
    /// What it ran on.
    pub inputs: Vec<Input>,
    /// Every timed sample.
    pub timings: Vec<Timing>,
    /// Every size.
    pub space: Vec<SpaceSample>,
    /// What was left out.
    pub skipped: Vec<Skipped>,
    /// The correctness suites; in the paper's experiment only.
    pub verify: Vec<VerifyCount>,
    /// Times to compute RRR's tables; in the paper's experiment only.
    pub rrr_setup: Vec<RrrSetup>,
    /// RRR's candidate superblocks; in the paper's experiment only.
    pub rrr_candidates: Vec<RrrCandidates>,
}

impl Samples {
    /// The input of this name. After [`read`](Self::read), every measurement's input is found.
    pub fn input(&self, name: &str) -> Option<&Input> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// Reads and checks the files in `folder`. Of a run whose names are data, it leaves out the
    /// rows with a name that the enums lack.
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let dataset = Dataset::read_first_layout(&Reader::open(folder)?)?;
        Ok(dataset.into_released().samples)
    }

    /// Writes the files into `folder`, the manifest last.
    /// To replace an earlier run all at once, use [`Results::publish`](crate::Results::publish).
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        write_listed(folder, &self.write_unlisted(folder)?).map(drop)
    }

    /// Writes all but the manifest, and gives its rows.
    pub(crate) fn write_unlisted(&self, folder: &Path) -> Result<Vec<ManifestEntry>, Error> {
        Ok(vec![
            write_listed(folder, std::slice::from_ref(&self.machine))?,
            write_listed(folder, std::slice::from_ref(&self.run))?,
            write_listed(folder, &self.inputs)?,
            write_listed(folder, &self.timings)?,
            write_listed(folder, &self.space)?,
            write_listed(folder, &self.skipped)?,
            write_listed(folder, &self.verify)?,
            write_listed(folder, &self.rrr_setup)?,
            write_listed(folder, &self.rrr_candidates)?,
        ])
    }

    /// Moves the rows of `other` after these, and adds its time to the run's.
    pub fn append(&mut self, other: Self) {
        self.run.seconds += other.run.seconds;
        self.inputs.extend(other.inputs);
        self.timings.extend(other.timings);
        self.space.extend(other.space);
        self.skipped.extend(other.skipped);
        self.verify.extend(other.verify);
        self.rrr_setup.extend(other.rrr_setup);
        self.rrr_candidates.extend(other.rrr_candidates);
    }
}
