//! The checkout's packages, and what each must hold.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::commands::{cargo, command, run};

pub const LIBRARY: &str = "pareto-bits";

/// The folder into which each package was unpacked, by name.
pub type Unpacked = BTreeMap<String, PathBuf>;

#[derive(Deserialize)]
pub struct Workspace {
    #[serde(rename = "workspace_root")]
    pub root: PathBuf,
    target_directory: PathBuf,
    packages: Vec<Package>,
    #[serde(skip)]
    pub commit: String,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    version: String,
    description: Option<String>,
    license: Option<String>,
    readme: Option<String>,
    rust_version: Option<String>,
    keywords: Vec<String>,
    categories: Vec<String>,
}

impl Workspace {
    pub fn find() -> Result<Self> {
        let here = Path::new(env!("CARGO_MANIFEST_DIR"));
        let metadata = run(cargo(here).args(["metadata", "--no-deps", "--format-version=1"]))?;
        let mut workspace: Self = serde_json::from_str(&metadata)?;
        let commit = run(command("git", here).args(["rev-parse", "HEAD"]))?;
        workspace.commit = commit.trim().into();
        Ok(workspace)
    }

    /// Cargo verifies against the first package of a version that it saw in a target folder,
    /// however stale. So each commit has a folder of its own.
    fn target(&self) -> PathBuf {
        self.targets().join(&self.commit)
    }

    fn targets(&self) -> PathBuf {
        self.target_directory.join("check-packages")
    }

    pub fn remove_builds_of_other_commits(&self) -> Result<()> {
        if self.targets().exists() && !self.target().exists() {
            std::fs::remove_dir_all(self.targets())?;
        }
        Ok(())
    }

    /// With one target folder and one profile, each dependency is compiled once.
    pub fn cargo(&self, folder: &Path) -> Command {
        let mut cargo = cargo(folder);
        cargo.env("CARGO_TARGET_DIR", self.target());
        cargo
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_INCREMENTAL", "0");
        cargo
    }

    pub fn check_metadata(&self) -> Result<()> {
        for package in &self.packages {
            for (field, is_present) in [
                ("description", package.description.is_some()),
                ("license", package.license.is_some()),
                ("readme", package.readme.is_some()),
                ("rust-version", package.rust_version.is_some()),
                ("keywords", !package.keywords.is_empty()),
                ("categories", !package.categories.is_empty()),
            ] {
                ensure!(is_present, "{} has no `{field}`", package.name);
            }
        }
        Ok(())
    }

    pub fn package(&self) -> Result<()> {
        let files = run(self
            .cargo(&self.root)
            .args(["package", "--list", "--package", LIBRARY]))?;
        for file in files.lines() {
            ensure!(
                !is_result(Path::new(file)),
                "the library's package holds {file}"
            );
        }
        run(self
            .cargo(&self.root)
            .args(["package", "--workspace", "--locked"]))?;
        Ok(())
    }

    pub fn unpack(&self, folder: &Path) -> Result<Unpacked> {
        let unpack = |package: &Package| {
            let stem = format!("{}-{}", package.name, package.version);
            let archive = self.target().join("package").join(format!("{stem}.crate"));
            run(command("tar", folder).arg("-xzf").arg(archive))?;
            let unpacked = folder.join(stem);
            self.check_licences(&unpacked)?;
            Ok((package.name.clone(), unpacked))
        };
        self.packages.iter().map(unpack).collect()
    }

    fn check_licences(&self, package: &Path) -> Result<()> {
        for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
            ensure!(
                std::fs::read(package.join(name)).ok()
                    == Some(std::fs::read(self.root.join(name))?),
                "{} lacks the text of {name}",
                package.display()
            );
        }
        Ok(())
    }
}

fn is_result(file: &Path) -> bool {
    ["experiments", "figures", "paper-tables"]
        .iter()
        .any(|folder| file.starts_with(folder))
        || file.extension().is_some_and(|end| {
            ["csv", "svg", "pdf", "png", "tex"]
                .iter()
                .any(|e| end == *e)
        })
}
