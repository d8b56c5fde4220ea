//! Which program runs a variant, and whether it can.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use pareto_bits_machine::Sdsl;
use pareto_bits_samples::{Build, Subject};
use tempfile::TempDir;

use super::remote::Remote;
use super::sdsl::SdslDriver;
use super::{BuildResult, Host, Local};
use crate::compiled::Compiled;
use crate::inputs::Source;
use crate::options::Setup;
use crate::roster::Variant;

/// Which host runs a variant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Rust(Build),
    /// A second process of this very program.
    Worker,
    Sdsl,
}

impl Place {
    pub const THIS_PROCESS: Self = Self::Rust(Build::Native);

    pub fn of(variant: Variant) -> Self {
        if variant.contestant.is_sdsl() {
            Self::Sdsl
        } else if variant.contestant.needs_worker() {
            Self::Worker
        } else {
            Self::Rust(variant.build)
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
    pub fn new(setup: &Setup, variants: &BTreeSet<Variant>) -> Result<Self> {
        let of_sdsl = variants
            .iter()
            .map(|variant| variant.contestant)
            .filter(|contestant| contestant.is_sdsl());
        let subjects: Vec<Subject> = of_sdsl.map(|contestant| contestant.subject()).collect();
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
            Place::Worker => &env::current_exe()?,
            Place::Sdsl => {
                let driver = self.sdsl.as_ref();
                &driver.map_err(|reason| anyhow!("{reason}"))?.program
            }
        };
        Ok(Box::new(Remote::new(program)))
    }

    /// Why `variant` cannot run on this machine at all, as a tiny input shows. A failure on that
    /// input is left for the real ones to meet.
    pub fn obstacle(&self, variant: Variant) -> Option<String> {
        let mut host = match self.host(Place::of(variant)) {
            Ok(host) => host,
            Err(reason) => return Some(reason.to_string()),
        };
        let tiny = Source::tiny(variant.contestant.subject());
        if let Err(error) = host.load(&tiny.data(0).ok()?) {
            // An emulator may be unable to start this program again, and a control is not worth the run.
            return variant
                .contestant
                .needs_worker()
                .then(|| format!("{error:#}"));
        }
        match host.enter(variant.contestant).ok()? {
            BuildResult::Ready(_) => None,
            BuildResult::Unable(reason) => Some(reason),
        }
    }
}
