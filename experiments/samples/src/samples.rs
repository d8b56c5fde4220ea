//! All the files of one run.

use std::path::Path;

use crate::check::{self, Verdict};
use crate::table::{ManifestEntry, Table};
use crate::{
    Error, Input, Machine, Row, RrrCandidates, RrrSetup, Run, Skipped, SpaceSample, Timing,
    VerifyCount, read_csv, write_csv,
};

/// Everything that one run of one experiment recorded.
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

    /// Reads and checks the files in `folder`.
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let reader = Reader {
            folder,
            manifest: read_csv(&folder.join(ManifestEntry::FILE))?,
        };
        let inputs = reader.rows(check::input())?;
        let timings = reader.rows(check::timing(&inputs))?;
        let space = reader.rows(check::space(&inputs))?;
        let rrr_candidates = reader.rows(check::rrr_candidates(&inputs))?;
        Ok(Self {
            machine: reader.only_row()?,
            run: reader.only_row()?,
            skipped: reader.rows(|_| Ok(()))?,
            verify: reader.rows(check::verify())?,
            rrr_setup: reader.rows(check::rrr_setup)?,
            inputs,
            timings,
            space,
            rrr_candidates,
        })
    }

    /// Writes the files into `folder`, the manifest last.
    /// To replace an earlier run all at once, use [`Results::publish`](crate::Results::publish).
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        fn write<R: Row>(folder: &Path, rows: &[R]) -> Result<ManifestEntry, Error> {
            write_csv(&folder.join(R::FILE), rows)?;
            Ok(ManifestEntry {
                file: R::FILE.to_owned(),
                rows: rows.len(),
            })
        }
        let manifest = [
            write(folder, std::slice::from_ref(&self.machine))?,
            write(folder, std::slice::from_ref(&self.run))?,
            write(folder, &self.inputs)?,
            write(folder, &self.timings)?,
            write(folder, &self.space)?,
            write(folder, &self.skipped)?,
            write(folder, &self.verify)?,
            write(folder, &self.rrr_setup)?,
            write(folder, &self.rrr_candidates)?,
        ];
        write(folder, &manifest).map(drop)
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

struct Reader<'a> {
    folder: &'a Path,
    manifest: Vec<ManifestEntry>,
}

impl Reader<'_> {
    fn rows<R: Row>(&self, mut check: impl FnMut(&R) -> Verdict) -> Result<Vec<R>, Error> {
        let Some(entry) = self.manifest.iter().find(|entry| entry.file == R::FILE) else {
            let line = self.manifest.len() as u64 + 1;
            let cause = format!("the file ends without a row for {}", R::FILE);
            return Err(Error::line(
                &self.folder.join(ManifestEntry::FILE),
                line,
                cause,
            ));
        };
        let path = self.folder.join(R::FILE);
        let Table { rows, lines } = Table::read(&path)?;
        for (row, &line) in rows.iter().zip(&lines) {
            check(row).map_err(|cause| Error::line(&path, line, cause))?;
        }
        if rows.len() != entry.rows {
            let cause = format!(
                "the file ends after {} rows, but manifest.csv lists {}",
                rows.len(),
                entry.rows
            );
            return Err(Error::line(
                &path,
                lines.last().copied().unwrap_or(1),
                cause,
            ));
        }
        Ok(rows)
    }

    fn only_row<R: Row>(&self) -> Result<R, Error> {
        match <[R; 1]>::try_from(self.rows(|_| Ok(()))?) {
            Ok([row]) => Ok(row),
            Err(_) => Err(Error::line(
                &self.folder.join(R::FILE),
                2,
                "there should be exactly one row",
            )),
        }
    }
}
