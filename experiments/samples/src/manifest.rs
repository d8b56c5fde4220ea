//! The list of a run's files, by which a lost file or row is noticed.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::check::Verdict;
use crate::table::Table;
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

    /// The second layout added files, of which this is the first in the manifest. A manifest that
    /// was cut short just before it does not pass for the first layout while the file is there.
    pub fn is_of_first_layout(&self) -> bool {
        let is_listed = |entry: &ManifestEntry| entry.file == Conditions::FILE;
        !self.manifest.iter().any(is_listed) && !self.path_of::<Conditions>().exists()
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
