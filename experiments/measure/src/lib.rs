//! Times succinct structures and keeps every sample.
//!
//! A [`Plan`] lists inputs and who runs on each. Every contestant lives in a [`Host`]: this
//! process, a copy of it built with other flags, or the C++ driver for SDSL. One
//! coordinator draws the queries, interleaves the hosts and checks the answers against an oracle.
//!
//! This library serves the program of the same name and its benches; its interface is not stable.

mod affinity;
mod checkpoint;
mod compiled;
mod contestants;
mod draw;
mod experiment;
mod faults;
mod filters;
mod heap;
mod heat;
mod host;
mod huge_pages;
mod inputs;
mod loops;
mod measurer;
mod memory;
mod options;
mod oracle;
mod plan;
mod progress;
mod protocol;
mod queries;
mod repeats;
mod roster;
mod rrr;
mod summary;

pub use contestants::Contestant;
pub use draw::{Checksums, Draw};
pub use experiment::run;
pub use filters::Filters;
pub use host::{BuildResult, Host, Local};
pub use huge_pages::forgo_huge_pages;
pub use inputs::Source;
pub use options::Command;
pub use oracle::Oracle;
pub use plan::{Plan, TUNING_SEED};
pub use queries::{Mode, Operation, Series};
