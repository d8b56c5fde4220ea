//! What a user does with the packages, in a folder outside the checkout.

use std::fmt;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::commands::{command, run};
use crate::workspace::{LIBRARY, Unpacked, Workspace};

/// Keeps the run short, since the programs are installed unoptimized.
const SMALL_GRID: [&str; 3] = ["--sizes=100K", "--densities=50", "--no-sdsl"];

const USER_PROGRAM: &str = r#"
use pareto_bits::{BitVec, DenseBitVec, Error, Persist, RankSelect};

fn main() -> Result<(), Error> {
    let built = DenseBitVec::from(BitVec::from_positions([3, 17, 64, 1000], 1001)?);
    let loaded = DenseBitVec::load("../ones.pbits")?;
    println!("{} {:?}", built.rank1(64), loaded.select1(3));
    Ok(())
}
"#;

pub enum Origin {
    Git { url: String, commit: String },
    Packages(Unpacked),
}

impl Origin {
    pub fn git(workspace: &Workspace) -> Self {
        let mut url = String::from("file://");
        for &byte in workspace.root.as_os_str().as_encoded_bytes() {
            match byte {
                _ if byte.is_ascii_alphanumeric() || b"/:-_.".contains(&byte) => {
                    url.push(byte.into())
                }
                _ => url.push_str(&format!("%{byte:02X}")),
            }
        }
        Self::Git {
            url,
            commit: workspace.commit.clone(),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Git { .. } => "the git URL",
            Self::Packages(_) => "the built packages",
        })
    }
}

pub struct Trial<'a> {
    workspace: &'a Workspace,
    origin: &'a Origin,
    folder: TempDir,
}

impl<'a> Trial<'a> {
    pub fn new(workspace: &'a Workspace, origin: &'a Origin) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        ensure!(
            !folder.path().starts_with(&workspace.root),
            "set TMPDIR to a folder outside the checkout"
        );
        Ok(Self {
            workspace,
            origin,
            folder,
        })
    }

    /// Leaves `ones.pbits` for [`Self::new_project`].
    pub fn command_line(&self) -> Result<()> {
        self.install("pareto-bits-cli")?;
        fs::write(self.folder.path().join("ones.csv"), "3,17,64,1000\n")?;
        run(self
            .installed("pbits")
            .args(["build", "ones.csv", "-o", "ones.pbits"]))?;
        let answers =
            run(self
                .installed("pbits")
                .args(["query", "ones.pbits", "select1", "3", "4"]))?;
        ensure!(answers == "1000\nnone\n", "pbits answered {answers:?}");
        Ok(())
    }

    pub fn new_project(&self) -> Result<()> {
        run(self
            .workspace
            .cargo(self.folder.path())
            .args(["new", "--vcs=none", "user"]))?;
        let project = self.folder.path().join("user");
        let mut add = self.workspace.cargo(&project);
        add.args(["add", LIBRARY]);
        match self.origin {
            Origin::Git { url, commit } => add.args(["--git", url, "--rev", commit]),
            Origin::Packages(packages) => add.arg("--path").arg(&packages[LIBRARY]),
        };
        run(&mut add)?;
        fs::write(project.join("src").join("main.rs"), USER_PROGRAM)?;
        let printed = run(self.workspace.cargo(&project).arg("run"))?;
        ensure!(
            printed == "2 Some(1000)\n",
            "the new project printed {printed:?}"
        );
        Ok(())
    }

    pub fn experiments(&self) -> Result<()> {
        self.install("pareto-bits-run")?;
        self.install("pareto-bits-report")?;
        self.install("pareto-bits-measure")?;
        self.install("pareto-bits-verify")?;
        let chosen = self.folder.path().join("my results");
        run(self
            .installed("pareto-bits-run")
            .args(["reproduce", "quick"])
            .args(SMALL_GRID)
            .arg("--output")
            .arg(&chosen))?;
        for (folder, extension) in [
            ("results", "csv"),
            ("paper-tables", "tex"),
            ("figures", "svg"),
        ] {
            let found = holds(&chosen.join(folder), extension)
                .with_context(|| format!("cannot read {folder}/"))?;
            ensure!(
                found,
                "the quick reproduction wrote no .{extension} file to {folder}/"
            );
        }
        Ok(())
    }

    fn install(&self, package: &str) -> Result<()> {
        let mut install = self.workspace.cargo(self.folder.path());
        install.arg("install").arg("--root").arg(self.folder.path());
        install.arg("--debug");
        match self.origin {
            Origin::Git { url, commit } => {
                install.args(["--locked", "--git", url, "--rev", commit, package]);
            }
            Origin::Packages(packages) => {
                install.arg("--path").arg(
                    packages
                        .get(package)
                        .with_context(|| format!("no package {package}"))?,
                );
                // The packages name one another as if published, so the unpacked ones stand in.
                for (name, folder) in packages
                    .iter()
                    .filter(|(_, folder)| folder.join("src/lib.rs").is_file())
                {
                    let folder = serde_json::to_string(folder)?;
                    install
                        .arg("--config")
                        .arg(format!("patch.crates-io.{name}.path={folder}"));
                }
            }
        }
        run(&mut install).map(drop)
    }

    fn installed(&self, program: &str) -> Command {
        command(
            self.folder.path().join("bin").join(program),
            self.folder.path(),
        )
    }
}

/// Whether a file with this extension and some contents lies anywhere below `folder`.
fn holds(folder: &Path, extension: &str) -> Result<bool> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let found = if path.is_dir() {
            holds(&path, extension)?
        } else {
            path.extension().is_some_and(|end| end == extension) && path.metadata()?.len() > 0
        };
        if found {
            return Ok(true);
        }
    }
    Ok(false)
}
