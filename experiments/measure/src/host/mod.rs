//! The places where contestants live.

mod local;
mod programs;
mod remote;
mod sdsl;
mod worker;

use std::rc::Rc;

use anyhow::Result;
use pareto_bits_samples::unstable::PartId;

use crate::contestants::Contestant;
use crate::inputs::Data;
use crate::loops::Timed;
use crate::queries::{Pass, Queries, Series};
pub use local::Local;
pub use programs::{Place, Programs};
pub use worker::serve;

/// One of a structure's sizes.
#[derive(Debug, Clone, Copy)]
pub struct Size {
    pub part: PartId,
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
pub enum BuildResult {
    /// It is built.
    Ready(Entry),
    /// It cannot run here, for this reason.
    Unable(String),
}

/// How a pass went.
#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    /// Its time and answers.
    pub timed: Timed,
    /// Page faults on the way.
    pub faults: u64,
}

/// A process that builds contestants over one input and times them.
pub trait Host {
    /// Takes the input for the contestants that follow.
    fn load(&mut self, data: &Data) -> Result<()>;

    /// Builds a contestant and keeps it. An earlier copy is freed afterwards, so the new one lies
    /// elsewhere in memory.
    fn enter(&mut self, contestant: Contestant) -> Result<BuildResult>;

    /// The nanoseconds of `count` further builds.
    fn rebuild(&mut self, contestant: Contestant, count: usize) -> Result<u64>;

    /// Runs the passes back to back, so that nothing cools between a warm-up and its sample.
    fn turn(
        &mut self,
        contestant: Contestant,
        queries: &Rc<Queries>,
        passes: &[Pass],
    ) -> Result<Vec<Outcome>>;
}
