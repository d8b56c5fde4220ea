//! Where a run's files go.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::options::{Destination, Length};
use crate::programs::Checkout;

#[derive(Debug, PartialEq, Eq)]
pub struct Folders {
    /// The raw samples.
    pub results: PathBuf,
    /// The parent of `paper-tables/` and `figures/`.
    pub output: PathBuf,
    /// The README whose tables to rewrite, if that was asked for.
    pub readme: Option<PathBuf>,
}

impl Folders {
    pub fn new(destination: &Destination, checkout: Option<&Checkout>) -> Result<Self> {
        let within = |output: PathBuf| Self {
            results: output.join("results"),
            output,
            readme: None,
        };
        if let Some(output) = &destination.output {
            return Ok(within(output.clone()));
        }
        let Checkout { root, .. } =
            checkout.context("outside a checkout, name a folder with --output DIR")?;
        ensure!(
            destination.length == Length::Full || !destination.update_readme,
            "--update-readme needs a full run, since the times of a quick one mean nothing"
        );
        Ok(match destination.length {
            Length::Quick => within(root.join("target").join("quick")),
            Length::Full => Self {
                results: root.join("experiments").join("results"),
                output: root.clone(),
                readme: destination.update_readme.then(|| root.join("README.md")),
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folders(length: Length, output: Option<&str>, update_readme: bool) -> Result<Folders> {
        let checkout = Checkout {
            root: "/c".into(),
            target: "/t".into(),
        };
        let destination = Destination {
            length,
            output: output.map(PathBuf::from),
            machine: None,
            update_readme,
        };
        Folders::new(&destination, Some(&checkout))
    }

    #[test]
    fn only_a_full_run_without_an_output_touches_the_committed_files() {
        let folders = |length, output| folders(length, output, false).unwrap();
        let apart = |output: &str| Folders {
            results: PathBuf::from(output).join("results"),
            output: output.into(),
            readme: None,
        };
        assert_eq!(folders(Length::Quick, None), apart("/c/target/quick"));
        assert_eq!(folders(Length::Full, Some("mine")), apart("mine"));
        assert_eq!(
            folders(Length::Full, None).results,
            PathBuf::from("/c/experiments/results")
        );
    }

    #[test]
    fn the_readme_is_rewritten_on_request_only() {
        let readme = |asked| folders(Length::Full, None, asked).unwrap().readme;
        assert_eq!(
            [false, true].map(readme),
            [None, Some("/c/README.md".into())]
        );
        assert!(folders(Length::Quick, None, true).is_err());
    }
}
