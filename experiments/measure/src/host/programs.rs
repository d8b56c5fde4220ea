//! Which program runs a player, and whether it can.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use pareto_bits_machine::Sdsl;
use pareto_bits_samples::{Build, Contestant, Subject};
use tempfile::TempDir;

use super::remote::Remote;
use super::sdsl::SdslDriver;
use super::{Admission, Host, Local};
use crate::compiled::Compiled;
use crate::inputs::Source;
use crate::options::Setup;
use crate::roster::Player;

/// Which host runs a player.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Rust(Build),
    Sdsl,
}

impl Place {
    pub const THIS_PROCESS: Self = Self::Rust(Build::Native);

    pub fn of(player: Player) -> Self {
        if player.contestant.is_sdsl() {
            Self::Sdsl
        } else {
            Self::Rust(player.build)
        }
    }
}

/// The programs of a run, other than this one.
pub struct Programs {
    pub builds: BTreeMap<Build, PathBuf>,
    /// Or why SDSL does not run.
    pub sdsl: Result<SdslDriver, String>,
    _scratch: TempDir,
}

impl Programs {
    /// Compiles the SDSL driver if it is wanted, and says so at once if that fails.
    pub fn new(setup: &Setup, players: &BTreeSet<Player>) -> Result<Self> {
        let of_sdsl = players
            .iter()
            .map(|player| player.contestant)
            .filter(|contestant| contestant.is_sdsl());
        let subjects: Vec<Subject> = of_sdsl.map(Contestant::subject).collect();
        let scratch = tempfile::tempdir()?;
        let is_asked_for = !subjects.is_empty() && !setup.no_sdsl;
        let sdsl = if is_asked_for {
            SdslDriver::compile(
                setup.sdsl.as_deref(),
                setup.cache.as_deref().unwrap_or(scratch.path()),
                subjects.contains(&Subject::Corpus),
            )
            .map_err(|error| format!("{error:#}"))
        } else {
            Err("SDSL was not asked for".to_owned())
        };
        if let Err(reason) = &sdsl {
            if is_asked_for {
                eprintln!("warning: {}", Sdsl::warning(reason));
            }
            ensure!(!setup.require_sdsl, "SDSL is required, but {reason}");
        }
        Ok(Self {
            builds: setup.builds(),
            sdsl,
            _scratch: scratch,
        })
    }

    pub fn describe(&self, build: Build) -> Result<Option<Compiled>> {
        let program = self.builds.get(&build);
        program
            .map(|program| Remote::new(program).describe())
            .transpose()
    }

    /// A new host with no input.
    pub fn host(&self, place: Place) -> Result<Box<dyn Host>> {
        let program = match place {
            Place::THIS_PROCESS => return Ok(Box::new(Local::default())),
            Place::Rust(build) => {
                let program = self.builds.get(&build);
                program.with_context(|| format!("this run has no {build} build"))?
            }
            Place::Sdsl => {
                let driver = self.sdsl.as_ref();
                &driver.map_err(|reason| anyhow!("{reason}"))?.program
            }
        };
        Ok(Box::new(Remote::new(program)))
    }

    /// Why `player` cannot run on this machine at all, as a tiny input shows. A failure on that
    /// input is left for the real ones to meet.
    pub fn obstacle(&self, player: Player) -> Option<String> {
        let mut host = match self.host(Place::of(player)) {
            Ok(host) => host,
            Err(reason) => return Some(reason.to_string()),
        };
        let tiny = Source::tiny(player.contestant.subject());
        host.load(&tiny.data(0).ok()?).ok()?;
        match host.enter(player.contestant).ok()? {
            Admission::Ready(_) => None,
            Admission::Unable(reason) => Some(reason),
        }
    }
}
