//! The raw samples of the pareto-bits experiments.
//!
//! A [`Results`] folder holds, for each machine and [`Experiment`], one set of [`Samples`].
//! Each row type is one CSV file. Reading is strict: an [`Error`] names the file and the line.

#[macro_use]
mod named;

mod atomic;
mod check;
mod contestant;
mod description;
mod error;
mod results;
mod rows;
mod samples;
mod table;
mod units;

pub use atomic::write_atomic;
pub use contestant::{Contestant, Form, Origin, Subject};
pub use description::{Experiment, Machine, Run};
pub use error::Error;
pub use named::UnknownName;
pub use results::{Results, check_machine_name};
pub use rows::{
    Build, Input, InputKind, Mode, Operation, Part, RrrCandidates, RrrSetup, Skipped, SpaceSample,
    Suite, Timing, VerifyCount,
};
pub use samples::Samples;
pub use table::{Row, read_csv, write_csv};
pub use units::{format_size, parse_density, parse_size};
