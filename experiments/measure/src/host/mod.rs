//! The places where contestants live.

mod local;
mod remote;
mod sdsl;
mod worker;

use std::rc::Rc;

use anyhow::Result;
use pareto_bits_samples::{Build, Contestant, Part};

use crate::inputs::Data;
use crate::loops::Timed;
use crate::queries::{Pass, Queries, Series};
use crate::roster::Player;
pub use local::Local;
pub use remote::Remote;
pub use sdsl::SdslDriver;
pub use worker::serve;

/// One of a structure's sizes.
#[derive(Debug, Clone, Copy)]
pub struct Size {
    pub part: Part,
    pub bytes: usize,
}

/// What is known of a contestant once it is built.
#[derive(Debug, Clone)]
pub struct Entry {
    /// What it can be timed on.
    pub series: Vec<Series>,
    pub sizes: Vec<Size>,
    pub build_nanos: u64,
}

/// A host's answer to a request for a contestant.
#[derive(Debug)]
pub enum Admission {
    /// It is built.
    Ready(Entry),
    /// It cannot run here, for this reason.
    Unable(String),
}

/// A process that builds contestants over one input and times them.
pub trait Host {
    /// Takes the input for the contestants that follow.
    fn load(&mut self, data: &Data) -> Result<()>;

    /// Builds a contestant and keeps it.
    fn enter(&mut self, contestant: Contestant) -> Result<Admission>;

    /// The nanoseconds of `count` further builds.
    fn rebuild(&mut self, contestant: Contestant, count: usize) -> Result<u64>;

    /// Runs the passes back to back, so that nothing cools between a warm-up and its sample.
    fn turn(
        &mut self,
        contestant: Contestant,
        queries: &Rc<Queries>,
        passes: &[Pass],
    ) -> Result<Vec<Timed>>;

    /// Frees the input and all contestants.
    fn clear(&mut self);
}

/// Which host runs a player.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Local,
    DefaultBuild,
    Sdsl,
}

impl Place {
    pub fn of(player: Player) -> Self {
        match player.build {
            _ if player.contestant.is_sdsl() => Self::Sdsl,
            Build::Native => Self::Local,
            Build::Default => Self::DefaultBuild,
        }
    }
}

/// All the hosts of a run. One that is missing has the reason in its place.
pub struct Hosts {
    pub local: Local,
    pub default_build: Result<Remote, String>,
    pub sdsl: Result<Remote, String>,
}

impl Hosts {
    pub fn at(&mut self, place: Place) -> Result<&mut dyn Host, String> {
        let remote = match place {
            Place::Local => return Ok(&mut self.local),
            Place::DefaultBuild => &mut self.default_build,
            Place::Sdsl => &mut self.sdsl,
        };
        match remote {
            Ok(remote) => Ok(remote),
            Err(reason) => Err(reason.clone()),
        }
    }
}
