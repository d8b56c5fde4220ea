//! The list of a run's files, by which a lost file or row is noticed.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::check::Verdict;
use crate::table::Table;
use crate::unstable::Profile;
use crate::{Conditions, Error, Row, read_csv, write_csv};

/// How many rows a file must have.
#[derive(Serialize, Deserialize)]
pub(crate) struct ManifestEntry {
    file: String,
    rows: usize,
}

/// Writes one file, and gives its row of the manifest.
pub(crate) fn write_listed<R: Row>(folder: &Path, rows: &[R]) -> Result<ManifestEntry, Error> {
    write_csv(&folder.join(R::FILE), rows)?;
    Ok(ManifestEntry {
        file: R::FILE.to_owned(),
        rows: rows.len(),
    })
}

/// Which files a run has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Those of [`Samples`](crate::Samples).
    First,
    /// Those of [`Recording`](crate::Recording).
    Second,
    /// Those and `contestants.csv`. Its names are data.
    Third,
}

/// Reads the files that a manifest lists.
pub(crate) struct Reader<'a> {
    folder: &'a Path,
    manifest: Vec<ManifestEntry>,
}

impl<'a> Reader<'a> {
    pub fn open(folder: &'a Path) -> Result<Self, Error> {
        let manifest = read_csv(&folder.join(ManifestEntry::FILE))?;
        Ok(Self { folder, manifest })
    }

    /// A manifest that was cut short does not pass for one of an earlier layout. The third layout
    /// lists its own file first. The second lists its own last, so the folder is asked too.
    pub fn layout(&self) -> Layout {
        let lists = |file: &str| self.manifest.iter().any(|entry| entry.file == file);
        if lists(Profile::FILE) {
            Layout::Third
        } else if lists(Conditions::FILE) || self.path_of::<Conditions>().exists() {
            Layout::Second
        } else {
            Layout::First
        }
    }

    pub fn path_of<R: Row>(&self) -> PathBuf {
        self.folder.join(R::FILE)
    }

    pub fn rows<R: Row>(&self, mut check: impl FnMut(&R) -> Verdict) -> Result<Vec<R>, Error> {
        let Some(entry) = self.manifest.iter().find(|entry| entry.file == R::FILE) else {
            let line = self.manifest.len() as u64 + 1;
            let cause = format!("the file ends without a row for {}", R::FILE);
            return Err(Error::line(
                &self.folder.join(ManifestEntry::FILE),
                line,
                cause,
            ));
        };
        let path = self.path_of::<R>();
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

    pub fn only_row<R: Row>(&self) -> Result<R, Error> {
        match <[R; 1]>::try_from(self.rows(|_| Ok(()))?) {
            Ok([row]) => Ok(row),
            Err(_) => Err(Error::line(
                &self.path_of::<R>(),
                2,
                "there should be exactly one row",
            )),
        }
    }
}
