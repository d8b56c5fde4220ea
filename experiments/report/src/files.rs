//! The generated files. All are made in memory first, so a failure leaves the earlier ones alone.

use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::{fs, io};

use anyhow::{Context, Result};
use pareto_bits_samples::write_atomic;

pub const TABLES: &str = "paper-tables";
pub const FIGURES: &str = "figures";
/// Lists the report's files, so that a later one removes those that it no longer has, and no others.
const INVENTORY: &str = "paper-tables/generated.txt";

#[derive(Default)]
pub struct Files(BTreeMap<String, Vec<u8>>);

impl Files {
    pub fn add(&mut self, path: String, contents: impl Into<Vec<u8>>) {
        assert!(!self.0.contains_key(&path), "{path} is generated twice");
        self.0.insert(path, contents.into());
    }

    pub fn contains(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    pub fn write(&self, output: &Path) -> Result<()> {
        let earlier = fs::read_to_string(output.join(INVENTORY)).unwrap_or_default();
        for (path, contents) in &self.0 {
            write_if_changed(&output.join(path), contents)?;
        }
        for stale in earlier
            .lines()
            .filter(|path| !self.contains(path) && is_in_report(path))
        {
            let path = output.join(stale);
            match fs::remove_file(&path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                outcome => outcome.with_context(|| format!("{}: cannot remove", path.display()))?,
            }
        }
        let inventory: String = self.0.keys().map(|path| format!("{path}\n")).collect();
        write_if_changed(&output.join(INVENTORY), inventory.as_bytes())
    }
}

fn is_in_report(path: &str) -> bool {
    let path = Path::new(path);
    (path.starts_with(TABLES) || path.starts_with(FIGURES))
        && path
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
}

pub fn write_if_changed(path: &Path, contents: &[u8]) -> Result<()> {
    if !fs::read(path).is_ok_and(|old| old == contents) {
        write_atomic(path, contents)?;
    }
    Ok(())
}
