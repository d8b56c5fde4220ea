//! Checks that the packages build, install and run outside the checkout.

mod commands;
mod trial;
mod workspace;

use anyhow::Result;

use trial::{Origin, Trial};
use workspace::Workspace;

fn main() -> Result<()> {
    let workspace = Workspace::find()?;
    eprintln!("== Packaging");
    workspace.check_metadata()?;
    workspace.remove_builds_of_other_commits()?;
    workspace.package()?;

    let unpacked = tempfile::tempdir()?;
    let packages = workspace.unpack(unpacked.path())?;
    for origin in [Origin::git(&workspace), Origin::Packages(packages)] {
        let trial = Trial::new(&workspace, &origin)?;
        eprintln!("== From {origin}: pbits");
        trial.command_line()?;
        eprintln!("== From {origin}: a new project");
        trial.new_project()?;
        eprintln!("== From {origin}: the quick reproduction");
        trial.experiments()?;
    }
    eprintln!("== The packages pass");
    Ok(())
}
